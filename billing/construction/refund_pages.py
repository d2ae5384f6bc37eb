"""The queue of proposed refunds."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from billing.construction import refunds
from billing.construction.access import DECIDE, VIEW
from billing.construction.forms import ApproveForm
from billing.construction.job_task import JobTask
from billing.construction.models import AdvanceRefund, ConstructionJob
from billing.construction.queries import refunds_to_decide
from billing.payments.forms import ReasonForm
from billing.payments.previews import ledger_effects
from tariffs.common.money import ZERO, dollars
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome
from tariffs.queries import today


@page("construction/refunds/", "construction_refunds", permission=VIEW)
def refund_queue(request: HttpRequest) -> HttpResponse:
    waiting = refunds_to_decide()
    return render(
        request,
        "billing/construction/refunds.html",
        title="Construction refunds",
        rows=Paginator(waiting.select_related("job__account__member"), 50).get_page(request.GET.get("page")),
        total=waiting.aggregate(total=Sum("amount", default=ZERO))["total"],
    )


class RefundTask(JobTask):
    @cached_property
    def refund(self) -> AdvanceRefund:
        return get_object_or_404(AdvanceRefund, pk=self.kwargs["advance_refund_id"])

    @cached_property
    def job(self) -> ConstructionJob:
        return self.refund.job

    def page_context(self) -> dict[str, Any]:
        return {**super().page_context(), "refund": self.refund}

    def back_url(self) -> str:
        return reverse("admin:construction_refunds")


@page("construction/refunds/<int:advance_refund_id>/approve/", "approve_advance_refund", permission=DECIDE)
class Approve(RefundTask):
    title = confirm_label = "Approve the refund"
    form_class = ApproveForm

    def form_arguments(self) -> dict[str, Any]:
        served = self.job.contributor.services.filter(end=None).exists()
        return {"initial": {"how": "credit" if served else "check"}}

    def perform(self, form: ApproveForm) -> Outcome:
        account, by_check = self.job.contributor, form.cleaned_data["how"] == "check"
        with ledger_effects(account) as effects:
            refund = refunds.approve_refund(refund=self.refund, by_check=by_check, on=today(), by=self.user)
        amount = dollars(refund.amount)
        how = [("Check to", f"{account.member.name}, {account.full_address}")] if by_check else effects
        return self.done(f"{amount} is refunded to {account.member.name}.", ("Refund, with a letter", amount), *how)


@page("construction/refunds/<int:advance_refund_id>/decline/", "decline_advance_refund", permission=DECIDE)
class Decline(RefundTask):
    title = confirm_label = "Decline the refund"
    form_class = ReasonForm

    def perform(self, form: ReasonForm) -> Outcome:
        refund = refunds.decline_refund(refund=self.refund, on=today(), by=self.user, **form.cleaned_data)
        return self.done("The refund is declined.", ("Declined", dollars(refund.amount)))


@page("construction/refunds/<int:advance_refund_id>/reopen/", "reopen_advance_refund", permission=DECIDE)
class Reopen(RefundTask):
    title = confirm_label = "Reopen the refund"

    def perform(self, form: Any) -> Outcome:
        refunds.reopen_refund(refund=self.refund, on=today())
        return self.done("The refund is reopened.")
