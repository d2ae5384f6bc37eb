"""Which bills need which monthly figures. Like services are counted together in the database, so size is no matter."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from django.db import connection
from django.db.models import QuerySet

from members.services.calendar import ReadCalendar
from members.services.models import Cycle, RateAssignment, RiderEnrollment, Service, ServiceFigure, SupplyStatus
from tariffs.common.days import add_months
from tariffs.common.lookups import array
from tariffs.rating.book import Book
from tariffs.rating.figures import Figure
from tariffs.rating.values import Needs, RatingError

# A period is billed on the terms of its first days (see Profile.terms). A held account is billed as soon as it can be.
_BILLS = """
    WITH period (cycle_id, read_day, opens, terms_day, closes, only_held) AS (
        SELECT * FROM unnest(%s::bigint[], %s::int[], %s::date[], %s::date[], %s::date[], %s::boolean[])
    ), bill AS (
        SELECT service.id, period.read_day, period.only_held, period.closes,
               greatest(period.terms_day, service.start) AS terms_day,
               CASE WHEN period.only_held THEN %s ELSE least(period.closes, service."end") END AS bill_date
        FROM period JOIN members_service AS service USING (cycle_id)
        WHERE (service.start < period.closes OR (%s AND service.converted))
          AND (service."end" IS NULL OR service."end" > period.opens)
          AND (NOT service.billed_annually OR extract(month FROM period.closes) = 12 OR service."end" <= period.closes)
          AND (NOT period.only_held OR service.account_id IN (SELECT account_id FROM billing_heldaccount))
          AND (%s::bigint[] IS NULL OR service.id = ANY(%s::bigint[]))
    )
    SELECT bill.bill_date, bill.read_day, bill.only_held, schedule.code, coalesce(status.supply, 'full'), rider.code,
           bill.closes, array_agg(bill.id)
    FROM bill
    JOIN members_rateassignment AS rate ON rate.service_id = bill.id
        AND rate.start <= terms_day AND (rate."end" IS NULL OR rate."end" > terms_day)
    JOIN tariffs_schedule AS schedule ON schedule.id = rate.schedule_id
    LEFT JOIN members_supplystatus AS status ON status.service_id = bill.id
        AND status.start <= terms_day AND (status."end" IS NULL OR status."end" > terms_day)
    LEFT JOIN members_riderenrollment AS taken ON taken.service_id = bill.id
        AND taken.start <= terms_day AND (taken."end" IS NULL OR taken."end" > terms_day)
    LEFT JOIN tariffs_rider AS rider ON rider.id = taken.rider_id
    WHERE bill.bill_date BETWEEN %s AND %s
    GROUP BY 1, 2, 3, 4, 5, 6, 7
    ORDER BY 1, 2
