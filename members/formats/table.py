"""The one table reader: finds the header, maps its names to columns and yields typed rows."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from members.formats import cells as cell_types
from members.formats import limits
from members.formats.conventions import Conventions
from members.formats.problems import BadFile, BadRow, BadValue, Findings, quoted
from members.formats.sheets import Sheet, sheets_of
from members.formats.source import Source, unpacked

_TOTAL = re.compile(r" *(?:grand |sub-? ?|report |route )?(?:totals?|sum)\b(?: for .*|:.*| \(.*| *)", re.I)
_UNIT = re.compile(r"[(\[].*[)\]]|[$%#-]|kwh?|kva|usd|units?|text|date|n/a|[ymd/-]{6,}", re.I)
_SHORT_FORMS = {"no": "number", "num": "number", "nbr": "number", "nr": "number", "acct": "account", "mtr": "meter",
                "addr": "address", "amt": "amount", "dt": "date", "rdg": "reading", "svc": "service"}  # fmt: skip
_NOTHING = {"-", "--", "n/a", "na", "none", "null"}
_MEMO_SIZE = 200_000
_BLOCK = 200


@dataclass(frozen=True)
class Column:
    name: str
    parse: cell_types.Parser = cell_types.text
    synonyms: Sequence[str] = ()  # the likelier first
    required: bool = False  # in the header, and in every row unless `blank`
    blank: bool = False
    max_length: int = 200


@dataclass(slots=True)
class Row:
    """One good row. A blank cell, or a column that the file lacks, gives None."""

    number: int
    values: dict[str, Any]
    cells: list[str]
    sheet: str

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column)

    def bad(self, reason: str) -> BadRow:
        return BadRow(self.number, reason, self.cells, self.sheet)


@dataclass(slots=True)
class Block:
    """Good rows that follow one another, held by column."""

    first: int  # the number of its first row
    columns: dict[str, list[Any]]
    cells: list[list[str]]
    sheet: str

    def __getitem__(self, column: str) -> list[Any]:
        return self.columns.get(column) or [None] * len(self.cells)

    def __iter__(self) -> Iterator[Row]:
        return map(self.row, range(len(self.cells)))

    def row(self, place: int) -> Row:
        values = {name: column[place] for name, column in self.columns.items()}
        return Row(self.first + place, values, self.cells[place], self.sheet)


class _Total(BadValue):
    """A row that reads as data, but has a word such as "Total" for its account or meter."""


@lru_cache(maxsize=1024)
def header_key(name: str) -> str:
    """A column's name without its case, spacing, punctuation or abbreviations: "Acct. #" is "accountnumber"."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name[:200]).lower().replace("#", " number "))
    return "".join(_SHORT_FORMS.get(word, word) for word in words)


def is_total(cells: Iterable[str]) -> bool:
    return any(map(_TOTAL.fullmatch, cells))


