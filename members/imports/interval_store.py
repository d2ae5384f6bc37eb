"""Merges interval values into the stored rows."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta
from operator import attrgetter

import numpy as np
from django.apps import apps
from django.db.models import Q
from numpy.typing import NDArray

from members.formats.meters.values import Channel, Flow, Integers, Intervals
from members.formats.moments import DAY, EPOCH, HOUR
from members.imports.interval_rows import COLUMNS, GAP, Key, as_rows, insert, unpacked, update
from members.metering.models import IntervalDay
from tariffs.common.lookups import id_array

_END_AT_MIDNIGHT = (300, 900, 1800, HOUR)  # A day of these cannot reach into the next.
# A stretch of time is held either as net flow or as the two directions, so that billing never counts it twice.
_REPLACES = {"delivered": ("delivered", "net"), "received": ("received",), "net": tuple(Flow)}
_GAPS = np.full(DAY, GAP)  # the longest row there can be
_NO_VALUES = _GAPS[:0]


def store_intervals(channels: Sequence[tuple[int, Channel]]) -> Counter[str]:
    """Store each meter's channels. Counts the values added, corrected, unchanged, superseded and too coarse."""
    meters = _stored(channels)
    counts: Counter[str] = Counter()
    for place, day, seconds, offset, values in as_rows([meters[pk].fitted(channel) for pk, channel in channels]):
        meter_id, channel = channels[place]
        meters[meter_id].merge(Key(channel.flow, seconds, offset, day), values, counts)
    _write(meters)
    return counts


def _stored(channels: Sequence[tuple[int, Channel]]) -> dict[int, "_MeterRows"]:
    eve = EPOCH + timedelta(min(channel.start for _, channel in channels) // DAY - 1)
    last = EPOCH + timedelta(max(channel.end for _, channel in channels) // DAY)
    meters = {meter_id: _MeterRows() for meter_id, _ in channels}
    history = apps.get_model("members", "IntervalDayEvent")
    # Asked apart, so that an index answers each without a visit to every earlier row of the meter.
    for days in (
        Q(day__range=(eve, last)) & ~Q(day=eve, offset=0, seconds__in=_END_AT_MIDNIGHT),
        Q(day__lt=eve, seconds__gt=DAY),
    ):
        nearby = days & Q(meter__in=id_array(meters))
        for pk, meter_id, *row in IntervalDay.objects.filter(nearby).select_for_update().values_list("pk", *COLUMNS):
            key, values = unpacked(*row)
            meters[meter_id].ids[key] = pk
            meters[meter_id].hold(key, values)
        for meter_id, *row in history.objects.filter(nearby).values_list(*COLUMNS):
            key, values = unpacked(*row)
            meters[meter_id].earlier.setdefault(key, []).append(values)
    return meters


class _MeterRows:
    def __init__(self) -> None:
        self.ids: dict[Key, int] = {}
        self.rows: dict[Key, Integers] = {}
        self.earlier: dict[Key, list[Integers]] = {}
        self.changed: set[Key] = set()
        self._by_day: dict[int, list[Key]] = defaultdict(list)  # the rows that may touch each day

    def hold(self, key: Key, values: Integers) -> None:
        if key not in self.rows:
            for day in _days(key):
                self._by_day[day].append(key)
        self.rows[key] = values

    def fitted(self, channel: Channel) -> Intervals:
        """A lone correction is as long as what it corrects."""
        if not channel.length_guessed:
            return channel.intervals
        starts, lengths, energy = channel.intervals
        known = {key.day: key.seconds for key in self.rows if key.flow == channel.flow and key.seconds <= HOUR}
        longest = [known.get(day, lengths.max()) for day in (starts // DAY).tolist()]
        return Intervals(starts, np.minimum(lengths, longest), energy)

    def merge(self, key: Key, values: Integers, counts: Counter[str]) -> None:
        stored, rivals, given = self.rows.get(key, _NO_VALUES), self._rivals(key), values != GAP
        if not (rivals or key in self.earlier or _count(given[: len(stored)])):  # As usual, they simply follow on.
            values[: len(stored)] = stored
            self._change(key, values)
            counts["added"] += _count(given)
            return
        merged = _widened(stored, len(values))
        held = merged[: len(values)]
        fresh, replacing = given & (held != values), held != GAP
        counts["unchanged"] += _count(given ^ fresh)
        for version in self.earlier.get(key, ()):
            if np.array_equal(_widened(version, len(values))[: len(values)][given], values[given]):
                counts["superseded"] += _count(fresh)
                return
        for rival in rivals:
            places, its_places = np.flatnonzero(fresh), np.flatnonzero(self.rows[rival] != GAP)
            clashes = _overlapping(key, places, rival, its_places)
            if key.seconds >= 2 * rival.seconds:  # Finer data is never given up for coarser.
                fresh[clashes] = False
                counts["coarse"] += len(clashes)
            elif len(clashes):
                replacing[clashes] = True
                self.rows[rival][_overlapping(rival, its_places, key, places)] = GAP
                self.changed.add(rival)
        if taken := _count(fresh):
            np.putmask(held, fresh, values)
            self._change(key, merged)
            corrected = _count(fresh & replacing)
            counts["corrected"] += corrected
            counts["added"] += taken - corrected

    def _change(self, key: Key, values: Integers) -> None:
        self.hold(key, values)
        self.changed.add(key)

    def _rivals(self, key: Key) -> list[Key]:
        """The rows of other shapes that this one may overlap, the finest first."""
        flows, same_each_day = _REPLACES[key.flow], DAY % key.seconds == 0
        found = {
            rival
            for day in _days(key)
            for rival in self._by_day[day]
            if rival.flow in flows and not (rival[:3] == key[:3] and (same_each_day or rival == key))
        }
        return sorted(found, key=attrgetter("seconds", "day", "offset", "flow"))


def _count(chosen: NDArray[np.bool_]) -> int:
    return int(np.count_nonzero(chosen))


def _widened(values: Integers, length: int) -> Integers:
    """A copy that has at least `length` places."""
    return np.concatenate((values, _GAPS[: max(length - len(values), 0)]))


def _days(key: Key) -> range:
    return range(key.day, key.day + key.seconds // DAY + 2)


def _overlapping(key: Key, places: Integers, other: Key, its_places: Integers) -> Integers:
    """Those of `places` that share any time with `its_places` in the other row."""
    starts, others = key.starts(places), other.starts(its_places)
    return places[others.searchsorted(starts - other.seconds, "right") < others.searchsorted(starts + key.seconds)]


def _write(meters: dict[int, _MeterRows]) -> None:
    new, edited, emptied = {}, {}, []
    for meter_id, meter in meters.items():
        for key in sorted(meter.changed):
            pk, values = meter.ids.get(key), meter.rows[key]
            if values[-1] == GAP:
                values = values[: np.flatnonzero(values != GAP).max(initial=-1) + 1]
            if pk and len(values):
                edited[pk] = values
            elif pk:
                emptied.append(pk)
            elif len(values):
                new[meter_id, key] = values
    IntervalDay.objects.filter(pk__in=emptied).delete()
    if edited:
        update(edited)
    if new:
        insert(new)
