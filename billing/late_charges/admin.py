from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.utils.html import format_html
from unfold.contrib.filters.admin import RangeDateFilter

from billing.late_charges.models import LateCharge, Status
from billing.late_charges.operations import waive_late_charge
from billing.payments.previews import ledger_effects
from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has_any
from members.desk.registry import Event, account_events
from tariffs.common import menu, roles
from tariffs.common.compiled import compiled
from tariffs.common.days import written
from tariffs.common.fields import ReasonField
from tariffs.common.lists import money_column
from tariffs.common.money import dollars
from tariffs.common.pages import ListAdmin
from tariffs.common.task_page import Outcome
from tariffs.queries import today

VIEW, WAIVE = "billing.view_latecharge", "billing.waive_latecharge"

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(WAIVE)
menu.add("Payments", "Late charges", icon="schedule", url_name="billing_latecharge_changelist", permission=VIEW)


def _charges(account_id: int) -> QuerySet[LateCharge]:
    return LateCharge.objects.filter(bill__account=account_id).select_related("bill").order_by("-date", "-pk")


@admin.register(LateCharge)
class LateChargeList(ListAdmin):
    list_display = ("account", "date", "bill", "charged", "status", "basis")
    charged = staticmethod(money_column("amount", "Amount"))
    list_display_links = None
    list_filter = (("date", RangeDateFilter), "status")
    list_filter_submit = True
    list_select_related = ("bill__account__member",)
    ordering = ("-pk",)
    search_fields = ("=bill__account__number",)
    search_help_text = "Account number"
    fields = ("account", "date", "unpaid", "charged", "status", "basis")

    @admin.display(description="Account")
    def account(self, charge: LateCharge) -> str:
        return format_html('<a href="{}">{}</a>', charge.bill.account.get_absolute_url(), charge.bill.account)


_charges_shown = compiled(_charges)


@account_events(permission=VIEW, when=has_any(LateCharge, "bill__account"))
def late_charges(account: Account, today: date) -> Iterator[Event]:
    for charge in _charges_shown(account.pk):
        outcome = dollars(charge.amount) if charge.amount else charge.get_status_display()
        text = f"{outcome}, on bill {charge.bill.number}. {charge.basis}"
        yield Event(charge.date, "Late charge", text, charge.bill.get_absolute_url())


class ChargeField(forms.ModelChoiceField):
    def label_from_instance(self, charge: Any) -> str:
        return f"{dollars(charge.amount)} on {written(charge.date)}, for bill {charge.bill.number}"


class WaiveForm(forms.Form):
    def __init__(self, *args: Any, account: Account, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        standing = _charges(account.pk).filter(status=Status.CHARGED)
        self.fields = {"charge": ChargeField(standing, label="Late charge", empty_label=None), "reason": ReasonField()}


@account_task("late-charges/waive/", "waive_late_charge", permission=WAIVE, group="Payments", order=60)
class WaiveLateCharge(AccountTask):
    title = "Waive a late charge"
    form_class = WaiveForm
    is_offered = has_any(LateCharge, "bill__account", status=Status.CHARGED)

    def form_arguments(self) -> dict[str, Any]:
        return {"account": self.account}

    def perform(self, form: WaiveForm) -> Outcome:
        with ledger_effects(self.account) as effects:
            amount = waive_late_charge(on=today(), by=self.user, **form.cleaned_data)
        return Outcome(f"The late charge of {dollars(amount)} is waived.", effects)
