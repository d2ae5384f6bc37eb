"""The rows of one channel of an interval table, and the interval times that they add up to."""

from dataclasses import dataclass, field
from functools import lru_cache
from statistics import median_low
from zoneinfo import ZoneInfo

import numpy as np

from members.formats import limits
from members.formats.meters.clock import to_utc
from members.formats.meters.collector import Collector
from members.formats.meters.layout import KW_PER_UNIT, KWH_PER_UNIT
from members.formats.meters.values import PER_KWH, Flow, Integers, Intervals
from members.formats.moments import DAY, HOUR
from members.formats.problems import BadFile

NONE = -(2**62)  # a blank value, or an offset that the file does not give
WHOLE_DAY = -1  # in place of a clock time
NUMBERED = -10  # a clock time of NUMBERED - n stands for hour or interval number n
_USUAL_LENGTHS = (60, 300, 600, 900, 1200, 1800, HOUR)


@dataclass
class Series:
    meter: str
    flow: Flow
    unit: str
    zone: ZoneInfo
    ending: bool  # each time marks the end of its interval
    may_be_register: bool
    # Five numbers a row: day, clock, offset from UTC, length (0 if not given), and millionths of the unit.
    blocks: list[Integers] = field(default_factory=list)

    @property
    def has_values(self) -> bool:
        return any((block[:, 4] != NONE).any() for block in self.blocks)

    def hand_to(self, collector: Collector) -> None:
        table = np.concatenate(self.blocks)
        step, (days, clocks, offsets, seconds), guessed = _timing(table[:, :4].tobytes(), self.ending)
        values = table[::step, 4]
        # A table with a row per day pads its last columns with zeros on all but the 25-hour day.
        present = (values != NONE) & ~((clocks >= DAY) & (values == 0))
        if not np.count_nonzero(present):
            return
        days, offsets, seconds = days[present], offsets[present], seconds[present]
        found, fixed = Intervals(clocks[present], seconds, self._energy(values[present], seconds)), offsets != NONE
        starts = days * DAY + found.starts - offsets * fixed
        _check_one_channel(starts, found)

        flow = Flow.NET if self.flow == Flow.DELIVERED and np.count_nonzero(found.energy < 0) else self.flow
        parts = [Intervals(starts, seconds, found.energy).at(fixed)]
        if np.count_nonzero(local := ~fixed):
            parts.append(to_utc(days[local], found.at(local), self.zone, collector.findings))
        for part in parts:
            collector.add(self.meter, flow, part, stand_in=self.unit in KW_PER_UNIT, guessed=guessed)

    def _energy(self, values: Integers, seconds: Integers) -> Integers:
        if self.may_be_register and (np.diff(values) >= 0).all() and values[0] < values[-1] < 2 * values[0]:
            raise BadFile("its values look like register readings, not energy per interval. Import it as reads.")
        if self.unit in KW_PER_UNIT:
            if seconds.max() > HOUR:
                raise BadFile("it gives kW but no kWh, for periods of over an hour. If these are reads, import reads.")
            energy = np.rint(values * float(KW_PER_UNIT[self.unit]) * seconds / HOUR)
        elif self.unit == "kwh":
            return values
        else:
            energy = np.rint(values * float(KWH_PER_UNIT[self.unit]))
        if np.abs(energy).max() > limits.INTERVAL_KWH * PER_KWH:
            raise BadFile(f"a value is over the limit of {limits.INTERVAL_KWH:,} kWh. Check its unit.")
        return energy.astype(np.int64)


@lru_cache(maxsize=4)
def _timing(packed: bytes, ending: bool) -> tuple[int, tuple[Integers, ...], bool]:
    """The step that puts rows oldest first, their four columns of times, and whether the lengths are only a guess.

    Most of a file's meters have the same times.
    """
    times = np.frombuffer(packed, np.int64).reshape(-1, 4)
    steps = np.diff(times[:, 0] * DAY + np.abs(times[:, 1]))
    step = -1 if (steps < 0).sum() > (steps > 0).sum() else 1
    days, clocks, offsets, seconds = times[::step].T
    daily = bool((clocks == WHOLE_DAY).all())  # among times of day, a bare date is midnight
    clocks, ending = _clock_times(days, clocks, ending)
    local = days * DAY + clocks
    seconds, guessed = _lengths(local - np.where(offsets == NONE, 0, offsets), seconds, daily, ending)
    if ending:
        hour_25 = clocks > DAY
        days, clocks = np.where(hour_25, (days, clocks - seconds), np.divmod(local - seconds, DAY))
    return step, (days, clocks, offsets, seconds), guessed


