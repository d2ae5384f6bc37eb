"""Interval tables from any utility or meter system, read by general rules."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from members.formats import cells, limits
from members.formats.conventions import Conventions
from members.formats.meters.collector import Collector
from members.formats.meters.layout import Layout, Measure, find_layout, words_of
from members.formats.meters.section import Section
from members.formats.meters.series import NONE, Series
from members.formats.meters.stamps import Memo, Stamps
from members.formats.meters.values import Flow, milliwatt_hours
from members.formats.problems import BadFile, BadRow, BadValue, OtherContent
from members.formats.sheets import Sheet, sheets_of
from members.formats.source import Source
from members.formats.table import is_total

_GAP = re.compile(
    r"|-+|—|\.|\?|#?n/?a|nan|null|none|no (?:data|read|reading|value).*|missing|(?:not |un)available", re.I
)
_BLOCK = 500


def read_interval_table(source: Source, collector: Collector) -> None:
    series: dict[tuple[Any, ...], Series] = {}
    headed = [_SheetReader(sheet, collector, series).read() for sheet in sheets_of(source, _header_score)]
    if not any(headed):
        raise OtherContent(
            "no header row was found. It should be Green Button XML, CMEP, or a table with a date or time column "
            'and a usage column, such as "start" and "kwh".'
        )
    filled = [found for found in series.values() if found.has_values]
    flows = {(found.meter, found.flow) for found in filled}
    for found in filled:
        if found.flow != Flow.NET or not {(found.meter, Flow.DELIVERED), (found.meter, Flow.RECEIVED)} <= flows:
            found.hand_to(collector)


def _header_score(row: list[str]) -> int:
    return len(row) if len(row) > 1 and not row[0][:1].isdigit() and find_layout(row) else 0


class _SheetReader:
    """Reads rows under whichever header came last, since some downloads start a new section for each day or flow."""

    def __init__(self, sheet: Sheet, collector: Collector, series: dict[tuple[Any, ...], Series]) -> None:
        self.sheet, self.collector, self.series = sheet, collector, series
        self.section: Section | None = None
        self.meter = ""
        self.measure = Measure()  # from the lines above the table
        self.conventions = Conventions(self._value_cells, self._all_cells, sheet.delimiter)
        self.values: Memo[str, int] = Memo(self._value)
        self.count = 0

    def read(self) -> bool:
        """Whether the sheet had a header."""
        rows, first = map(itemgetter(1), self.sheet.rows()), 1
        while (self.section or first <= limits.ROWS_ABOVE_HEADER) and (block := list(islice(rows, _BLOCK))):
            done = 0
            while done < len(block):
                done += self._take(block[done:], first + done)
            first += len(block)
            self.collector.check_count(self.count)
        self._close_section()
        return self.section is not None

    def _take(self, rows: list[list[str]], first: int) -> int:
        """Take rows up to and including the first that is not plain data, and say how many that was."""
        section = self.section
        if section is None:
            self._not_data(rows[0])
            return 1
        width, reason = section.layout.width, ""
        if set(map(len, rows)) != {width}:
            for place, row in enumerate(rows):
                row += [""] * (width - len(row))
                if self.sheet.delimiter and "".join(row[width:]).strip():
                    rows, reason = rows[: place + 1], "it has more cells than the header"
                    break
        times: list[int] = []
        try:
            times.extend(section.stamps.numbers(rows[:-1] if reason else rows))
        except BadValue as problem:
            reason = str(problem)
        good = rows[: len(times)]
        section.add(good, times, [self._column(column.at, good, first) for column in section.layout.values])
        self.count += len(good) * len(section.layout.values)
        if reason:
            self._reject(first + len(good), rows[len(good)], reason)
        return len(good) + bool(reason)

    def _column(self, at: int, rows: list[list[str]], first: int) -> list[int]:
        """A value that cannot be read is reported, and leaves a gap."""
        assert self.section
        if at in self.section.layout.summed:
            parts = zip(*(self._plain_column(part, rows, first) for part in self.section.layout.summed), strict=True)
            return [sum(v for v in row if v != NONE) if max(row) != NONE else NONE for row in parts]
        return self._plain_column(at, rows, first)

    def _plain_column(self, at: int, rows: list[list[str]], first: int) -> list[int]:
        assert self.section
        values: list[int] = []
        while len(values) < len(rows):
            try:
                values.extend(map(self.values.__getitem__, map(itemgetter(at), rows[len(values) :])))
            except BadValue as problem:
                reason = f"{self.section.header[at]}: {problem}"
                self.collector.findings.reject(BadRow(first + len(values), reason, rows[len(values)], self.sheet.name))
                values.append(NONE)
        return values

    def _close_section(self) -> None:
        if self.section:
            self.section.empty_into(self.series, self.collector, self.meter, self.measure)

    def _reject(self, number: int, row: list[str], reason: str) -> None:
        if not self._not_data(row):
            self.collector.findings.reject(BadRow(number, reason, row, self.sheet.name))

    def _not_data(self, row: list[str]) -> bool:
        """Take in a header or a line such as "Meter Number, 123". False if the row looks like damaged data."""
        row = [cells.clean(cell) for cell in row]
        filled = [cell for cell in row if cell]
        section = self.section
        if not filled or (section and row == section.header):
            return True
        if (len(filled) > 1 or not row[0]) and (layout := find_layout(row, first=not section)):
            if layout.doubt:
                raise BadFile(layout.doubt)
            self._close_section()
            self.section = Section(layout, row, Stamps(layout, self.conventions, self.collector.zone))
            self.collector.findings.header = row
            return True
        label, value = filled if len(filled) == 2 else filled[0].partition(":")[::2]
        words = words_of(label)
        if len(filled) <= 2 and value and "meter" in words and words <= {"meter", "number", "no", "id", "serial"}:
            self._close_section()
            self.meter = value.strip()[:40]
        elif len(filled) <= 2 and words & {"uom", "unit", "units", "resource", "commodity", "type", "fuel"}:
            self._close_section()
            said = Measure.of(words_of(value))
            other = said.not_electric or (self.measure.not_electric and not said.unit)
            self.measure = Measure(None, said.unit or self.measure.unit, other)
        elif section and not any(map(str.isdigit, "".join(row))):
            self._take_units(section.layout, row)
        else:
            return not section or is_total(filled) or not _looks_like_data(section.layout, row)
        return True

    def _take_units(self, layout: Layout, row: list[str]) -> None:
        """A row of units may follow the header."""
        for place, column in enumerate(layout.values):
            if unit := Measure.of(words_of(row[column.at])).unit:
                layout.values[place] = column._replace(measure=column.measure._replace(unit=unit))

    def _value(self, cell: str) -> int:
        text = cells.clean(cell)
        if _GAP.fullmatch(text):
            return NONE
        return milliwatt_hours(cells.number(text, self.conventions))

    def _value_cells(self) -> Iterator[str]:
        columns = [column.at for column in self.section.layout.values] if self.section else []
        for _, row in self.sheet.rows():
            yield from (row[at] for at in columns if at < len(row))

    def _all_cells(self) -> Iterator[str]:
        return chain.from_iterable(map(itemgetter(slice(12)), map(itemgetter(1), self.sheet.rows())))


def _looks_like_data(layout: Layout, row: list[str]) -> bool:
    if len(row) > layout.width or re.match(r"\d+[-/]\d", row[0]):
        return True
    return any(re.match(r"[-(]?[\d.]", row[column.at]) for column in layout.values)
