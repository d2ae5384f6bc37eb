from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from members.accounts.models import Account
from members.desk import registry
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has
from members.overrides.forms import OverrideMixin
from retail_access.suppliers.models import Supplier
from retail_access.usage import green_button, history
from retail_access.usage.models import UsageRequest
from retail_access.usage.operations import MOST_MONTHS, USUAL_MONTHS, request_usage
from tariffs.common import roles
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.spreadsheet import csv_download
from tariffs.common.task_page import Outcome
from tariffs.queries import today

VIEW, RELEASE = "retail_access.view_usagerequest", "retail_access.add_usagerequest"

roles.grant(VIEW, RELEASE, to=(Role.CSR, Role.BILLING_CLERK))


class UsageForm(OverrideMixin, forms.Form):
    override_help = "Needed only to waive the fee."
    supplier = forms.ModelChoiceField(
        Supplier.objects.all(),
        label="For",
        required=False,
        empty_label="The member",
        help_text="A supplier needs the member's written authorization on file.",
    )
    months = forms.IntegerField(min_value=1, max_value=MOST_MONTHS, initial=USUAL_MONTHS)


@account_task("usage-history/", "release_usage", permission=RELEASE, group="Meter", order=80)
class ReleaseUsage(AccountTask):
    title = "Give out usage history"
    intro = "An account's first request in a calendar year is free, whoever makes it. The member pays for later ones."
    confirm_label = "Release the history"
    form_class = UsageForm

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user}

    def perform(self, form: UsageForm) -> Outcome:
        supplier, months = form.cleaned_data["supplier"], form.cleaned_data["months"]
        made = request_usage(
            account=self.account,
            supplier=supplier,
            months=months,
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        effects = [
            ("For", str(supplier or "The member")),
            ("History", f"{written(made.start)} to {written(made.date)}"),
            ("Fee to the member", dollars(made.fee) if made.fee else "None"),
        ]
        return Outcome("The history is ready.", effects, next_url=made.get_absolute_url())


@page("usage-requests/<int:usage_request_id>/", "usage_request", permission=VIEW)
def usage_page(request: HttpRequest, usage_request_id: int) -> HttpResponse:
    asked = get_object_or_404(UsageRequest, pk=usage_request_id)
    periods, bills = history.billed_periods(asked), history.bills_of(asked)
    billed = {(each.service_id, each.usage_end): each for bill in bills for each in bill.sections.all()}
    rows = [(period, billed.get((period.service_id, period.end))) for period in periods]
    if request.GET.get("as") == "xml":
        headers = {"Content-Disposition": f'attachment; filename="usage-{asked.pk}.xml"'}
        feed = green_button.green_button(history.history(asked))
        return HttpResponse(feed, content_type=green_button.MEDIA_TYPE, headers=headers)
    if request.GET.get("as") == "csv":
        header = ("service", "start", "end", "kwh", "kwh_received", "kw", "estimated", "schedule", "billed")
        table = [
            (
                *(str(each.service), each.start, each.end, each.kwh, each.kwh_received, each.kw),
                "yes" if each.estimated else "no",
                *((section.schedule, section.total) if section else ("", "")),
            )
            for each, section in rows
        ]
        return csv_download(f"usage-{asked.pk}", header, table)
    template = "retail_access/usage/request.html"
    return render(request, template, title=str(asked), asked=asked, account=asked.account, rows=rows, bills=bills)


@registry.account_events(permission=VIEW, when=has("usage_requests"))
def releases(account: Account, today: date) -> Iterator[registry.Event]:
    for each in account.usage_requests.select_related("supplier", "charge", "by").order_by("-pk"):
        text = f"{each}, {dollars(each.fee) if each.fee else 'free'}"
        yield registry.Event(each.date, "Usage history", text, each.get_absolute_url(), str(each.by or ""))
