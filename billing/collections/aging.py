"""How long each account's balance has been past due."""

from bisect import bisect_left
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from django.db.models import Q, Sum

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
        owed = dict(Posting.objects.values_list("account").annotate(total=Sum("change")).exclude(total=0))
        watched = set(AccountToCheck.objects.filter(date__lte=on).values_list("account", flat=True))
        replayed = [pk for pk in watched if owed.get(pk, ZERO) > 0]
        rows = {pk: buckets.start(min(total, ZERO), max(total, ZERO)) for pk, total in owed.items()}
        for first in range(0, len(replayed), _CHUNK):
            rows |= {pk: _spread(each, buckets) for pk, each in standings(replayed[first : first + _CHUNK]).items()}
        return Aging(buckets.names, [Aged(*row) for row in rows.items()], _ledger_totals())


def _spread(standing: Standing, buckets: Buckets) -> list[Decimal]:
    """What is billed for a supplier is never past due with the cooperative."""
    amounts = buckets.start(ZERO - standing.credit, standing.owed_to_suppliers)
    for item in standing.open:
        amounts[buckets.of(item.due)] += item.unpaid
    return amounts


def _ledger_totals() -> dict[GL, Decimal]:
    accounts = (GL.RECEIVABLE, GL.AGREEMENT_DEFERRED, GL.BUDGET_DEFERRED)
    sums = {
        gl.name: Sum("amount", filter=Q(debit=gl), default=ZERO) - Sum("amount", filter=Q(credit=gl), default=ZERO)
        for gl in accounts
    }
    found = Posting.objects.aggregate(**sums)
    return {gl: found[gl.name] for gl in accounts}
