"""Adding a charge, from the fee schedule or at cost, and waiving one."""

from datetime import datetime
from typing import Any

from django import forms
from django.db.models import QuerySet

from billing.service_orders import effects
from billing.service_orders.forms import ClockField
from billing.special_charges.models import SpecialCharge
from billing.special_charges.operations import charge_at_cost, charge_fee, waive_charge
from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import account_probe
from members.metering.forms import not_in_future
from members.overrides.models import SUPERVISES
from tariffs.common import roles
from tariffs.common.days import written
from tariffs.common.fields import DayField, MoneyField, ReasonField
from tariffs.common.money import ZERO, dollars
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book, today

ADD = "billing.add_specialcharge"

roles.grant(ADD, to=(Role.CSR, Role.BILLING_CLERK))


class ChargeForm(forms.Form):
    code = forms.ChoiceField()
    day = DayField(label="For work done on", initial=today, validators=[not_in_future])
    time = ClockField(
        label="At", required=False, help_text="With a time, the after-hours price applies where it is due."
    )
    note = forms.CharField(label="Wording for the bill", max_length=200, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", "Choose a charge")]
        for code, fee in current_book().rules.on(today()).fees().items():
            later = f", or {dollars(fee.after_hours)} after hours" if fee.after_hours else ""
            choices.append((code, f"{fee.name}: {dollars(fee.amount)}{later}"))
        self.fields["code"] = forms.ChoiceField(label="Charge", choices=choices)


@account_task("special-charge/", "add_special_charge", permission=ADD, group="Billing", order=60)
class AddCharge(AccountTask):
    title = "Add a special charge"
    intro = "Service orders post their own charges. Use this for work that had no order."
    confirm_label = "Add the charge"
    form_class = ChargeForm

    def perform(self, form: ChargeForm) -> Outcome:
        data = form.cleaned_data
        at = datetime.combine(data["day"], data["time"]) if data["time"] else data["day"]
        charge = charge_fee(account=self.account, code=data["code"], at=at, note=data["note"], on=today(), by=self.user)
        return Outcome(f"{dollars(charge.amount)} is charged.", [*effects.charged([charge]), ("Source", charge.source)])


class CostForm(forms.Form):
    work = forms.CharField(
        label="Wording for the bill", max_length=200, help_text="Such as: Replace a broken yard light."
    )
    labor = MoneyField(label="Labor and overheads", required=False, min_value=ZERO)
    materials = MoneyField(required=False, min_value=ZERO)
    due = DayField(
        required=False, help_text="For work that is paid in advance. If blank, it is due with the next bill."
    )


@account_task("special-charge/at-cost/", "charge_at_cost", permission=ADD, group="Billing", order=61)
class ChargeAtCost(AccountTask):
    title = "Charge for work at cost"
    intro = "For what the rate book puts at the member's expense without a price: damage, special metering, lamps."
    confirm_label = "Add the charge"
    form_class = CostForm

    def perform(self, form: CostForm) -> Outcome:
        data = form.cleaned_data
        data.update(labor=data["labor"] or ZERO, materials=data["materials"] or ZERO)
        charge = charge_at_cost(account=self.account, **data, on=today(), by=self.user)
        return Outcome(f"{dollars(charge.amount)} is charged.", effects.charged([charge]))


def _standing(account: Account) -> QuerySet[SpecialCharge]:
    return account.special_charges.filter(posting__isnull=False, posting__reversals=None).order_by("-pk")


class ChargeField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{written(obj.date)}: {obj.description}, {dollars(obj.amount)}"


class WaiveForm(forms.Form):
    reason = ReasonField()

    def __init__(self, *args: Any, account: Account, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {"charge": ChargeField(_standing(account), empty_label=None), **self.fields}


@account_task("special-charge/waive/", "waive_special_charge", permission=SUPERVISES, group="Billing", order=62)
class WaiveCharge(AccountTask):
    title = "Waive a special charge"
    confirm_label = "Waive it"
    form_class = WaiveForm
    is_offered = account_probe(lambda account, today: _standing(account))

    def form_arguments(self) -> dict[str, Any]:
        return {"account": self.account}

    def perform(self, form: WaiveForm) -> Outcome:
        credit = waive_charge(on=today(), by=self.user, **form.cleaned_data)
        return Outcome("The charge is waived.", effects.posted([credit]))
