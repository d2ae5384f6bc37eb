"""Gathers what the readers find, and settles repeats and overlaps in the same way for every format."""

from collections import defaultdict
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np

from members.formats import limits
from members.formats.meters.values import Channel, Flow, Integers, Intervals, MeterFile, Register, within
from members.formats.moments import DAY, HOUR
from members.formats.problems import BadFile, Findings

_LATEST = 4_102_444_800  # the year 2100


class Collector:
    def __init__(self, zone: ZoneInfo, findings: Findings) -> None:
        self.zone, self.findings = zone, findings
        self.registers: list[Register] = []
        self.aliases: dict[str, list[str]] = {}
        self.not_electric = False
        self._parts: dict[tuple[str, Flow, bool], list[Intervals]] = defaultdict(list)
        self._guessed: set[tuple[str, Flow]] = set()
        self._count = 0

    def add(self, meter: str, flow: Flow, part: Intervals, *, stand_in: bool = False, guessed: bool = False) -> None:
        """A `stand_in`, such as average kW, counts only when the file has no proper channel for that flow."""
        if not len(part.starts):
            return
        self._count += len(part.starts)
        self.check_count()
        if not within(part.starts, 0, _LATEST - 1):
            raise BadFile("it has readings dated before 1970 or after 2099.")
        if not within(part.seconds, 1, limits.INTERVAL_DAYS * DAY):
            raise BadFile(f"it has an interval of no length, or of more than {limits.INTERVAL_DAYS} days.")
        self._parts[meter, flow, stand_in].append(part)
        if guessed:
            self._guessed.add((meter, flow))

    def check_count(self, pending: int = 0) -> None:
        if self._count + len(self.registers) + pending > limits.INTERVAL_VALUES:
            raise BadFile(f"it holds more than the limit of {limits.INTERVAL_VALUES:,} values. Split it.")

    def skip_not_electric(self) -> None:
        self.not_electric = True
        self.findings.note("Gas or water readings were skipped: they are not electric.")

    def finish(self) -> MeterFile:
        channels = []
        for (meter, flow, stand_in), parts in self._parts.items():
            rivals = (flow, Flow.NET) if flow != Flow.RECEIVED else (flow,)
            if stand_in and any((meter, rival, False) in self._parts for rival in rivals):
                self.findings.note("Demand or total channels were skipped: the file also has the energy itself.")
                continue
            intervals = self._settled(Intervals.joined(parts))
            if flow == Flow.RECEIVED and intervals.energy.max() <= 0:
                intervals = intervals._replace(energy=-intervals.energy)
            channels.append(Channel(meter, flow, intervals, (meter, flow) in self._guessed))
        if not channels and not self.registers:
            if self.not_electric:
                raise BadFile("it holds gas or water readings. They are not electric, so they cannot be used.")
            causes = [*map(str, self.findings.bad_rows[:1]), *self.findings.notes[:1]]
            raise BadFile(f"it holds no usable readings of electric energy. {' '.join(causes[:1])}".strip())
        return MeterFile(channels, self.registers, self.aliases)

    def _settled(self, intervals: Intervals) -> Intervals:
        if not np.count_nonzero(intervals.starts[1:] < (intervals.starts + intervals.seconds)[:-1]):
            return intervals
        intervals = intervals.at(np.argsort(intervals.starts, kind="stable"))
        starts, seconds, energy = self._without_repeats(self._without_summaries(intervals))
        return Intervals(starts, np.minimum(seconds, np.append(np.diff(starts), seconds[-1])), energy)

    def _without_summaries(self, intervals: Intervals) -> Intervals:
        """Drop daily or monthly figures that only total up shorter intervals."""
        starts, seconds, _ = intervals
        keep = np.ones(len(starts), bool)
        lengths = np.unique(seconds)
        if len(lengths) > 500:
            raise BadFile("its intervals overlap, and have hundreds of different lengths.")
        for length in lengths[lengths >= 2 * lengths[0]]:
            finer = np.append(0, np.cumsum(np.where(keep & (seconds * 2 <= length), seconds, 0)))
            these = np.flatnonzero(seconds == length)
            first, last = np.searchsorted(starts, [starts[these], starts[these] + length])
            keep[these] = finer[last] - finer[first] <= (length // 2 if length < 23 * HOUR else length // 24)
        if not keep.all():
            self.findings.note("Longer readings that only total up shorter ones were skipped.")
        return intervals.at(keep)

    def _without_repeats(self, intervals: Intervals) -> Intervals:
        """A repeated start is a correction, and the later value stands, except in the hour of a clock change."""
        starts, _, energy = intervals
        repeats = np.flatnonzero(np.diff(starts) == 0)
        if not len(repeats):
            return intervals
        for index in self._from_clock_changes(starts, repeats).tolist():
            if free := [at for at in (starts[index] + HOUR, starts[index] - HOUR) if at not in starts]:
                starts[index + (free[0] > starts[index])] = free[0]
            elif energy[index] != energy[index + 1]:
                energy[index : index + 2] = energy[index] + energy[index + 1]
        intervals = intervals.at(np.argsort(starts, kind="stable"))
        last = np.append(np.diff(intervals.starts) != 0, True)
        if changed := int((~last[:-1] & (np.diff(intervals.energy) != 0)).sum()):
            self.findings.note(f"Intervals given twice with different values: {changed:,}. The later value stands.")
        return intervals.at(last)

    def _from_clock_changes(self, starts: Integers, repeats: Integers) -> Integers:
        """Repeats that span less than an hour, near a clock change, come from a writer that counts in clock time."""
        groups = np.split(repeats, np.flatnonzero(np.diff(starts[repeats]) > DAY) + 1)
        found = [
            group
            for group in groups
            if starts[group[-1]] - starts[group[0]] < HOUR
            and len(np.unique(starts[group])) == len(group)
            and self._offset(int(starts[group[0]]) - 10 * HOUR) != self._offset(int(starts[group[0]]) + 10 * HOUR)
        ]
        return np.concatenate([repeats[:0], *found])

    def _offset(self, instant: int) -> object:
        return datetime.fromtimestamp(instant, self.zone).utcoffset()
