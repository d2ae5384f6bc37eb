from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from members.accounts.models import Account
from members.metering.models import Installation, ReadKind
from members.metering.values import Reading
from members.services.models import RateAssignment
from tariffs.common.fields import DayField, NumberField
from tariffs.queries import current_book, today


def not_in_future(day: date) -> None:
    if day > today():
        raise forms.ValidationError("That day has not come yet.")


class ReadingForm(forms.Form):
    """The figures as the meter shows them, before the multiplier."""

    date = DayField(label="Read on", initial=today, validators=[not_in_future])
    reading = NumberField(label="kWh register")
    kw = NumberField(label="kW register", required=False)
    on_peak_kw = NumberField(label="On-peak kW register", required=False)
    received = NumberField(label="Received register", required=False, help_text="For a member who generates.")
    power_factor = NumberField(required=False, min_value=Decimal("0.01"), max_value=Decimal(1), decimal_places=4)

    def as_reading(self) -> Reading:
        data = self.cleaned_data
        kind = ReadKind.MEMBER if data.get("by_member") else ReadKind.ACTUAL
        return Reading(
            data["date"], data["reading"], data["received"], data["kw"], data["on_peak_kw"], data["power_factor"], kind
        )


class InstallationField(forms.ModelChoiceField):
    def __init__(self, account: Account, **options: Any) -> None:
        """The account's meters, the present ones first."""
        found = Installation.objects.filter(service__account=account).select_related("meter", "service__premises")
        super().__init__(found.order_by("-end", "pk"), empty_label=None, label="Meter", **options)

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.meter} ({obj.service}){' – removed' if obj.end and obj.end <= today() else ''}"


class EnterReadForm(ReadingForm):
    by_member = forms.BooleanField(label="The member read the meter", required=False)

    def __init__(self, *args: Any, account: Account, **options: Any) -> None:
        super().__init__(*args, **options)
        self.periods = _time_periods(account)
        registers = {
            f"period_{name}": NumberField(label=f"{name.replace('_', '-').capitalize()} kWh", required=False)
            for name in self.periods
        }
        first = {name: self.fields[name] for name in ("date", "reading")}
        self.fields = {"installation": InstallationField(account), **first, **registers, **self.fields}

    def _period_registers(self) -> dict[str, str]:
        entered = {name: self.cleaned_data.get(f"period_{name}") for name in self.periods}
        return {name: str(shown) for name, shown in entered.items() if shown is not None}

    def clean(self) -> None:
        if not self.errors and 0 < len(self._period_registers()) < len(self.periods):
            raise forms.ValidationError("Enter the register of every time period, or of none.")

    def as_reading(self) -> Reading:
        return super().as_reading()._replace(periods=self._period_registers() or None)


def _time_periods(account: Account) -> list[str]:
    """Those that any of the account's schedules prices energy by."""
    book = current_book()
    codes = RateAssignment.objects.filter(service__account=account).values_list("schedule__code", flat=True)
    priced = [code for code in sorted(set(codes)) if book.schedule(code).in_force(today())]
    return list(dict.fromkeys(name for code in priced for name in book.needs(code, (), today()).periods))


class KeptMultiplierField(NumberField):
    """A default of 1 would count a fraction of the energy where the meter is behind transformers."""

    def __init__(self, **options: Any) -> None:
        limits = {"min_value": Decimal("0.0001"), "max_digits": 12, "decimal_places": 4}
        super().__init__(required=False, help_text="Blank to keep the old meter's.", **limits, **options)


class ExchangeForm(forms.Form):
    date = DayField(label="Exchanged on", initial=today, validators=[not_in_future])
    closing = NumberField(label="Old meter's last reading", required=False, help_text="Blank to have it estimated.")
    closing_kw = NumberField(label="Old meter's kW", required=False)
    closing_received = NumberField(label="Old meter's received register", required=False)
    number = forms.CharField(label="New meter's number", max_length=40)
    opening = NumberField(
        label="New meter's reading", required=False, initial=0, help_text="Blank if it has only intervals."
    )
    opening_received = NumberField(label="New meter's received register", required=False)
    multiplier = KeptMultiplierField(label="New meter's multiplier")
    dials = forms.IntegerField(label="New meter's dials", min_value=1, max_value=10, required=False)

    def __init__(self, *args: Any, account: Account, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields = {"installation": InstallationField(account), **self.fields}

    def as_reading(self, name: str) -> Reading | None:
        data = self.cleaned_data
        if data[name] is None:
            return None
        return Reading(data["date"], data[name], data[f"{name}_received"], data.get(f"{name}_kw"))
