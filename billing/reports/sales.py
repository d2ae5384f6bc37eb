"""Members, kWh and revenue by class, laid out for RUS Form 7 Part O and for EIA-861."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, NamedTuple

from django.db.models import Exists, F, OuterRef, Subquery, Sum, Value
from django.db.models.functions import Coalesce

from billing.bills.revenue import REVENUE
from billing.closing.journal import credited
from billing.closing.kept import kept, select, total
from billing.closing.periods import Period
from billing.corrections.models import BillCorrection, CorrectedPeriod
from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.reports.billed import DELIVERY_ONLY, FULL_SERVICE, charged_as, class_of, energy
from billing.reports.layout import Column, Sheet, Table, Tie, grouped, money, quantity, trend
from members.services.models import Light, RateAssignment, SupplyStatus
from tariffs.common.money import ZERO, thousandths
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.rating.values import Category, Supply

SECTORS = {
    GL.RESIDENTIAL: "Residential",
    GL.SEASONAL: "Residential",
    GL.SMALL_COMMERCIAL: "Commercial",
    GL.STREET_LIGHTING: "Commercial",
    GL.PUBLIC_AUTHORITIES: "Commercial",
    GL.IRRIGATION: "Industrial",
    GL.LARGE_COMMERCIAL: "Industrial",
}
_ADJUSTMENTS = """
    SELECT gl, EXISTS (
               SELECT FROM members_supplystatus AS status
               JOIN members_service AS service ON service.id = status.service_id
               WHERE service.account_id = posting.account_id AND service.id = coalesce(posting.service_id, service.id)
                 AND supply = %(choice)s AND daterange(status.start, status."end") @> posting.date
           ), sum(revenue)
    FROM {postings} AS posting, LATERAL (VALUES (credit, amount), (debit, -amount)) AS sides (gl, revenue)
    WHERE kind <> %(bill)s AND gl = ANY(%(revenue)s) GROUP BY 1, 2
