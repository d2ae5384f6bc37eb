from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.utils import timezone

from billing.parallel_run.compare import comparisons
from billing.parallel_run.models import Comparison, OldBill
from billing.parallel_run.queries import old_bills
from tariffs.queries import current_book

CHUNK_SIZE = 250


def in_chunks(account_ids: Sequence[int]) -> list[list[int]]:
    return [list(account_ids[first : first + CHUNK_SIZE]) for first in range(0, len(account_ids), CHUNK_SIZE)]


@transaction.atomic
def compare_accounts(account_ids: Sequence[int]) -> None:
    """Compare all of the accounts' old bills afresh."""
    bills = list(OldBill.objects.filter(account__in=account_ids).select_for_update().order_by("account", "day"))
    found = list(comparisons(current_book(), bills))
    Comparison.objects.filter(old__account__in=account_ids).delete()
    Comparison.objects.bulk_create(found)
    OldBill.objects.filter(account__in=account_ids).update(active_at=timezone.now())


@transaction.atomic
def mark_waiting(*, month: date | None, afresh: bool) -> list[list[int]]:
    """The accounts, in chunks, whose old bills of the month are to be compared: all, or else those still waiting."""
    bills = old_bills(month) if afresh else old_bills(month).filter(ours=None)
    account_ids = list(bills.order_by("account").values_list("account", flat=True).distinct())
    if afresh:
        Comparison.objects.filter(old__in=bills).delete()
    # One row is enough to date the whole, and the rest may be locked by a worker.
    first = bills.select_for_update(skip_locked=True, of=["self"]).values_list("pk", flat=True)[:1]
    OldBill.objects.filter(pk__in=list(first)).update(active_at=timezone.now())
    return in_chunks(account_ids)


@transaction.atomic
def remove_old_bills(*, month: date | None) -> int:
    locked = old_bills(month).select_for_update().order_by("account", "day")
    count = len(locked.values_list("pk"))
    old_bills(month).delete()
    return count
