from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import forms

from billing.purchases.models import Option
from billing.purchases.operations import CapacityTerms, SecondMeter
from billing.purchases.queries import options_offered
from members.metering.forms import KeptMultiplierField
from members.overrides.forms import OverrideMixin
from tariffs.common.days import add_months
from tariffs.common.fields import DayField, MoneyField, NumberField, ReasonField
from tariffs.queries import current_book, today

TERMS = tuple(field.name for field in fields(CapacityTerms))
_MONTHS_OFFERED = 36


def _factor(label: str) -> NumberField:
    return NumberField(label=f"{label} factor, %", max_value=Decimal(100), max_digits=5, decimal_places=2)


def _price(label: str) -> NumberField:
    return NumberField(label=label, required=False, max_digits=9, decimal_places=5, help_text="Blank: avoided cost.")


class _MeterFields(forms.Form):
    number = forms.CharField(label="Second meter", max_length=40)
    reading = NumberField(label="Its first reading", required=False, help_text="Blank if it sends intervals.")
    multiplier = NumberField(initial=Decimal(1), min_value=Decimal("0.0001"), max_digits=12, decimal_places=4)
    dials = forms.IntegerField(min_value=1, max_value=10, required=False)

    @property
    def meter(self) -> SecondMeter:
        return SecondMeter(*(self.cleaned_data[name] for name in SecondMeter._fields))


class _TermFields(forms.Form):
    availability_percent = _factor("Availability")
    capacity_percent = _factor("Capacity")
    energy_price = _price("Price a kWh")
    capacity_price = _price("Price a kW")

    @property
    def terms(self) -> CapacityTerms:
        return CapacityTerms(**{name: self.cleaned_data[name] for name in TERMS})


class ContractForm(OverrideMixin, _TermFields, _MeterFields):
    option = forms.TypedChoiceField(label="Sold under", coerce=Option, widget=forms.RadioSelect)
    kw = NumberField(label="Generator size, kW", min_value=Decimal("0.001"), max_digits=9)
    start = DayField(label="From", initial=today)
    by_check = forms.BooleanField(label="Pay by check, in place of a credit on the account", required=False)
    accepted = forms.BooleanField(label="The plans and protection are accepted, and it has passed inspection")
    capacity_from = DayField(
        label="Test period ends", required=False, help_text="This and the rest are for option III."
    )
    months = forms.IntegerField(label="Term, months", min_value=1, max_value=600, required=False)

    field_order = ["option", "kw", "start", *SecondMeter._fields, "by_check", "accepted", "capacity_from", "months"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        rules = current_book().rules.on(today())
        offered, option = options_offered(rules), self.fields["option"]
        assert isinstance(option, forms.ChoiceField)
        option.choices, option.initial = [(each.value, each.label) for each in offered], offered[0].value
        self.fields["number"].help_text = "Blank: the service's own meter records energy received."
        self.fields["months"].initial = rules.generation.capacity_contract_months
        for name in ("number", *TERMS):
            self.fields[name].required = False
        if Option.CAPACITY not in offered:
            for name in ("by_check", "capacity_from", "months", *TERMS):
                del self.fields[name]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("option") == Option.CAPACITY:
            for name in TERMS[:2]:
                if data.get(name) is None and name not in self.errors:
                    self.add_error(name, "Option III needs this.")
        else:
            for name in ("capacity_from", *TERMS):
                if data.get(name) is not None:
                    self.add_error(name, "This is only for option III.")
        if data.get("reading") is not None and not data.get("number"):
            self.add_error("number", "Give the number of the meter that was read.")


class TermsForm(_TermFields):
    reason = ReasonField()


class MeterForm(_MeterFields):
    day = DayField(label="Set on", initial=today)
    closing = NumberField(label="Old second meter's last reading", required=False)
    multiplier = KeptMultiplierField()

    field_order = ["day", "closing"]


class ReadingForm(forms.Form):
    day = DayField(label="Read on", initial=today)
    reading = NumberField()


class EndForm(OverrideMixin, forms.Form):
    end = DayField(
        label="Ends on", initial=today, help_text="The last statement needs a reading or intervals to this day."
    )


class ByHandForm(forms.Form):
    end = DayField(label="Period ends")
    kwh = NumberField(label="kWh sold", max_digits=12)
    least_peak_kw = NumberField(label="Lowest kW at the weekly peaks", required=False, help_text="For option III.")
    basis = ReasonField(label="Where the figures come from", help_text="The statement gives this.")


class CancelForm(forms.Form):
    reason = ReasonField()
    again = forms.BooleanField(label="Settle again now, from the meter data", required=False, initial=True)


class CostForm(forms.Form):
    month = forms.TypedChoiceField(coerce=date.fromisoformat)
    energy_cost = MoneyField(label="Energy charges, $", max_digits=13)
    kwh = NumberField(label="kWh bought", min_value=Decimal(1), decimal_places=0)
    demand_cost = MoneyField(label="Demand charges, $", min_value=Decimal(0), max_digits=13, required=False)
    kw = NumberField(label="kW billed", min_value=Decimal(1), max_digits=12, required=False)
    source = forms.CharField(label="Power supply bills", max_length=200, help_text="Such as their invoice numbers.")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.book, month = current_book(), self.fields["month"]
        assert isinstance(month, forms.ChoiceField)
        months = (add_months(today().replace(day=1), -ago - 1) for ago in range(_MONTHS_OFFERED))
        month.choices = [(first.isoformat(), f"{first:%B %Y}") for first in months]
        self.weeks = range(1, self.book.rules.on(today()).generation.weekly_peaks + 1)
        for week in self.weeks:
            self.fields[f"peak_{week}"] = forms.DateTimeField(
                label=f"Weekly peak {week}",
                help_text="The start of its hour.",
                required=False,
                widget=forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M"),
            )

    def clean(self) -> None:
        for week in self.weeks:
            peak = self.cleaned_data.get(f"peak_{week}")
            if peak and (peak.minute or peak.second or not 1900 <= peak.year <= 2200):
                self.add_error(f"peak_{week}", "Give the date and the start of the clock hour.")

    @property
    def peaks(self) -> list[datetime]:
        """As typed, in the cooperative's own time."""
        typed = (self.cleaned_data[f"peak_{week}"] for week in self.weeks)
        return [peak.replace(tzinfo=self.book.zone) for peak in typed if peak]
