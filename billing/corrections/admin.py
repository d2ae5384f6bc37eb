from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from billing.bills.models import Section
from billing.corrections import forms, operations
from billing.corrections.effects import outcome_of
from billing.corrections.fixes import Fixes
from billing.corrections.models import BillCorrection, Reason
from billing.corrections.rebill import rebill
from members.accounts.models import Account
from members.desk import registry
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has
from members.desk.service_task import ServiceTask
from members.services.models import Service
from tariffs.common import menu, roles
from tariffs.common.days import written
from tariffs.common.lists import either_column, money_column
from tariffs.common.money import ZERO, dollars, figure
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import today

VIEW, CORRECT, REBILL, ADJUST = (
    f"billing.{name}" for name in ("view_billcorrection", "add_billcorrection", "cancel_bill", "adjust_balance")
)
menu.add(
    "Billing", "Corrections", icon="edit_note", url_name="billing_billcorrection_changelist", permission=VIEW, order=40
)
roles.grant(VIEW, CORRECT, REBILL, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(ADJUST, to=(Role.BILLING_CLERK,))


@admin.register(BillCorrection)
class CorrectionAdmin(PagedListAdmin):
    list_display = ["date", "account", "reason", "change", "how", "by"]
    change = staticmethod(money_column("amount", "Amount"))
    how = staticmethod(either_column("rebilled", "Put right by", yes="Rebill", no="Adjustment"))
    list_filter = ["reason"]
    list_select_related = ["account__member", "by"]
    search_fields = ["account__number"]
    ordering = ["-pk"]


@page("corrections/<int:correction_id>/", "correction", permission=VIEW)
def correction_page(request: HttpRequest, correction_id: int) -> HttpResponse:
    correction = get_object_or_404(BillCorrection, pk=correction_id)
    periods = {"periods": correction.periods.all()}
    return render(
        request, "billing/corrections/correction.html", title=str(correction), correction=correction, preview=periods
    )


class BilledServiceTask(ServiceTask):
    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        return account.services.filter(pk__in=Section.objects.filter(bill__account=account).values("service"))


@account_task("rebill/", "rebill", permission=REBILL, group="Billing", order=20)
class Rebill(BilledServiceTask):
    title = "Cancel and rebill"
    intro = (
        "That bill and the later ones are cancelled and issued again at the prices that they had. "
        "Enter what was wrong, or correct other readings and the service's billing facts first."
    )
    confirm_label = "Cancel and rebill"
    form_class = forms.RebillForm

    def form_arguments(self) -> dict[str, Any]:
        return {"service": self.service, "user": self.user}

    def perform(self, form: forms.RebillForm) -> Outcome:
        data = form.cleaned_data
        fixes = Fixes(data["reading"], data["kw"], data["multiplier"], data["schedule"], form.override_reason)
        correction = rebill(
            section=data["section"], reason=data["reason"], note=data["note"], fixes=fixes, on=today(), by=self.user
        )
        latest = self.account.bills.standing().filter(bill_date=today()).order_by("pk").last()
        due = [("New bills are due", written(latest.due_date))] if latest else []
        return outcome_of(correction, "The bills are cancelled and issued again.", *due)


class UnmeteredUseTask(BilledServiceTask):
    def daily_use(self, data: dict[str, Any]) -> tuple[Decimal, list[tuple[str, str]]]:
        if not data["start"]:
            return ZERO, []
        kwh, basis = data["kwh_a_day"], "as entered"
        if kwh is None:
            usual = operations.usual_use(self.service, data["start"], data["end"])
            kwh, basis = usual.kwh_per_day, usual.basis
        return kwh, [("Real use", f"{figure(round(kwh, 1))} kWh a day ({basis})")]


@account_task("stopped-meter/", "stopped_meter", permission=CORRECT, group="Meter", order=60)
class StoppedMeter(UnmeteredUseTask):
    title = "Bill for a stopped meter"
    intro = "Charges the energy that the meter failed to register, at each period's own prices."
    confirm_label = "Post the charge"
    form_class = forms.StoppedMeterForm

    def perform(self, form: forms.StoppedMeterForm) -> Outcome:
        data = form.cleaned_data
        kwh, used = self.daily_use(data)
        correction = operations.charge_stopped_meter(
            service=self.service,
            start=data["start"],
            end=data["end"],
            kwh_a_day=kwh,
            note=data["note"],
            on=today(),
            by=self.user,
        )
        return outcome_of(correction, "The unregistered energy is charged.", *used)


@account_task("unauthorized-use/", "unauthorized_use", permission=CORRECT, group="Meter", order=70)
class UnauthorizedUse(UnmeteredUseTask):
    title = "Bill for unauthorized use"
    intro = (
        "For diversion or an unauthorized reconnection. Lost revenue has no back-billing limit, and all is due at once."
    )
    confirm_label = "Post the charges"
    form_class = forms.UnauthorizedUseForm

    def perform(self, form: forms.UnauthorizedUseForm) -> Outcome:
        data = form.cleaned_data
        (kwh, used), damage, investigation = self.daily_use(data), data["damage"] or ZERO, data["investigation"] or ZERO
        correction = operations.charge_unauthorized_use(
            service=self.service,
            start=data["start"],
            end=data["end"],
            kwh_a_day=kwh,
            damage=damage,
            investigation=investigation,
            evidence=data["evidence"],
            on=today(),
            by=self.user,
        )
        costs = ("Damage and investigation, besides", dollars(damage + investigation))
        return outcome_of(correction, "The unauthorized use is charged.", *used, costs)


@account_task("adjust/", "adjust_balance", permission=ADJUST, group="Billing", order=30)
class AdjustBalance(AccountTask):
    title = "Post an adjustment"
    intro = "For what a rebill cannot put right. It shows on the next bill."
    confirm_label = "Post"
    form_class = forms.AdjustmentForm

    def perform(self, form: forms.AdjustmentForm) -> Outcome:
        data = form.cleaned_data
        correction = operations.adjust_balance(
            account=self.account,
            amount=data["sign"] * data["amount"],
            reason=data["reason"],
            note=data["note"],
            on=today(),
            by=self.user,
        )
        return outcome_of(correction, "The adjustment is posted.")


@registry.account_events(permission=VIEW, when=has("corrections"))
def correction_events(account: Account, today: date) -> Iterator[registry.Event]:
    for each in account.corrections.select_related("by").order_by("-pk"):
        text = f"{Reason(each.reason).label}: {dollars(each.amount)}. {each.note}"
        yield registry.Event(each.date, "Correction", text, each.get_absolute_url(), str(each.by or ""))
