"""The account page's tasks for lights."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet

from billing.ledger.models import Posting
from billing.service_changes.operations import install_light, remove_light
from billing.service_orders.dates import billed_to
from billing.service_orders.queries import first_at_each_premises
from members.accounts.models import Account
from members.desk.account_task import account_task
from members.desk.service_task import ServiceTask
from members.metering.forms import not_in_future
from members.overrides.forms import OverrideMixin
from members.rate_changes.admin import sheet_effects
from members.rate_changes.dates import billed_through
from members.services.models import Light, Service
from tariffs.catalog.models import LightType, Schedule
from tariffs.common import roles
from tariffs.common.dated import not_ended
from tariffs.common.days import written
from tariffs.common.fields import DayField
from tariffs.common.money import dollars, price
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book, today

LIGHTS = "members.change_light"

roles.grant(LIGHTS, to=(Role.CSR, Role.BILLING_CLERK))
billed_through.append(billed_to)


def _charged(label: str, posting: Posting | None) -> list[tuple[str, str]]:
    if posting is None:
        return [(label, "None")]
    terms = f"due {written(posting.due)}" if posting.due else "on the next bill"
    return [(label, f"{dollars(posting.amount)}, {terms}"), ("For", posting.description)]


class AddLightForm(OverrideMixin):
    override_help = "A reason here waives the installation charge. It is kept on the account."

    light = forms.ChoiceField()
    count = forms.IntegerField(min_value=1, max_value=9999, initial=1)
    start = DayField(label="In service from", initial=today)
    label = forms.CharField(max_length=60, required=False, help_text="What the bill calls it, such as Yard light.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        book = current_book()
        offers = [
            (f"{schedule.code} {code}", f"{book.light_names[code]}, {price(fixture.rate)} a month ({schedule.code})")
            for schedule in book.schedules
            if (sheet := schedule.in_force(today()))
            for code, fixture in sheet.fixtures.items()
            if not fixture.closed
        ]
        self.fields["light"] = forms.ChoiceField(choices=[("", "Choose a light"), *offers])


@account_task("lights/add/", "add_light", permission=LIGHTS, group="Service", order=33)
class AddLight(ServiceTask):
    title = "Add a light"
    form_class = AddLightForm

    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        return first_at_each_premises(account)

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user}

    def perform(self, form: AddLightForm) -> Outcome:
        data = form.cleaned_data
        schedule, code = data["light"].split()
        light, posting = install_light(
            beside=self.service,
            schedule=Schedule.objects.get(code=schedule),
            type=LightType.objects.get(code=code),
            count=data["count"],
            label=data["label"],
            start=data["start"],
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        sheet = current_book().schedule(schedule).on(light.start)
        effects = [
            ("Light", str(light)),
            ("Each month", f"{price(sheet.fixtures[code].rate * light.count)}, before surcharges and tax"),
            *_charged("Installation charge", posting),
            *sheet_effects(sheet, light.start),
        ]
        return Outcome(f"{light} is billed from {written(light.start)}.", effects)


def _lights_on(today: date) -> QuerySet[Light]:
    return Light.objects.filter(not_ended(today))


class EndLightForm(OverrideMixin):
    override_help = "A reason here waives the notice, or what is left of the minimum term. It is kept on the account."

    count = forms.IntegerField(label="How many", min_value=1, required=False, help_text="Leave blank for all of them.")
    end = DayField(label="Out of service from", initial=today)
    notice = DayField(
        label="Written notice received", required=False, validators=[not_in_future], help_text="Today, if left blank."
    )

    def __init__(self, *args: Any, lights: QuerySet[Light], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["light"] = forms.ModelChoiceField(lights, widget=forms.RadioSelect, initial=lights.first())
        self.order_fields(["light"])


@account_task("lights/end/", "end_light", permission=LIGHTS, group="Service", order=34)
class EndLight(ServiceTask):
    title = "End a light"
    form_class = EndLightForm

    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        return super().services(account, today).filter(Exists(_lights_on(today).filter(service=OuterRef("pk"))))

    def form_arguments(self) -> dict[str, Any]:
        lights = _lights_on(today()).filter(service=self.service).select_related("type").order_by("pk")
        return {"user": self.user, "lights": lights}

    def perform(self, form: EndLightForm) -> Outcome:
        light, asked = form.cleaned_data["light"], form.cleaned_data["end"]
        count = form.cleaned_data["count"] or light.count
        notice = form.cleaned_data["notice"]
        end, posting = remove_light(
            light=light, count=count, end=asked, notice=notice, waiver=form.override_reason, on=today(), by=self.user
        )
        name = f"{count} × {light.type.name}"
        effects = [("Light", name), ("Billed until", written(end)), *_charged("Charge for ending early", posting)]
        warnings = ["Other lights stay on this service, so the bill changes at its next read date."] * (end != asked)
        return Outcome(f"{name} ends on {written(end)}.", effects, warnings)
