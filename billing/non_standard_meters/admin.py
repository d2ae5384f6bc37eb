from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.db.models import F, Q

from billing.non_standard_meters import operations
from billing.non_standard_meters.models import NonStandardMeter
from billing.service_orders import effects
from billing.service_orders.completion import TAKE, CompletionForm, CompletionTask, completion_page
from billing.service_orders.forms import next_business_day
from billing.service_orders.readings import meters_of
from billing.special_charges.operations import fee_price
from members.accounts.models import Account
from members.accounts.queries import open_services
from members.desk import registry
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import account_probe, has_any
from members.metering.forms import ExchangeForm
from members.metering.models import Installation
from members.metering.values import Reading
from members.overrides.forms import OverrideMixin
from tariffs.common.days import written
from tariffs.common.fields import DayField
from tariffs.common.money import dollars, figure
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book, today

_has_chosen = has_any(NonStandardMeter, "service__account", end=None)
_is_metered = account_probe(
    lambda account, today: Installation.objects.filter(
        Q(end=None) | Q(end=F("service__end")), service__in=open_services(account, today)
    )
)


def _monthly(day: date) -> str:
    return f"{dollars(fee_price(operations.MONTHLY, on=day)[1])} a month"


class MeterForm(forms.Form):
    day = DayField(label="Date wanted", initial=next_business_day)

    def __init__(self, *args: Any, meters: list[Installation], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        by_id = {str(each.pk): each for each in meters}
        choices = [(pk, f"{each.meter} ({each.service})") for pk, each in by_id.items()]
        field = forms.TypedChoiceField(label="Meter", choices=choices, coerce=by_id.get)
        self.fields = {"installation": field, **self.fields}


class MeterTask(AccountTask):
    non_standard: bool

    @classmethod
    def meters(cls, account: Account, today: date) -> list[Installation]:
        """Those that the task would replace."""
        found = meters_of(open_services(account, today))
        if not _has_chosen(account, today):
            return found if cls.non_standard else []
        return [each for each in found if bool(operations.chosen_for(each)) != cls.non_standard]

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        if operations.UP_FRONT not in current_book().rules.on(today).fees():
            return False
        if _has_chosen(account, today):
            return bool(cls.meters(account, today))
        return cls.non_standard and _is_metered(account, today)

    def form_arguments(self) -> dict[str, Any]:
        return {"meters": self.meters(self.account, today())}


class RequestForm(OverrideMixin, MeterForm):
    override_help = "A reason here waives the up-front fee. It is kept on the account."

    accessible = forms.BooleanField(label="The crew can get to the meter every month", required=False)
    other_incidents = forms.IntegerField(
        label="Other cases of theft, fraud or threats",
        min_value=0,
        initial=0,
        help_text="Unauthorized use that was billed, or that led to a shutoff, is counted for you.",
    )


@account_task("non-standard-meter/", "request_non_standard_meter", permission=TAKE, group="Meter", order=40)
class RequestNonStandard(MeterTask):
    title = "Order a non-standard meter"
    intro = "For a member who wants a meter that is read by hand."
    confirm_label = "Order the meter"
    form_class = RequestForm
    non_standard = True

    def form_arguments(self) -> dict[str, Any]:
        return {**super().form_arguments(), "user": self.user}

    def perform(self, form: RequestForm) -> Outcome:
        asked = {name: form.cleaned_data[name] for name in ("installation", "day", "accessible", "other_incidents")}
        order = operations.request_non_standard(waiver=form.override_reason, on=today(), by=self.user, **asked)
        rows = [*effects.ordered(order, "Meter set"), *effects.charged(order.charges.all())]
        return Outcome(f"{order} is taken.", [*rows, ("Once it is in", _monthly(order.wanted))])


@account_task("standard-meter/", "request_standard_meter", permission=TAKE, group="Meter", order=41)
class RequestStandard(MeterTask):
    title = "Go back to a standard meter"
    confirm_label = "Order the meter"
    form_class = MeterForm
    non_standard = False

    def perform(self, form: MeterForm) -> Outcome:
        order = operations.request_standard(on=today(), by=self.user, **form.cleaned_data)
        rows = [*effects.ordered(order, "Meter set"), ("Charges", "None")]
        return Outcome(f"{order} is taken.", [*rows, ("Ends once it is in", _monthly(order.wanted))])


class NewMeterForm(CompletionForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.pop("override_reason", None)
        exchange = {
            name: field for name, field in ExchangeForm.base_fields.items() if name not in ("date", "closing_kw")
        }
        self.fields |= {**exchange, "result": self.fields.pop("result")}

    def reading(self, name: str) -> Reading | None:
        data = self.cleaned_data
        return None if data[name] is None else Reading(data["day"], data[name], data[f"{name}_received"])


@completion_page("meter/", "complete_meter_choice")
class CompleteMeterChoice(CompletionTask):
    title = "Record the new meter"
    form_class = NewMeterForm
    reads_meters = False

    def complete(self, form: NewMeterForm, **arguments: Any) -> None:
        del arguments["waiver"]
        meter = {name: form.cleaned_data[name] for name in ("number", "dials")}
        self.old = operations.meter_to_replace(self.order)
        meter["multiplier"] = form.cleaned_data["multiplier"] or self.old.multiplier
        readings: dict[str, Any] = {name: form.reading(name) for name in ("closing", "opening")}
        self.new = operations.complete_meter_choice(**arguments, **meter, **readings)

    def further_effects(self) -> list[effects.Row]:
        turn = "From" if self.order.kind == operations.INSTALL.code else "Ends on"
        new, old = self.new, self.old
        changed = "" if new.multiplier == old.multiplier else f", changed from {figure(old.multiplier)}"
        return [
            ("New meter", str(new.meter)),
            ("Multiplier", figure(new.multiplier) + changed),
            (f"{turn} {written(new.start)}", _monthly(new.start)),
        ]


@registry.account_flags(permission="members.view_account", order=60, when=has_any(NonStandardMeter, "service__account"))
def non_standard_meter(account: Account, today: date) -> Iterator[registry.Flag]:
    for chosen in NonStandardMeter.objects.on(today).filter(service__in=open_services(account, today)):
        yield registry.Flag(f"{chosen.service} has had a non-standard meter since {written(chosen.start)}.", "")
