"""Charges that depend on other charges: credits, the minimum, discounts and taxes."""

from datetime import timedelta
from decimal import Decimal
from typing import ClassVar, Literal, Self

from pydantic import model_validator

from tariffs.common.money import ZERO, cents, dollars, figure, thousandths
from tariffs.rating.base import Code, Money, MonthDay, Name, Percent, Quantity, in_year
from tariffs.rating.charges.base import BaseCharge, Stage
from tariffs.rating.values import TAXES, Category
from tariffs.rating.worksheet import ONE, Part, Worksheet


class Credit(BaseCharge):
    """So much off a month for each unit of a rider, given in full when usage reaches `min_kwh` for every unit."""

    kind: Literal["credit"] = "credit"
    rate: Money
    min_kwh: Quantity | None = None
    one_per_meter: bool = False

    fixed_stage: ClassVar = Stage.CREDIT
    by_usage: ClassVar = True

    def apply(self, bill: Worksheet, part: Part) -> None:
        threshold = thousandths(part.over_span((self.min_kwh or ZERO) * part.count))
        if bill.kwh is not None and bill.kwh >= threshold:
            basis = f"Usage reached {figure(threshold)} kWh" if threshold else ""
            credits = ONE if self.one_per_meter else Decimal(part.count)
            bill.add_monthly(part, part.monthly(credits, "month", -part.rate, basis))


class YearlyCredit(BaseCharge):
    """So much off the bill whose period includes one `day` of the year."""

    kind: Literal["yearly_credit"] = "yearly_credit"
    rate: Money
    day: MonthDay

    fixed_stage: ClassVar = Stage.YEARLY_CREDIT

    def apply(self, bill: Worksheet, part: Part) -> None:
        end = part.start + timedelta(part.days)
        for year in range(part.start.year, end.year + 1):
            if part.start <= (day := in_year(self.day, year)) < end:
                bill.add(part, ONE, "year", -part.rate, f"In service on {day:%B} {day.day}, {year}")


class Minimum(BaseCharge):
    """The least that the schedule's own charges may come to in a month: the sum of whatever is set here."""

    kind: Literal["minimum"] = "minimum"
    code: Code = "minimum"
    description: Name = "Minimum charge adjustment"
    includes: tuple[Code, ...] = ()
    rate: Money | None = None
    demand_kw: Quantity | None = None
    per_kva: Money | None = None
    over_kva: Quantity | None = None

    fixed_stage: ClassVar = Stage.MINIMUM

    def apply(self, bill: Worksheet, part: Part) -> None:
        monthly = part.rate
        if self.per_kva and (kva := bill.service.transformer_kva):
            monthly += max(kva - (self.over_kva or ZERO), ZERO) * self.per_kva
        if monthly or self.demand_kw:
            least = monthly * (part.span.numerator * part.span.days) + (self.demand_kw or ZERO) * bill.demand_rates
            least = sum([bill.unrounded.get(code, ZERO) for code in self.includes], least) / part.divisor
        else:
            # Use the lines as rounded, or a bill of those lines alone could fall a cent short of itself.
            least = sum([bill.billed.get(code, ZERO) for code in self.includes], ZERO)
        bill.minimum = (bill.minimum or ZERO) + part.share(least)


def meet_minimum(bill: Worksheet, part: Part) -> None:
    """Raise the charges so far to the sheet's minimum or the contract's, whichever is greater."""
    agreed = bill.service.contract_minimum
    charged = bill.total + bill.paid_earlier
    if not agreed and (bill.minimum is None or charged >= bill.minimum):
        return
    least, whose = cents(bill.minimum or ZERO), "minimum"
    if agreed and (agreed := cents(part.over_span(agreed))) > least:
        least, whose = agreed, "contract minimum"
    if charged < least:
        bill.add(
            part, ONE, "bill", least - charged, f"The {whose} of {dollars(least)}, less {dollars(charged)} charged"
        )


class CapacityDiscount(BaseCharge):
    """So much off a month for each kVA of contract capacity."""

    kind: Literal["capacity_discount"] = "capacity_discount"
    code: Code = "discount"
    description: Name = "Primary service discount"
    rate: Money

    fixed_stage: ClassVar = Stage.CAPACITY_DISCOUNT

    def apply(self, bill: Worksheet, part: Part) -> None:
        kva = bill.service.contract_kva or ZERO
        basis = f"{figure(kva)} kVA of contract capacity" if part.month_words else "The contract capacity"
        bill.add_monthly(part, part.monthly(kva, "kVA", -part.rate, basis))


class Discount(BaseCharge):
    """A percentage off the schedule's own charges."""

    kind: Literal["discount"] = "discount"
    code: Code = "discount"
    percent: Percent

    fixed_stage: ClassVar = Stage.DISCOUNT

    def apply(self, bill: Worksheet, part: Part) -> None:
        bill.add_share(part, bill.before, -self.percent / 100, "On the schedule's own charges")


class Premium(BaseCharge):
    """A percentage on top of the schedule's charges and the clauses that it pays."""

    kind: Literal["premium"] = "premium"
    percent: Percent

    fixed_stage: ClassVar = Stage.PREMIUM

    def apply(self, bill: Worksheet, part: Part) -> None:
        bill.add_share(part, bill.before, self.percent / 100, "On the charges above")


class Tax(BaseCharge):
    """A percentage of the taxed lines. Local taxes come first, and only sales tax allows for exemption."""

    kind: Literal["tax"] = "tax"
    code: Code = "sales_tax"
    description: Name = "Sales tax"
    category: Category = Category.SALES_TAX
    percent: Percent

    @model_validator(mode="after")
    def _posts_as_tax(self) -> Self:
        if self.category not in TAXES:
            raise ValueError("the category of a tax is sales_tax or local_tax")
        return self

    def apply(self, bill: Worksheet, part: Part) -> None:
        rate, basis = self.percent / 100, ""
        if (exempt := bill.service.tax_exempt_percent) and self.category == Category.SALES_TAX:
            rate, basis = rate * (100 - exempt) / 100, f"{self.percent}% tax, with {figure(exempt)}% of the use exempt"
        bill.add_share(part, bill.taxable_before, rate, basis)
