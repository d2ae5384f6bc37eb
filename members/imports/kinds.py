"""The kinds of file that can be imported. A feature registers its own in its `importers.py`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from django import forms
from django.utils.module_loading import autodiscover_modules

from members.formats.problems import Findings
from members.formats.source import Source
from members.formats.table import Block, Column, Row, Table
from members.imports.models import ImportBatch

FIRST_ROWS = 8


@dataclass
class Run:
    """What an importer works with, and where it reports. It runs in one transaction, which a preview rolls back."""

    batch: ImportBatch
    source: Source
    progress: Callable[[float], None]  # the share of the writing that is done; reading reports itself
    findings: Findings = field(default_factory=Findings)
    first_rows: list[list[str]] = field(default_factory=list)
    added: int = 0
    corrected: int = 0
    unchanged: int = 0

    def rows(self, columns: Sequence[Column]) -> Iterator[Row]:
        """The file's good rows. Unreadable ones are already reported."""
        return chain.from_iterable(self.blocks(columns))

    def blocks(self, columns: Sequence[Column]) -> Iterator[Block]:
        """The same by column, which is quicker for a long file."""
        for block in Table(self.source, columns, self.findings).blocks():
            self.first_rows = self.first_rows or [list(block.columns)]
            for row in islice(block, max(FIRST_ROWS + 1 - len(self.first_rows), 0)):
                self.first_rows.append([as_text(row[name]) for name in self.first_rows[0]])
            yield block

    def reject(self, row: Row, reason: object) -> None:
        self.findings.reject(row.bad(str(reason)))


def as_text(value: Any) -> str:
    """One spelling for each value, whichever way the file wrote it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if type(value) is tuple:  # A named one spells itself.
        return "; ".join(map(as_text, value))
    return "" if value is None else str(value)


@dataclass(frozen=True, kw_only=True)
class Kind:
    name: str
    title: str
    counts: str  # what the batch counts, in the plural
    explanation: str
    permission: str
    load: Callable[[Run], None]
    all_or_nothing: bool = False
    options: type[forms.Form] = forms.Form  # its cleaned data, which must suit JSON, becomes `batch.options`
    writes: str = ""  # kinds that name the same thing take turns; each kind also takes turns with itself
    results: str = ""  # the admin URL name of a page that shows what a finished batch brought
    order: int = 50


_kinds: dict[str, Kind] = {}


def register(kind: Kind) -> None:
    _kinds[kind.name] = kind


def all_kinds() -> dict[str, Kind]:
    autodiscover_modules("importers")
    return {kind.name: kind for kind in sorted(_kinds.values(), key=lambda kind: kind.order)}
