"""What the rate book allows in control of each interruptible load, and whether a period keeps within it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from members.load_control.spans import DAY, HOUR, MINUTE, NO_TIME, Span, spoken, time_within, windows_ending_in
from tariffs.common.days import written
from tariffs.rating.book import Book
from tariffs.rating.sheets import Schedule

CONTINUOUS = 60


class Control(NamedTuple):
    """A control period, through which the load was off for `minutes_off` of each hour."""

    span: Span
    minutes_off: int = CONTINUOUS


class Allowance(NamedTuple):
    """A limit, and the time that it is counted over. `name` follows an amount: "3 h on Jan 9, 2017"."""

    name: str
    window: Span
    limit: timedelta


@dataclass(frozen=True)
class Program:
    """A schedule or rider with limits on control, or one option of it."""

    code: str
    name: str
    source: str
    minutes_per_hour: int | None
    hours_per_day: int | None
    hours_per_year: int | None
    any_24_hours: bool

    def __str__(self) -> str:
        return f"{self.code} {self.name}"


def programs(book: Book, day: date) -> dict[str, Program]:
    found = []
    for tariff in (*book.schedules, *book.riders):
        if not (sheet := tariff.in_force(day)):
            continue
        whole, source = sheet.availability, book.cite(sheet.sheet)
        minutes, daily, yearly = (
            whole.control_minutes_per_hour,
            whole.control_hours_per_day,
            whole.control_hours_per_year,
        )
        if not sheet.options:
            found.append(Program(tariff.code, tariff.name, source, minutes, daily, yearly, any_24_hours=False))
        for option in sheet.options:
            found.append(
                Program(
                    f"{tariff.code}:{option.code}",
                    f"{tariff.name}, {option.name[0].lower()}{option.name[1:]}",
                    source,
                    minutes,
                    option.control_hours_per_day or daily,
                    option.control_hours_per_year or yearly,
                    isinstance(tariff, Schedule) and book.rules.on(day).load_shedding.options_by_24_hours,
                )
            )
    return {each.code: each for each in found if each.minutes_per_hour or each.hours_per_day or each.hours_per_year}


def daily_allowance(program: Program, moment: datetime, zone: ZoneInfo) -> Allowance | None:
    """For the day that the moment is in, or the 24 hours that end with it."""
    if not program.hours_per_day:
        return None
    limit, day = program.hours_per_day * HOUR, moment.astimezone(zone).date()
    if program.any_24_hours:
        return Allowance("in 24 hours", Span(moment - DAY, moment), limit)
    return Allowance(f"on {written(day)}", Span.of_days(day, day + timedelta(1), zone), limit)


def yearly_allowance(program: Program, day: date, book: Book) -> Allowance | None:
    """For the calendar year or the season that the day is in."""
    if not (hours := program.hours_per_year):
        return None
    rules = book.rules.on(day).load_shedding
    name, start, end = f"in {day.year}", date(day.year, 1, 1), date(day.year + 1, 1, 1)
    if rules.control_by_season:
        years = range(day.year - 1, day.year + 2)
        turns = [first.in_year(year) for first in (rules.cooling_from, rules.heating_from) for year in years]
        start, end = max(turn for turn in turns if turn <= day), min(turn for turn in turns if turn > day)
        cooling = start == rules.cooling_from.in_year(start.year)
        name = f"in the {'cooling' if cooling else 'heating'} season from {written(start)}"
        hours = min(hours, rules.cooling_hours) if cooling else hours
    return Allowance(name, Span.of_days(start, end, book.zone), hours * HOUR)


def excesses(program: Program, period: Control, earlier: Sequence[Control], book: Book) -> list[str]:
    """A sentence for each limit that is passed by the end of the period, counting the earlier ones."""
    controls = [*earlier, period]
    spans = [control.span for control in controls]
    counted = [(time_within(spans, each.window), each) for each in _allowances(program, period.span, book)]
    if program.minutes_per_hour:
        recent = [control for control in controls if control.span.end > period.span.start - HOUR]
        windows = windows_ending_in(period.span, HOUR, [control.span for control in recent])
        off, window = max((_time_off(recent, window), window) for window in windows)
        counted.insert(0, (off, Allowance("off in one hour", window, program.minutes_per_hour * MINUTE)))
    return [
        f"{spoken(used)} {each.name}, against a limit of {spoken(each.limit)}."
        for used, each in counted
        if used > each.limit
    ]


def _time_off(controls: Sequence[Control], window: Span) -> timedelta:
    return sum((each.span.shared_with(window) * each.minutes_off for each in controls), NO_TIME) / CONTINUOUS


def _allowances(program: Program, span: Span, book: Book) -> Iterator[Allowance]:
    """Those of every day and year that the span touches. Of any 24 hours, the fullest end when it does."""
    first, last = (moment.astimezone(book.zone).date() for moment in (span.start, span.end - timedelta.resolution))
    days = [first + timedelta(ahead) for ahead in range((last - first).days + 1)]
    moments = [span.end] if program.any_24_hours else [Span.of_days(day, day, book.zone).start for day in days]
    yield from filter(None, (daily_allowance(program, moment, book.zone) for moment in moments))
    yield from filter(None, dict.fromkeys(yearly_allowance(program, day, book) for day in days))
