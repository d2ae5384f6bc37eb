from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Count, F, Max, Min, Q, QuerySet, Sum

from billing.pscr.formula import Working, work_factor
from billing.pscr.models import PSCR, PowerCost, PscrFiling, Reconciliation, Supplied, Tally
from billing.pscr.statements import first_month, statement_due, total
from tariffs.common.compiled import compiled
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.figures import MonthlyValue

_under_clause = Tally.objects.filter(supplied=Supplied.UNDER_CLAUSE)


def monthly_value(book: Book, month: date) -> MonthlyValue | None:
    figure = book.figures_by_code.get(PSCR)
    return next((entry for entry in figure.months if entry.month == month), None) if figure else None


def carried_into(month: date) -> Decimal:
    """What a reconciliation adds to the month's factor. It lasts to the end of the year in which it begins."""
    rolled = Reconciliation.objects.filter(rolled_from__range=(month.replace(month=1), month)).order_by("year").last()
    return rolled.rolled_per_kwh if rolled else ZERO


def factor_for(book: Book, month: date, *, costs_through: date, months: int) -> Working:
    """The factor for bills dated in `month`, from the costs of several months taken together."""
    wanted = [add_months(costs_through, -back) for back in range(months)]
    entries = PowerCost.objects.in_bulk(wanted, field_name="month")
    if missing := [each for each in wanted if each not in entries]:
        raise Refusal(f"The power cost of {missing[0]:%B %Y} has not been entered.")
    authorized = monthly_value(book, month)
    return work_factor(
        book.rules.on(month),
        cost=total(entry.cost for entry in entries.values()),
        kwh=total(entry.kwh for entry in entries.values()),
        carried=carried_into(month),
        maximum=authorized.maximum if authorized else None,
    )


def has_billed(month: date) -> bool:
    return _under_clause.filter(month__gte=month, priced_in=month).exists()


def next_unbilled_month(start: date) -> date:
    latest = _under_clause.filter(month=F("priced_in")).order_by("month").values_list("month", flat=True).last()
    return max(start, add_months(latest, 1)) if latest else start


def _months_before(day: date) -> Iterator[date]:
    month = first_month()
    while month and month < day.replace(day=1):
        yield month
        month = add_months(month, 1)


def _with_sales(months: list[date]) -> list[date]:
    return _months_sold(frozenset(months))


@compiled
def _months_sold(months: frozenset[date]) -> QuerySet[Any, date]:
    return _under_clause.filter(month__in=months).values_list("month", flat=True).distinct().order_by("month")


def unfiled_months(book: Book, on: date) -> list[date]:
    """Those that are over and need a statement, oldest first."""
    filed = set(PscrFiling.objects.values_list("month", flat=True))
    return _with_sales([month for month in _months_before(on) if month not in filed and statement_due(book, month)])


def unreconciled_years(on: date) -> list[int]:
    """Those that are over, oldest first."""
    done = set(Reconciliation.objects.values_list("year", flat=True))
    months = [month for month in _months_before(on.replace(month=1, day=1)) if month.year not in done]
    return sorted({month.year for month in _with_sales(months)})


def share_totals(reconciliation: Reconciliation) -> dict[str, Any]:
    return reconciliation.shares.aggregate(
        accounts=Count("pk"),
        waiting=Count("pk", filter=Q(posted=None)),
        total_kwh=Sum("kwh"),
        least=Min("amount"),
        most=Max("amount"),
    )