def _clock_times(days: Integers, clocks: Integers, ending: bool) -> tuple[Integers, bool]:
    """Seconds after midnight, and whether they mark ends. A day that runs to 24:00 and has no 0:00 marks ends."""
    numbered = clocks <= NUMBERED
    if numbered.any():
        numbers = NUMBERED - clocks
        lowest, highest = numbers[numbered].min(), numbers[numbered].max()
        if highest > 300:
            clocks = np.where(numbered, numbers // 100 * HOUR + numbers % 100 * 60, clocks)
        else:
            step = HOUR if highest <= 25 else 1800 if highest <= 50 else 900 if highest <= 100 else 300
            if lowest and not ending and highest * step < DAY and len(np.unique(days)) == 1:
                raise BadFile('its hours could count from 0 or from 1. Head the column "Hour ending", or use times.')
            clocks = np.where(numbered, numbers * step, clocks)
    return np.maximum(clocks, 0), ending or bool((clocks >= DAY).any() and not (clocks == 0).any())


def _check_one_channel(times: Integers, found: Intervals) -> None:
    """A few repeated times are corrections or a clock change. Many mean that the table mixes two things."""
    if not np.count_nonzero(times[1:] <= times[:-1]):
        return
    order = np.lexsort((times, found.seconds))
    clashes = ((np.diff(times[order]) == 0) & (np.diff(found.energy[order]) != 0)).sum()
    if clashes > min(max(12, len(times) // 10), max(2, len(times) // 2)):
        raise BadFile(
            f"{clashes:,} times appear twice with different values. If it holds several meters or directions, add a "
            "meter or direction column; if its clock has 12 hours, add AM and PM."
        )


def _lengths(times: Integers, given: Integers, daily: bool, ending: bool) -> tuple[Integers, bool]:
    """How long each interval is, and whether that is only a guess."""
    spaced, guessed = _spacing(times, ending)
    if daily or (guessed and not (times % DAY).any() and len(times) > 1):
        # Periods are written up to their last day, or up to the first day of the next.
        inclusive = np.isin(times + given + DAY, times).sum() > np.isin(times + given, times).sum()
        periods = np.where(spaced >= 25 * DAY, np.minimum(spaced, 35 * DAY), DAY) if _monthly(times) else DAY
        return np.where(given > 0, given + DAY * inclusive, periods), False
    if guessed:
        spaced = np.full(len(times), np.gcd.reduce(np.append(times // 60 * 60, HOUR)))
    if not given.any():
        return spaced, guessed
    # The end of an interval that meets a clock change is an hour out.
    usual = int(np.median(given[given != 0]))
    wrong = (given <= 0) | (np.abs(given - usual) == HOUR)
    return np.where(wrong, usual if usual > 0 else spaced, given), False


def _monthly(times: Integers) -> bool:
    steps = np.diff(np.unique(times))
    return len(steps) > 1 and 25 * DAY <= median_low(steps.tolist()) <= 35 * DAY


def _spacing(times: Integers, ending: bool) -> tuple[Integers, bool]:
    """The length that the spacing of the rows implies. It may change within a file, as when a meter is replaced."""
    if len(times) > 1 and (step := int(times[1] - times[0])) in _USUAL_LENGTHS and (np.diff(times) == step).all():
        return np.full(len(times), step), False
    distinct, index = np.unique(-times if ending else times, return_inverse=True)
    steps = np.diff(distinct)
    usual = np.isin(steps, _USUAL_LENGTHS)
    if not usual.any():
        return np.append(steps, steps[-1:] if len(steps) else HOUR)[index], True
    run = np.cumsum(np.append(0, np.diff(steps) != 0))
    regular = usual & (np.bincount(run)[run] >= 4)
    if not regular.any():
        return np.full(len(times), steps[usual].min()), False
    latest = np.maximum.accumulate(np.where(regular, np.arange(len(steps)), np.argmax(regular)))
    lengths = np.minimum(steps[latest], steps)
    return np.append(lengths, steps[latest[-1]])[index], False
