"""The energy optimization (EO) surcharge, set against what the program cost."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Sum
from django.db.models.functions import TruncMonth

from billing.closing.journal import balance_of, credited
from billing.closing.kept import total
from billing.closing.periods import Books
from billing.energy_optimization.models import ProgramCost
from billing.ledger.chart import GL
from tariffs.common.money import ZERO
from tariffs.rating.timing import MONTHS_A_YEAR


class Row(NamedTuple):
    """`balance` is all that has been collected, less all that has been spent."""

    label: str
    collected: Decimal | None
    cost: Decimal | None
    balance: Decimal


def reconciliation(books: Books, year: int) -> list[Row]:
    """What was brought forward, each month so far, and the year."""
    first = date(year, 1, 1)
    spent = dict(ProgramCost.objects.values_list(TruncMonth("date")).annotate(Sum("amount")).order_by())
    earlier = -balance_of(books.period(first), GL.ENERGY_OPTIMIZATION).opening if first > books.first else ZERO
    balance = earlier - total(amount for month, amount in spent.items() if month < first) + ZERO
    opening, months = Row("Brought forward", None, None, balance), []
    for month in (first.replace(month=n) for n in range(1, MONTHS_A_YEAR + 1)):
        if month <= books.today:
            collected = credited(books.period(month), GL.ENERGY_OPTIMIZATION) if month >= books.first else ZERO
            balance += collected - spent.get(month, ZERO)
            months.append(Row(f"{month:%B}", collected, spent.get(month, ZERO), balance))
    sums = total(row.collected or ZERO for row in months), total(row.cost or ZERO for row in months)
    return [opening, *months, Row(f"All of {year}", *sums, balance)]
