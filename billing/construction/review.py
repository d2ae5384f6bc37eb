"""Proposing refunds within the cap, and ending an advance whose time has run out."""

from datetime import date, timedelta

from django.db import transaction

from billing.construction import notices
from billing.construction.books import REFUNDABLE_POTS, Funds, lock, record
from billing.construction.earnings import Earnings, earnings
from billing.construction.estimate import Pot
from billing.construction.models import AdvanceStep, ConstructionJob, Decision
from billing.construction.queries import refunds_to_decide, unused_extensions
from billing.ledger.chart import GL
from billing.notices.operations import queue
from tariffs.common.errors import Refusal
from tariffs.common.money import dollars


def review_advances(on: date) -> str:
    """The nightly step. Each job knows the next day on which it can earn anything, so most nights look at a few."""
    due, refused = list(ConstructionJob.objects.filter(review_on__lte=on).order_by("pk")), []
    for job in due:
        try:
            with transaction.atomic():
                lock(job)
                review_job(job, on)
        except Refusal as refusal:
            refused.append(f"{job}: {refusal}")
    report = (
        f"Construction jobs reviewed: {len(due):,}. Refunds to decide: {refunds_to_decide().count():,}. "
        f"Unused extensions that may be billed: {unused_extensions(on).count():,}."
    )
    return " ".join([report, *refused])


def review_job(job: ConstructionJob, on: date) -> None:
    """The caller holds the job's lock. Nothing is proposed or expires while the job owes money."""
    funds = Funds(job)
    found = Earnings(job, on) if funds.owed else earnings(job, on)
    undecided = _propose(found, funds)
    days = []
    for pot in REFUNDABLE_POTS:
        if funds.owed or not funds.left(pot) or job.cancelled_on:
            continue
        awaited = found.awaited if pot == Pot.REFUNDABLE else []
        end = job.refunds_end(pot)
        days += awaited
        if end and end > on:
            days.append(end)
        elif end and job.completed_on and not (awaited or pot in undecided or job.awaits_actual_cost):
            _expire(job, pot, funds, end, on)
    job.review_on = max(min(days), on + timedelta(1)) if days else None
    ConstructionJob.objects.filter(pk=job.pk).exclude(review_on=job.review_on).update(review_on=job.review_on)


def _propose(found: Earnings, funds: Funds) -> set[Pot]:
    """Bring the undecided refunds into line with what is earned, oldest first. Returns the pots that have any."""
    job, undecided = found.job, set()
    decided = set(job.refunds.exclude(decided_on=None).values_list("key", flat=True))
    room = {pot: funds.left(pot) for pot in REFUNDABLE_POTS}
    job.refunds.filter(decided_on=None).exclude(key__in=[each.key for each in found.earned]).delete()
    for day, key, title, (earned, working, source), pot in found.earned:
        if key in decided:
            continue
        amount = min(earned, room[pot])
        room[pot] -= amount
        if amount < earned:
            working += f" Limited to the {dollars(amount)} that is left of the advance."
        if amount:
            undecided.add(pot)
        values = {"pot": pot, "earned_on": day, "title": title, "working": working, "source": source, "amount": amount}
        job.refunds.update_or_create(
            key=key, defaults={**values, "decision": Decision.PROPOSED if amount else Decision.NOTHING}
        )
    return undecided


def _expire(job: ConstructionJob, pot: Pot, funds: Funds, end: date, on: date) -> None:
    left = funds.left(pot)
    record(job, AdvanceStep.EXPIRED, -left, GL.CONTRIBUTIONS, pot=pot, on=on, by=None)
    context = {"job": job, "left": left, "last_day": end - timedelta(1), "frontage": pot == Pot.FRONTAGE}
    queue(notices.EXPIRY, account=job.contributor, key=f"{job.pk}:{pot}", on=on, context=context)
