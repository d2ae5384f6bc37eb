"""Each account's balance at a month's end, and how old it was.

A balance is taken to be the charges that fell due last. That needs no replay of the ledger.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet

from billing.bills.models import Bill, Cancellation
from billing.closing.kept import kept, select, total
from billing.closing.models import ClosingBalance
from billing.closing.periods import Period
from billing.collections.aging import FIRST_LATE, Buckets
from billing.ledger.models import Kind, Posting
from tariffs.common.bulk import copy_rows
from tariffs.common.copy_csv import text_array
from tariffs.common.days import add_months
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


class _Charge(NamedTuple):
    due: date | None
    for_supplier: bool
    amount: Decimal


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
    buckets, base = Buckets(period.as_of), period.base and period.base.month
    owed = list(select(_BALANCES, {"base": base}, since=period.since_close(Posting)))
    charges = _charges_of(period, buckets, {pk: balance for pk, _, _, balance in owed})
    for account_id, number, name, balance in owed:
        aged, left = buckets.start(min(balance, ZERO), ZERO), max(balance, ZERO)
        for due, for_supplier, amount in charges[account_id]:
            aged[buckets.of(None if for_supplier else due)] += (part := min(left, amount))
            left -= part
        aged[-1] += left
        yield AccountBalance(account_id, number, name, balance, aged)


def _charges_of(period: Period, buckets: Buckets, owed: Mapping[int, Decimal]) -> dict[int, list[_Charge]]:
    """Most balances are covered by recent charges that are not yet due. Only the other accounts are read in full."""
    postings = period.to_date(Posting)
    earlier = period.base and period.books.closes.get(add_months(period.base.month, -1))
    if not earlier:
        return _charges(period, buckets, postings)
    charges = _charges(period, buckets, postings.filter(pk__gt=earlier.settled_ids[Posting._meta.db_table]))
    late = [
        pk
        for pk, balance in owed.items()
        if balance > total(amount for due, _, amount in charges[pk] if buckets.of(due) < FIRST_LATE)
    ]
    return charges | _charges(period, buckets, postings.filter(account__in=late)) if late else charges


def _charges(period: Period, buckets: Buckets, postings: QuerySet[Posting]) -> dict[int, list[_Charge]]:
    """By account, the latest due first. Those old enough for the last column are left out."""
    values = {
        "oldest": period.as_of - timedelta(buckets.most_days[-1]),
        "supplier": Kind.SUPPLIER,
        "part_of_bill": [Kind.BILL.value, Kind.BUDGET.value, Kind.NET_METERING.value],
    }
    tables = {"bills": period.to_date(Bill), "cancellations": period.to_date(Cancellation)}
    found = defaultdict(list)
    for account_id, *charge in select(_RECENT_CHARGES, values, postings=postings, **tables):
        found[account_id].append(_Charge(*charge))
    return found


@kept("aging", Bucket)
def aging(period: Period) -> Iterator[Bucket]:
    accounts = account_balances(period)
    for at, name in enumerate(Buckets(period.as_of).names):
        amounts = [row.aged[at] for row in accounts if row.aged[at]]
        yield Bucket(name, len(amounts), total(amounts))


def keep_balances(period: Period) -> None:
    rows = [(period.month, *row[:-1], text_array(row.aged)) for row in account_balances(period)]
    copy_rows(ClosingBalance, ("month_end_id", *AccountBalance._fields), rows)
