from datetime import date
from typing import Any

from django import forms

from billing.lamps.operations import replace_lamp, yard_lights
from billing.service_orders import effects
from billing.special_charges.admin import ADD
from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from members.metering.forms import not_in_future
from tariffs.common.days import written
from tariffs.common.fields import DayField, MoneyField
from tariffs.common.money import ZERO
from tariffs.common.task_page import Outcome
from tariffs.queries import today


class LampForm(forms.Form):
    day = DayField(label="Replaced on", initial=today, validators=[not_in_future])
    labor = MoneyField(label="Labor and overheads", required=False, min_value=ZERO)
    materials = MoneyField(required=False, min_value=ZERO)

    def __init__(self, *args: Any, account: Account, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        lights = yard_lights(account, today()).order_by("pk")
        self.fixtures = {f"{light.pk}-{n}": (light, n) for light in lights for n in range(1, light.count + 1)}
        choices = [
            (key, f"{light.type.name}, {n} of {light.count}, at {light.service}, since {written(light.start)}")
            for key, (light, n) in self.fixtures.items()
        ]
        self.fields = {"fixture": forms.ChoiceField(choices=choices), **self.fields}


@account_task("lights/lamp/", "replace_lamp", permission=ADD, group="Service", order=45)
class ReplaceLamp(AccountTask):
    title = "Replace a lamp"
    intro = "The cost is charged only if the fixture has had its free lamp. Number the fixtures alike each time."
    confirm_label = "Record the lamp"
    form_class = LampForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return yard_lights(account, today).exists()

    def form_arguments(self) -> dict[str, Any]:
        return {"account": self.account}

    def perform(self, form: LampForm) -> Outcome:
        data = form.cleaned_data
        light, fixture = form.fixtures[data["fixture"]]
        cost = {name: data[name] or ZERO for name in ("labor", "materials")}
        lamp = replace_lamp(light=light, fixture=fixture, day=data["day"], **cost, on=today(), by=self.user)
        shown = effects.charged([lamp.charge]) if lamp.charge else [("Charge", "None: this is the fixture's free lamp")]
        return Outcome("The lamp is recorded.", shown)
