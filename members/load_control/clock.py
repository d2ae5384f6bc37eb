"""Moments as the cooperative's staff read and type them."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.utils import timezone

from tariffs.common.days import written
from tariffs.queries import current_book

_TYPED = "%Y-%m-%dT%H:%M"


def now() -> datetime:
    """The logs are kept to the minute."""
    return timezone.now().replace(second=0, microsecond=0)


def clock_time(moment: datetime, zone: ZoneInfo) -> str:
    return f"{moment.astimezone(zone):%H:%M %Z}"


def day_and_time(moment: datetime, zone: ZoneInfo) -> str:
    return f"{written(moment.astimezone(zone).date())} {clock_time(moment, zone)}"


class MomentField(forms.Field):
    """A time on the wall clock. Its form, a MomentsForm, turns it into UTC."""

    widget = forms.DateTimeInput(attrs={"type": "datetime-local"}, format=_TYPED)

    def to_python(self, value: Any) -> datetime | None:
        if not value:
            return None
        try:
            typed = datetime.fromisoformat(value.strip())
        except ValueError:
            raise forms.ValidationError("Enter a date and a time, like 2017-01-09 17:30.") from None
        if typed.tzinfo or ":" not in value:
            raise forms.ValidationError("Enter a date and the local time, like 2017-01-09 17:30.")
        if not 1970 <= typed.year <= 2200:
            raise forms.ValidationError("Check the year.")
        return typed.replace(second=0, microsecond=0)


class MomentsForm(forms.Form):
    """When a time falls in the hour that is repeated in autumn, it asks which of the two is meant."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.zone = current_book().zone
        fields = {}
        for name, field in self.fields.items():
            fields[name] = field
            if isinstance(field, MomentField):
                if known := self.initial.get(name):
                    local = known.astimezone(self.zone)
                    self.initial.update({name: local.replace(tzinfo=None), f"{name}_fold": local.fold})
                with suppress(forms.ValidationError):
                    typed = field.to_python(self.data.get(name)) if self.is_bound else self.initial.get(name)
                    if typed and self._reading(typed, 0) < self._reading(typed, 1):
                        fields[f"{name}_fold"] = self._which(field, typed)
        self.fields = fields

    def _reading(self, typed: datetime, fold: int) -> datetime:
        return typed.replace(tzinfo=self.zone, fold=fold).astimezone(UTC)

    def _which(self, field: forms.Field, typed: datetime) -> forms.Field:
        first, second = (clock_time(self._reading(typed, fold), self.zone) for fold in (0, 1))
        return forms.TypedChoiceField(
            label=f"{field.label}: which {typed:%H:%M}?",
            coerce=int,
            choices=[(0, f"{first}, before the clocks went back"), (1, f"{second}, after")],
            widget=forms.RadioSelect,
            error_messages={"required": "That time came twice on that night. Choose one."},
        )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for name, field in self.fields.items():
            if isinstance(field, MomentField) and (typed := data.get(name)):
                data[name] = self._reading(typed, data.pop(f"{name}_fold", 0))
                if self._reading(typed, 0) > self._reading(typed, 1):
                    self.add_error(name, f"There was no {typed:%H:%M} on that night: the clocks went forward.")
        return data
