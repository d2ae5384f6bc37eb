"""A job from its acceptance on: payments, completion, actual cost and cancellation."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.construction import kinds, notices
from billing.construction.books import REFUNDABLE_POTS, Funds, lock, record
from billing.construction.estimate import Pot, least_moving_charge
from billing.construction.formulas import kept_of_cancelled_move
from billing.construction.kinds import Back
from billing.construction.models import AdvanceEntry, AdvanceStep, ConstructionJob
from billing.construction.quotes import check_frontage
from billing.construction.review import review_job
from billing.construction.terms import terms
from billing.ledger.chart import GL
from billing.notices.operations import queue, withdraw
from billing.payments.counter import drawer_for, void_other_receipt
from billing.payments.models import Drawer, Tender
from billing.service_orders.accounts import address_of, open_account
from members.accounts.models import Member
from members.accounts.search import refresh_search
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, dollars


@transaction.atomic
def accept_quote(
    *, job: ConstructionJob, tender: Tender = Tender.CHECK, reference: str = "", on: date, by: User | None
) -> None:
    """Take the whole advance. An applicant without an account gets one, to hold it."""
    drawer = drawer_for(tender=tender, reference=reference, on=on, by=by)
    lock(job)
    if not job.is_quote:
        raise Refusal(f"{job} has already been {'cancelled' if job.cancelled_on else 'accepted'}.")
    if on > job.good_through:
        raise Refusal(f"The quote was good through {written(job.good_through)}. Revise it to price it again.")
    if job.extends_id:  # So that two lots cannot both take the last of the frontage.
        job.extends = ConstructionJob.objects.select_for_update(no_key=True).get(pk=job.extends_id)
    check_frontage(job)
    if job.account is None:
        member = Member(name=job.applicant, phone=job.phone)
        job.account = open_account(member=member, mailing=job.mailing or address_of(job), on=on, by=by)
        refresh_search([job.account.pk])
    job.accepted_on = on
    job.save()
    _receive(job, job.total, tender, reference, drawer, on, by, advance=True)
    record(job, AdvanceStep.CONTRIBUTED, -job.kept, GL.CONTRIBUTIONS, on=on, by=by)
    _review(job, on)


@transaction.atomic
def take_balance(
    *, job: ConstructionJob, amount: Decimal, tender: Tender, reference: str = "", on: date, by: User | None
) -> None:
    drawer = drawer_for(tender=tender, reference=reference, on=on, by=by)
    lock(job)
    owed = Funds(job).owed
    if not 0 < amount <= owed:
        raise Refusal(f"{dollars(owed)} is owed on this job." if owed else "Nothing is owed on this job.")
    _receive(job, amount, tender, reference, drawer, on, by, advance=False)
    _review(job, on)


def _receive(
    job: ConstructionJob,
    amount: Decimal,
    tender: Tender,
    reference: str,
    drawer: Drawer | None,
    on: date,
    by: User | None,
    *,
    advance: bool,
) -> None:
    how = f"{Tender(tender).label.lower()} {reference}".strip()
    if entry := record(job, AdvanceStep.RECEIVED, amount, GL.CASH, text=f"paid by {how}", on=on, by=by):
        if drawer:
            drawer.other_receipts.create(tender=tender, posting=entry.posting)
        context = {"job": job, "amount": amount, "how": how, "advance": advance, "owed": Funds(job).owed}
        context["terms"] = terms(job)
        queue(notices.RECEIPT, account=job.contributor, key=f"{job.pk}:{entry.pk}", on=on, context=context, by=by)


@transaction.atomic
def take_back_payment(*, entry: AdvanceEntry, reason: str, on: date, by: User | None) -> None:
    """For a returned check or a mistake. A job that has gone no further is a quote again; any other owes the amount."""
    job = entry.job
    void_other_receipt(entry.posting_id)
    lock(job)
    if entry.step != AdvanceStep.RECEIVED or entry.posting.reversals.exists():
        raise Refusal("That is not a payment that still stands.")
    untouched = not (job.completed_on or job.cancelled_on or job.connections.exists() or job.later_lots.exists())
    text = f"payment taken back. {reason}"
    record(job, AdvanceStep.RETURNED, -entry.amount, GL.CASH, text=text, reverses=entry.posting_id, on=on, by=by)
    withdraw(notices.RECEIPT, [f"{job.pk}:{entry.pk}"], on=on, reason="The payment was taken back.")
    if untouched and Funds(job).owed == job.total:
        record(job, AdvanceStep.CONTRIBUTED, job.kept, GL.CONTRIBUTIONS, text="contribution undone", on=on, by=by)
        job.accepted_on = None
        job.save()
    else:
        _ask_for_balance(job, f"Your payment of {dollars(entry.amount)} did not stand: {reason}", on, by)
    _review(job, on)


@transaction.atomic
def complete_job(*, job: ConstructionJob, day: date, on: date) -> None:
    lock(job)
    if not (job.accepted_on and job.is_under_way) or job.completed_on:
        raise Refusal(f"{job} is not waiting to be built. It is marked “{job.status}”.")
    if not job.accepted_on <= day <= on:
        raise Refusal(f"Give a date from {written(job.accepted_on)}, when the advance was paid, to today.")
    job.completed_on = day
    job.save()
    _review(job, on)


@transaction.atomic
def settle_job(
    *,
    job: ConstructionJob,
    cost: Decimal,
    damage: Decimal = ZERO,
    unescorted: bool = False,
    on: date,
    by: User | None,
) -> None:
    """True up to the actual cost. A subdivision's developer gains from a saving, but is not billed for an overrun."""
    lock(job)
    if not job.awaits_actual_cost:
        raise Refusal(f"{job} is not waiting for its actual cost.")
    if job.type is kinds.MOVING:
        cost = (job.refundable if unescorted else max(cost, least_moving_charge(job.facts, job.rules))) + damage
    job.settled_on, job.actual_cost = on, cost
    job.save()
    if Back.ACTUAL_COST in job.type.back:
        record(job, AdvanceStep.SPENT, -cost, GL.CONTRIBUTIONS, pot=Pot.REFUNDABLE, on=on, by=by)
        _ask_for_balance(job, f"The charge came to {dollars(cost)}, and you advanced {dollars(job.refundable)}", on, by)
    _review(job, on)


