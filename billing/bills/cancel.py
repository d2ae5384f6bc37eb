from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from billing.bills import drafts as hooks
from billing.bills.models import Bill, Cancellation, MeterUse
from billing.ledger.operations import reverse
from members.accounts.locks import lock_account
from members.estimates.readings import forget_estimate
from members.metering.models import UsagePeriod
from tariffs.common.errors import Refusal


@transaction.atomic
def cancel_from(*, bill: Bill, on: date, reason: str, by: User | None) -> list[Bill]:
    """Cancel a bill and the account's later ones, which were built on it. Their periods become unbilled again."""
    lock_account(bill.account_id)
    bills = list(Bill.objects.standing().filter(account=bill.account_id, pk__gte=bill.pk).order_by("-pk"))
    if bill not in bills:
        raise Refusal(f"{bill} has already been cancelled.")
    for each in bills:
        _cancel(each, on, reason, by)
    return bills[::-1]


def _cancel(bill: Bill, on: date, reason: str, by: User | None) -> None:
    Cancellation.objects.create(bill=bill, date=on, reason=reason, by=by)
    for service_id, start in bill.sections.values_list("service", "usage_start"):
        if start:
            UsagePeriod.objects.filter(service=service_id, start=start).delete()
    for use in MeterUse.objects.filter(section__bill=bill, estimated=True, received=False):
        forget_estimate(use.meter, use.end)
    bill.sections.update(cancelled=True)
    for posting in bill.postings.filter(account=bill.account_id, reverses=None, reversals=None).order_by("pk"):
        reverse(posting=posting, on=on, description=f"{posting.description} cancelled", by=by)
    for hook in hooks.after_cancel:
        hook(bill, on, by)
