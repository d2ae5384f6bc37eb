"""An account's ledger as a CSR reads it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Case, F, Max, Min, Q, QuerySet, Sum, When

from billing.bills.models import bill_number
from billing.ledger.models import Kind, Posting
from members.accounts.models import Account
from tariffs.common.compiled import compiled
from tariffs.common.money import ZERO


@dataclass(frozen=True)
class LedgerLine:
    date: date
    kind: str
    description: str
    bill_id: int | None
    by: str
    change: Decimal
    balance: Decimal


@compiled
def _groups(account_id: int) -> QuerySet[Any, Any]:
    of_bill = Q(kind=Kind.BILL, bill__isnull=False)
    return (
        Posting.objects.filter(account=account_id)
        .exclude(change=0)
        .values(
            "kind",
            "bill",
            own_row=Case(When(~of_bill, then=F("pk"))),
            undoes=Case(When(reverses__isnull=False, then=True), default=False),
        )
        .annotate(first=Min("pk"), day=Min("date"), text=Min("description"), who=Max("by__username"), net=Sum("change"))
        .order_by("first")
    )


def ledger_lines(account: Account) -> list[LedgerLine]:
    """What changed the balance, newest first. A bill's rows are one line, and so are the rows that cancel it."""
    lines, balance = [], ZERO
    for group in _groups(account.pk):
        balance += group["net"]
        text = group["text"]
        if group["own_row"] is None:
            text = f"Bill {bill_number(group['bill'])}{' cancelled' if group['undoes'] else ''}"
        kind = Kind(group["kind"]).label
        lines.append(LedgerLine(group["day"], kind, text, group["bill"], group["who"] or "", group["net"], balance))
    return lines[::-1]
