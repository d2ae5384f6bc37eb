"""Each account's balance at a month's end, and how old it was.

A balance is taken to be the charges that fell due last. That needs no replay of the ledger, so one query ages them all.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet

from billing.bills.models import Bill, Cancellation
from billing.closing.kept import kept, select, total
from billing.closing.models import ClosingBalance
from billing.closing.periods import Period
from billing.collections.aging import Buckets
from billing.ledger.models import Kind, Posting
from tariffs.common.bulk import copy_rows
from tariffs.common.money import ZERO

_BALANCES = """
    SELECT account.id, account.number, member.name, balance FROM (
        SELECT account_id, sum(balance) AS balance FROM (
            SELECT account_id, balance FROM billing_closingbalance WHERE month_end_id = %(base)s
            UNION ALL SELECT account_id, change FROM {since} AS since
        ) AS parts GROUP BY 1 HAVING sum(balance) <> 0
    ) AS owed
    JOIN members_account AS account ON account.id = account_id JOIN members_member AS member ON member.id = member_id
    ORDER BY account.number
"""
# A charge with no due date of its own falls due with the first bill that showed it. A bill's credits lower its charges.
_RECENT_CHARGES = """
    SELECT account_id, coalesce(due, (
               SELECT due_date FROM {bills} AS bill
               WHERE bill.account_id = posting.account_id AND ledger_to >= posting.id
                 AND NOT EXISTS (SELECT FROM {cancellations} AS cancellation WHERE cancellation.bill_id = bill.id)
               ORDER BY bill.id LIMIT 1
           )) AS falls_due, kind = %(supplier)s AS for_supplier, sum(change)
    FROM {postings} AS posting
    WHERE reverses_id IS NULL
      AND (due >= %(oldest)s AND (change > 0 OR bill_id IS NOT NULL AND kind = ANY(%(part_of_bill)s))
           OR due IS NULL AND change > 0)
      AND NOT EXISTS (SELECT FROM {postings} AS mirror WHERE mirror.reverses_id = posting.id)
    GROUP BY 1, 2, 3 HAVING sum(change) > 0 ORDER BY 1, 2 DESC NULLS FIRST, 3 DESC
"""


class AccountBalance(NamedTuple):
    account_id: int
    number: str
    name: str
    balance: Decimal
    aged: list[Decimal]


class Bucket(NamedTuple):
    name: str
    accounts: int
    amount: Decimal


def account_balances(period: Period) -> QuerySet[Any, Any] | Sequence[AccountBalance]:
    """By account number, those that are not zero."""
    if period.closed:
        return period.closed.balances.order_by("number").values_list(*AccountBalance._fields, named=True)
    if "accounts" not in period.found:
        period.found["accounts"] = list(_age(period))
    return period.found["accounts"]


def _age(period: Period) -> Iterator[AccountBalance]:
    buckets, charges = Buckets(period.as_of), defaultdict(list)
    oldest = period.as_of - timedelta(buckets.most_days[-1])
    part_of_bill = [Kind.BILL.value, Kind.BUDGET.value, Kind.NET_METERING.value]
    for account_id, *charge in select(
        _RECENT_CHARGES,
        {"oldest": oldest, "supplier": Kind.SUPPLIER, "part_of_bill": part_of_bill},
        postings=period.to_date(Posting),
        bills=period.to_date(Bill),
        cancellations=period.to_date(Cancellation),
    ):
        charges[account_id].append(charge)
    base = period.base and period.base.month
    for account_id, number, name, balance in select(_BALANCES, {"base": base}, since=period.since_close(Posting)):
        aged, left = buckets.start(min(balance, ZERO), ZERO), max(balance, ZERO)
        for due, for_supplier, amount in charges[account_id]:
            aged[buckets.of(None if for_supplier else due)] += (part := min(left, amount))
            left -= part
        aged[-1] += left
        yield AccountBalance(account_id, number, name, balance, aged)


@kept("aging", Bucket)
def aging(period: Period) -> Iterator[Bucket]:
    accounts = account_balances(period)
    for at, name in enumerate(Buckets(period.as_of).names):
        amounts = [row.aged[at] for row in accounts if row.aged[at]]
        yield Bucket(name, len(amounts), total(amounts))


def keep_balances(period: Period) -> None:
    rows = [(period.month, *row) for row in account_balances(period)]
    copy_rows(ClosingBalance, ("month_end_id", *AccountBalance._fields), rows)