@transaction.atomic
def cancel_job(*, job: ConstructionJob, reason: str, spent: Decimal = ZERO, on: date, by: User | None) -> None:
    """The refundable part, less what has been `spent`, is proposed as a refund. A move keeps its fixed share."""
    lock(job)
    if job.cancelled_on or job.completed_on:
        raise Refusal(f"{job} cannot be cancelled. It is marked “{job.status}”.")
    if job.connections.exists() or job.later_lots.exclude(accepted_on=None).filter(cancelled_on=None).exists():
        raise Refusal("Services or later lots depend on this job, so it cannot be cancelled.")
    funds = Funds(job)
    if job.type is kinds.MOVING:
        spent = kept_of_cancelled_move(funds.refundable, job.rules)
    if spent > funds.refundable:
        raise Refusal(f"Only {dollars(funds.refundable)} is held to set costs against.")
    job.cancelled_on, job.cancelled_because, job.actual_cost = on, reason, spent if job.accepted_on else None
    job.save()
    for pot in REFUNDABLE_POTS:
        part = min(spent, funds.left(pot))
        record(job, AdvanceStep.SPENT, -part, GL.CONTRIBUTIONS, text="kept on cancellation", pot=pot, on=on, by=by)
        spent -= part
    _review(job, on)


def _ask_for_balance(job: ConstructionJob, why: str, on: date, by: User | None) -> None:
    funds = Funds(job)
    if funds.owed:
        key, context = f"{job.pk}:{funds.entries[-1].pk}", {"job": job, "why": why.rstrip("."), "owed": funds.owed}
        queue(notices.BALANCE_DUE, account=job.contributor, key=key, on=on, context=context, by=by)


def _review(job: ConstructionJob, on: date) -> None:
    """A later lot's payment bears on the first applicant's refunds, which the night looks at."""
    review_job(job, on)
    if job.extends_id:
        ConstructionJob.objects.filter(pk=job.extends_id).update(review_on=on)
