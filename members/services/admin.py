"""The read calendar."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from members.services.calendar import ReadCalendar
from members.services.models import Cycle
from members.services.operations import move_read_date
from tariffs.common import menu, roles
from tariffs.common.dated import not_ended
from tariffs.common.days import add_months
from tariffs.common.fields import DayField
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

menu.add("Meters", "Read calendar", icon="calendar_month", url_name="read_calendar", permission="members.view_cycle")
roles.grant("members.view_cycle", to=roles.EVERYONE)
roles.grant("members.change_cycle", to=(Role.BILLING_CLERK,))


def _coming_months() -> list[date]:
    return [add_months(today().replace(day=1), ahead) for ahead in range(12)]


@page("read-calendar/", "read_calendar", permission="members.view_cycle")
def read_calendar(request: HttpRequest) -> HttpResponse:
    calendar, months, office = ReadCalendar(), _coming_months(), current_book().rules.calendar
    active = Count("services", filter=not_ended(today(), "services__end"))
    rows = []
    for cycle in Cycle.objects.annotate(active=active).order_by("read_day"):
        days = [(calendar.in_month(cycle.pk, month), calendar.usual(cycle.pk, month)) for month in months]
        rows.append((cycle, [(day, day != usual, not office.is_business_day(day)) for day, usual in days]))
    return render(request, "members/read_calendar.html", title="Read calendar", months=months, rows=rows)


class ReadDatesForm(forms.Form):
    def __init__(self, *args: Any, cycle: Cycle, **options: Any) -> None:
        super().__init__(*args, **options)
        calendar = ReadCalendar()
        for month in _coming_months():
            self.fields[month.isoformat()] = DayField(
                label=f"{month:%B %Y}", initial=calendar.in_month(cycle.pk, month)
            )


@page("read-calendar/<int:cycle_id>/", "move_read_dates", permission="members.change_cycle")
class MoveReadDates(TaskPage):
    title = "Move read dates"
    intro = "The cycle's meters are read, and its accounts billed, on these dates."
    confirm_label = "Save the dates"
    previews = False
    form_class = ReadDatesForm
    back_to = "read_calendar"

    @cached_property
    def cycle(self) -> Cycle:
        return get_object_or_404(Cycle, pk=self.kwargs["cycle_id"])

    def form_arguments(self) -> dict[str, Any]:
        self.title = f"{self.title}: {self.cycle}"
        return {"cycle": self.cycle}

    def perform(self, form: ReadDatesForm) -> Outcome:
        for month, day in form.cleaned_data.items():
            move_read_date(cycle=self.cycle, month=date.fromisoformat(month), to=day, on=today())
        return Outcome(f"{self.cycle}'s read dates are saved.")
