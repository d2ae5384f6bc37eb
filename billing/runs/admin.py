"""Starting and watching billing runs, the held accounts, and billing one account now."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from billing.runs import summary
from billing.runs.billing import bill_accounts
from billing.runs.models import BillingRun, HeldAccount
from billing.runs.operations import plan_run
from billing.runs.queries import control_totals, shares
from billing.runs.tasks import queue_chunks, resume_run
from members.accounts.models import Account
from members.checks.models import UNSETTLED, ReadException
from members.desk import registry
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import anywhere, has_any
from members.metering.forms import not_in_future
from members.services.calendar import ReadCalendar
from members.services.models import Service
from tariffs.common import menu, roles
from tariffs.common.compiled import compiled, totals
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.fields import DayField
from tariffs.common.lists import either_column
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today

VIEW, START, HELD = "billing.view_billingrun", "billing.add_billingrun", "billing.view_heldaccount"

menu.add(
    "Billing", "Billing runs", icon="play_circle", url_name="billing_billingrun_changelist", permission=VIEW, order=20
)
menu.add(
    "Billing",
    "Held accounts",
    icon="pause_circle",
    url_name="billing_heldaccount_changelist",
    permission=HELD,
    order=25,
)
roles.grant(VIEW, HELD, to=(Role.CSR, Role.BILLING_CLERK, Role.RATE_ANALYST))
roles.grant(START, to=(Role.BILLING_CLERK,))


@admin.register(BillingRun)
class BillingRunAdmin(PagedListAdmin):
    list_display = ["__str__", "date", "state", "due", "billed", "started_by", "started_at", "finished_at"]
    list_select_related = ["started_by"]
    list_before_template = "billing/runs/start_button.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[BillingRun]:
        sums = {"due": Sum("chunks__size", default=0), "billed": Sum("chunks__accounts_billed", default=0)}
        return super().get_queryset(request).annotate(**sums).order_by("-pk")

    @admin.display(description="Accounts due")
    def due(self, run: Any) -> int:
        return run.due

    @admin.display(description="Billed")
    def billed(self, run: Any) -> int:
        return run.billed


@admin.register(HeldAccount)
class HeldAccountAdmin(PagedListAdmin):
    list_display = ["account", "reason", "since", "needs"]
    needs = staticmethod(either_column("waiting", "Waits for", yes="Meter data", no="A clerk"))
    list_filter = ["waiting"]
    list_select_related = ["account__member"]
    search_fields = ["account__number", "reason"]
    ordering = ["waiting", "since", "pk"]


@page("billing-runs/<int:run_id>/", "run", permission=VIEW)
def run_page(request: HttpRequest, run_id: int) -> HttpResponse:
    run = get_object_or_404(BillingRun, pk=run_id)
    holds = run.holds.select_related("account__member").order_by("waiting", "pk")
    shown = Paginator(holds, 100).get_page(request.GET.get("page"))
    figures: dict[str, Any] = {"state": run.state, "totals": control_totals(run), "holds": shown, "shares": shares(run)}
    return render(request, "billing/runs/run.html", title=str(run), run=run, **figures)


@page("billing-runs/<int:run_id>/resume/", "resume_run", permission=START)
@require_POST
def resume(request: HttpRequest, run_id: int) -> HttpResponse:
    run = get_object_or_404(BillingRun, pk=run_id)
    resume_run(run)
    messages.success(request, "The run is back with the workers.")
    return redirect(run)


class RunForm(forms.Form):
    date = DayField(label="Business date", initial=today)
    dry = forms.BooleanField(
        label="Dry run: show the totals and holds, and issue nothing", required=False, initial=True
    )

    def clean(self) -> None:
        if not self.cleaned_data.get("dry") and self.cleaned_data.get("date", today()) > today():
            self.add_error("date", "Only a dry run can be dated in the future.")


@page("billing-runs/start/", "start_run", permission=START)
class StartRun(TaskPage):
    title = "Start a billing run"
    intro = "It bills every account that is due and not yet billed on the date. The nightly job does the same."
    confirm_label = "Start"
    previews = False
    form_class = RunForm

    def perform(self, form: RunForm) -> Outcome:
        run = plan_run(on=form.cleaned_data["date"], dry=form.cleaned_data["dry"], by=self.user)
        queue_chunks(run)
        return Outcome(f"{run} has started.", next_url=run.get_absolute_url())


class BillNowForm(forms.Form):
    through = DayField(
        label="Bill off the cycle, up to the reading of",
        required=False,
        validators=[not_in_future],
        help_text="Leave blank to bill only what is due.",
    )


@account_task("bill-now/", "bill_now", permission=START, group="Billing", order=10)
class BillNow(AccountTask):
    title = "Bill now"
    confirm_label = "Issue the bill"
    form_class = BillNowForm

    def perform(self, form: BillNowForm) -> Outcome:
        billed = bill_accounts([self.account.pk], on=today(), through=form.cleaned_data["through"])
        if not billed.bills:
            raise Refusal(" ".join(summary.warnings(billed)) or "The account has nothing due to be billed.")
        return Outcome("The account is billed.", summary.effects(billed), summary.warnings(billed))


@registry.account_flags(permission="members.view_account", order=20, when=has_any(HeldAccount, "account"))
def held_flag(account: Account, today: date) -> Iterator[registry.Flag]:
    if hold := HeldAccount.objects.filter(account=account).first():
        exception = ReadException.objects.filter(service__account=account, status__in=UNSETTLED).first()
        url = exception.get_absolute_url() if exception else ""
        yield registry.Flag(f"Unbilled since {written(hold.since)}. {hold.reason}", "" if hold.waiting else "warn", url)


@registry.home_flags(permission=VIEW, order=11, when=anywhere(BillingRun, finished_at=None))
def stalled_runs(today: date) -> Iterator[registry.Flag]:
    for run in BillingRun.objects.stalled():
        yield registry.Flag(f"{run} has stalled: no worker is on it.", "bad", run.get_absolute_url())


@compiled
def _held_and_waiting() -> QuerySet[Any, Any]:
    return totals(HeldAccount.objects.all(), *(Count("pk", filter=Q(waiting=flag)) for flag in (False, True)))


@compiled
def _services_read(cycle_ids: list[int], day: date) -> QuerySet[Any, Any]:
    return totals(Service.objects.on(day).filter(cycle__in=cycle_ids), Count("*"))


@registry.home_tiles(permission=HELD, order=15)
def billing_tiles(today: date) -> Iterator[registry.Tile]:
    [(held, waiting)] = _held_and_waiting()
    url = reverse("admin:billing_heldaccount_changelist")
    yield registry.Tile(
        "Held bills", f"{held:,}", f"and {waiting:,} waiting for meter data", url, "warn" if held else ""
    )

    calendar = ReadCalendar()
    if upcoming := calendar.next_reads(today):
        day, cycles = upcoming
        [(services,)] = _services_read(cycles, day)
        label = "Due tonight" if day == today else f"Next cycle, {day:%b} {day.day}"
        yield registry.Tile(label, f"{services:,}", "services to bill", reverse("admin:read_calendar"))
