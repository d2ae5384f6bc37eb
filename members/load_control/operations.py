"""Keeping the log of control periods. What has happened is always recorded; only a plan is refused for its hours."""

from collections.abc import Sequence
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction

from members.load_control.clock import day_and_time
from members.load_control.limits import CONTINUOUS, excesses, programs
from members.load_control.models import Cause, ControlPeriod
from members.load_control.queries import counted_with, standing_periods
from members.load_control.spans import DAY, Span, spoken
from tariffs.common.days import written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.locks import lock_named
from tariffs.queries import current_book
from tariffs.rating.book import Book

_LOG = "control periods"


@transaction.atomic
def log_control(
    *,
    codes: Sequence[str],
    start: datetime,
    end: datetime,
    minutes_off: int = CONTINUOUS,
    cause: str = Cause.PEAK,
    note: str = "",
    now: datetime,
    by: User | None,
) -> list[ControlPeriod]:
    """One period for each program. One that starts after `now` is a plan, and must keep within the limits."""
    book, span = current_book(), Span.of(start, end)
    if span.end <= span.start:
        raise Refusal("Control must end after it starts.")
    day, logged = start.astimezone(book.zone).date(), []
    if span.length > book.rules.on(day).load_shedding.longest_control_days * DAY:
        raise Refusal(f"That is {spoken(span.length)} without a break. Check the dates, or log it in parts.")
    if not 1 <= minutes_off <= CONTINUOUS:
        raise Refusal(f"The load is off for 1 to {CONTINUOUS} minutes of each hour.")
    lock_named(_LOG)
    known = programs(book, day)
    for code in codes:
        if code not in known:
            raise Refusal(f"The rate book has no control limits for {code} on {written(day)}.")
        if twin := standing_periods().filter(program=code, start__lt=end, end__gt=start).first():
            times = f"from {day_and_time(twin.start, book.zone)} to {day_and_time(twin.end, book.zone)}"
            raise Refusal(f"Control of {code} is already logged {times}. Log only the rest, or strike that entry.")
        period = ControlPeriod.objects.create(
            program=code, start=span.start, end=span.end, minutes_off=minutes_off, cause=cause, note=note, by=by
        )
        passed = _check_from(period, book)
        if passed and span.start > now:
            raise RuleViolation(f"That plan would put {code} at {passed[0].over}", source=known[code].source)
        period.refresh_from_db()
        logged.append(period)
    return logged


@transaction.atomic
def strike_control(*, period: ControlPeriod, reason: str) -> None:
    """For an entry that was wrong, or a plan that was not carried out. It stays in the log, and no longer counts."""
    lock_named(_LOG)
    if not reason.strip():
        raise Refusal("Say why the entry is struck.")
    if not standing_periods().filter(pk=period.pk).update(struck_because=reason.strip(), over=""):
        raise Refusal("That entry has already been struck.")
    _check_from(period, current_book())


def _check_from(changed: ControlPeriod, book: Book) -> list[ControlPeriod]:
    """Judge a period and those after it, whose totals it changes. Gives the ones that now pass a limit by more."""
    periods = list(counted_with(changed.control.span).filter(program=changed.program).order_by("start"))
    controls, revised = [period.control for period in periods], []
    for index, period in enumerate(periods):
        if period.start < changed.start:
            continue
        program = programs(book, period.start.astimezone(book.zone).date()).get(period.program)
        over = " ".join(excesses(program, controls[index], controls[:index], book)) if program else ""
        if over != period.over:
            period.over = over
            revised.append(period)
    ControlPeriod.objects.bulk_update(revised, ["over"])
    return [period for period in revised if period.over]
