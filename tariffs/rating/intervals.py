"""Billing determinants from interval energy: kWh by time period, and demand over clock-aligned windows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tariffs.common.money import thousandths
from tariffs.rating.book import Book
from tariffs.rating.timing import ON_PEAK, Days, TimePeriods
from tariffs.rating.values import RatingError, Usage

Integers = NDArray[np.int64]
_MINUTE, _HOUR, _DAY = 60, 3600, 86_400
_MWH_PER_KWH = 1_000_000
_KWH_PER_MWH = Decimal("1e-6")
_SATURDAY = 5
_NO_PERIOD = -1


@dataclass(frozen=True, slots=True)
class Run:
    """Back-to-back intervals of one length, in milliwatt-hours. `start` carries its time zone."""

    start: datetime
    seconds: int
    values: Integers


class Determinants(NamedTuple):
    """`coarse` means that some intervals did not fit the demand window, so their own average stood in."""

    kwh: Decimal
    kwh_by_period: dict[str, Decimal] | None
    kw: Decimal | None
    kw_at: datetime | None
    on_peak_kw: Decimal | None
    coarse: bool
    missing_seconds: int

    def usage(self, received: "Determinants | None" = None) -> Usage:
        return Usage(
            kwh=self.kwh,
            kwh_by_period=self.kwh_by_period,
            kw=self.kw,
            on_peak_kw=self.on_peak_kw,
            kwh_received=received.kwh if received else None,
            kwh_received_by_period=received.kwh_by_period if received else None,
        )


@dataclass(slots=True)
class _Series:
    start: int
    seconds: int
    values: Integers


@dataclass(slots=True)
class _Clock:
    """The time period of each minute of a billing period, as an index into `periods`."""

    start: int
    end: int
    periods: tuple[str, ...]
    minutes: NDArray[np.int8]
    defined: bool
    on_peak: int | None  # the row of a mask
    masks: dict[tuple[int, int, int], Integers]

    def mask(self, series: _Series) -> Integers:
        """A row for each period, with a one under each interval that starts in it."""
        key = (series.start, series.seconds, len(series.values))
        if (mask := self.masks.get(key)) is None:
            starts = series.start - self.start + series.seconds * np.arange(len(series.values))
            mask = (self.minutes[starts // _MINUTE] == np.arange(len(self.periods))[:, None]).astype(np.int64)
            # Runs around a gap have shapes of their own, which are not worth keeping.
            if series.start == self.start and series.seconds * len(series.values) == self.end - self.start:
                self.masks[key] = mask
        return mask


def determinants(
    book: Book,
    runs: Iterable[Run],
    start: date,
    end: date,
    *,
    demand_minutes: int | None = None,
    by_period: bool = False,
) -> Determinants:
    """Sum up the intervals that start on the book's local days from `start` up to `end`."""
    key = ("clock", start, end)
    clock: _Clock = book.memo.get(key) or book.remember(key, _clock(book, start, end))
    found = _within(runs, clock)
    window = (demand_minutes or 0) * _MINUTE
    missing, longest, coarse, fine = clock.end - clock.start, 0, False, False
    for series in found:
        seconds, left = series.seconds, clock.end - series.start
        covered = seconds * len(series.values)
        missing -= covered if covered < left else left
        longest = seconds if seconds > longest else longest
        coarse, fine = coarse or window % seconds > 0, fine or window % seconds == 0

    periods = None
    if not by_period:
        kwh = thousandths(_KWH_PER_MWH * sum([int(np.add.reduce(series.values)) for series in found]))
    elif not clock.defined:
        raise RatingError(f"The book defines no time periods for {start}.")
    elif longest > _HOUR:
        raise RatingError("Intervals longer than an hour cannot be divided among time periods.")
    else:
        kwh, periods = _by_period(found, clock)

    kw = kw_at = on_peak_kw = None
    if window and found:
        are_windows = len(found) == 1 and longest == window and found[0].start == clock.start
        windows = list(_windows(found, window, clock.start)) if fine and not are_windows else found
        kw, at = _peak(windows, None)
        kw_at = datetime.fromtimestamp(at, UTC)
        if clock.on_peak is not None and longest <= _HOUR:
            on_peak_kw, _ = _peak(windows, clock)
    return Determinants(kwh, periods, kw, kw_at, on_peak_kw, coarse, missing)


