from datetime import date, timedelta
from typing import Any

from django import forms

from members.accounts.queries import service_day
from members.availability.programs import green_riders, is_net_metering
from members.availability.queries import open_schedules
from members.availability.situation import Expected, is_lighting
from members.availability.tenure import after_notice
from members.overrides.forms import OverrideMixin
from members.rate_changes.dates import period_starts
from members.services.models import Service
from tariffs.common.dated import not_ended
from tariffs.common.days import written
from tariffs.common.fields import NumberField
from tariffs.queries import current_book, today

CHANGING_FACTS = ("residential", "phases", "transformer_kva")


class ReadDateForm(forms.Form):
    """Offers the start of each unbilled period up to the next scheduled read, which is the usual choice."""

    day = forms.TypedChoiceField(label="Takes effect", coerce=date.fromisoformat, widget=forms.RadioSelect)

    def __init__(self, *args: Any, service: Service, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.service, self.book, now = service, current_book(), today()
        days = period_starts(service, max(now + timedelta(days=1), self.reach(now)))
        self.usual_day = next((day for day in days if day > now), days[-1] if days else service_day(service, now))
        self.fields["day"].initial = self.usual_day.isoformat()
        self.offer("day", [(day.isoformat(), f"{written(day)}, {self._remark(day, days, now)}") for day in days])

    def reach(self, now: date) -> date:
        """The choices run at least to this day."""
        return now

    def offer(self, name: str, choices: list[Any]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = choices

    @staticmethod
    def _remark(day: date, days: list[date], now: date) -> str:
        if day == days[0]:
            return "the start of the unbilled period"
        if day <= now:
            return "a read date not billed yet"
        return "the next scheduled read" if days[days.index(day) - 1] <= now else "the read after that"


class RateForm(OverrideMixin, ReadDateForm):
    schedule = forms.ChoiceField(label="New schedule")
    residential = forms.BooleanField(label="Residential service, for sales tax and the service rules", required=False)
    phases = forms.TypedChoiceField(coerce=int, choices=Service._meta.get_field("phases").choices or ())
    transformer_kva = NumberField(label="Transformer kVA", required=False, max_digits=12)
    kw = NumberField(label="Expected demand, kW", required=False, help_text="If above what has been metered.")
    monthly_kwh = NumberField(label="Expected kWh a month", required=False)
    generator_kw = NumberField(label="Member's generators, kW", required=False, max_digits=12)

    field_order = ["schedule", "day"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.update({name: getattr(self.service, name) for name in CHANGING_FACTS})
        held = self.book.schedule(self.service.rates.latest("start").schedule.code)
        fitting = {schedule.code for schedule in open_schedules(self.service, self.usual_day)}
        sheets = {
            schedule.code: (f"{schedule.code}: {schedule.name}", sheet.availability)
            for schedule in self.book.schedules
            if (sheet := schedule.in_force(self.usual_day)) and is_lighting(schedule) == is_lighting(held)
        }
        groups = [
            (title, [(code, name) for code, (name, _) in sheets.items() if (code in fitting) == fits])
            for title, fits in (("The service qualifies", True), ("Not as things stand; choose one to see why", False))
        ]
        self.offer("schedule", [("", "Choose a schedule"), *(group for group in groups if group[1])])
        limits = [limit for _, limit in sheets.values()]
        if not any(limit.min_monthly_kwh and not limit.closed for limit in limits):
            del self.fields["monthly_kwh"]
        if not any(limit.min_generator_kw for limit in limits):
            del self.fields["generator_kw"]

    @property
    def facts(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in CHANGING_FACTS if name in self.changed_data}

    @property
    def expected(self) -> Expected:
        return Expected(**{name: self.cleaned_data.get(name) for name in ("kw", "monthly_kwh", "generator_kw")})


class _RiderForm(OverrideMixin, ReadDateForm):
    def reach(self, now: date) -> date:
        return after_notice(self.book, now) if green_riders(self.book) else now


class AddRiderForm(_RiderForm):
    rider = forms.ChoiceField()
    count = forms.IntegerField(min_value=1, max_value=9999, initial=1, help_text="Water heaters, units or blocks.")
    monthly_kwh = NumberField(
        label="Expected kWh a month", required=False, help_text="For green power, where no use has been billed yet."
    )

    field_order = ["rider", "count", "monthly_kwh"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", "Choose a rider")]
        for rider in self.book.riders:
            if (sheet := rider.in_force(self.usual_day)) and not is_net_metering(sheet):
                title = f"{rider.name}{' (closed)' if sheet.availability.closed else ''}"
                options = [(f"{rider.code} {one.code}", f"{title}: {one.name}") for one in sheet.options]
                choices += options or [(rider.code, title)]
        self.offer("rider", choices)
        if not green_riders(self.book):
            del self.fields["monthly_kwh"]


class EndRiderForm(_RiderForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        riders = self.service.riders.filter(not_ended(today())).select_related("rider").order_by("pk")
        self.fields["enrollment"] = forms.ModelChoiceField(
            riders, label="Rider", widget=forms.RadioSelect, initial=riders.first()
        )
        self.order_fields(["enrollment"])
