"""Interval values in the shape of their stored rows, one for each channel and UTC day, and writing those rows."""

import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from django.db import connection

from members.formats.meters.values import Integers, Intervals
from members.formats.moments import DAY, EPOCH
from members.metering.models import IntervalDay

GAP = np.iinfo(np.int64).min
COLUMNS = ("meter_id", "flow", "day", "seconds", "offset", "values")
# PostgreSQL's binary form of an array: dimensions, whether it may hold NULL, type, length and first index.
_ARRAY_HEADER = struct.Struct(">5i")
_BIGINT = 20


class Key(NamedTuple):
    flow: str
    seconds: int
    offset: int
    day: int

    def starts(self, places: Integers) -> Integers:
        return self.day * DAY + self.offset + places * self.seconds


def unpacked(flow: str, day: Any, seconds: int, offset: int, values: list[int | None]) -> tuple[Key, Integers]:
    filled = [GAP if value is None else value for value in values] if None in values else values
    return Key(flow, seconds, offset, (day - EPOCH).days), np.array(filled, np.int64)


def as_rows(channels: list[Intervals]) -> Iterator[tuple[int, int, int, int, Integers]]:
    """Each row's channel (its place in the list), day, seconds, offset and values. All are cut up at once."""
    starts, seconds, energy = Intervals.joined(channels)
    channel = np.repeat(np.arange(len(channels)), [len(intervals.starts) for intervals in channels])
    days = starts // DAY
    places, offsets = np.divmod(starts - days * DAY, seconds)
    order = np.lexsort((offsets, seconds, days, channel))
    *keys, places, energy = (column[order] for column in (channel, days, seconds, offsets, places, energy))
    lasts = np.flatnonzero(np.append(np.any([key[1:] != key[:-1] for key in keys], axis=0), True))
    bounds = np.append(0, np.cumsum(places[lasts] + 1))
    values = np.full(bounds[-1], GAP)
    values[np.repeat(bounds[:-1], np.diff(lasts, prepend=-1)) + places] = energy
    rows = (values[first:last] for first, last in pairwise(bounds.tolist()))
    return zip(*(key[lasts].tolist() for key in keys), rows, strict=True)


def insert(rows: Mapping[tuple[int, Key], Integers]) -> None:
    """`rows` are by meter and key."""
    names = ", ".join(map(connection.ops.quote_name, COLUMNS))
    keys = ((meter_id, flow, EPOCH + timedelta(day), *shape) for meter_id, (flow, *shape, day) in rows)
    _copy(f"{IntervalDay._meta.db_table} ({names})", ["int8", "text", "date", "int4", "int4"], keys, [*rows.values()])


def update(rows: Mapping[int, Integers]) -> None:
    """`rows` are by id."""
    with connection.cursor() as cursor:
        cursor.execute("CREATE TEMP TABLE edits (id bigint, edited bigint[])")
        _copy("edits", ["int8"], zip(rows), [*rows.values()])
        cursor.execute(
            f'UPDATE {IntervalDay._meta.db_table} old SET "values" = edited FROM edits WHERE old.id = edits.id'
        )
        cursor.execute("DROP TABLE edits")


def _copy(target: str, types: list[str], keys: Iterable[Sequence[Any]], rows: list[Integers]) -> None:
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {target} FROM STDIN (FORMAT binary)") as copy,
    ):
        copy.set_types([*types, "bytea"])  # which lets the arrays through as they are
        for key, array in zip(keys, _binary_arrays(rows), strict=True):
            copy.write_row((*key, array))


def _binary_arrays(rows: list[Integers]) -> Iterator[bytes]:
    """After the header, a value is three words (its size, 8, and its two halves) and a NULL is one, -1."""
    values = np.concatenate(rows)
    given = values != GAP
    ends = np.cumsum(1 + 2 * given)
    words, at = np.full(ends[-1], -1, np.int32), ends[given]
    words[at - 3], words[at - 2], words[at - 1] = 8, values[given] >> 32, values[given]
    packed, lengths = words.astype(">i4").tobytes(), list(map(len, rows))
    bounds = pairwise([0, *(4 * ends[np.cumsum(lengths) - 1]).tolist()])
    for length, (first, last) in zip(lengths, bounds, strict=True):
        yield _ARRAY_HEADER.pack(1, True, _BIGINT, length, 1) + packed[first:last]