def _within(runs: Iterable[Run], clock: _Clock) -> list[_Series]:
    """Cut the runs to the billing period, and join those that follow one another."""
    found: list[_Series] = []
    following: dict[int, list[Integers]] = {}
    reached = clock.start
    for run in runs:
        begins, seconds = int(run.start.timestamp()), run.seconds
        if begins >= clock.end:
            continue
        first = -((begins - clock.start) // seconds) if begins < clock.start else 0
        values = run.values[first : -((begins - clock.end) // seconds)]
        if not len(values):
            continue
        begins += first * seconds
        if begins < reached:
            raise RatingError(f"Intervals overlap or are out of order at {datetime.fromtimestamp(begins, UTC)}.")
        if found and begins == reached and seconds == found[-1].seconds:
            following.setdefault(len(found) - 1, []).append(values)
        else:
            found.append(_Series(begins, seconds, np.asarray(values, np.int64)))
        reached = begins + len(values) * seconds
    for place, pieces in following.items():
        found[place].values = np.asarray(np.concatenate([found[place].values, *pieces]), np.int64)
    return found


def _by_period(found: list[_Series], clock: _Clock) -> tuple[Decimal, dict[str, Decimal]]:
    """The busiest period takes what rounding leaves, so that the periods add up to the whole."""
    sums = None
    for series in found:
        more = clock.mask(series).dot(series.values)
        sums = more if sums is None else sums + more
    totals = [0] * len(clock.periods) if sums is None else sums.tolist()
    kwh = left = thousandths(_KWH_PER_MWH * sum(totals))
    periods = {}
    for place, period in enumerate(clock.periods):
        periods[period] = rounded = thousandths(_KWH_PER_MWH * totals[place])
        left -= rounded
    if left:
        periods[clock.periods[totals.index(max(totals))]] += left
    return kwh, periods


def _windows(found: list[_Series], window: int, midnight: int) -> Iterator[_Series]:
    """Add fine intervals up into windows, which two runs may share. Others stand as they are."""
    sums = None
    for series in found:
        if window % series.seconds:
            yield series
            continue
        if sums is None:
            last = found[-1]
            sums = np.zeros((last.start + last.seconds * len(last.values) - midnight) // window + 1, np.int64)
        first, lead = divmod((series.start - midnight) // series.seconds, window // series.seconds)
        edges = np.arange(-lead, len(series.values), window // series.seconds)
        edges[0] = 0
        sums[first : first + len(edges)] += np.add.reduceat(series.values, edges)
        used = first + len(edges)
    if sums is not None:
        yield _Series(midnight, window, sums[:used])


def _peak(windows: list[_Series], clock: _Clock | None) -> tuple[Decimal, int]:
    """The highest kW and when its window began. Given a clock, only on-peak windows count."""
    energy, seconds, at = -1, 1, 0
    for series in windows:
        values = series.values
        if clock:
            values = values * clock.mask(series)[clock.on_peak]
        index = int(values.argmax())
        if (highest := values.item(index)) < 0:
            highest = 0
        if highest * seconds > energy * series.seconds:
            energy, seconds, at = highest, series.seconds, series.start + index * series.seconds
    return thousandths(_KWH_PER_MWH * (energy * _HOUR) / seconds), at


def _clock(book: Book, start: date, end: date) -> _Clock:
    if end <= start:
        raise RatingError(f"The end of the period ({end}) must come after its start ({start}).")
    days = [start + timedelta(offset) for offset in range((end - start).days + 1)]
    midnights = [int(datetime.combine(day, time(), book.zone).timestamp()) for day in days]
    versions = [book.time_periods_on(day) for day in days[:-1]]
    periods = tuple(dict.fromkeys(period for version in versions if version for period in version.periods))
    minutes = []
    for day, version, begins, ends in zip(days, versions, midnights, midnights[1:], strict=False):
        by_clock = _day(book, day, version, periods)
        if ends - begins != _DAY:
            local = (datetime.fromtimestamp(moment, book.zone) for moment in range(begins, ends, _MINUTE))
            by_clock = by_clock[[moment.hour * 60 + moment.minute for moment in local]]
        minutes.append(by_clock)
    on_peak = periods.index(ON_PEAK) if all(versions) and ON_PEAK in periods else None
    return _Clock(midnights[0], midnights[-1], periods, np.concatenate(minutes), all(versions), on_peak, {})


def _day(book: Book, day: date, version: TimePeriods | None, periods: tuple[str, ...]) -> NDArray[np.int8]:
    """The period of each minute on the face of the clock."""
    minutes = np.full(_DAY // _MINUTE, periods.index(version.otherwise) if version else _NO_PERIOD, np.int8)
    if version:
        resting = day.weekday() >= _SATURDAY or book.rules.calendar.is_holiday(day)
        seasons = {None, *(season.code for season in book.seasons if season.holds(day, day))}
        for hours in reversed(version.hours):
            if hours.season in seasons and hours.days != (Days.WORKDAYS if resting else Days.WEEKENDS_AND_HOLIDAYS):
                minutes[hours.minutes] = periods.index(hours.period)
    return minutes
