"""Which charges a member's payments have paid. It is worked out from the ledger each time, and never stored.

A row and its reversal count as if neither had happened, so a returned payment reopens what it had paid, and a
cancelled bill frees its payments for the bill that replaces it. What we bill for a supplier is kept apart: it is paid
last, and is never past due.
"""

import datetime
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet

from billing.bills.models import Bill
from billing.ledger.models import Kind, Posting
from tariffs.common.compiled import compiled
from tariffs.common.money import ZERO
from tariffs.common.remembering import remembered

# Rows of these kinds that are posted with a bill make up the one amount that the bill asks for.
_PART_OF_BILL = (Kind.BILL, Kind.BUDGET, Kind.NET_METERING)
_SERVICE = (Kind.BILL, Kind.OPENING)


class Applied(NamedTuple):
    """Part of a credit that went to a charge. `date` is the later of their two dates."""

    date: date
    amount: Decimal
    posting_id: int
    kind: str


@dataclass
class Item:
    """A charge. One that waits for the next bill has no `due` yet. A late charge's `bill_id` is the late bill."""

    posting_id: int
    kind: str
    description: str
    date: datetime.date
    due: datetime.date | None
    amount: Decimal
    bill_id: int | None
    applied: list[Applied] = field(default_factory=list)

    @property
    def unpaid(self) -> Decimal:
        return self.amount - sum(part.amount for part in self.applied)

    def unpaid_after(self, day: datetime.date) -> Decimal:
        """What was left when that day ended."""
        return self.amount - sum(part.amount for part in self.applied if part.date <= day)

    def is_past_due(self, day: datetime.date) -> bool:
        return self.due is not None and self.due < day

    @property
    def paid_on(self) -> datetime.date | None:
        return None if self.unpaid else self.applied[-1].date


@dataclass
class Standing:
    """An account's charges, oldest first, and the credit that none of them has used. `items` are our own."""

    items: list[Item] = field(default_factory=list)
    credit: Decimal = ZERO
    for_suppliers: list[Item] = field(default_factory=list)

    @property
    def owed_to_suppliers(self) -> Decimal:
        return sum((item.unpaid for item in self.for_suppliers), ZERO)

    @property
    def open(self) -> list[Item]:
        return [item for item in self.items if item.unpaid]

    @property
    def balance(self) -> Decimal:
        """With the cooperative itself."""
        return sum((item.unpaid for item in self.items), -self.credit + ZERO)

    def past_due(self, day: date) -> Decimal:
        return sum((item.unpaid for item in self.items if item.is_past_due(day)), ZERO)

    def of_bill(self, bill_id: int) -> Item | None:
        """None if the bill is cancelled or asked for nothing."""
        return next((item for item in self.items if item.bill_id == bill_id and item.kind == Kind.BILL), None)


class _Cancelled(NamedTuple):
    """A bill's row that stood for a time. What was paid toward it is kept from suppliers, for the rebill."""

    start: date
    end: date
    amount: Decimal


def standings(account_ids: Iterable[int]) -> dict[int, Standing]:
    """In two queries."""
    return _replay(tuple(account_ids))


@compiled
def _statements(ids: tuple[int, ...]) -> QuerySet[Any, Any]:
    bills = Bill.objects.standing().filter(account__in=ids).order_by("pk")
    return bills.values_list("account", "ledger_to", "due_date")


@compiled
def _changes(ids: tuple[int, ...]) -> QuerySet[Any, Any]:
    postings = Posting.objects.filter(account__in=ids).exclude(change=0).order_by("pk")
    return postings.values_list("account", "reverses", "pk", "kind", "description", "date", "due", "change", "bill")


@remembered
def _replay(ids: tuple[int, ...]) -> dict[int, Standing]:
    statements: dict[int, list[tuple[int, date]]] = defaultdict(list)
    for account_id, ledger_to, due_date in _statements(ids):
        statements[account_id].append((ledger_to, due_date))

    rows = _changes(ids)
    undone = {row[1]: row[5] for row in rows}
    cancelled: dict[int, list[_Cancelled]] = defaultdict(list)
    amounts: dict[int, dict[tuple[str, int], Item]] = defaultdict(dict)
    for account_id, reverses, pk, kind, description, day, due, change, bill_id in rows:
        if pk in undone and bill_id and kind in _PART_OF_BILL:
            cancelled[account_id].append(_Cancelled(day, undone[pk], change))
        if reverses or pk in undone:
            continue
        key = ("bill", bill_id) if bill_id and kind in _PART_OF_BILL else ("row", pk)
        if item := amounts[account_id].get(key):
            item.amount += change
            continue
        if due is None and (shown := bisect_left(statements[account_id], (pk,))) < len(statements[account_id]):
            due = statements[account_id][shown][1]
        kind = Kind.BILL if key[0] == "bill" else kind
        amounts[account_id][key] = Item(pk, kind, description, day, due, change, bill_id)
    return {pk: _apply(list(amounts[pk].values()), cancelled[pk]) for pk in ids}


def standing(account_id: int) -> Standing:
    return standings([account_id])[account_id]


def _apply(amounts: Sequence[Item], cancelled: Sequence[_Cancelled]) -> Standing:
    """Replay the account day by day. Those of a negative amount are the credits."""
    by_day: dict[date, list[Item]] = defaultdict(list, {row.end: [] for row in cancelled})
    for item in amounts:
        by_day[item.date].append(item)
    found = Standing()
    unpaid: list[Item] = []
    credits: list[Item] = []
    for day in sorted(by_day):
        arrived = [item for item in by_day[day] if item.amount > 0 and item.kind != Kind.SUPPLIER]
        found.items += arrived
        found.for_suppliers += [item for item in by_day[day] if item.amount > 0 and item.kind == Kind.SUPPLIER]
        credits += [item for item in by_day[day] if item.amount < 0]
        # A supplier's own credit goes to suppliers' charges before it goes to ours.
        _pay(found.for_suppliers, [credit for credit in credits if credit.kind == Kind.SUPPLIER], day)
        unpaid = sorted(unpaid + arrived, key=lambda item: _turn(item, day))
        _pay(unpaid, credits, day)
        if found.for_suppliers:
            kept = sum((row.amount for row in cancelled if row.start <= day < row.end), ZERO)
            _pay(found.for_suppliers, credits, day, keep=max(kept, ZERO))
        unpaid, credits = [item for item in unpaid if item.unpaid], [credit for credit in credits if credit.amount]
    found.credit = ZERO - sum(credit.amount for credit in credits)
    return found


def _pay(charges: Sequence[Item], credits: Sequence[Item], day: date, keep: Decimal = ZERO) -> None:
    """Spend the credits on the charges, both in order, until only `keep` is left."""
    spare = -sum((credit.amount for credit in credits), keep)
    for credit in credits:
        for charge in charges:
            if spare <= 0 or not credit.amount:
                break
            if part := min(charge.unpaid, -credit.amount, spare):
                charge.applied.append(Applied(day, part, credit.posting_id, credit.kind))
                credit.amount += part
                spare -= part


def _turn(item: Item, day: date) -> tuple[int, date, bool, int]:
    """Past due is paid first, then current service, then other charges; the oldest first within each."""
    if item.kind == Kind.REFUND:  # It is paid out of the credit that it refunds.
        return -1, item.date, True, item.posting_id
    other = item.kind not in _SERVICE
    rank = 0 if item.is_past_due(day) else 2 if other else 1
    return rank, item.due or date.max, other, item.posting_id
