"""Writing to the ledger. Callers hold the account's lock, so an account's rows are numbered in the order posted."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User

from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from tariffs.common.bulk import copy_rows
from tariffs.common.errors import Refusal
from tariffs.common.hooks import Hooks
from tariffs.common.money import CENT, ZERO
from tariffs.common.records import Record

_RECEIVABLE = GL.RECEIVABLE  # Looking up an enum member is slow before Python 3.12.


class Entry(Record, frozen=True):
    """A ledger row to be written. A negative amount swaps its two sides."""

    account_id: int
    date: date
    kind: Kind
    description: str
    debit: GL
    credit: GL
    amount: Decimal
    due: datetime.date | None = None
    bill_id: int | None = None
    service_id: int | None = None
    by_id: int | None = None
    reverses_id: int | None = None

    @property
    def change(self) -> Decimal:
        """What it adds to the member's balance."""
        if self.debit == _RECEIVABLE:
            return self.amount
        return ZERO - self.amount if self.credit == _RECEIVABLE else ZERO


# Given the rows that change a balance, as just stored, in their transaction. The billing run passes a chunk at once.
after_posting: Hooks[Callable[[Sequence[Entry]], None]] = Hooks()


def _tell(rows: Iterable[Entry]) -> None:
    if changes := [row for row in rows if row.debit == _RECEIVABLE or row.credit == _RECEIVABLE]:
        for hook in after_posting:
            hook(changes)


def _as_stored(entries: Iterable[Entry]) -> list[Entry]:
    rows = []
    for entry in entries:
        if (amount := entry.amount) % CENT:
            raise ValueError(f"{amount} is not a whole number of cents.")
        if amount > ZERO:
            rows.append(entry)
        elif amount:
            rows.append(entry._replace(debit=entry.credit, credit=entry.debit, amount=-amount))
    return rows


def post(entry: Entry) -> Posting:
    if not (rows := _as_stored([entry])):
        raise Refusal("There is nothing to post: the amount is zero.")
    posting = Posting.objects.create(**rows[0]._asdict())
    _tell(rows)
    return posting


def post_all(entries: Iterable[Entry]) -> None:
    """Post many rows at once, leaving out those of no amount."""
    rows = _as_stored(entries)
    copy_rows(Posting, Entry.__struct_fields__, rows)
    _tell(rows)


def reverse(*, posting: Posting, on: date, description: str, by: User | None) -> Posting:
    """Undo a row with its mirror image, of the same kind."""
    if posting.reversals.exists():
        raise Refusal(f"“{posting.description}” has already been reversed.")
    mirror = Entry(
        account_id=posting.account_id,
        date=on,
        kind=Kind(posting.kind),
        description=description,
        debit=GL(posting.credit),
        credit=GL(posting.debit),
        amount=posting.amount,
        bill_id=posting.bill_id,
        service_id=posting.service_id,
        by_id=by.pk if by else None,
        reverses_id=posting.pk,
    )
    return post(mirror)
