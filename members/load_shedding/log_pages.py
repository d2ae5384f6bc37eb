"""A shortage's record for the Commission, and putting the log right afterwards."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from members.load_control.clock import MomentField, MomentsForm, day_and_time, now
from members.load_control.spans import MINUTE
from members.load_shedding.access import SWITCH, VIEW
from members.load_shedding.models import Circuit, Nature, Outage, Shortage
from members.load_shedding.operations import correct_outage, log_past_outage, update_shortage
from members.load_shedding.queries import judged
from tariffs.common.fields import ReasonField
from tariffs.common.pages import page, render
from tariffs.common.spreadsheet import csv_download
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book


@page("load-shedding/<int:shortage_id>/", "shortage", permission=VIEW)
def shortage_page(request: HttpRequest, shortage_id: int) -> HttpResponse:
    shortage, book, at = get_object_or_404(Shortage, pk=shortage_id), current_book(), now()
    rows = judged(shortage.outages.order_by("start", "circuit__number"), at, book)
    if "csv" not in request.GET:
        template = "members/load_shedding/shortage.html"
        return render(request, template, title=str(shortage), shortage=shortage, rows=rows, zone=book.zone)

    def local(moment: datetime | None) -> str:
        return moment.astimezone(book.zone).isoformat(timespec="minutes") if moment else ""

    return csv_download(
        f"load-shedding-{local(shortage.start)[:10]}",
        ("nature", "circuit", "substation", "off", "on", "minutes", "kw", "essential", "over"),
        (
            (str(shortage), each.circuit.number, each.circuit.substation, local(each.start), local(each.end),
             each.span(at).length // MINUTE, each.load_kw, each.essential, over)
            for each, _, _, over in rows
            if not each.struck_because
        ),
    )  # fmt: skip


class ShortageForm(MomentsForm):
    nature = forms.ChoiceField(choices=Nature.choices)
    advised = MomentField(label="Commission advised at", required=False)
    limits_lifted = MomentField(
        label="Told of longer outages at",
        required=False,
        help_text="Once the Commission is told, the hour limits lapse.",
    )
    end = MomentField(label="Shortage over at", required=False)
    note = ReasonField(required=False, max_length=2000, help_text="The cause, and the other steps that were taken.")


@page("load-shedding/<int:shortage_id>/update/", "update_shortage", permission=SWITCH)
class UpdateShortage(TaskPage):
    title = "Update the shortage"
    confirm_label = "Save"
    previews = False
    form_class = ShortageForm

    @cached_property
    def shortage(self) -> Shortage:
        return get_object_or_404(Shortage, pk=self.kwargs["shortage_id"])

    def back_url(self) -> str:
        return self.shortage.get_absolute_url()

    def form_arguments(self) -> dict[str, Any]:
        self.intro = f"It began on {day_and_time(self.shortage.start, current_book().zone)}."
        initial = {name: getattr(self.shortage, name) for name in ShortageForm.base_fields}
        if (asked := self.request.GET.get("now")) in ("end", "advised"):
            initial[asked] = initial[asked] or now()
        return {"initial": initial}

    def perform(self, form: ShortageForm) -> Outcome:
        update_shortage(shortage=self.shortage, **form.cleaned_data, now=now())
        return Outcome("The shortage is updated.")


class TimesForm(MomentsForm):
    start = MomentField(label="Off at")
    end = MomentField(label="Back on at", required=False, help_text="Blank while it is still off.")


class ShortageField(forms.ModelChoiceField):
    @cached_property
    def zone(self) -> ZoneInfo:
        return current_book().zone

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj}, from {day_and_time(obj.start, self.zone)}"


class PastOutageForm(TimesForm):
    field_order = ["circuit"]
    circuit = forms.ModelChoiceField(Circuit.objects.all(), empty_label="Choose a circuit")
    shortage = ShortageField(Shortage.objects.order_by("-start"), required=False, empty_label="A new one")
    nature = forms.ChoiceField(label="Nature, if it is a new one", choices=Nature.choices, initial=Nature.SUDDEN)


class CorrectionForm(TimesForm):
    struck_because = ReasonField(
        label="Reason for striking it", required=False, help_text="Only if the outage never happened."
    )


def _outcome(outage: Outage, message: str) -> Outcome:
    [row] = judged(Outage.objects.filter(pk=outage.pk), now(), current_book())
    length = "Struck" if outage.struck_because else row.length if outage.end else "Still off"
    # A running outage's excess grows by the minute, which would keep the review from being confirmed.
    warnings = [f"It is flagged as over the limit. {row.over if outage.end else ''}"] if row.over else []
    return Outcome(message, [(str(outage), length)], warnings, outage.shortage.get_absolute_url())


@page("load-shedding/outages/new/", "log_outage", permission=SWITCH)
class LogOutage(TaskPage):
    title = "Log an earlier outage"
    intro = "For a circuit that was shed by a relay, or before anyone could reach this log."
    confirm_label = "Log it"
    form_class = PastOutageForm
    back_to = "load_shedding"

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"shortage": self.request.GET.get("shortage")}}

    def perform(self, form: PastOutageForm) -> Outcome:
        return _outcome(log_past_outage(**form.cleaned_data, now=now(), by=self.user), "The outage is logged.")


@page("load-shedding/outages/<int:outage_id>/", "correct_outage", permission=SWITCH)
class CorrectOutage(TaskPage):
    confirm_label = "Correct it"
    form_class = CorrectionForm

    @cached_property
    def outage(self) -> Outage:
        return get_object_or_404(Outage, pk=self.kwargs["outage_id"])

    def back_url(self) -> str:
        return self.outage.shortage.get_absolute_url()

    def form_arguments(self) -> dict[str, Any]:
        self.title = f"Correct the outage of circuit {self.outage.circuit}"
        return {"initial": {name: getattr(self.outage, name) for name in CorrectionForm.base_fields}}

    def perform(self, form: CorrectionForm) -> Outcome:
        return _outcome(correct_outage(outage=self.outage, **form.cleaned_data, now=now()), "The entry is corrected.")
