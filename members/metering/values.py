"""What measuring a period gives, and how it fails."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db import models
from msgspec import Struct

from members.metering.models import ReadKind
from tariffs.common.errors import Refusal
from tariffs.common.records import Record
from tariffs.rating.intervals import Run
from tariffs.rating.values import Usage

_ESTIMATE = ReadKind.ESTIMATE.value


class Reading(Record, frozen=True):
    date: date
    reading: Decimal
    received: Decimal | None = None
    kw: Decimal | None = None
    on_peak_kw: Decimal | None = None
    power_factor: Decimal | None = None
    kind: str = ReadKind.ACTUAL
    periods: dict[str, str] | None = None  # The figures are text, so that JSON keeps them exact.

    @property
    def estimated(self) -> bool:
        return self.kind == _ESTIMATE


class Part(Struct):
    """One meter's share of a period. It has readings unless it was measured from intervals."""

    meter_id: int
    meter: str
    start: date
    end: date
    multiplier: Decimal
    usage: Usage
    opening: Reading | None = None
    closing: Reading | None = None
    estimated: bool = False
    notes: tuple[str, ...] = ()
    runs: Sequence[Run] = ()


class Measured(Record, frozen=True):
    start: date
    end: date
    usage: Usage
    parts: list[Part]
    estimated: bool = False

    @property
    def kwh(self) -> Decimal:
        return self.usage.kwh or Decimal(0)


class Problem(models.TextChoices):
    BACKWARDS = "backwards", "Ran backwards"
    NO_DEMAND = "no_demand", "Demand missing"
    NO_READING = "no_reading", "No reading"
    GAP = "gap", "Gap in intervals"
    MISMATCH = "mismatch", "Intervals or periods disagree with the register"
    HIGH = "high", "High use"
    LOW = "low", "Low use"
    ZERO = "zero", "No use"
    INACTIVE = "inactive", "Use on an inactive meter"


class Waiting(Refusal):
    """The meter data has not come yet, and it is not late."""


class Fault(Refusal):
    """Meter data that a clerk must look at. `day` is the date of the reading in question."""

    def __init__(
        self, problem: Problem, message: str, *, meter_id: int, day: date, kwh_per_day: Decimal | None = None
    ) -> None:
        super().__init__(message)
        self.problem, self.meter_id, self.day, self.kwh_per_day = problem, meter_id, day, kwh_per_day
