"""How long each account's balance has been past due."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from django.db.models import Sum

from billing.closing.journal import balances
from billing.closing.models import MonthEnd
from billing.closing.periods import Books, booked_after
from billing.collections.models import AccountToCheck
from billing.ledger.chart import GL
from billing.ledger.models import Posting
from billing.ledger.open_items import Standing, standings
from billing.ledger.queries import snapshot
from tariffs.common.money import ZERO
from tariffs.queries import current_book

FIRST_LATE = 2
_CHUNK = 1000


class Buckets:
    """The columns of an aging on one day: credit, not yet due, and then by days past due."""

    def __init__(self, on: date) -> None:
        self.on = on
        self.most_days = (0, *current_book().rules.on(on).closing.aging_days)
        spans = (f"{least + 1}–{most} days" for least, most in pairwise(self.most_days))
        self.names = ("Credit", "Not yet due", *spans, f"Over {self.most_days[-1]} days")

    def start(self, credit: Decimal, not_due: Decimal) -> list[Decimal]:
        return [credit, not_due, *[ZERO] * len(self.most_days)]

    def of(self, due: date | None) -> int:
        return 1 + bisect_left(self.most_days, (self.on - (due or self.on)).days)


def late_tones(columns: int) -> list[str]:
    """For a chart of that many past-due columns."""
    return ["warn" if at < columns // 2 else "bad" for at in range(columns)]


class Aged(NamedTuple):
    """`amounts` are in the order of the buckets."""

    account_id: int
    amounts: list[Decimal]

    @property
    def balance(self) -> Decimal:
        return sum(self.amounts, ZERO)

    @property
    def past_due(self) -> Decimal:
        return sum(self.amounts[FIRST_LATE:], ZERO)


@dataclass
class Aging:
    """`ledger` has the general ledger's own totals, which are added up apart from the rows."""

    columns: tuple[str, ...]
    rows: list[Aged]
    ledger: dict[GL, Decimal]

    @property
    def totals(self) -> Aged:
        return Aged(0, [sum((row.amounts[at] for row in self.rows), ZERO) for at in range(len(self.columns))])

    @property
    def difference(self) -> Decimal:
        return self.totals.balance - self.ledger[GL.RECEIVABLE]


def age_receivables(on: date) -> Aging:
    """Every account with a balance, as the ledger stands now. Only those that may be late are replayed."""
    buckets = Buckets(on)
    with snapshot():
        close = MonthEnd.objects.order_by("month").last()
        owed = _owed(close)
        watched = set(AccountToCheck.objects.filter(date__lte=on).values_list("account", flat=True))
        replayed = [pk for pk in watched if owed.get(pk, ZERO) > 0]
        rows = {pk: buckets.start(min(total, ZERO), max(total, ZERO)) for pk, total in owed.items()}
        for first in range(0, len(replayed), _CHUNK):
            rows |= {pk: _spread(each, buckets) for pk, each in standings(replayed[first : first + _CHUNK]).items()}
        return Aging(buckets.names, [Aged(*row) for row in rows.items()], _ledger_totals(close, on))


def _spread(standing: Standing, buckets: Buckets) -> list[Decimal]:
    """What is billed for a supplier is never past due with the cooperative."""
    amounts = buckets.start(ZERO - standing.credit, standing.owed_to_suppliers)
    for item in standing.open:
        amounts[buckets.of(item.due)] += item.unpaid
    return amounts


def _owed(close: MonthEnd | None) -> dict[int, Decimal]:
    """Starting from the last close spares reading the years before it."""
    owed = dict(close.balances.values_list("account_id", "balance")) if close else {}
    for pk, change in booked_after(close, Posting).values_list("account").annotate(Sum("change")):
        owed[pk] = owed.get(pk, ZERO) + change
    return {pk: total for pk, total in owed.items() if total}


def _ledger_totals(close: MonthEnd | None, on: date) -> dict[GL, Decimal]:
    totals: dict[str, Decimal] = defaultdict(lambda: ZERO)
    if close:
        totals.update({row.gl: row.closing for row in balances(Books(on).period(close.month))})
    for debit, credit, amount in booked_after(close, Posting).values_list("debit", "credit").annotate(Sum("amount")):
        totals[debit] += amount
        totals[credit] -= amount
    return {gl: totals[gl] for gl in (GL.RECEIVABLE, GL.AGREEMENT_DEFERRED, GL.BUDGET_DEFERRED)}
