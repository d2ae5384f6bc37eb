"""What goes into the rating engine and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO
from tariffs.common.records import Record


class RatingError(Refusal):
    """A case that cannot be priced. The message can stand as the reason for holding an account."""


class BillKind(StrEnum):
    REGULAR = "regular"
    INITIAL = "initial"
    FINAL = "final"
    TEMPORARY = "temporary"


class Supply(StrEnum):
    FULL = "full"
    CHOICE = "choice"
    DEFAULT = "default"
    EARLY_RETURN = "early_return"


class Feed(StrEnum):
    SUBSTATION = "substation"
    EXISTING_LINE = "existing_line"
    NEW_LINE = "new_line"


class Category(StrEnum):
    """Where a line posts in the ledger."""

    REVENUE = "revenue"
    EO = "eo"
    LIEAF = "lieaf"
    SALES_TAX = "sales_tax"
    LOCAL_TAX = "local_tax"
    PURCHASED_ENERGY = "purchased_energy"
    NET_METERING_CREDIT = "net_metering_credit"


TAXES = frozenset({Category.SALES_TAX, Category.LOCAL_TAX})


class RevenueClass(StrEnum):
    """The revenue classes of the Rural Utilities Service's uniform system of accounts."""

    RESIDENTIAL = "residential"
    SEASONAL = "seasonal"
    IRRIGATION = "irrigation"
    SMALL_COMMERCIAL = "small_commercial"
    LARGE_COMMERCIAL = "large_commercial"
    STREET_LIGHTING = "street_lighting"
    PUBLIC_AUTHORITY = "public_authority"


class Usage(Record, frozen=True, kw_only=True):
    """What the meter said. `start` is set when the energy was used over a longer period than the case's."""

    kwh: Decimal | None = None
    kwh_received: Decimal | None = None
    kwh_by_period: Mapping[str, Decimal] | None = None
    kwh_received_by_period: Mapping[str, Decimal] | None = None
    kw: Decimal | None = None
    on_peak_kw: Decimal | None = None
    power_factor: Decimal | None = None
    start: date | None = None


class DemandMonth(Record, frozen=True):
    """The metered demand of an earlier bill. `month` is any day in the month of that bill's date."""

    month: date
    kw: Decimal | None = None
    on_peak_kw: Decimal | None = None


class ServiceFacts(Record, frozen=True, kw_only=True):
    """`residential` left as None follows the schedule's class, and `base_schedule` the first that its sheet allows."""

    residential: bool | None = None
    phases: int = 1
    dwellings: int = 1
    meters: int = 1
    second_meter: bool = False
    base_schedule: str | None = None
    transformer_kva: Decimal | None = None
    primary_voltage: bool = False
    primary_metering: bool = False
    contract_kva: Decimal | None = None
    contract_kw: Decimal | None = None
    contract_minimum: Decimal | None = None
    facility_charge: Decimal | None = None
    feed: Feed = Feed.SUBSTATION
    member_owned: bool = False
    tax_exempt_percent: Decimal = ZERO
    tax_district: str | None = None
    supply: Supply = Supply.FULL


class RiderChoice(Record, frozen=True):
    code: str
    option: str | None = None
    count: int = 1


class LightCount(Record, frozen=True):
    code: str
    count: int = 1


class Case(Record, frozen=True, kw_only=True):
    """One service over the days from `start` up to, not including, `end`.

    `advance_months` makes it an annual bill: the yearly charges for that many months from `end`, and all else in
    arrears for the period, which may be empty on the opening bill. A negative number gives back unused months.
    """

    schedule: str
    start: date
    end: date
    bill_date: date | None = None
    kind: BillKind = BillKind.REGULAR
    usage: Usage | None = None
    history: tuple[DemandMonth, ...] = ()
    service: ServiceFacts = ServiceFacts()
    riders: tuple[RiderChoice, ...] = ()
    lights: tuple[LightCount, ...] = ()
    factors: Mapping[str, Decimal] = {}
    credit_brought: Decimal = ZERO
    advance_months: int | None = None


class Line(Record, frozen=True):
    """`basis` says how the quantity arose, unless it is simply the metered figure. `revision` is a database id."""

    code: str
    description: str
    quantity: Decimal
    unit: str
    rate: Decimal
    amount: Decimal
    source: str
    category: Category = Category.REVENUE
    basis: str = ""
    revision: int | None = None


class Rated(Record, frozen=True):
    """A priced case. `schedule` is the one that priced it, which retail access can make differ from the case's."""

    schedule: str
    lines: tuple[Line, ...]
    total: Decimal
    tax: Decimal
    kwh: Decimal
    billing_kw: Decimal | None
    contract_kw: Decimal | None
    credit_earned: Decimal
    credit_used: Decimal
    credit_carried: Decimal
    revisions: frozenset[int]


@dataclass(frozen=True, slots=True, kw_only=True)
class Needs:
    """What must be known about a service before its schedule and riders can price it."""

    metered: bool
    lights: bool
    periods: tuple[str, ...]
    demand: bool
    demand_minutes: int | None
    on_peak_demand: bool
    received: bool
    history_months: int
    contract_demand: bool
    seasonal: bool
    annual: bool
    figures: tuple[str, ...]
    service_figures: tuple[str, ...]

    @property
    def swings(self) -> bool:
        """Whether recent months say nothing of the next, as when a season may be starting or a generator's ending."""
        return self.seasonal or self.received
