"""Writing a quote, and changing it until it is accepted."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta

from django.contrib.auth.models import User
from django.db import transaction

from billing.construction import kinds
from billing.construction.books import lock
from billing.construction.estimate import Pot
from billing.construction.facts import Facts
from billing.construction.kinds import JobKind
from billing.construction.models import ConstructionJob, QuoteLine
from members.accounts.models import Account
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, figure


@dataclass(frozen=True, kw_only=True)
class Request:
    """`applicant`, `phone` and `mailing` are for someone who has no account yet."""

    site: Mapping[str, str]
    facts: Facts
    applicant: str = ""
    phone: str = ""
    mailing: Mapping[str, str] = field(default_factory=dict)
    extends: ConstructionJob | None = None
    wanted_by: date | None = None
    work_order: str = ""
    note: str = ""


@transaction.atomic
def quote_job(
    *, kind: JobKind, account: Account | None, request: Request, on: date, by: User | None
) -> ConstructionJob:
    job = ConstructionJob(kind=kind.code, account=account)
    _price(job, request, on, by)
    return job


@transaction.atomic
def revise_quote(*, job: ConstructionJob, request: Request, on: date, by: User | None) -> ConstructionJob:
    """Price it again by today's rules, which also renews it."""
    lock(job)
    if not job.is_quote:
        raise Refusal(f"{job} is no longer a quote, so it cannot be revised. Cancel it and write another.")
    job.lines.all().delete()
    _price(job, request, on, by)
    return job


def _price(job: ConstructionJob, request: Request, on: date, by: User | None) -> None:
    job.applicant = job.account.member.name if job.account else request.applicant.strip()
    job.quoted_on, job.by, job.measured = on, by, request.facts.stored()
    job.phone, job.mailing, job.extends = request.phone, dict(request.mailing), request.extends
    job.wanted_by, job.work_order, job.note = request.wanted_by, request.work_order, request.note
    for name, value in request.site.items():
        setattr(job, name, value)
    if not job.applicant:
        raise Refusal("A quote needs the applicant's name.")
    if job.wanted_by and job.wanted_by < on:
        raise Refusal("The date by which the work is wanted has passed.")
    check_frontage(job)
    estimate = job.type.estimate(request.facts, job.rules)
    if not estimate.lines:
        raise Refusal("There is nothing to quote. Enter the job's measurements or costs.")
    job.kept, job.refundable, job.frontage = map(estimate.total, (Pot.KEPT, Pot.REFUNDABLE, Pot.FRONTAGE))
    job.good_through = on + timedelta(job.rules.construction.quote_days)
    job.save()
    QuoteLine.objects.bulk_create(QuoteLine(job=job, **line._asdict()) for line in estimate.lines)


def check_frontage(job: ConstructionJob) -> None:
    """A later lot must be among those that the first applicant paid for."""
    if job.type is not kinds.LATER_LOT:
        return
    first = job.extends
    if first is None or first.type is not kinds.PLATTED or not first.is_under_way:
        raise Refusal("Choose the accepted underground extension that serves this lot.")
    paid = first.later_lots.exclude(accepted_on=None).filter(cancelled_on=None)
    left = first.facts.front_feet - sum((lot.facts.front_feet for lot in paid), first.facts.own_front_feet + ZERO)
    if job.facts.front_feet > left:
        raise Refusal(f"Only {figure(left)} front feet of {str(first).lower()} have no applicant yet.")
