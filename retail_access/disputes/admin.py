from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from members.desk import registry
from members.desk.probes import anywhere
from retail_access.consents.operations import check_past
from retail_access.disputes import operations
from retail_access.disputes.models import Dispute, Stage
from retail_access.permissions import HANDLE_DISPUTE, VIEW_DISPUTE
from retail_access.suppliers.admin import SupplierTask
from tariffs.common import menu
from tariffs.common.days import written
from tariffs.common.fields import DayField, ReasonField
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today

LIST = "retail_access_dispute_changelist"
menu.add("Retail access", "Disputes", icon="balance", url_name=LIST, permission=VIEW_DISPUTE, order=40)


@admin.register(Dispute)
class DisputeAdmin(PagedListAdmin):
    list_display = ["subject", "supplier", "received", "stage", "next_deadline"]
    list_filter = ["stage", "supplier"]
    list_select_related = ["supplier"]
    search_fields = ["subject"]
    ordering = ["-pk"]

    @admin.display
    def next_deadline(self, dispute: Dispute) -> str:
        return written(due[0]) if (due := dispute.next_deadline) else ""


@registry.home_tiles(
    permission=VIEW_DISPUTE, order=71, when=anywhere(Dispute, stage__in=(Stage.INFORMAL, Stage.SENIOR))
)
def dispute_tile(today: date) -> Iterator[registry.Tile]:
    running = Dispute.objects.filter(stage__in=(Stage.INFORMAL, Stage.SENIOR))
    if days := [due[0] for dispute in running if (due := dispute.next_deadline)]:
        detail, tone = f"Next deadline {written(min(days))}", "bad" if min(days) < today else "warn"
        yield registry.Tile("Supplier disputes", f"{len(days):,}", detail, reverse(f"admin:{LIST}"), tone)


@page("retail-access/disputes/<int:dispute_id>/", "supplier_dispute", permission=VIEW_DISPUTE)
def dispute_page(request: HttpRequest, dispute_id: int) -> HttpResponse:
    dispute = get_object_or_404(Dispute, pk=dispute_id)
    over = dispute.arbitration_from or dispute.resolved
    clocks = [
        ("Settle it informally", dispute.informal_due, dispute.escalated or over),
        ("Senior representatives meet", dispute.meeting_due, dispute.met or over),
        ("They agree, or either side may demand arbitration", dispute.senior_due, over),
    ]
    return render(
        request, "retail_access/dispute.html", title=str(dispute), dispute=dispute, clocks=clocks, today=today()
    )


class StatementForm(forms.Form):
    subject = forms.CharField(max_length=200)
    received = DayField(label="Received on", initial=today)
    statement = ReasonField(max_length=10_000)
    proposed_resolution = ReasonField(max_length=10_000)


@page("suppliers/<int:supplier_id>/dispute/", "enter_dispute", permission=HANDLE_DISPUTE)
class EnterDispute(SupplierTask):
    title = "Enter a dispute"
    intro = "For a statement of dispute that came by letter or email. Its clocks run from the day that it came."
    confirm_label = "Enter it"
    previews = False
    form_class = StatementForm

    def perform(self, form: StatementForm) -> Outcome:
        check_past(received := form.cleaned_data.pop("received"), today())
        dispute = operations.open_dispute(supplier=self.supplier, **form.cleaned_data, on=received)
        return Outcome("The dispute is entered.", next_url=dispute.get_absolute_url())


class DisputeTask(TaskPage):
    template = "retail_access/task.html"
    confirm_label = "Save"
    previews = False

    @cached_property
    def dispute(self) -> Dispute:
        return get_object_or_404(Dispute, pk=self.kwargs["dispute_id"])

    def back_url(self) -> str:
        return self.dispute.get_absolute_url()

    def page_context(self) -> dict[str, Any]:
        return {"subject": self.dispute, "about": [self.dispute.supplier]}


class RepresentativesForm(forms.Form):
    ours = forms.CharField(label="The cooperative's representative", max_length=200)
    theirs = forms.CharField(label="The supplier's representative", max_length=200)


@page("retail-access/disputes/<int:dispute_id>/escalate/", "escalate_dispute", permission=HANDLE_DISPUTE)
class Escalate(DisputeTask):
    title = "Appoint senior representatives"
    form_class = RepresentativesForm

    def perform(self, form: RepresentativesForm) -> Outcome:
        operations.escalate(dispute=self.dispute, **form.cleaned_data, on=today())
        return Outcome(f"They are to meet by {written(self.dispute.meeting_due)}.")


class MeetingForm(forms.Form):
    met = DayField(label="They met on", initial=today)


@page("retail-access/disputes/<int:dispute_id>/meeting/", "dispute_meeting", permission=HANDLE_DISPUTE)
class RecordMeeting(DisputeTask):
    title = "Record their meeting"
    form_class = MeetingForm

    def perform(self, form: MeetingForm) -> Outcome:
        operations.record_meeting(dispute=self.dispute, **form.cleaned_data, on=today())
        return Outcome("The meeting is recorded.")


class ArbitrationForm(forms.Form):
    agreed = forms.BooleanField(label="Both sides agree to arbitration", required=False)


@page("retail-access/disputes/<int:dispute_id>/arbitration/", "dispute_arbitration", permission=HANDLE_DISPUTE)
class Arbitrate(DisputeTask):
    title = "Send to arbitration"
    intro = "Either side may demand it once the senior representatives' time is up."
    form_class = ArbitrationForm

    def perform(self, form: ArbitrationForm) -> Outcome:
        operations.send_to_arbitration(dispute=self.dispute, **form.cleaned_data, on=today())
        return Outcome("The dispute is in arbitration.")


class ResolutionForm(forms.Form):
    resolution = ReasonField(max_length=10_000, help_text="The supplier sees this.")


@page("retail-access/disputes/<int:dispute_id>/resolve/", "resolve_dispute", permission=HANDLE_DISPUTE)
class Resolve(DisputeTask):
    title = "Record the resolution"
    form_class = ResolutionForm

    def perform(self, form: ResolutionForm) -> Outcome:
        operations.resolve(dispute=self.dispute, **form.cleaned_data, on=today())
        return Outcome("The dispute is resolved.")
