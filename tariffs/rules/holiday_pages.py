from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from tariffs.common.days import written
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today
from tariffs.rules import operations
from tariffs.rules.calendar import Calendar, Holiday
from tariffs.rules.forms import EndHolidayForm, HolidayForm
from tariffs.rules.listing import Shown
from tariffs.rules.models import HolidayRule
from tariffs.rules.pages import backdating
from tariffs.rules.store import holiday_of


def _dates(holiday: Holiday, year: int) -> list[date]:
    return [day for day, _ in Calendar((holiday,)).in_year(year)]


@page("holidays/", "holidays", permission="tariffs.view_holidayrule")
def holidays(request: HttpRequest) -> HttpResponse:
    years = range(today().year, today().year + 2)
    stored = [(row.id, holiday_of(row)) for row in HolidayRule.objects.select_related("subject")]
    rows = [
        (pk, Shown(holiday.when, holiday), [_dates(holiday, year) for year in years])
        for pk, holiday in sorted(stored, key=lambda pair: pair[1].in_year(years[0]))
    ]
    return render(request, "tariffs/rules/holidays.html", title="Holidays", rows=rows, years=years)


@page("holidays/add/", "add_holiday", permission="tariffs.change_holidayrule")
class AddHoliday(TaskPage):
    title = "Add a holiday"
    intro = "Give a month and day; or a month, week and weekday; or count from Easter."
    confirm_label = "Add the holiday"
    form_class = HolidayForm
    back_to = "holidays"

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"start": today()}}

    def perform(self, form: Any) -> Outcome:
        holiday = operations.add_holiday(**form.cleaned_data)
        dates = [day for year in range(3) for day in _dates(holiday, holiday.start.year + year)]
        effects = [
            (holiday.name, holiday.when),
            ("First dates", "; ".join(map(written, dates))),
            ("Time-of-day rates", "Not affected" if holiday.office_only else "Priced as a holiday"),
        ]
        return Outcome(f"Added {holiday.name}.", effects, backdating(holiday.start))


@page("holidays/<int:pk>/end/", "end_holiday", permission="tariffs.change_holidayrule")
class EndHoliday(TaskPage):
    confirm_label = "End the holiday"
    form_class = EndHolidayForm
    back_to = "holidays"

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        self.holiday = get_object_or_404(HolidayRule.objects.select_related("subject"), pk=kwargs["pk"])
        self.title = f"Stop keeping {self.holiday}"

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"end": today()}}

    def perform(self, form: Any) -> Outcome:
        end, name = form.cleaned_data["end"], str(self.holiday)
        rates = "Not affected" if self.holiday.office_only else "Priced as an ordinary day"
        operations.end_holiday(holiday=self.holiday, end=end)
        effects = [(name, f"Not kept from {written(end)}"), ("Time-of-day rates", rates)]
        return Outcome(f"{name} is not kept from {written(end)}.", effects, backdating(end))
