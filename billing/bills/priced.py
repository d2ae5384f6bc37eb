"""A rated case, with what a bill needs worked out from its lines.

In a large run many services have the same days, terms and kWh, and the engine is pure, so they share one.
"""

from decimal import Decimal

from msgspec import msgpack

from billing.bills.lines import as_json
from billing.bills.revenue import amounts_by_account
from billing.ledger.chart import GL
from tariffs.common.records import Record
from tariffs.rating.book import Book
from tariffs.rating.engine import rate
from tariffs.rating.values import Case, Rated

_KEPT = 10_000  # About 40 MB.
_as_key = msgpack.Encoder().encode


class Priced(Record, frozen=True):
    """The amounts are the lines' sums by general-ledger account and by charge code. Treat them as read-only."""

    rated: Rated
    lines_json: str
    by_account: dict[GL, Decimal]
    by_code: dict[str, Decimal]

    @classmethod
    def of(cls, book: Book, rated: Rated) -> "Priced":
        by_code: dict[str, Decimal] = {}
        for line in rated.lines:
            by_code[line.code] = by_code[line.code] + line.amount if line.code in by_code else line.amount
        return cls(rated, as_json(rated.lines), amounts_by_account(book, rated), by_code)


class Pricer:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._known: dict[bytes, Priced] = book.memo.get(("priced",)) or book.remember(("priced",), {})

    def __call__(self, case: Case) -> Priced:
        key = _as_key(case)
        priced = self._known.get(key)
        if priced is None:
            if len(self._known) >= _KEPT:
                self._known.clear()
            priced = self._known[key] = Priced.of(self._book, rate(self._book, case))
        return priced
