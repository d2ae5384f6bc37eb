"""What should be finished before a month closes."""

from collections.abc import Iterator
from typing import NamedTuple

from billing.closing.periods import Period
from billing.payments.models import Drawer
from billing.payments.queries import in_suspense
from billing.runs.models import BillingRun, HeldAccount
from members.imports.models import ImportBatch, State


class Item(NamedTuple):
    what: str
    number: int
    url_name: str

    def __str__(self) -> str:
        return f"{self.what}: {self.number:,}."


def checklist(period: Period) -> Iterator[Item]:
    """An item that is done has a number of zero."""
    end = period.closing.day
    runs = BillingRun.objects.filter(dry=False, finished_at=None, date__lt=end)
    batches = ImportBatch.objects.filter(state__in=(State.CHECKING, State.PREVIEWED, State.RUNNING))
    for what, rows, url_name in (
        ("Billing runs not finished", runs, "billing_billingrun_changelist"),
        ("Accounts held from billing", HeldAccount.objects.filter(since__lt=end), "billing_heldaccount_changelist"),
        ("Cash drawers not closed", Drawer.objects.filter(closed_on=None, date__lt=end), "billing_drawer_changelist"),
        ("Files neither imported nor discarded", batches, "imports"),
        ("Payments in suspense", in_suspense().filter(date__lt=end), "suspense"),
    ):
        yield Item(what, rows.count(), f"admin:{url_name}")
