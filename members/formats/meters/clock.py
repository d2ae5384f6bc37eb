"""Local clock times into UTC, losing no energy on the days when the clocks change."""

from collections import defaultdict
from datetime import datetime, time, timedelta
from functools import lru_cache
from statistics import median_low
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from members.formats.meters.values import Integers, Intervals
from members.formats.moments import DAY, EPOCH, HOUR
from members.formats.problems import Findings

_NIGHT_ENDS = 6 * HOUR


class _Day(NamedTuple):
    before: int  # the offset from UTC as the day begins
    after: int
    change: int  # the clock time at which the skipped or repeated hour begins


class _Row(NamedTuple):
    clock: int
    seconds: int
    energy: int


@lru_cache(maxsize=20_000)
def _day(zone: ZoneInfo, number: int) -> _Day:
    midnight = datetime.combine(EPOCH + timedelta(number), time(), zone)

    def offset(clock: int, fold: int = 0) -> int:
        return int(
            ((midnight + timedelta(seconds=clock)).replace(fold=fold).utcoffset() or timedelta()).total_seconds()
        )

    before, after = offset(0), offset(DAY)
    clocks = range(0, DAY, HOUR // 2) if before != after else ()
    return _Day(before, after, next((clock for clock in clocks if offset(clock) != offset(clock, 1)), 0))


def standard_offset(zone: ZoneInfo, day_number: int) -> int:
    return min(_day(zone, day_number + days).before for days in (0, 91, 182, 273))


def _offsets(zone: ZoneInfo, days: Integers) -> Integers:
    distinct, index = np.unique(days, return_inverse=True)
    return np.array([_day(zone, day).before for day in distinct.tolist()], np.int64)[index]


def to_utc(days: Integers, local: Intervals, zone: ZoneInfo, findings: Findings) -> Intervals:
    """`local.starts` are seconds after the midnight of `days`, in the order that they were measured."""
    clocks, seconds, energy = local
    changes = {day: _day(zone, day) for day in sorted(set(days.tolist()))}
    short = seconds < 23 * HOUR
    if short.all() and len(steady := {offset for day in changes.values() for offset in day[:2]}) == 1:
        return local._replace(starts=days * DAY + clocks - steady.pop())
    odd_days = {
        day: list(map(_Row, *(column.tolist() for column in local.at(short & (days == day)))))
        for day, change in changes.items()
        if change.before != change.after
    }

    starts = days * DAY + clocks - _offsets(zone, days)
    if not short.all():
        ends = days * DAY + clocks + seconds
        seconds = np.where(short, seconds, ends - _offsets(zone, ends // DAY) - starts)
    parts = [Intervals(starts, seconds, energy).at(~(short & np.isin(days, list(odd_days))))]
    for day, rows in odd_days.items():
        if rows:
            change = changes[day]
            placed = (_short_day if change.after > change.before else _long_day)(rows, change, findings)
            elapsed, lengths, values = np.array(placed, np.int64).reshape(-1, 3).T
            parts.append(Intervals(day * DAY - change.before + elapsed, lengths, values))
    return Intervals.joined(parts)


def _short_day(rows: list[_Row], change: _Day, findings: Findings) -> list[_Row]:
    """The rows with their clock times turned into time elapsed since midnight."""
    jump = change.after - change.before
    skipped = range(change.change, change.change + jump)
    latest = {row.clock: row for row in rows if row.energy or row.clock not in skipped}
    rows = sorted(latest.values())
    if sum(row.seconds for row in rows) == DAY - jump and len({row.seconds for row in rows}) == 1:
        return [row._replace(clock=rows[0].clock + place * row.seconds) for place, row in enumerate(rows)]
    placed: dict[int, _Row] = {}
    extra = 0
    for row in rows:
        # A row in the skipped hour takes the hour before or after, if one is free.
        if row.clock in skipped and row.clock - jump in latest and row.clock + jump in latest:
            extra += row.energy
            continue
        moves = row.clock >= skipped.stop or (row.clock in skipped and row.clock - jump not in latest)
        elapsed = row.clock - jump * moves
        placed[elapsed] = _Row(elapsed, row.seconds, row.energy + (placed[elapsed].energy if elapsed in placed else 0))
    if extra:
        findings.note(
            "The file has use in the hour that clocks skip, which was spread over that night. If the file keeps "
            "standard time all year, import it with a fixed zone such as Etc/GMT+5."
        )
        # Put into one hour, it could set a demand that never was.
        night = [elapsed for elapsed in placed if elapsed < _NIGHT_ENDS - jump] or list(placed)
        share, rest = divmod(extra, len(night))
        for place, elapsed in enumerate(night):
            placed[elapsed] = placed[elapsed]._replace(energy=placed[elapsed].energy + share + (place < rest))
    return list(placed.values())


def _long_day(rows: list[_Row], change: _Day, findings: Findings) -> list[_Row]:
    """The same for the day with a repeated hour, which a file may give twice, once, summed or as hour 25."""
    jump = change.before - change.after
    by_clock: dict[int, list[_Row]] = defaultdict(list)
    for row in rows:
        by_clock[row.clock].append(row)
    # Overlapping downloads pasted together repeat the whole day, not just one hour.
    near = range(change.change - jump, change.change + 2 * jump)
    copies = median_low([len(same) for clock, same in by_clock.items() if clock not in near] or [1])
    twice = {clock for clock, same in by_clock.items() if clock in near and len(same) >= 2 * copies}
    if twice:
        return [
            row._replace(clock=clock + jump * (second_time or clock > max(twice)))
            for clock, same in by_clock.items()
            for second_time, row in enumerate(same[-2 if clock in twice else -1 :])
        ]
    rows = [same[-1] for same in by_clock.values()]
    if max(by_clock) >= DAY:
        return rows
    repeated = range(change.change, change.change + jump)
    goes_on = max(by_clock) >= repeated.stop
    placed = []
    for row in rows:
        if row.clock in repeated and goes_on and row.seconds <= jump:
            findings.note("The hour that clocks repeat is given only once, so its energy was spread over both hours.")
            half = row.energy // 2
            placed += [row._replace(energy=row.energy - half), _Row(row.clock + jump, row.seconds, half)]
        else:
            placed.append(row._replace(clock=row.clock + jump * (row.clock >= repeated.stop)))
    return placed
