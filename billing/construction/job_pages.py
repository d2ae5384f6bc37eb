"""A job's page, and its tasks from acceptance to true-up."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from billing.construction import forms as job_forms
from billing.construction import kinds, operations
from billing.construction.access import TAKE, VIEW, WORK
from billing.construction.books import Funds
from billing.construction.connections import billable_from
from billing.construction.estimate import Pot
from billing.construction.job_task import JobTask, job_task, offered_tasks
from billing.construction.models import AdvanceEntry, ConstructionJob
from billing.construction.terms import terms
from billing.notices.models import Notice
from billing.payments.access import CORRECT
from billing.payments.forms import ReasonForm
from billing.service_orders.effects import charged
from tariffs.common.days import written
from tariffs.common.money import ZERO, dollars
from tariffs.common.pages import page, render, staff
from tariffs.common.task_page import Outcome
from tariffs.queries import today

_APART = "It goes into your drawer, if you have one open, but not on the member's electric balance."


def _dates(job: ConstructionJob) -> Iterator[tuple[str, str]]:
    ends = {
        "Refunds earned through": job.refunds_end(Pot.REFUNDABLE) if job.refundable else None,
        "Frontage refunds through": job.refunds_end(Pot.FRONTAGE) if job.frontage else None,
    }
    days = {
        "Quoted": job.quoted_on,
        "Good through": job.good_through if job.is_quote else None,
        "Wanted by": job.wanted_by,
        "Accepted": job.accepted_on,
        "Completed": job.completed_on,
        "Trued up": job.settled_on,
        "Cancelled": job.cancelled_on,
        **{label: end - timedelta(1) for label, end in ends.items() if end and not job.cancelled_on},
    }
    return ((label, written(day)) for label, day in days.items() if day)


@page("construction/<int:job_id>/", "construction_job", permission=VIEW)
def job_page(request: HttpRequest, job_id: int) -> HttpResponse:
    job = get_object_or_404(ConstructionJob.objects.select_related("account__member"), pk=job_id)
    connections = list(job.connections.select_related("service__premises", "service__account__member"))
    entries = list(job.entries.select_related("posting__by"))
    letters = Notice.objects.filter(account=job.account_id or 0, kind__startswith="construction_")
    return render(
        request,
        "billing/construction/job.html",
        title=f"Construction job {job.pk}",
        job=job,
        funds=Funds(job),
        lines=job.lines.all(),
        terms=terms(job),
        dates=list(_dates(job)),
        tasks=offered_tasks(staff(request), job),
        connections=connections,
        later_lots=job.later_lots.order_by("pk"),
        refunds=job.refunds.select_related("by"),
        entries=entries,
        undone={entry.posting.reverses_id for entry in entries},
        letters=letters.filter(key__startswith=f"{job.pk}:").order_by("pk"),
        billable_from=None if job.settled_on or any(not each.later for each in connections) else billable_from(job),
        lapsed=job.is_quote and job.good_through < today(),
    )


@job_task("accept/", "accept_quote", permission=TAKE)
class AcceptQuote(JobTask):
    title = "Accept and take the advance"
    confirm_label = "Take the advance"
    form_class = job_forms.PaymentForm

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        return job.is_quote

    def page_context(self) -> dict[str, Any]:
        self.intro = f"Take the whole {dollars(self.job.total)}. {_APART}"
        return super().page_context()

    def perform(self, form: job_forms.PaymentForm) -> Outcome:
        job, joins = self.job, not self.job.account_id
        operations.accept_quote(job=job, on=today(), by=self.user, **form.cleaned_data)
        opened = [("New account", job.applicant), *charged(job.contributor.special_charges.all())] if joins else []
        message = f"{job} is accepted, with {dollars(job.total)} received."
        return self.done(message, *opened, ("Take now", dollars(job.total)), ("Not refundable", dollars(job.kept)))


@job_task("pay/", "take_job_balance", permission=TAKE)
class TakeBalance(JobTask):
    title = confirm_label = "Take what is owed"
    intro = _APART
    form_class = job_forms.BalanceForm

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        return bool(Funds(job).owed)

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"amount": Funds(self.job).owed or None}}

    def perform(self, form: job_forms.BalanceForm) -> Outcome:
        operations.take_balance(job=self.job, on=today(), by=self.user, **form.cleaned_data)
        amount = dollars(form.cleaned_data["amount"])
        return self.done(f"{amount} received.", ("Take now", amount))


@page("construction/payments/<int:advance_entry_id>/take-back/", "take_back_advance", permission=CORRECT)
class TakeBack(JobTask):
    title = confirm_label = "Take back a payment"
    form_class = ReasonForm

    @cached_property
    def entry(self) -> AdvanceEntry:
        return get_object_or_404(AdvanceEntry, pk=self.kwargs["advance_entry_id"])

    @cached_property
    def job(self) -> ConstructionJob:
        return self.entry.job

    def page_context(self) -> dict[str, Any]:
        payment = f"{dollars(self.entry.amount)} of {written(self.entry.posting.date)}"
        self.intro = f"Take back the {payment} if it was returned or was a mistake. The member may be told the reason."
        return super().page_context()

    def perform(self, form: ReasonForm) -> Outcome:
        operations.take_back_payment(entry=self.entry, on=today(), by=self.user, **form.cleaned_data)
        effects = ("Taken back", dollars(self.entry.amount)), ("The job is marked", self.job.status)
        return self.done("The payment is taken back.", *effects)


@job_task("complete/", "complete_job", permission=WORK)
class CompleteJob(JobTask):
    title = confirm_label = "Mark complete"
    form_class = job_forms.CompleteForm

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        return job.is_under_way and not job.completed_on

    def perform(self, form: job_forms.CompleteForm) -> Outcome:
        operations.complete_job(job=self.job, on=today(), **form.cleaned_data)
        first = billable_from(self.job)
        unused = [("If unused, billing may start", written(first))] if first else []
        return self.done(f"{self.job} is complete.", *_dates(self.job), *unused)


@job_task("true-up/", "settle_job", permission=WORK)
class SettleJob(JobTask):
    title = confirm_label = "Enter the actual cost"

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        return job.awaits_actual_cost

    @property
    def form_class(self) -> type[forms.Form]:  # type: ignore[override]
        return job_forms.SettleMoveForm if self.job.type is kinds.MOVING else job_forms.SettleForm

    def perform(self, form: job_forms.SettleForm) -> Outcome:
        operations.settle_job(job=self.job, on=today(), by=self.user, **form.cleaned_data)
        return self.done("The actual cost is entered.", ("Cost counted", dollars(self.job.actual_cost or ZERO)))


@job_task("cancel/", "cancel_job", permission=WORK)
class CancelJob(JobTask):
    title = confirm_label = "Cancel the job"

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        return not (job.completed_on or job.cancelled_on)

    @property
    def form_class(self) -> type[forms.Form]:  # type: ignore[override]
        asks_cost = self.job.accepted_on and self.job.type is not kinds.MOVING
        return job_forms.CancelAcceptedForm if asks_cost else job_forms.CancelForm

    def perform(self, form: job_forms.CancelForm) -> Outcome:
        job = self.job
        operations.cancel_job(job=job, on=today(), by=self.user, **form.cleaned_data)
        kept = job.kept + (job.actual_cost or ZERO) if job.accepted_on else ZERO
        return self.done(f"{job} is cancelled.", ("The cooperative keeps", dollars(kept)))
