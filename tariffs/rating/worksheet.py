"""A bill while it is being worked out, and the dated parts of charges that write on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, ROUND_UP, Decimal
from types import MappingProxyType
from typing import Any

from msgspec import Struct

from tariffs.common.money import ZERO, cents, thousandths
from tariffs.rating.figures import Figure
from tariffs.rating.timing import Span
from tariffs.rating.values import TAXES, Case, Category, Line, RatingError, ServiceFacts

# A line, and its amount before rounding times the part's divisor.
Monthly = tuple[Line, Decimal]

ONE = Decimal(1)
_EMPTY: Mapping[Any, Decimal] = MappingProxyType({})
_STEPS = (Decimal("0.0001"), Decimal("0.000001"))


@dataclass(frozen=True, slots=True, kw_only=True)
class Part:
    """The days of a period over which one charge has one price.

    `lengths` divides all the span's days wherever that charge changes, and this part is number `index`.
    On an annual bill a yearly charge has a part in `advance`, and a `prepaid` one that only counts toward the minimum.
    """

    code: str
    description: str
    source: str
    span: Span
    start: date
    lengths: tuple[int, ...]
    index: int = 0
    rate: Decimal = ZERO
    category: Category = Category.REVENUE
    taxed: bool = True
    revision: int | None = None
    count: int = 1
    dates: str = ""
    share_words: str = ""
    month_words: str = ""
    advance: bool = False
    prepaid: bool = False
    in_minimum: bool = False

    # This part is `weight` ÷ `divisor` months.
    weight: Decimal = field(init=False)
    divisor: Decimal = field(init=False)
    # Lines that are the same on every bill of the plan, by their count.
    constant: dict[int, Monthly] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "weight", Decimal(self.span.numerator * self.days))
        object.__setattr__(self, "divisor", Decimal(self.span.denominator * sum(self.lengths)))

    @property
    def days(self) -> int:
        return self.lengths[self.index]

    def kwh_share(self, kwh: Decimal) -> Decimal:
        """This part's kWh, by days. The last part takes the remainder, so none is lost."""
        if len(self.lengths) == 1:
            return kwh
        whole, left = sum(self.lengths), kwh
        for position, days in enumerate(self.lengths[:-1]):
            share = min(thousandths(kwh * days / whole), left)
            if position == self.index:
                return share
            left -= share
        return left

    def share(self, amount: Decimal) -> Decimal:
        return amount if len(self.lengths) == 1 else amount * self.days / sum(self.lengths)

    def over_span(self, monthly: Decimal) -> Decimal:
        """A figure stated per month, for the whole span."""
        return monthly * self.span.numerator / self.span.denominator

    def line(self, quantity: Decimal, unit: str, rate: Decimal, amount: Decimal, basis: str, of: str = "") -> Line:
        name = self.description + of + self.dates
        return Line(self.code, name, quantity, unit, rate, amount, self.source, self.category, basis, self.revision)

    def monthly(self, quantity: Decimal, unit: str, rate: Decimal, basis: str = "", of: str = "") -> Monthly:
        """The line for something priced per month, scaled to this part's days."""
        exact = quantity * rate
        if self.month_words:
            amount = cents(self.over_part(exact))
            shown, basis = _shown(self.over_part(quantity), rate, amount), joined(basis, self.month_words)
            line = self.line(shown, unit, rate, amount, basis, of)
        else:
            line = self.line(quantity, unit, rate, cents(exact), basis, of)
        return line, exact * self.weight

    def over_part(self, monthly: Decimal) -> Decimal:
        """A figure stated per month, for this part's days."""
        if not self.month_words:
            return monthly
        return monthly * self.weight / self.divisor


def joined(*words: str) -> str:
    return "; ".join(filter(None, words))


def _shown(quantity: Decimal, rate: Decimal, amount: Decimal) -> Decimal:
    """A recurring fraction cut short, so that a member who multiplies it by the rate gets the amount."""
    for step in _STEPS:
        for rounding in (ROUND_HALF_UP, ROUND_UP):
            short = quantity.quantize(step, rounding)
            if short == quantity:
                return Decimal(f"{short.normalize():f}")
            if cents(short * rate) == amount:
                return short
    return quantity.quantize(_STEPS[-1], ROUND_HALF_UP)


class Worksheet(Struct, gc=False):
    case: Case
    service: ServiceFacts
    residential: bool
    figures: Mapping[str, Figure]
    light_names: Mapping[str, str]

    lines: list[Line] = []
    total: Decimal = ZERO
    taxable: Decimal = ZERO
    tax: Decimal = ZERO
    before_levies: Decimal = ZERO
    # The totals when the present stage of the bill began.
    before: Decimal = ZERO
    taxable_before: Decimal = ZERO

    kwh: Decimal | None = None
    kwh_by_period: Mapping[str, Decimal] = _EMPTY
    kwh_basis: str = ""
    lamp_kwh: Decimal = ZERO
    received: Decimal = ZERO
    billing_kw: Decimal | None = None
    contract_kw: Decimal | None = None

    # For the minimum. `demand_rates` is times the parts' common divisor, as are the amounts in `unrounded`.
    billed: dict[str, Decimal] = {}
    unrounded: dict[str, Decimal] = {}
    minimum: Decimal | None = None
    demand_rates: Decimal = ZERO
    paid_earlier: Decimal = ZERO

    # Net metering. `export_value` is times the days of usage.
    exported: Mapping[str | None, Decimal] = _EMPTY
    export_value: Decimal = ZERO
    per_kwh_total: Decimal = ZERO
    credit_earned: Decimal = ZERO
    credit_used: Decimal = ZERO

    @property
    def bill_date(self) -> date:
        return self.case.bill_date or self.case.end

    def figure(self, code: str) -> Decimal:
        return self.figures[code].for_bill(self.bill_date, self.case.factors.get(code))

    def lacks(self, what: str) -> RatingError:
        return RatingError(f"Schedule {self.case.schedule} needs {what}.")

    def post(self, part: Part, line: Line) -> Decimal:
        """Put a line on the bill, unless it comes to nothing."""
        if amount := line.amount:
            self.lines.append(line)
            self.total += amount
            if part.taxed:
                self.taxable += amount
            if part.category in TAXES:
                self.tax += amount
        return amount

    def add(self, part: Part, quantity: Decimal, unit: str, rate: Decimal, basis: str = "") -> Decimal:
        amount = cents(quantity * rate)
        return amount and self.post(part, part.line(quantity, unit, rate, amount, basis))

    def add_monthly(self, part: Part, monthly: Monthly) -> None:
        line, unrounded = monthly
        if part.prepaid:
            self.paid_earlier += line.amount
        else:
            self.post(part, line)
        if part.advance:
            self.paid_earlier -= line.amount
        elif part.in_minimum:
            self.record(part, line.amount, unrounded)

    def add_share(self, part: Part, base: Decimal, rate: Decimal, basis: str) -> Decimal:
        """Write a line that is a percentage of some dollars."""
        if not part.share_words:
            return self.add(part, base, "$", rate, basis)
        amount = cents(part.share(base * rate))
        quantity = _shown(part.share(base), rate, amount)
        return self.post(part, part.line(quantity, "$", rate, amount, joined(basis, part.share_words)))

    def record(self, part: Part, amount: Decimal, unrounded: Decimal) -> None:
        self.billed[part.code] = self.billed.get(part.code, ZERO) + amount
        self.unrounded[part.code] = self.unrounded.get(part.code, ZERO) + unrounded