class Table:
    """Iterating gives the good rows of every sheet that has the columns. Bad rows go to `findings`."""

    def __init__(self, source: Source, columns: Sequence[Column], findings: Findings) -> None:
        self.source, self.columns, self.findings = source, columns, findings

    def __iter__(self) -> Iterator[Row]:
        return chain.from_iterable(self.blocks())

    def blocks(self) -> Iterator[Block]:
        with unpacked(self.source) as files:
            if len(files) > 1:
                raise BadFile(f"this zip holds {len(files)} files. Unpack it and import them one at a time.")
            sheets = sheets_of(files[0], lambda cells: len(self._matches(cells)))
            headed = [(sheet, *self._best_header(sheet)) for sheet in sheets]
            usable = [found for found in headed if not self._missing(found[2])]
            if not usable:
                raise self._no_header(max((cells for _, _, cells in headed), key=self._fit, default=[]))
            for sheet, number, header in headed:
                if self._missing(header):
                    self.findings.note(f"Sheet {quoted(sheet.name)} was skipped: it does not have the columns.")
                else:
                    self.findings.header = self.findings.header or header
                    yield from self._blocks(sheet, number, header)

    @cached_property
    def _names(self) -> dict[str, tuple[Column, int]]:
        names = {header_key(name): (c, rank) for c in self.columns for rank, name in enumerate(c.synonyms, 1)}
        return names | {header_key(column.name): (column, 0) for column in self.columns}

    def _matches(self, header: Sequence[str]) -> dict[str, list[tuple[int, int]]]:
        """For each column found, the rank and position of every heading that could be it."""
        found: dict[str, list[tuple[int, int]]] = {}
        for position, heading in enumerate(header):
            without_unit = re.sub(r"[(\[][^(\[]*$", "", heading[:200])
            if match := self._names.get(header_key(heading)) or self._names.get(header_key(without_unit)):
                found.setdefault(match[0].name, []).append((match[1], position))
        return found

    def _missing(self, header: Sequence[str]) -> list[str]:
        found = self._matches(header)
        return [column.name for column in self.columns if column.required and column.name not in found]

    def _fit(self, header: Sequence[str]) -> tuple[int, int]:
        return -len(self._missing(header)), len(self._matches(header))

    def _best_header(self, sheet: Sheet) -> tuple[int, list[str]]:
        top = list(islice(sheet.rows(), limits.ROWS_ABOVE_HEADER))
        first_complete = next((row for row in top if not self._missing(row[1])), None)
        return first_complete or max(top, key=lambda row: self._fit(row[1]), default=(0, []))

    def _no_header(self, nearest: list[str]) -> BadFile:
        missing = ", ".join(self._missing(nearest))
        if not self._matches(nearest):
            return BadFile(f"no header row was found. One is needed, with the columns {missing}.")
        return BadFile(f"the header has no column for: {missing}. Add it, or rename the column that holds it.")

    def _positions(self, header: list[str]) -> list[tuple[Column, int]]:
        positions = {}
        for name, candidates in self._matches(header).items():
            (rank, position), *others = sorted(candidates)
            if others and others[0][0] == rank:
                both = f"{quoted(header[position])} and {quoted(header[others[0][1]])}"
                raise BadFile(f"two columns could be {name}: {both}. Remove or rename one.")
            positions[name] = position
        unused = [
            quoted(heading) for at, heading in enumerate(header) if heading.strip() and at not in positions.values()
        ]
        if unused:
            self.findings.note(f"Columns not used: {', '.join(unused[:20])}.")
        return [(column, positions[column.name]) for column in self.columns if column.name in positions]

    def _blocks(self, sheet: Sheet, header_number: int, header: list[str]) -> Iterator[Block]:
        positions = self._positions(header)
        textual = (cell_types.text, cell_types.identifier)
        typed = partial(_cells_at, sheet, header_number, [at for c, at in positions if c.parse not in textual])
        conventions = Conventions(typed, typed, sheet.delimiter)
        read = partial(_block, sheet, len(header), [_Reader(column, at, conventions) for column, at in positions])
        rows, first = islice(map(itemgetter(1), sheet.rows()), header_number, None), header_number + 1
        while some := list(islice(rows, _BLOCK)):
            try:
                yield read(first, some)
            except BadValue:  # One at a time, to find which.
                for number, cells in enumerate(some, first):
                    try:
                        yield read(number, [cells])
                    except _Total:
                        self.findings.note(f"Row {number} was skipped as a total.")
                    except BadValue as problem:
                        if not self._is_furniture(cells, header, number, number == header_number + 1):
                            self.findings.reject(BadRow(number, str(problem), cells, sheet.name))
            first += len(some)

    def _is_furniture(self, cells: list[str], header: list[str], number: int, below_header: bool) -> bool:
        """Whether a row that is not data is a blank, a rule, a repeated header, units, a total or a caption."""
        filled = [cell for cell in map(cell_types.clean, cells) if cell]
        if not any(character.isalnum() for cell in filled for character in cell):
            return True
        if not self._missing(cells):
            if self._matches(cells) != self._matches(header):
                raise BadFile(f"row {number} starts a second table with other columns. Import it as its own file.")
            return True
        if below_header and all(map(_UNIT.fullmatch, filled)):
            return True
        caption = len(filled) == 1 and re.fullmatch(r"[^\d,;|]\D+ [^,;|]*(?:, [^,;|]*)?", filled[0])
        if caption or is_total(filled[:1] + filled[-1:]):
            self.findings.note(f"Row {number} was skipped as a total or a caption: {quoted(' '.join(filled))}.")
            return True
        return False


def _block(sheet: Sheet, width: int, readers: list["_Reader"], first: int, rows: list[list[str]]) -> Block:
    """Raises BadValue unless every row is good."""
    if set(map(len, rows)) != {width}:
        for cells in rows:
            cells += [""] * (width - len(cells))
            if sheet.delimiter and "".join(cells[width:]).strip():
                raise BadValue(f"it has more cells than the header; put quotes around any {sheet.delimiter!r}")
    texts = list(zip(*rows, strict=False))
    columns = {reader.column.name: list(map(reader.__getitem__, texts[reader.at])) for reader in readers}
    for keys in (texts[reader.at] for reader in readers if reader.column.parse is cell_types.identifier):
        if re.search("total|sum", "".join(keys), re.I) and is_total(keys):
            raise _Total("it is a total")
    return Block(first, columns, rows, sheet.name)


def _cells_at(sheet: Sheet, header_number: int, positions: list[int]) -> Iterator[str]:
    for _, cells in islice(sheet.rows(), header_number, None):
        for at in positions:
            if at < len(cells):
                yield cells[at]


class _Reader(dict[str, Any]):
    """Parses one column's cells, each distinct text once."""

    __slots__ = ("at", "column", "conventions")

    def __init__(self, column: Column, at: int, conventions: Conventions) -> None:
        self.column, self.at, self.conventions = column, at, conventions

    def __missing__(self, raw: str) -> Any:
        column, cell = self.column, cell_types.clean(raw)
        if not column.required and cell.lower() in _NOTHING and column.parse is not cell_types.amount:
            cell = ""
        if not cell and column.required and not column.blank:
            raise BadValue(f"{column.name} is blank")
        if len(cell) > column.max_length:
            raise BadValue(f"{column.name} is longer than {column.max_length} characters")
        try:
            value = column.parse(cell, self.conventions) if cell else None
        except BadValue as problem:
            raise BadValue(f"{column.name}: {problem}") from None
        if len(self) < _MEMO_SIZE:
            self[raw] = value
        return value
