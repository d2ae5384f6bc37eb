"""What a report is made of. Its page and its CSV are both drawn from this."""

import io
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice
from typing import Any, NamedTuple, TypeVar

from django.db.models import QuerySet

from billing.closing.periods import Period
from tariffs.common.charts import Bar
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import dollars, figure, price
from tariffs.common.spreadsheet import write_csv

T = TypeVar("T")
K = TypeVar("K")

_ROWS_AT_A_TIME = 2000
_MONTHS_CHARTED = 12
_SCALES = ((1_000_000, " (millions)"), (1000, " (thousands)"))


class Column(NamedTuple):
    title: str
    show: Callable[[Any], str] = str
    numeric: bool = False
    adds_up: bool = False


ACCOUNT = Column("Account")


def money(title: str, *, adds_up: bool = True) -> Column:
    return Column(title, dollars, True, adds_up)


def quantity(title: str, *, adds_up: bool = True) -> Column:
    return Column(title, lambda value: figure(Decimal(value)), True, adds_up)


def rate(title: str) -> Column:
    return Column(title, price, True)


def day(title: str) -> Column:
    return Column(title, written)


@dataclass
class Table:
    """One that is `by_account` is paged on screen, and has no totals. `cells` turns one of its `rows` into cells."""

    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Any] | QuerySet[Any, Any]
    note: str = ""
    by_account: bool = False
    cells: Callable[[Any], Sequence[Any]] = tuple

    @property
    def totals(self) -> list[Any] | None:
        if self.by_account or len(self.rows) < 2 or not any(column.adds_up for column in self.columns):
            return None
        columns = zip(self.columns, zip(*self.rows, strict=True), strict=True)
        return ["Total", *[sum(filter(None, cells)) if column.adds_up else None for column, cells in columns][1:]]

    def csv(self) -> Iterator[str]:
        """In pieces, so that no more than a few thousand rows are held at once. Totals are left to the spreadsheet."""
        source = self.rows.iterator(_ROWS_AT_A_TIME) if isinstance(self.rows, QuerySet) else self.rows
        rows = chain([[column.title.replace("–", "-") for column in self.columns]], map(self.cells, source))
        while piece := list(islice(rows, _ROWS_AT_A_TIME)):
            write_csv(text := io.StringIO(), piece[0], piece[1:])
            yield text.getvalue()


class Tie(NamedTuple):
    """One figure, reached from the report's own records and from the ledger."""

    what: str
    reported: Decimal
    against: str
    ledger: Decimal

    def __str__(self) -> str:
        return f"{self.what} {dollars(self.reported)}; {self.against} {dollars(self.ledger)}."

    @property
    def difference(self) -> Decimal:
        return self.reported - self.ledger


class Chart(NamedTuple):
    title: str
    bars: list[Bar]


@dataclass
class Sheet:
    """A report for one month. `main` is the key of the table that the command writes unless told otherwise."""

    tables: list[Table]
    ties: list[Tie]
    chart: Chart | None = None
    main: str = ""

    def table(self, key: str = "") -> Table:
        for table in self.tables:
            if (key or self.main) in ("", table.key):
                return table
        raise Refusal(f"This report has no such table. Choose from: {', '.join(each.key for each in self.tables)}.")


def trend(title: str, period: Period, measure: Callable[[Period], Decimal]) -> Chart:
    months = period.with_earlier(_MONTHS_CHARTED)
    values = [measure(each) for each in months]
    # Twelve bars leave room for about four digits over each.
    size, words = next(((size, words) for size, words in _SCALES if max(map(abs, values)) >= 10 * size), (1, ""))
    bars = [
        Bar(f"{each.month:%b}", value / size, "current" * (each is period))
        for each, value in zip(months, values, strict=True)
    ]
    return Chart(title + words, bars)


def grouped(rows: Iterable[T], key: Callable[[T], K]) -> list[tuple[K, list[T]]]:
    """In the order of the keys."""
    groups: dict[Any, list[T]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return sorted(groups.items())
