"""Counting what bills sold, as they are issued and cancelled."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models.expressions import RawSQL

from billing.bills.drafts import Drafts, SectionDraft
from billing.bills.models import Bill
from billing.pscr.models import PSCR, Supplied, Tally
from tariffs.common.lookups import as_array
from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.plan import plans_for
from tariffs.rating.values import Supply

# What is dated in a closed month is booked in the first open one.
_BOOKED_IN = "greatest(%s::date, (SELECT (max(month) + interval '1 month')::date FROM billing_monthend))"
_UNDER_CLAUSE = Supplied.UNDER_CLAUSE


class _Heading(NamedTuple):
    month: date
    priced_in: date
    schedule: str
    supplied: str
    factor: Decimal


# A bill's id, and one service's kWh and revenue.
_Sale = tuple[int, Decimal, Decimal]


def tally_issued(book: Book, drafts: Drafts) -> None:
    if PSCR not in book.figures_by_code:
        return
    alike: dict[tuple[date, date, str, Supplied], list[_Sale]] = defaultdict(list)
    for draft in drafts:
        for section in draft.sections:
            case, rated = section.case, section.rated
            if rated.kwh:
                revenue = section.priced.by_code.get(PSCR)
                supplied = _supplied(book, section) if revenue is None else _UNDER_CLAUSE
                key = draft.bill_date, case.bill_date or case.end, rated.schedule, supplied
                alike[key].append((draft.id, rated.kwh, revenue or ZERO))
    sales: dict[_Heading, list[_Sale]] = defaultdict(list)
    for (day, priced_on, schedule, supplied), found in alike.items():
        factor = book.figure(PSCR).value_in(priced_on) if supplied == _UNDER_CLAUSE else None
        sales[_Heading(day.replace(day=1), priced_on.replace(day=1), schedule, supplied.value, factor or ZERO)] += found
    Tally.objects.bulk_create(_tally(*each) for each in sales.items())


def _supplied(book: Book, section: SectionDraft) -> Supplied:
    """For a service with no line for the factor, which may only mean that it came to nothing."""
    case, rated = section.case, section.rated
    for plan in plans_for(book, case):
        chosen = (plan.schedule, plan.revisions) == (rated.schedule, rated.revisions)
        if chosen and any(part.code == PSCR for _, steps in plan.stages for _, part in steps):
            return Supplied.UNDER_CLAUSE
    supply = book.pricings(case.schedule, case.service.supply)[-1][1]
    # A service's own monthly figures are costs passed through to it.
    return Supplied.FIXED_PRICE if supply == Supply.FULL and not case.factors else Supplied.APART


def tally_cancelled(bill: Bill, on: date) -> None:
    if not bill.kwh:
        return
    holding, dated = Tally.objects.filter(bills__contains=[bill.pk]), bill.bill_date.replace(day=1)
    mirrors = []
    for tally in holding.filter(month=dated) or holding.filter(month__gt=dated):
        heading = _Heading(on.replace(day=1), tally.priced_in, tally.schedule, tally.supplied, tally.factor)
        sales = zip(tally.bills, tally.kwhs, tally.revenues, strict=True)
        mirrors.append(_tally(heading, [(pk, -kwh, -revenue) for pk, kwh, revenue in sales if pk == bill.pk]))
    Tally.objects.bulk_create(mirrors)


def _tally(heading: _Heading, sales: Sequence[_Sale]) -> Tally:
    bills, kwhs, revenues = zip(*sales, strict=True)
    return Tally(
        **heading._asdict() | {"month": RawSQL(_BOOKED_IN, [heading.month])},
        kwh=sum(kwhs, ZERO),
        revenue=sum(revenues, ZERO),
        bills=as_array(bills, "bigint"),
        kwhs=as_array(kwhs, "numeric"),
        revenues=as_array(revenues, "numeric"),
    )
