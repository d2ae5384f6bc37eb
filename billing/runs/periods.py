"""Which period of a service is next to be billed, and which accounts are due. Both come from the bills issued."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import cache

from django.db.models import QuerySet

from members.connections.queries import Off, times_off
from members.services.calendar import DECEMBER, PeriodCalendar
from members.services.models import Service
from tariffs.common.bulk import fetch
from tariffs.common.records import Record
from tariffs.rating.book import Book
from tariffs.rating.values import Case


class Position(Record, frozen=True):
    """How far a service has been billed. `prepaid` means that its annual charges were billed in advance.

    `off` has the disconnections that reach past `through`. An annual service pays for its year regardless.
    """

    cycle_id: int
    end: date | None
    annual: bool
    through: date
    prepaid: bool
    off: tuple[Off, ...] = ()

    def after(self, billed: Case) -> "Position":
        return Position(self.cycle_id, self.end, self.annual, billed.end, (billed.advance_months or 0) > 0, self.off)


class Period(Record, frozen=True):
    """From `start` to the reading taken on about `read_date`. With `advance_months` it is an annual bill.

    One that a disconnection cuts short `waits_for` the day on which it would have ended, in case power is back by then.
    """

    start: date
    read_date: date
    final: bool = False
    advance_months: int | None = None
    waits_for: date | None = None
    off_cycle: bool = False

    @property
    def due(self) -> date:
        return self.waits_for or self.read_date


# The last standing section of `service`, among those that meet a further condition.
LAST_SECTION = """(
    SELECT id, "end", advance_months, usage_end, contract_kw FROM billing_section
    WHERE service_id = service.id AND NOT cancelled AND {} ORDER BY "end" DESC, id DESC LIMIT 1
)"""
_POSITIONS = f"""
    SELECT service.*, last."end", advance_months
    FROM ({{}}) AS service (id, account_id, cycle_id, start, "end", annual, converted)
    LEFT JOIN LATERAL {LAST_SECTION.format("true")} AS last ON true
"""


def position_of(
    cycle_id: int,
    start: date,
    end: date | None,
    annual: bool,
    converted: bool,
    billed_to: date | None,
    advance_months: int | None,
    times: Sequence[Off] | None,
) -> Position | None:
    """From a service, its last standing section and its disconnections. None once it is billed to its end."""
    through = billed_to or start
    if end and end <= through:
        return None
    prepaid = advance_months > 0 if advance_months is not None else annual and converted and through == start
    off = tuple(each for each in times if each.end > through) if times and not (annual or prepaid) else ()
    return Position(cycle_id, end, annual, through, prepaid, off)


def positions(services: QuerySet[Service]) -> dict[int, tuple[int, Position]]:
    """By service id, its account and position. Services that are billed to their end are left out."""
    columns = services.values_list("pk", "account", "cycle", "start", "end", "billed_annually", "converted")
    sql, parameters = columns.query.sql_with_params()
    found, off = {}, times_off(services)
    for pk, account_id, cycle_id, start, end, annual, converted, *last in fetch(_POSITIONS.format(sql), parameters):
        if position := position_of(cycle_id, start, end, annual, converted, last[0], last[1], off.get(pk)):
            found[pk] = account_id, position
    return found


class Planner:
    def __init__(self, book: Book, on: date) -> None:
        self.on = on
        self.calendar = PeriodCalendar(book, on)
        self.window = timedelta(book.rules.on(on).billing.read_window_days)
        # A cycle's services are nearly all in one position.
        self.next_period, self.due_period = cache(self._next_period), cache(self._due_period)

    def _next_period(self, position: Position) -> Period | None:
        """None while the service is disconnected. If it is stopped in that state, its final period has no days."""
        start, end = position.through, position.end
        for off in position.off:
            if off.start <= start < off.end:
                start = off.end
        if start >= (end or date.max):
            return Period(end, end, final=True) if end else None
        if position.annual or position.prepaid:
            return self._annual(position)
        read_date = self.calendar.period_end(position.cycle_id, start)
        until = end if end and end <= read_date + self.window else read_date
        for off in position.off:
            if start < off.start <= until <= off.end:
                return Period(start, off.start, final=until == end, waits_for=until)
        return Period(start, until, final=until == end)

    def _due_period(self, position: Position) -> Period | None:
        period = self.next_period(position)
        return period if period and period.due <= self.on else None

    def _annual(self, position: Position) -> Period:
        """Annual charges are paid to the end of a calendar year; its December reading bills the energy."""
        start, end = position.through, position.end
        december = self.calendar.december(position.cycle_id, start)
        read_date = self.calendar.period_end(position.cycle_id, start, annual=True)

        def months_after(day: date) -> int:
            return (december.year - day.year) * 12 + DECEMBER - day.month

        if not position.prepaid:
            return Period(start, start, advance_months=months_after(start) + 1)
        if end and end <= read_date + self.window:
            return Period(start, end, final=True, advance_months=-months_after(end - timedelta(1)))
        return Period(start, read_date, advance_months=12 if position.annual else 0)

    def due_accounts(self) -> list[int]:
        found = positions(Service.objects.filter(start__lte=self.on)).values()
        return sorted({account_id for account_id, position in found if self.due_period(position)})
