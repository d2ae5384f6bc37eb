"""Merges interval values into the stored rows, one row per channel and UTC day."""

import json
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import count, islice, pairwise
from typing import Any, NamedTuple

import numpy as np
from django.apps import apps
from django.db import connection
from django.db.models import Q

from members.formats.meters.values import Channel, Flow
from members.formats.moments import DAY, EPOCH, HOUR
from members.metering.models import IntervalDay
from tariffs.common.bulk import copy_rows

Values = dict[int, int]  # by the interval's start
_COLUMNS = ("meter_id", "flow", "day", "seconds", "offset", "values")
_END_AT_MIDNIGHT = (300, 900, 1800, HOUR)  # A day of these cannot reach into the next.
# A stretch of time is held either as net flow or as the two directions, so that billing never counts it twice.
_REPLACES = {Flow.DELIVERED: (Flow.DELIVERED, Flow.NET), Flow.RECEIVED: (Flow.RECEIVED,), Flow.NET: tuple(Flow)}


class _Key(NamedTuple):
    flow: str
    day: int
    seconds: int
    offset: int


def store_intervals(channels: Sequence[tuple[int, Channel]]) -> Counter[str]:
    """Store each meter's channels. Counts the values added, corrected, unchanged, superseded and too coarse."""
    first = EPOCH + timedelta(min(channel.start for _, channel in channels) // DAY)
    last = EPOCH + timedelta(max(channel.end for _, channel in channels) // DAY)
    eve, ids = first - timedelta(1), {meter_id for meter_id, _ in channels}
    meters: dict[int, _MeterRows] = defaultdict(_MeterRows)
    history = apps.get_model("members", "IntervalDayEvent")
    # Asked apart, so that the index answers each without a visit to every earlier row of the meter.
    for nearby in (
        Q(day__range=(eve, last)) & ~Q(day=eve, offset=0, seconds__in=_END_AT_MIDNIGHT),
        Q(day__lt=eve, seconds__gt=DAY),
    ):
        stored = IntervalDay.objects.filter(nearby, meter__in=ids).select_for_update()
        for pk, meter_id, *row in stored.values_list("pk", *_COLUMNS):
            key, values = _unpacked(*row)
            meters[meter_id].ids[key], meters[meter_id].rows[key] = pk, values
        for meter_id, *row in history.objects.filter(nearby, meter__in=ids).values_list(*_COLUMNS):
            key, values = _unpacked(*row)
            meters[meter_id].earlier[key].append(values)
    counts: Counter[str] = Counter()
    for meter_id, channel in channels:
        meters[meter_id].merge(channel, counts)
    _write(meters)
    return counts


def _unpacked(flow: str, day: Any, seconds: int, offset: int, values: list[int | None]) -> tuple[_Key, Values]:
    key = _Key(flow, (day - EPOCH).days, seconds, offset)
    first = key.day * DAY + offset
    return key, {start: value for start, value in zip(count(first, seconds), values) if value is not None}


def _packed(key: _Key, values: Values) -> str:
    starts = range(key.day * DAY + key.offset, max(values) + 1, key.seconds)
    in_order = json.dumps(list(map(values.get, starts)), separators=(",", ":"))  # PostgreSQL knows "null" too.
    return f"{{{in_order[1:-1]}}}"


class _MeterRows:
    def __init__(self) -> None:
        self.ids: dict[_Key, int] = {}
        self.rows: dict[_Key, Values] = {}
        self.earlier: dict[_Key, list[Values]] = defaultdict(list)
        self.changed: set[_Key] = set()

    def merge(self, channel: Channel, counts: Counter[str]) -> None:
        rivals = _Rivals([key for key in self.rows if key.flow in _REPLACES[channel.flow]])
        for key, values in self._by_row(channel).items():
            stored = self.rows.setdefault(key, {})
            repeated = stored.keys() & values.keys() if stored else set()
            fresh = {start: v for start, v in values.items() if stored.get(start) != v} if repeated else values
            counts["unchanged"] += len(values) - len(fresh)
            if fresh and any(values.items() <= version.items() for version in self.earlier.get(key, ())):
                counts["superseded"] += len(fresh)
                continue
            corrected = repeated & fresh.keys() if repeated else set()
            for rival in rivals.near(key):
                corrected |= self._make_room(key, fresh, rival, counts)
            if fresh:
                stored.update(fresh)
                self.changed.add(key)
                replacing = sum(start in fresh for start in corrected)
                counts["corrected"] += replacing
                counts["added"] += len(fresh) - replacing

    def _by_row(self, channel: Channel) -> dict[_Key, Values]:
        starts, lengths, energy = channel.intervals
        days = starts // DAY
        if channel.length_guessed:  # a lone correction is as long as what it corrects
            known = {key.day: key.seconds for key in self.rows if key.flow == channel.flow and key.seconds <= HOUR}
            lengths = np.minimum(lengths, [known.get(day, lengths.max()) for day in days.tolist()])
        offsets = starts % DAY % lengths
        changes = ((days[1:] != days[:-1]) | (lengths[1:] != lengths[:-1]) | (offsets[1:] != offsets[:-1])).nonzero()[0]
        rows: dict[_Key, Values] = defaultdict(dict)
        flow, values = channel.flow.value, zip(starts.tolist(), energy.tolist(), strict=True)
        for first, last in pairwise([-1, *changes.tolist(), len(starts) - 1]):
            rows[_Key(flow, days.item(last), lengths.item(last), offsets.item(last))].update(
                islice(values, last - first)
            )
        return rows

    def _make_room(self, key: _Key, fresh: Values, rival: _Key, counts: Counter[str]) -> set[int]:
        """Remove what `fresh` overlaps in a row of another shape. Finer data is never given up for coarser."""
        stored = self.rows[rival]
        clashes = list(_overlaps(sorted(fresh), key.seconds, list(stored), rival.seconds))
        if key.seconds >= 2 * rival.seconds:
            counts["coarse"] += sum(fresh.pop(start, None) is not None for start, _ in clashes)
            return set()
        for _, start in clashes:
            stored.pop(start, None)
            self.changed.add(rival)
        return {start for start, _ in clashes}


class _Rivals:
    """Stored rows by the days that they may touch."""

    def __init__(self, keys: list[_Key]) -> None:
        self.by_day: dict[int, list[_Key]] = defaultdict(list)
        for key in keys:
            for day in _days(key):
                self.by_day[day].append(key)

    def near(self, key: _Key) -> list[_Key]:
        if not self.by_day:
            return []
        found = {rival for day in _days(key) for rival in self.by_day.get(day, ()) if rival != key}
        on_one_grid = [r for r in found if DAY % key.seconds == 0 and r == key._replace(day=r.day)]
        return sorted(found.difference(on_one_grid), key=lambda rival: rival.seconds)


def _days(key: _Key) -> range:
    return range(key.day, key.day + key.seconds // DAY + 2)


def _overlaps(starts: list[int], seconds: int, others: list[int], other_seconds: int) -> Iterator[tuple[int, int]]:
    for other in others:
        for start in starts[bisect_left(starts, other - seconds + 1) : bisect_left(starts, other + other_seconds)]:
            yield start, other


def _write(meters: dict[int, _MeterRows]) -> None:
    new, edited, emptied = [], {}, []
    for meter_id, meter in meters.items():
        for key in sorted(meter.changed):
            pk, values = meter.ids.get(key), meter.rows[key]
            if pk and values:
                edited[pk] = _packed(key, values)
            elif pk:
                emptied.append(pk)
            elif values:
                new.append(
                    (meter_id, key.flow, EPOCH + timedelta(key.day), key.seconds, key.offset, _packed(key, values))
                )
    IntervalDay.objects.filter(pk__in=emptied).delete()
    with connection.cursor() as cursor:
        cursor.execute(
            f'UPDATE {IntervalDay._meta.db_table} old SET "values" = new.packed::bigint[] '
            "FROM unnest(%s::bigint[], %s::text[]) AS new (id, packed) WHERE old.id = new.id",
            [list(edited), list(edited.values())],
        )
    copy_rows(IntervalDay, _COLUMNS, new)
