from calendar import month_name
from typing import Any

from django import forms

from tariffs.common.fields import DayField, MoneyField, NumberField
from tariffs.rules.calendar import WEEKDAYS, WEEKS
from tariffs.rules.fields import Rule, plain
from tariffs.rules.sources import bundled_source, source_codes


class DayForm(forms.Form):
    on = DayField(label="As of", required=False)


class DatedForm(forms.Form):
    start = DayField(label="From")
    source = forms.CharField(max_length=200, help_text="The sheet, rule or board resolution that says so.")


def _value_field(rule: Rule[Any]) -> forms.Field:
    label = f"New value, in {rule.unit}" if rule.unit.isalpha() else "New value"
    match rule.kind:
        case "flag":
            return forms.ChoiceField(label=label, choices=[("True", "Yes"), ("False", "No")], widget=forms.RadioSelect)
        case "word":
            return forms.ChoiceField(label=label, choices=list(rule.choices.items()), widget=forms.RadioSelect)
        case "whole":
            return forms.IntegerField(label=label)
        case "number":
            return NumberField(label=label, decimal_places=6, max_digits=15)
        case "clock":
            return forms.TimeField(label=label, widget=forms.TimeInput(attrs={"type": "time"}))
        case "annual":
            return forms.CharField(label=label, help_text="Month and day, like 11-01.")
        case "wholes":
            return forms.CharField(label=label, help_text="Numbers with commas between them.")


class RuleForm(DatedForm):
    def __init__(self, *data: Any, rule: Rule[Any], value: object, **options: Any) -> None:
        super().__init__(*data, **options)
        self.rule = rule
        self.fields = {"value": _value_field(rule), **self.fields}
        self.initial["value"] = ", ".join(map(str, value)) if type(value) is tuple else plain(value)

    def clean_value(self) -> object:
        try:
            return self.rule.parse(self.cleaned_data["value"])
        except ValueError as error:
            raise forms.ValidationError(f"{error}.") from None


class FeeForm(DatedForm):
    field_order = ["name", "amount", "after_hours"]

    name = forms.CharField(max_length=200, help_text="As it appears on a bill.")
    amount = MoneyField(min_value=0, max_digits=10, help_text="Enter 0 to stop charging it.")
    after_hours = MoneyField(min_value=0, max_digits=10, required=False, help_text="If it costs more then.")


def _sources_with_fees() -> list[tuple[str, str]]:
    return [(code, bundled_source(code).name) for code in reversed(source_codes()) if bundled_source(code).fees]


class AdoptFeesForm(forms.Form):
    source_code = forms.ChoiceField(label="Take the fees of", choices=_sources_with_fees, widget=forms.RadioSelect)
    start = DayField(label="From")


def _optional_choice(label: str, choices: list[tuple[Any, str]], coerce: Any = str) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=label, choices=[("", ""), *choices], coerce=coerce, empty_value=None, required=False
    )


class HolidayForm(DatedForm):
    name = forms.CharField(max_length=200)
    month = _optional_choice("Month", list(enumerate(month_name))[1:], int)
    day = forms.IntegerField(label="Day of the month", min_value=1, max_value=31, required=False)
    week = _optional_choice("Or the week of the month", [(week, week) for week in WEEKS])
    weekday = _optional_choice("And the weekday", [(day, day) for day in WEEKDAYS])
    easter = forms.BooleanField(label="Or counted from Easter Sunday", required=False)
    days_after = forms.IntegerField(
        min_value=-60, max_value=60, initial=0, help_text="1 for the day after that; -2 for two days before it."
    )
    office_only = forms.BooleanField(
        label="Only the office closes; time-of-day rates treat it as an ordinary day", required=False, initial=True
    )

    field_order = ["name", "month", "day", "week", "weekday", "easter", "days_after", "office_only"]


class EndHolidayForm(forms.Form):
    end = DayField(label="No longer kept from")
