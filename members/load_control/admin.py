from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from members.desk.probes import home_probe
from members.desk.registry import Tile, home_tiles
from members.load_control.clock import MomentField, MomentsForm, day_and_time, now
from members.load_control.limits import CONTINUOUS, programs
from members.load_control.models import Cause, ControlPeriod
from members.load_control.operations import log_control, strike_control
from members.load_control.queries import standing_periods, standings
from members.load_control.spans import MINUTE, Span, spoken
from tariffs.common import menu, roles
from tariffs.common.fields import DayField, ReasonField
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.spreadsheet import csv_download
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

VIEW, LOG = "members.view_controlperiod", "members.add_controlperiod"
PAGE_SIZE = 50

roles.grant(VIEW, to=(Role.CSR, Role.BILLING_CLERK, Role.RATE_ANALYST))
roles.grant(LOG, to=(Role.CSR,))
menu.add("Programs", "Load control", icon="timer", url_name="load_control", permission=VIEW, order=60)


class LogFilter(forms.Form):
    day = DayField(required=False)
    program = forms.CharField(required=False)
    over = forms.BooleanField(required=False)


@page("load-control/", "load_control", permission=VIEW)
def log_page(request: HttpRequest) -> HttpResponse:
    book, form = current_book(), LogFilter(request.GET)
    form.is_valid()
    asked, moment = form.cleaned_data, now()
    periods = ControlPeriod.objects.select_related("by").order_by("-start", "program")
    if (day := asked.get("day")) and day != today():
        end = Span.of_days(day, day + timedelta(1), book.zone).end
        periods, moment = periods.filter(start__lt=end), end - timedelta.resolution
    if asked.get("program"):
        periods = periods.filter(program=asked["program"])
    if asked.get("over"):
        periods = periods.exclude(over="")
    if "csv" in request.GET:
        header = ("program", "start", "end", "minutes", "minutes_off_an_hour", "cause", "note", "over", "struck")
        return csv_download("control-periods", header, (_csv_row(period, book.zone) for period in periods))
    listed = Paginator(periods, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(
        request,
        "members/load_control/log.html",
        title="Load control",
        standings=standings(book, moment),
        form=form,
        day=day or today(),
        rows=listed,
        periods=[(period, spoken(period.control.span.length)) for period in listed],
        zone=book.zone,
    )


def _csv_row(period: ControlPeriod, zone: ZoneInfo) -> tuple[Any, ...]:
    times = (moment.astimezone(zone).isoformat(timespec="minutes") for moment in (period.start, period.end))
    facts = (period.minutes_off, period.get_cause_display(), period.note, period.over, period.struck_because)
    return (period.program, *times, period.control.span.length // MINUTE, *facts)


class ControlForm(MomentsForm):
    codes = forms.MultipleChoiceField(label="Loads", widget=forms.CheckboxSelectMultiple)
    start = MomentField(label="From")
    end = MomentField(label="To")
    minutes_off = forms.IntegerField(
        label="Minutes off in each hour",
        initial=CONTINUOUS,
        min_value=1,
        max_value=CONTINUOUS,
        help_text=f"Less than {CONTINUOUS} if the loads were cycled.",
    )
    cause = forms.ChoiceField(choices=Cause.choices)
    note = ReasonField(required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        offered = programs(current_book(), today())
        self.fields["codes"].choices = [(code, str(each)) for code, each in offered.items()]  # type: ignore[attr-defined]


@page("load-control/new/", "log_control", permission=LOG)
class LogControl(TaskPage):
    title = "Log a control period"
    intro = (
        "A period that has begun is always recorded, and flagged if it passes a limit. A plan must keep within them."
    )
    confirm_label = "Log it"
    form_class = ControlForm
    back_to = "load_control"

    def perform(self, form: ControlForm) -> Outcome:
        periods = log_control(**form.cleaned_data, now=now(), by=self.user)
        span = periods[0].control.span
        after = {each.program.code: each for each in standings(current_book(), span.end - timedelta.resolution)}
        effects = [("Length", spoken(span.length))]
        for each in (after[period.program] for period in periods if period.program in after):
            effects += [(each.program.code, f"{use}: {use.rest}") for use in (each.day, each.year) if use]
        warnings = [
            f"{period.program} is flagged as over its limit: {period.over}" for period in periods if period.over
        ]
        return Outcome("The control period is logged.", effects, warnings)


class StrikeForm(forms.Form):
    reason = ReasonField()


@page("load-control/<int:control_id>/strike/", "strike_control", permission=LOG)
class StrikeControl(TaskPage):
    title = "Strike a control period"
    confirm_label = "Strike it"
    previews = False
    form_class = StrikeForm
    back_to = "load_control"

    @cached_property
    def period(self) -> ControlPeriod:
        return get_object_or_404(ControlPeriod, pk=self.kwargs["control_id"])

    def page_context(self) -> dict[str, Any]:
        began = day_and_time(self.period.start, current_book().zone)
        self.intro = f"{self.period} from {began} will stay in the log, and will no longer count toward the limits."
        return {}

    def perform(self, form: StrikeForm) -> Outcome:
        strike_control(period=self.period, reason=form.cleaned_data["reason"])
        return Outcome("The entry is struck.")


@home_tiles(permission=VIEW, order=80, when=home_probe(lambda today: standing_periods().exclude(over="")))
def over_the_limit(today: date) -> Iterator[Tile]:
    book = current_book()
    days = book.rules.on(today).load_shedding.over_limit_days
    since = Span.of_days(today - timedelta(days), today, book.zone).start
    if count := standing_periods().filter(start__gte=since).exclude(over="").count():
        url = f"{reverse('admin:load_control')}?over=on"
        yield Tile("Control over its limit", f"{count:,}", f"Periods in the last {days} days", url, "warn")
