from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import QuerySet

from billing.agreements.models import Agreement, Installment, Purpose
from billing.ledger.models import Kind
from billing.ledger.open_items import Item, Standing, standings
from billing.plans.months import split
from tariffs.common.compiled import compiled
from tariffs.common.money import ZERO
from tariffs.queries import current_book


@dataclass
class Progress:
    """How much of an agreement has been put back on the balance."""

    agreement: Agreement
    count: int = 0
    charged: Decimal = ZERO
    last_billed_to: date | None = None

    @property
    def remaining(self) -> Decimal:
        return self.agreement.deferred - self.charged

    @property
    def next_amount(self) -> Decimal:
        if not self.remaining:
            return ZERO
        return min(split(self.agreement.deferred, self.agreement.installments)[self.count], self.remaining)


@compiled
def _unended(account_ids: list[int]) -> QuerySet[Agreement]:
    found = Agreement.objects.filter(account__in=account_ids, ended_on=None)
    return found.select_related("account__member").order_by("pk")


def in_force(account_ids: Iterable[int]) -> list[Agreement]:
    return _unended(list(account_ids))


def progress(agreements: Iterable[Agreement]) -> list[Progress]:
    found = {agreement.pk: Progress(agreement) for agreement in agreements}
    if not found:
        return []
    rows = Installment.objects.filter(agreement__in=list(found), bill__cancellation=None).order_by("pk")
    for pk, amount, end, is_reduction in rows.values_list("agreement", "amount", "bill__end", "is_reduction"):
        found[pk].count += not is_reduction
        found[pk].charged += amount
        found[pk].last_billed_to = end or found[pk].last_billed_to
    return list(found.values())


def by_account(account_ids: Iterable[int]) -> dict[int, list[Progress]]:
    found = defaultdict(list)
    for each in progress(in_force(account_ids)):
        found[each.agreement.account_id].append(each)
    return found


def missed(agreement: Agreement, standing: Standing, on: date) -> list[Item]:
    """The unpaid charges that break an agreement. One for arrears also promises that new bills will be paid."""
    latest = on - timedelta(current_book().rules.on(on).agreements.grace_days)
    return [
        item
        for item in standing.open
        if item.due and max(item.due, agreement.down_payment_due) < latest
        if agreement.purpose == Purpose.ARREARS or (item.kind == Kind.AGREEMENT and item.due > agreement.start)
    ]


def kept_agreements(
    account_ids: Iterable[int], on: date, found: Mapping[int, Standing] | None = None
) -> dict[int, Agreement]:
    """By account, the agreement for arrears that is in force and being kept. Pass `found` if you have the standings."""
    agreements = [each for each in in_force(account_ids) if each.purpose == Purpose.ARREARS and each.start <= on]
    if found is None:
        found = standings(each.account_id for each in agreements)
    return {each.account_id: each for each in agreements if not missed(each, found[each.account_id], on)}


def uncovered_arrears(account_id: int, on: date) -> Decimal:
    """What is past due, unless the member is keeping an agreement for it."""
    found = standings([account_id])
    return ZERO if kept_agreements([account_id], on, found) else found[account_id].past_due(on)
