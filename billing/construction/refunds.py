"""Deciding a proposed refund."""

from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from billing.construction import notices
from billing.construction.books import Funds, lock, record
from billing.construction.kinds import Back
from billing.construction.models import AdvanceRefund, AdvanceStep, Decision
from billing.construction.review import review_job
from billing.ledger.chart import GL
from billing.notices.operations import queue
from billing.payments.balances import recover_from_credit
from billing.payments.events import Movement, announce
from billing.payments.queries import written_off
from tariffs.common.errors import Refusal
from tariffs.common.money import dollars


def _bring_up_to_date(refund: AdvanceRefund, on: date) -> AdvanceRefund:
    """A bill may have been cancelled, or a payment returned, since the refund was proposed."""
    job = refund.job
    lock(job)
    review_job(job, on)
    now = job.refunds.filter(pk=refund.pk).first()
    if now is None:
        raise Refusal("This refund is no longer earned: a bill, payment or connection behind it has been undone.")
    if now.decision != Decision.PROPOSED:
        raise Refusal(f"This refund is not waiting for a decision. It is marked “{now.get_decision_display()}”.")
    return now


@transaction.atomic
def approve_refund(*, refund: AdvanceRefund, by_check: bool, on: date, by: User | None) -> AdvanceRefund:
    """To the account that paid the advance: as a credit, or through accounts payable."""
    refund = _bring_up_to_date(refund, on)
    job, account = refund.job, refund.job.contributor
    if by_check and (lost := written_off([account.pk])[account.pk]) > 0:
        raise Refusal(f"{dollars(lost)} was written off on this account. Give a credit, which goes to that first.")
    against, text = (GL.PAYABLE, "refund by check") if by_check else (GL.RECEIVABLE, "refund")
    record(job, AdvanceStep.REFUNDED, -refund.amount, against, text=text, pot=refund.pot, on=on, by=by)
    refund.decision, refund.decided_on, refund.by = Decision.CHECK if by_check else Decision.CREDITED, on, by
    refund.save()
    if not by_check:
        announce([Movement(account.pk, on, -refund.amount, "transfer")], on)
        recover_from_credit(account_id=account.pk, on=on, by=by)
    context = {"job": job, "refund": refund, "by_check": by_check, "left": Funds(job).refundable}
    queue(notices.REFUND, account=account, key=f"{job.pk}:{refund.pk}", on=on, context=context, by=by)
    review_job(job, on)
    return refund


@transaction.atomic
def decline_refund(*, refund: AdvanceRefund, reason: str, on: date, by: User | None) -> AdvanceRefund:
    """The amount stays in the advance, for other refunds to draw on."""
    refund = _bring_up_to_date(refund, on)
    job = refund.job
    if not reason.strip():
        raise Refusal("Say why the refund is declined.")
    if job.cancelled_on or Back.ACTUAL_COST in job.type.back:
        raise Refusal("What is left after a true-up or a cancellation is the contributor's, so it cannot be declined.")
    refund.decision, refund.decided_on, refund.by, refund.declined_because = Decision.DECLINED, on, by, reason.strip()
    refund.save()
    review_job(job, on)
    return refund


@transaction.atomic
def reopen_refund(*, refund: AdvanceRefund, on: date) -> None:
    """Put a declined refund back in the queue, for as much as is still held."""
    job = refund.job
    lock(job)
    declined = job.refunds.filter(pk=refund.pk, decision=Decision.DECLINED)
    if not declined.update(decision=Decision.PROPOSED, decided_on=None, declined_because="", by=None):
        raise Refusal("Only a declined refund can be reopened.")
    review_job(job, on)
