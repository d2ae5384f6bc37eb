"""What a task did to an account's balance, in words."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from django.db.models import Max

from billing.ledger.models import Posting
from billing.ledger.open_items import standing
from billing.ledger.queries import balance
from billing.payments.models import Payment
from members.accounts.models import Account
from tariffs.common.money import ZERO, dollars


def balance_after(account: Account) -> tuple[str, str]:
    owed = balance(account.pk)
    return "Balance afterwards", f"{dollars(-owed)} in credit" if owed < 0 else dollars(owed)


@contextmanager
def ledger_effects(*accounts: Account | None) -> Iterator[list[tuple[str, str]]]:
    """Gives a list that, when the block ends, holds the rows that it posted and each account's new balance."""
    involved = [account for account in accounts if account]
    rows = Posting.objects.filter(account__in=involved).exclude(change=0)
    before = rows.aggregate(last=Max("pk"))["last"] or 0
    effects: list[tuple[str, str]] = []
    yield effects
    for account in involved:
        if len(accounts) > 1:
            effects.append((f"Account {account.number}", f"{account.member.name}, {account.address}"))
        posted = rows.filter(account=account, pk__gt=before).order_by("pk")
        effects += [(row.description, dollars(row.change)) for row in posted]
        effects.append(balance_after(account))


def what_it_paid(payment: Payment) -> list[tuple[str, Decimal]]:
    """The charges that a payment stands against today."""
    if payment.account_id is None:
        return []
    account = standing(payment.account_id)
    paid = [
        (item.description, amount)
        for item in account.items + account.for_suppliers
        if (amount := sum((part.amount for part in item.applied if part.posting_id == payment.posting_id), ZERO))
    ]
    rest = payment.amount - sum(amount for _, amount in paid)
    return [*paid, ("Credit for the next bill", rest)] if rest else paid
