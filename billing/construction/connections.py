"""The services on a job's facilities, and billing an extension that nobody has used."""

from contextlib import suppress
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q

from billing.construction import kinds, notices
from billing.construction.books import lock
from billing.construction.estimate import Pot
from billing.construction.kinds import Back, codes
from billing.construction.models import ConstructionJob, Decision, JobConnection
from billing.construction.review import review_job
from billing.notices.operations import queue
from billing.service_orders.models import ServiceOrder
from billing.service_orders.start import Application, request_start
from members.services.models import Service
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal, RuleViolation


@transaction.atomic
def attach_service(*, job: ConstructionJob, service: Service, later: bool, on: date, by: User | None) -> JobConnection:
    """A `later` service earns the contributor a refund. Any other is the contributor's own, whose revenue counts."""
    lock(job)
    if not job.is_under_way:
        raise Refusal(f"{job} has no facilities to connect to. It is marked “{job.status}”.")
    if job.connections.filter(service=service).exists():
        raise Refusal(f"The service at {service} is on this job already.")
    (_check_later if later else _check_own)(job, service)
    connection = job.connections.create(service=service, later=later, date=on, by=by)
    review_job(job, on)
    return connection


def attach_to_own_job(service: Service, on: date, by: User | None) -> None:
    """A service that was started in the usual way goes on its member's job at that address, if one waits for it."""
    site = {"address__iexact": service.premises.address, "zip": service.premises.zip}
    jobs = ConstructionJob.objects.filter(account__member__accounts=service.account_id, cancelled_on=None, **site)
    for job in jobs.exclude(accepted_on=None).exclude(connections__later=False).order_by("pk"):
        if service.temporary == (job.type is kinds.TEMPORARY):
            with suppress(Refusal):  # A job that cannot take it must not hold up the start.
                attach_service(job=job, service=service, later=False, on=on, by=by)


def _check_own(job: ConstructionJob, service: Service) -> None:
    if not job.type.serves:
        raise Refusal("This kind of job is not built for a service of the applicant's own.")
    if service.account.member_id != job.contributor.member_id:
        raise Refusal(f"That service is not {job.contributor.member.name}'s, who paid the advance.")
    others = service.job_connections.filter(later=False, job__kind__in=codes(Back.REVENUE))
    if job.type.back & Back.REVENUE and (other := others.exclude(job__review_on=None).first()):
        raise Refusal(f"That service's revenue already counts for job {other.job_id}.")
    built_for_it = job.refundable and service.start >= job.quoted_on
    if built_for_it and (other := service.job_connections.filter(later=True).first()):
        raise Refusal(f"That service is marked as connected directly to job {other.job_id}, not by its own extension.")


def _check_later(job: ConstructionJob, service: Service) -> None:
    if not job.type.takes_later_services:
        raise Refusal("Later services earn no refund on this kind of job.")
    if why := _why_no_refund(job, service):
        key = "per_subdivision_home" if Back.HOMES in job.type.back else "per_service"
        raise RuleViolation(why, source=job.rules.source(f"advances.{key}"))


def _why_no_refund(job: ConstructionJob, service: Service) -> str:
    end, there = job.refunds_end(Pot.REFUNDABLE), JobConnection.objects.filter(service__premises=service.premises_id)
    metered = Service.objects.filter(premises=service.premises_id, temporary=False, installations__isnull=False)
    if not metered.filter(pk=service.pk).exists():
        return "Only a permanent, metered service earns a refund."
    if Back.HOMES in job.type.back and not service.residential:
        return "In a subdivision, only a home earns a refund."
    if service.converted or service.start < (job.accepted_on or date.max):
        return "That service was connected before the advance was paid."
    if end and service.start >= end:
        return f"That service started on {written(service.start)}, and refunds had ended on {written(end)}."
    if metered.filter(start__lt=service.start).exists():
        return "That premises was served before. A new occupant or a further meter is not a new connection."
    if counted := (there.filter(later=True) | there.filter(job=job)).first():
        return f"That premises is already counted on job {counted.job_id}."
    if own := there.filter(job__refundable__gt=0, service__temporary=False).first():
        return f"That premises has an extension of its own, job {own.job_id}, so it is not connected directly."
    return ""


@transaction.atomic
def detach_service(*, connection: JobConnection, on: date) -> None:
    job = connection.job
    lock(job)
    rests_on_it = Q(key=f"service:{connection.service_id}") if connection.later else Q(key__startswith="year:")
    if job.refunds.filter(rests_on_it, decision__in=(Decision.CREDITED, Decision.CHECK)).exists():
        raise Refusal("A refund has been paid on this service, so it stays on the job.")
    connection.delete()
    review_job(job, on)


def billable_from(job: ConstructionJob) -> date | None:
    """When billing may start if the applicant takes no service. None unless it was finished by the date wanted."""
    if not (job.type.serves and job.completed_on) or job.completed_on > (job.wanted_by or date.max):
        return None
    return add_months(job.completed_on, job.rules.construction.unused_months)


@transaction.atomic
def start_service(
    *, job: ConstructionJob, application: Application, unused: bool, waiver: str = "", on: date, by: User | None
) -> ServiceOrder:
    """Start the service that the job was built for. With `unused`, the applicant has not asked for it."""
    lock(job)
    if not job.is_under_way:
        raise Refusal(f"Service cannot start on {str(job).lower()}. It is marked “{job.status}”.")
    if unused:
        _check_unused(job, application.day, on)
    order = request_start(account=job.contributor, application=application, waiver=waiver, on=on, by=by)
    connection = attach_service(job=job, service=order.services[0], later=False, on=on, by=by)
    if unused:
        connection.unused = True
        connection.save(update_fields=["unused"])
        context = {"job": job, "day": application.day, "schedule": application.schedule.code}
        context |= {"months": job.rules.construction.unused_months}
        queue(notices.UNUSED, account=job.contributor, key=f"{job.pk}:{order.pk}", on=on, context=context, by=by)
    return order


def _check_unused(job: ConstructionJob, day: date, on: date) -> None:
    first, source = billable_from(job), job.rules.source("construction.unused_months")
    if job.connections.filter(later=False).exists():
        raise Refusal("The applicant has taken service on this extension.")
    there = {"premises__address__iexact": job.address, "premises__zip": job.zip}
    if job.contributor.services.filter(start__gte=job.quoted_on, temporary=False, end=None, **there).exists():
        raise Refusal("The applicant has a new service at this address. Attach it to the job.")
    if first is None:
        raise RuleViolation("Billing may start only on an extension completed by the date wanted.", source=source)
    if min(day, on) < first:
        raise RuleViolation(f"Billing may not start until {written(first)}.", source=source)
