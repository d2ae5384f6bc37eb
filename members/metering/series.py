"""One channel's intervals over a span of time, as arrays. Times are seconds since 1970, and energy is mWh."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, tzinfo
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tariffs.rating.intervals import Run

Integers = NDArray[np.int64]
MWH_PER_KWH = 1_000_000
_DAY = 86400
_EPOCH = date(1970, 1, 1)
_QUARTER_HOUR = 900
_NOTHING = np.zeros(0, np.int64)


class Stored(NamedTuple):
    day: date
    offset: int
    seconds: int
    values: list[int | None]


class Gap(NamedTuple):
    start: int
    seconds: int


def midnight(day: date, zone: tzinfo) -> int:
    return int(datetime.combine(day, time(), zone).timestamp())


def _joined(arrays: Iterable[Integers]) -> Integers:
    return np.concatenate([_NOTHING, *arrays])


@dataclass(frozen=True)
class Series:
    """The intervals that start from `start` up to `end`, in order."""

    start: int
    end: int
    starts: Integers
    seconds: Integers
    values: Integers

    @classmethod
    def of(cls, rows: Sequence[Stored], start: int, end: int) -> "Series":
        if not rows:
            return cls(start, end, _NOTHING, _NOTHING, _NOTHING)
        counts = [len(row.values) for row in rows]
        seconds = np.repeat([row.seconds for row in rows], counts)
        slots = np.arange(len(seconds)) - np.repeat(np.cumsum(counts) - counts, counts)
        starts = np.repeat([(row.day - _EPOCH).days * _DAY + row.offset for row in rows], counts) + slots * seconds
        values = list(chain.from_iterable(row.values for row in rows))
        if None in values:
            known = np.array([value is not None for value in values])
            starts, seconds, values = starts[known], seconds[known], [value for value in values if value is not None]
        return cls._within(start, end, starts, seconds, np.array(values, np.int64))

    @classmethod
    def _within(cls, start: int, end: int, starts: Integers, seconds: Integers, values: Integers) -> "Series":
        order = np.argsort(starts, kind="stable")
        order = order[(starts[order] >= start) & (starts[order] < end)]
        return cls(start, end, starts[order], seconds[order], values[order])

    def plus(self, other: "Series") -> "Series":
        """With the other's intervals in this one's gaps."""
        if not len(self.starts) or not len(other.starts):
            return self if len(self.starts) else other
        before = np.searchsorted(self.starts, other.starts + other.seconds) - 1
        free = (before < 0) | (self.starts[before] + self.seconds[before] <= other.starts)
        pairs = ((self.starts, other.starts), (self.seconds, other.seconds), (self.values, other.values))
        return self._within(self.start, self.end, *(_joined([mine, theirs[free]]) for mine, theirs in pairs))

    def positive(self, sign: int = 1) -> "Series":
        """One direction of a net channel."""
        return Series(self.start, self.end, self.starts, self.seconds, np.maximum(sign * self.values, 0))

    def gaps(self) -> list[Gap]:
        ends = _joined([np.array([self.start]), self.starts + self.seconds])
        lengths = _joined([self.starts, np.array([self.end])]) - ends
        if len(self.starts) and lengths[0] < self.seconds[0]:
            lengths[0] = 0  # An interval that began before the span covers this, and belongs to the span before.
        return [Gap(int(ends[index]), int(lengths[index])) for index in np.flatnonzero(lengths > 0)]

    def filled(self, *, short: int, per_day: int | None = None) -> "Series":
        """Fill gaps of up to `short` seconds from their neighbours, and longer ones at `per_day` or the average."""
        step = int(self.seconds.min()) if len(self.seconds) else _QUARTER_HOUR
        starts, seconds, values = [self.starts], [self.seconds], [self.values]
        for gap in self.gaps():
            after = int(np.searchsorted(self.starts, gap.start))
            basis = slice(max(after - 1, 0), after + 1) if gap.seconds <= short else slice(None)
            energy, lasting = int(self.values[basis].sum()), int(self.seconds[basis].sum())
            if per_day is not None and gap.seconds > short:
                energy, lasting = per_day, _DAY
            offsets = np.arange(0, gap.seconds, step)
            lengths = np.minimum(step, gap.seconds - offsets)
            starts.append(gap.start + offsets)
            seconds.append(lengths)
            values.append((2 * energy * lengths + lasting) // (2 * lasting) if lasting else lengths * 0)
        return self._within(self.start, self.end, _joined(starts), _joined(seconds), _joined(values))

    def runs(self) -> list[Run]:
        if not len(self.starts):
            return []
        broken = (np.diff(self.starts) != self.seconds[:-1]) | (np.diff(self.seconds) != 0)
        firsts = [0, *(np.flatnonzero(broken) + 1)]
        return [
            Run(datetime.fromtimestamp(int(self.starts[first]), UTC), int(self.seconds[first]), values)
            for first, values in zip(firsts, np.split(self.values, firsts[1:]), strict=True)
        ]


def summed(runs: Sequence[Run]) -> Run:
    """Several meters' runs as one, on the longest of their intervals, so that demand is coincident."""
    step = max(run.seconds for run in runs)
    starts = _joined(int(run.start.timestamp()) + np.arange(len(run.values)) * run.seconds for run in runs)
    first = int(starts.min())
    slots = (starts - first) // step
    total = np.zeros(slots.max() + 1, np.int64)
    np.add.at(total, slots, _joined(run.values for run in runs))
    return Run(datetime.fromtimestamp(first, UTC), step, total)
