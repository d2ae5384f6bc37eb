from decimal import Decimal
from typing import Any

from django import forms

from billing.net_metering.models import Resource, Sizing
from billing.net_metering.operations import Unit
from billing.net_metering.sizing import Needs
from members.overrides.forms import OverrideMixin
from members.rate_changes.forms import ReadDateForm
from tariffs.common.fields import DayField, MoneyField, NumberField, ReasonField
from tariffs.queries import today

_UNITS = (1, 2, 3)
_LEAST_KW = Decimal("0.001")


class ApplicationForm(OverrideMixin, forms.Form):
    override_help = "A reason here waives the fees. It is kept on the account."

    sizing = forms.ChoiceField(label="Sized by", choices=Sizing, initial=Sizing.ENERGY, widget=forms.RadioSelect)
    agreed_kwh = NumberField(label="Agreed kWh a year", required=False, decimal_places=0)
    agreed_how = ReasonField(
        label="How it was worked out",
        required=False,
        help_text="For missing or wrong history, or a change on the site.",
    )
    signed = forms.BooleanField(label="The interconnection and net metering applications are both filled in")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        units: dict[str, forms.Field] = {}
        for n in _UNITS:
            needed = n == _UNITS[0]
            units[f"resource_{n}"] = forms.ChoiceField(
                label=f"Generator {n}", choices=Resource, initial=Resource.SOLAR, required=needed
            )
            units[f"kw_{n}"] = NumberField(label="Nameplate kW", min_value=_LEAST_KW, max_digits=9, required=needed)
            units[f"kwh_{n}"] = NumberField(
                label="Projected kWh a year", min_value=Decimal(1), max_digits=9, decimal_places=0, required=needed
            )
        self.fields = units | self.fields

    def clean(self) -> None:
        for n in _UNITS[1:]:
            names = (f"kw_{n}", f"kwh_{n}", f"resource_{n}")
            if any(map(self.cleaned_data.get, names[:2])):
                for name in names:
                    if name not in self.errors and not self.cleaned_data.get(name):
                        self.add_error(name, "Each generator needs this.")

    @property
    def units(self) -> list[Unit]:
        data = self.cleaned_data
        return [Unit(data[f"resource_{n}"], data[f"kw_{n}"], data[f"kwh_{n}"]) for n in _UNITS if data[f"kw_{n}"]]

    @property
    def needs(self) -> Needs:
        return Needs(*(self.cleaned_data[name] for name in ("sizing", "agreed_kwh", "agreed_how")))


class ApprovalForm(forms.Form):
    plans = forms.BooleanField(label="The diagrams, nameplate data and site plan are acceptable")
    protection = forms.BooleanField(label="The generator separates by itself when the cooperative's supply fails")
    own_use = forms.BooleanField(label="It stands on the member's premises and serves no other")
    conditions = ReasonField(required=False, help_text="Such as a disconnect switch or proof of insurance.")


class ConnectionForm(ReadDateForm):
    inspected = DayField(label="Passed inspection on", initial=today)
    inspector = forms.CharField(label="Inspecting authority", max_length=200)
    metered = forms.BooleanField(label="The metering records flow both ways, and the approval's conditions are met")
    equipment_cost = MoneyField(
        label="Cost to the member", required=False, help_text="Metering above the usual, and changes to our equipment."
    )

    field_order = ["inspected", "inspector", "metered"]


class ClosingForm(forms.Form):
    reason = ReasonField(help_text="The letter to the member gives this.")


class SizeForm(forms.Form):
    kw = NumberField(label="Nameplate kW", min_value=_LEAST_KW, max_digits=9, help_text="All its generators, summed.")


class PeakForm(forms.Form):
    year = forms.IntegerField(min_value=1900, max_value=2200, initial=lambda: today().year - 1)
    kw = NumberField(label="Peak load, kW", min_value=Decimal(1), max_digits=12)
    source = forms.CharField(max_length=200, help_text="Such as the wholesale bill for the month of the peak.")