"""


class Sales(NamedTuple):
    """`adjusted` is revenue that was posted apart from a bill."""

    gl: str
    service: str
    members: int = 0
    kwh: Decimal = ZERO
    billed: Decimal = ZERO
    adjusted: Decimal = ZERO

    @property
    def revenue(self) -> Decimal:
        return self.billed + self.adjusted


def _class_of_service(book: Book, schedule: str, supply: str) -> tuple[str, str]:
    """A member who buys from a supplier may be billed on another schedule than the one assigned."""
    return class_of(book, book.pricings(schedule, supply)[0][0].code, supply)


def _supply(service: str, on: Any) -> Coalesce:
    statuses = SupplyStatus.objects.on(on).filter(service=OuterRef(service))
    return Coalesce(Subquery(statuses.values("supply")), Value(Supply.FULL.value))


def _members(book: Book, period: Period) -> Iterator[Sales]:
    """An account counts once in each class at each premises. A light beside a meter does not count."""
    on = period.as_of
    served = RateAssignment.objects.on(on).filter(service__start__lte=on).exclude(service__end__lte=on)
    facts = served.annotate(
        supply=_supply("service", on), lights=Exists(Light.objects.filter(service=OuterRef("service")))
    )
    rows = list(facts.values_list("service__account", "service__premises", "lights", "schedule__code", "supply"))
    metered = {row[:2] for row in rows if not row[2]}
    classes = {terms: _class_of_service(book, *terms) for terms in {row[3:] for row in rows}}
    counted = {(row[:2], classes[row[3:]]) for row in rows if not (row[2] and row[:2] in metered)}
    for (gl, service), members in Counter(found for _, found in counted).items():
        yield Sales(gl, service, members)


def _adjustments(book: Book, period: Period) -> Iterator[Sales]:
    values = {"choice": Supply.CHOICE.value, "bill": Kind.BILL, "revenue": [gl.value for gl in REVENUE.values()]}
    for gl, delivery_only, amount in select(_ADJUSTMENTS, values, postings=period.booked(Posting)):
        yield Sales(gl, DELIVERY_ONLY if delivery_only else FULL_SERVICE, adjusted=amount)
    # A rebill's kWh are on its bills. These are the meter errors that were settled without one.
    service, on = "correction__service", OuterRef("start")
    corrected = CorrectedPeriod.objects.filter(correction__in=period.booked(BillCorrection).filter(rebilled=False))
    assigned = RateAssignment.objects.on(on).filter(service=OuterRef(service))  # type: ignore[arg-type]
    terms = corrected.annotate(schedule=Subquery(assigned.values("schedule__code")), supply=_supply(service, on))
    changes = terms.values_list("schedule", "supply").annotate(kwh=Sum(F("kwh_after") - F("kwh_before")))
    for schedule, supply, kwh in changes.order_by():
        yield Sales(*_class_of_service(book, schedule, supply), kwh=kwh)


@kept("sales", Sales)
def sales(period: Period) -> Iterator[Sales]:
    book = current_book()
    parts = [
        *_members(book, period),
        *_adjustments(book, period),
        *(Sales(row.gl, row.service, kwh=row.kwh) for row in energy(period)),
        *(Sales(row.gl, row.service, billed=row.amount) for row in charged_as(period, Category.REVENUE)),
    ]
    for (gl, service), rows in grouped(parts, lambda row: row[:2]):
        yield _together(gl, service, rows)


def _together(name: str, service: str, rows: Sequence[Sales]) -> Sales:
    kwh, billed, adjusted = (total(getattr(row, field) for row in rows) for field in ("kwh", "billed", "adjusted"))
    return Sales(name, service, sum(row.members for row in rows), kwh, billed, adjusted)


def _summed(months: Sequence[Period], name: Callable[[GL], str]) -> list[Sales]:
    """Full service first. Members are the average of the months that had any."""
    served = sum(any(row.members for row in sales(month)) for month in months) or 1
    rows = sorted(
        (row for month in months for row in sales(month)), key=lambda row: (row.service != FULL_SERVICE, row.gl)
    )
    groups: dict[tuple[str, str], list[Sales]] = {}
    for row in rows:
        groups.setdefault((name(GL(row.gl)), row.service), []).append(row)
    sums = (_together(*key, found) for key, found in groups.items())
    return [row._replace(members=int((Decimal(row.members) / served).quantize(1, ROUND_HALF_UP))) for row in sums]


def _form_7(key: str, title: str, months: Sequence[Period], note: str) -> Table:
    columns = [Column("Class"), Column("Service"), quantity("Members"), quantity("kWh")]
    rows = [(*row, row.revenue) for row in _summed(months, lambda gl: f"{gl.value} {gl.label}")]
    return Table(key, title, [*columns, money("Billed"), money("Adjustments"), money("Revenue")], rows, note)


def _eia_861(key: str, title: str, months: Sequence[Period]) -> Table:
    columns = [Column("Sector"), Column("Service"), quantity("Customers"), quantity("MWh"), quantity("Revenue, $000")]
    rows = [
        (*row[:3], thousandths(row.kwh / 1000), thousandths(row.revenue / 1000))
        for row in _summed(months, SECTORS.__getitem__)
    ]
    return Table(key, title, columns, rows)


def _ties(period: Period, year: Sequence[Period]) -> Iterator[Tie]:
    for gl in REVENUE.values():
        revenue, ledger = total(row.revenue for row in sales(period) if row.gl == gl), credited(period, gl)
        if revenue or ledger:
            yield Tie(str(gl.label), revenue, f"account {gl.value}", ledger)
    revenue = total(row.revenue for month in year for row in sales(month))
    ledger = total(credited(month, gl) for month in year for gl in REVENUE.values())
    yield Tie("Revenue, year to date", revenue, "accounts 440 to 445", ledger)


def sales_by_class(period: Period) -> Sheet:
    year, so_far = period.with_earlier(period.month.month), f"{period.month.year} through {period.month:%B}"
    by_month = [(f"{month.month:%Y-%m}", _together("", "", sales(month))) for month in year]
    tables = [
        _form_7("form-7", f"RUS Form 7 Part O: {period}", [period], "Members are those served at the month's end."),
        _form_7("form-7-year", f"RUS Form 7 Part O: {so_far}", year, "Members are the average of the months."),
        _eia_861("eia-861", f"EIA-861: {period}", [period]),
        _eia_861("eia-861-year", f"EIA-861: {so_far}", year),
        Table(
            "months",
            "Month by month",
            [Column("Month"), quantity("Members", adds_up=False), quantity("kWh"), money("Revenue")],
            [(month, row.members, row.kwh, row.revenue) for month, row in by_month],
        ),
    ]
    chart = trend("MWh sold or delivered", period, lambda month: total(row.kwh for row in sales(month)) / 1000)
    return Sheet(tables, list(_ties(period, year)), chart)
