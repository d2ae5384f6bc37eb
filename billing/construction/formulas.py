"""What each refund rule comes to before the cap, with its working. Nothing here touches the database."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffs.common.money import ZERO, cents, dollars, figure
from tariffs.rules.ruleset import Rules


class Worked(NamedTuple):
    amount: Decimal
    working: str
    source: str


def share_of_bill(amount: Decimal, billed: tuple[date, date], period: tuple[date, date]) -> Decimal:
    """The part of a bill that falls in a period, by days. A bill in advance, for no days, falls on its date."""
    start, end = billed
    if start == end:
        return amount if period[0] <= start < period[1] else ZERO
    days = (min(end, period[1]) - max(start, period[0])).days
    return cents(amount * max(days, 0) / (end - start).days)


def first_year(revenue: Decimal, invested: Decimal, rules: Rules) -> Worked:
    times = rules.construction.allowance_times
    working = f"{figure(times)} × revenue of {dollars(revenue)}, less the {dollars(invested)} financed at the start."
    return Worked(max(cents(times * revenue) - invested, ZERO), working, rules.source("advances.review_months"))


def yearly(advance: Decimal, revenues: Sequence[Decimal], rules: Rules) -> Worked:
    """For the last of the years whose revenues are given. The cap cuts the whole advance down to its balance."""
    terms, total = rules.advances, sum(revenues, ZERO)
    if len(revenues) == terms.doubtful_years and total >= terms.balance_times * advance:
        working = f"The balance, since revenue of {dollars(total)} reached {figure(terms.balance_times)} × the advance."
        return Worked(advance, working, rules.source("advances.balance_times"))
    lesser = max(min(advance, revenues[-1]), ZERO)
    working = (
        f"{figure(terms.yearly_percent)}% of the lesser of the advance, {dollars(advance)}, "
        f"and the year's revenue, {dollars(revenues[-1])}."
    )
    return Worked(cents(lesser * terms.yearly_percent / 100), working, rules.source("advances.yearly_percent"))


def frontage(feet: Decimal, paid_then: Decimal, paid_now: Decimal, rules: Rules) -> Worked:
    """What the first applicant paid for those feet, as far as the later applicant's contribution covers it."""
    rate = min(paid_then, paid_now)
    working = f"{figure(feet)} front ft at {dollars(rate)}."
    return Worked(cents(feet * rate), working, rules.source("advances.frontage_years"))


def overestimate(estimated: Decimal, actual: Decimal, rules: Rules) -> Worked:
    working = f"The estimate of {dollars(estimated)}, less the actual cost of {dollars(actual)}."
    return Worked(max(estimated - actual, ZERO), working, rules.source("advances.subdivision_years"))


def kept_of_cancelled_move(advance: Decimal, rules: Rules) -> Decimal:
    return cents(advance * rules.construction.moving_cancelled_percent / 100)
