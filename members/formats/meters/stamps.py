"""The time columns of one row of an interval table, as plain numbers."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter
from typing import TypeVar
from zoneinfo import ZoneInfo

import numpy as np

from members.formats import cells
from members.formats.conventions import Conventions
from members.formats.meters.clock import standard_offset
from members.formats.meters.layout import Layout, Stamp
from members.formats.meters.series import NONE, NUMBERED, WHOLE_DAY
from members.formats.meters.values import Integers
from members.formats.moments import DAY, EPOCH, HOUR, parse_moment, parse_offset
from members.formats.problems import BadValue, quoted

K = TypeVar("K")
V = TypeVar("V")
Parts = tuple[int | None, int | None, int | None]  # day number, clock and offset; None where the cell is silent
Cells = dict[int, str]  # by column
Picked = str | tuple[str, ...]  # what `itemgetter` gives for one column, or for several
_SILENT: Parts = (None, None, None)
_RANGE = re.compile(r" (?:to|through|-|–) (?=\d)|(?<=[\dmM])[-–](?=\d\d?:\d\d ?(?:[aApP][mM])?$)")


def as_tuple(picked: Picked) -> tuple[str, ...]:
    return (picked,) if isinstance(picked, str) else picked


class Memo(dict[K, V]):
    """Works out each distinct cell once. Meter files repeat their dates, times and values all the time."""

    def __init__(self, work_out: Callable[[K], V]) -> None:
        self.work_out = work_out

    def __missing__(self, key: K) -> V:
        if len(self) > 200_000:
            self.clear()
        value = self[key] = self.work_out(key)
        return value


class Stamps:
    def __init__(self, layout: Layout, conventions: Conventions, zone: ZoneInfo) -> None:
        self._conventions = conventions
        words = layout.time_words
        self.ending = layout.end.clock is not None and layout.start.clock is None and not layout.slot_seconds
        self.ending |= not layout.start.day and layout.start.clock is None
        start, end = layout.start, layout.end
        if self.ending:
            start, end = Stamp(end.day or start.day, end.clock), Stamp()
        self._start, self._end = self._reader(start), self._reader(end) if end != Stamp() else None
        self._cells: Memo[Picked, tuple[Parts, Parts]] = Memo(self._parse)
        self._pieces: Memo[str, Parts] = Memo(self._piece)
        self._layout = layout
        times = (*layout.start.day, layout.start.clock, *layout.end.day, layout.end.clock, layout.duration, layout.zone)
        self._places = [at for at in times if at is not None]
        self._cells_of = itemgetter(*self._places)
        self._numbers: Memo[Picked, int] = Memo(self._number)
        self._table = array("q")
        self._durations: Memo[str, int] = Memo(self._duration)
        self._offsets: Memo[str, int] = Memo(self._offset)
        self._standard = "standard" in words or "lst" in words
        self._standard_offsets: Memo[int, int] = Memo(lambda day: standard_offset(zone, day))
        named = sorted(words & {"utc", "gmt", "est", "cst", "mst", "pst"})
        self._fixed = self._offset(named[0]) if len(named) == 1 and not any(w.endswith("dt") for w in words) else NONE

    def numbers(self, rows: Iterable[list[str]]) -> Iterator[int]:
        """For each row, its place in `table`. Raises BadValue at a row whose time cannot be read."""
        return map(self._numbers.__getitem__, map(self._cells_of, rows))

    def table(self) -> Integers:
        """Day, clock, offset and length."""
        return np.array(self._table, np.int64).reshape(-1, 4)

    def _number(self, time_cells: Picked) -> int:
        self._table.extend(self._read(dict(zip(self._places, as_tuple(time_cells), strict=True))))
        return len(self._table) // 4 - 1

    def _read(self, row: Cells) -> tuple[int, int, int, int]:
        (day, clock, offset), (end_day, end_clock, end_offset) = self._start(row)
        if day is None:
            raise BadValue("the row has no date")
        if self._end:
            end_day, end_clock, end_offset = self._end(row)[0]
        length = 0
        if self._layout.duration is not None:
            length = self._durations[row[self._layout.duration]]
        if not length and (end_clock is not None or end_day is not None) and min(clock or 0, end_clock or 0) >= 0:
            length = (
                (end_clock or 0) - (clock or 0) + (end_day - day) * DAY if end_day else (end_clock or 0) - (clock or 0)
            )
            if offset is not None and end_offset is not None:
                length += offset - end_offset
            if length < -HOUR and not end_day:  # past midnight; anything less is the clocks going back
                length += DAY
            if length % 60 == 59 or length % 300 == 240:  # 00:00 to 00:14 is a quarter of an hour
                length += 1 if length % 60 else 60
        if offset is None:
            offset = self._fixed if self._layout.zone is None else self._offsets[row[self._layout.zone]]
            if self._standard and offset == NONE:
                offset = self._standard_offsets[day]
        if clock is None:
            if self._layout.start.day and self._layout.start.clock is not None and not row[self._layout.start.clock]:
                raise BadValue("the row has no time")
            clock = WHOLE_DAY
        return day, clock, offset, length

    def _reader(self, stamp: Stamp) -> Callable[[Cells], tuple[Parts, Parts]]:
        """A function that gives a row's moment, and the end when the cell holds a range."""
        if not stamp.day or stamp.clock is None:
            only = itemgetter(*stamp.day) if stamp.day else itemgetter(stamp.clock or 0)
            return lambda row: self._cells[only(row)]
        day_cell, clock_at = itemgetter(*stamp.day), stamp.clock

        def read(row: Cells) -> tuple[Parts, Parts]:
            (day, clock, offset), end = self._cells[row[clock_at]]
            if day is None:
                day, clock_beside_day, _ = self._cells[day_cell(row)][0]
                if clock is None or (clock_beside_day and clock < 0):
                    clock = clock_beside_day
            return (day, clock, offset), end

        return read

    def _parse(self, cell: Picked) -> tuple[Parts, Parts]:
        text = "-".join(map(cells.clean, as_tuple(cell)))
        first, *rest = _RANGE.split(text, 1)
        # The same marks may set off a UTC offset or a time, as in 10:00:00-05:00 and 1/5/2024 - 10:00.
        if rest and ":" in rest[0] and (":" not in first or re.search(r"\d[-/]\d.*\d-\d\d:\d\d$", text)):
            first, rest = text, []
        return self._moment(first), self._moment(rest[0]) if rest else _SILENT

    def _moment(self, text: str) -> Parts:
        if both := re.fullmatch(r"(\d+[-/]\d+[-/]\d+)[ T](\d\d?:.*)", text):
            return self._pieces[both[1]][0], *self._pieces[both[2]][1:]
        return self._pieces[text]

    def _piece(self, text: str) -> Parts:
        if not text:
            return _SILENT
        if numbered := re.fullmatch(r"(?:HE ?)?([0-9]{1,4})(?:\.0)?[*Xx]?", text):
            return None, NUMBERED - int(numbered[1]), None
        # A spreadsheet gives a time with no date the date on which its calendar begins.
        day, clock, offset = parse_moment(re.sub(r"^1899-12-3[01] ", "", text), self._conventions)
        return (day - EPOCH).days if day else None, clock, offset

    def _duration(self, cell: str) -> int:
        text = cells.clean(cell).lower()
        if found := re.fullmatch(r"(\d\d?):(\d\d)(?::00)?", text):
            return int(found[1]) * HOUR + int(found[2]) * 60
        found = re.fullmatch(r"(?:pt)?(\d{1,7})(?:\.0+)? ?([smhd]?)[a-z()]*", text)
        if not found:
            return 0
        count = int(found[1])
        in_seconds = self._layout.duration_in_seconds or count in (300, 600, 900, 1800, HOUR, DAY)
        # A bare 1 could be a minute, an hour or a day; the spacing of the rows will tell.
        return count * {"s": 1, "m": 60, "h": HOUR, "d": DAY, "": 1 if in_seconds else 60 * (count > 1)}[found[2]]

    def _offset(self, cell: str) -> int:
        text = cells.clean(cell)
        try:
            offset = parse_offset(text) if not re.fullmatch(r"[A-Za-z_/ ]{5,}", text) else None
        except ValueError:
            raise BadValue(f"{quoted(text)} is not a time zone or an offset such as -05:00") from None
        return NONE if offset is None else offset
