"""A month's statement and a year's balance. A month has the bills booked in it, less its cancellations."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Sum

from billing.pscr.models import PowerCost, PscrFiling, Reconciliation, Supplied, Tally
from tariffs.common.days import add_months
from tariffs.common.money import ZERO, cents
from tariffs.common.remembering import remembered
from tariffs.rating.book import Book
from tariffs.rating.timing import MONTHS_A_YEAR
from tariffs.rules.ruleset import Rules


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def last_day(month: date) -> date:
    return add_months(month, 1) - timedelta(1)


def statement_due(book: Book, month: date) -> date | None:
    terms = book.rules.on(month).pscr
    return last_day(month) + timedelta(terms.statement_days) if terms.statement_required else None


def reconciliation_due(book: Book, year: int) -> date:
    december = date(year, 12, 1)
    return last_day(add_months(december, book.rules.on(december).pscr.reconcile_months))


class Row(NamedTuple):
    """One schedule's sales under the clause, at one month's prices."""

    schedule: str
    priced_in: date
    factor: Decimal
    base: Decimal
    kwh: Decimal
    revenue: Decimal

    @property
    def allowance(self) -> Decimal:
        return cents(self.kwh * self.base)

    @property
    def recovered(self) -> Decimal:
        return self.revenue + self.allowance


@dataclass(frozen=True)
class Statement:
    month: date
    rules: Rules
    rows: list[Row]
    fixed_price_kwh: Decimal
    apart_kwh: Decimal
    entry: PowerCost | None
    filings: list[PscrFiling]
    due: date | None

    @property
    def kwh(self) -> Decimal:
        return total(row.kwh for row in self.rows)

    @property
    def revenue(self) -> Decimal:
        return total(row.revenue for row in self.rows)

    @property
    def allowance(self) -> Decimal:
        return total(row.allowance for row in self.rows)

    @property
    def recovered(self) -> Decimal:
        return self.revenue + self.allowance

    @property
    def booked(self) -> PowerCost | None:
        return self.entry if self.entry and not self.entry.forecast else None

    @property
    def cost(self) -> Decimal | None:
        """The clause's part of the booked cost. Schedules without the factor bear their own, by kWh."""
        if not self.booked:
            return None
        if self.fixed_price_kwh <= 0:
            return self.booked.cost
        kwh = max(self.kwh, ZERO)
        return cents(self.booked.cost * kwh / (kwh + self.fixed_price_kwh))

    @property
    def over(self) -> Decimal | None:
        """Negative for an under-recovery."""
        return None if self.cost is None else self.recovered - self.cost

    @property
    def filing(self) -> PscrFiling | None:
        return self.filings[-1] if self.filings else None

    @property
    def changed_since_filed(self) -> bool:
        filed, now = self.filing, (self.kwh, self.revenue, self.allowance, self.cost)
        return filed is not None and (filed.kwh, filed.revenue, filed.allowance, filed.cost) != now


def statements(book: Book, first: date, count: int) -> list[Statement]:
    """In three queries."""
    months = [add_months(first, ahead) for ahead in range(count)]
    rows: dict[date, list[Row]] = defaultdict(list)
    others: dict[tuple[date, str], Decimal] = defaultdict(Decimal)
    keys = "month", "supplied", "schedule", "priced_in", "factor"
    sums = Tally.objects.filter(month__in=months).values_list(*keys).annotate(Sum("kwh"), Sum("revenue"))
    bases: dict[date, Decimal] = {}
    for month, supplied, schedule, priced_in, factor, kwh, revenue in sums.order_by(*keys):
        if supplied != Supplied.UNDER_CLAUSE:
            others[month, supplied] += kwh
        elif kwh or revenue:
            if priced_in not in bases:
                bases[priced_in] = book.rules.on(priced_in).pscr.base
            rows[month].append(Row(schedule, priced_in, factor, bases[priced_in], kwh, revenue))
    entries = {entry.month: entry for entry in PowerCost.objects.filter(month__in=months).select_related("by")}
    filings = list(PscrFiling.objects.filter(month__in=months).select_related("by"))
    return [
        Statement(
            month=month,
            rules=book.rules.on(month),
            rows=rows[month],
            fixed_price_kwh=others[month, Supplied.FIXED_PRICE],
            apart_kwh=others[month, Supplied.APART],
            entry=entries.get(month),
            filings=[filing for filing in filings if filing.month == month],
            due=statement_due(book, month),
        )
        for month in months
    ]


def statement(book: Book, month: date) -> Statement:
    return statements(book, month, 1)[0]


@remembered
def first_month() -> date | None:
    """Earlier months were billed by another system, if at all."""
    return Tally.objects.order_by("month").values_list("month", flat=True).first()


@dataclass(frozen=True)
class Year:
    """Its totals are of the `counted` months: those that were billed here and whose cost is booked."""

    year: int
    months: list[Statement]
    counted: list[Statement]
    brought_forward: Decimal
    reconciliation: Reconciliation | None

    @property
    def lacking_cost(self) -> list[Statement]:
        return [month for month in self.months if month.rows and not month.booked]

    @property
    def kwh(self) -> Decimal:
        return total(month.kwh for month in self.counted)

    @property
    def revenue(self) -> Decimal:
        return total(month.revenue for month in self.counted)

    @property
    def allowance(self) -> Decimal:
        return total(month.allowance for month in self.counted)

    @property
    def recovered(self) -> Decimal:
        return self.revenue + self.allowance

    @property
    def cost(self) -> Decimal:
        return total(month.cost or ZERO for month in self.counted)

    @property
    def over(self) -> Decimal:
        return self.recovered - self.cost


def year_of(book: Book, year: int) -> Year:
    months, start = statements(book, date(year, 1, 1), MONTHS_A_YEAR), first_month() or date.max
    done = {each.year: each for each in Reconciliation.objects.filter(year__in=(year - 1, year)).select_related("by")}
    before = done.get(year - 1)
    return Year(
        year=year,
        months=months,
        counted=[month for month in months if month.booked and month.month >= start],
        brought_forward=before.balance if before and before.rolled_from else ZERO,
        reconciliation=done.get(year),
    )