"""


class LikeBills(NamedTuple):
    """Services that are billed on one day and need the same. One with several riders is in several of these."""

    bill_date: date
    read_day: int
    held: bool
    needs: Needs
    service_ids: list[int]
    cycle_month: date  # The month of the services' own figures; the book's go by the bill date.


def bills_between(
    book: Book,
    first: date,
    last: date,
    *,
    on: date,
    among: QuerySet[Service] | None = None,
    before_conversion: bool = False,
) -> Iterator[LikeBills]:
    """The bills to be dated from `first` through `last`, earliest first. Those of held accounts count as dated `on`."""
    ids = None if among is None else array(among.values_list("pk", flat=True))
    if ids == array(()):
        return
    calendar, window = ReadCalendar(), timedelta(book.rules.on(on).billing.read_window_days)
    periods = []
    for cycle_id, read_day in Cycle.objects.values_list("pk", "read_day"):
        reads = [calendar.after(cycle_id, add_months(first, -3))]
        while reads[-1] < last:
            reads.append(calendar.after(cycle_id, reads[-1]))
        for opens, closes, following in zip(reads, reads[1:], [*reads[2:], date.max], strict=False):
            if closes >= first:
                periods.append((cycle_id, read_day, opens, opens + window, closes, False))
            if first <= on <= last and closes < on <= following:
                periods.append((cycle_id, read_day, opens, opens + window, closes, True))
    if not periods:
        return
    with connection.cursor() as cursor:
        columns = map(list, zip(*periods, strict=True))
        cursor.execute(_BILLS, [*columns, on, before_conversion, ids, ids, first, last])
        rows = cursor.fetchall()
    for bill_date, read_day, held, schedule, supply, rider, closes, service_ids in rows:
        try:
            needs = book.needs(schedule, [rider] if rider else [], bill_date, supply)
        except RatingError:
            continue  # It has no prices, which no figure would mend.
        yield LikeBills(bill_date, read_day, held, needs, service_ids, closes.replace(day=1))


def may_need_own_figures(book: Book, first: date, last: date) -> QuerySet[Service]:
    """A few services, among which are all whose bills of those days need a figure of their own."""
    days = {first, *(day for day in book.revision_dates if first < day <= last)}

    def needs_one(schedule: str, *riders: str) -> bool:
        for day in days:
            with suppress(RatingError):
                if book.needs(schedule, riders, day).service_figures:
                    return True
        return False

    schedules = [each.code for each in book.schedules if needs_one(each.code)]
    others = [each.code for each in book.schedules if each.code not in schedules]
    riders = [rider.code for rider in book.riders if any(needs_one(code, rider.code) for code in others)]
    by_schedule = RateAssignment.objects.filter(schedule__code__in=schedules).values("service")
    by_rider = RiderEnrollment.objects.filter(rider__code__in=riders).values("service")
    return Service.objects.filter(pk__in=SupplyStatus.objects.values("service").union(by_schedule, by_rider, all=True))


@dataclass
class Shortfall:
    """A figure that is missing for a month, and the services whose bills need it, by bill date."""

    figure: Figure
    month: date
    services: dict[date, set[int]] = field(default_factory=lambda: defaultdict(set))
    cycles: dict[date, set[int]] = field(default_factory=lambda: defaultdict(set))
    held: set[int] = field(default_factory=set)


def shortfalls(book: Book, on: date) -> list[Shortfall]:
    """What would hold the bills of the coming days."""
    last = on + timedelta(book.rules.on(on).billing.figure_warning_days)
    days = [on + timedelta(ahead) for ahead in range((last - on).days + 1)]
    all_entered = all(each.per_service or each.value_in(day) is not None for each in book.figures for day in days)
    among = may_need_own_figures(book, on, last) if all_entered else None
    groups = list(bills_between(book, on, last, on=on, among=among))
    own = {pk for like in groups if like.needs.service_figures for pk in like.service_ids}
    entries = ServiceFigure.objects.filter(service__in=own, month__in={like.cycle_month for like in groups})
    entered = set(entries.values_list("service", "name", "month"))
    found: dict[tuple[str, date], Shortfall] = {}
    for like in groups:
        for figure in map(book.figure, (*like.needs.figures, *like.needs.service_figures)):
            month = like.cycle_month if figure.per_service else like.bill_date.replace(day=1)
            if figure.value_in(month) is not None:
                continue
            if lacking := {pk for pk in like.service_ids if (pk, figure.code, month) not in entered}:
                shortfall = found.setdefault((figure.code, month), Shortfall(figure, month))
                if like.held:
                    shortfall.held |= lacking
                else:
                    shortfall.services[like.bill_date] |= lacking
                    shortfall.cycles[like.bill_date].add(like.read_day)
    return list(found.values())


def own_figures_for(book: Book, month: date, *, on: date, account_id: int | None) -> dict[tuple[int, str], date | None]:
    """By service id and figure, the first bill date in the month that needs it; None if it is entered all the same."""
    first, last = add_months(month, -1), add_months(month, 1) - timedelta(1)
    among = may_need_own_figures(book, first, last)
    entries = ServiceFigure.objects.filter(month=month, name__in=book.figures_by_code)
    if account_id:
        entries, among = entries.filter(service__account=account_id), among.filter(account=account_id)
    needed: dict[tuple[int, str], date] = {}
    for like in bills_between(book, first, last, on=on, among=among, before_conversion=True):
        for code in like.needs.service_figures if like.cycle_month == month else ():
            for pk in like.service_ids:
                needed.setdefault((pk, code), like.bill_date)
    return {**dict.fromkeys(entries.values_list("service", "name")), **needed}
