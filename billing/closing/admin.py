from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from billing.closing.access import CLOSE, VIEW
from billing.closing.checklist import checklist
from billing.closing.models import MonthEnd
from billing.closing.operations import close_month
from billing.closing.periods import Books, Period
from members.desk.registry import Tile, home_tiles
from tariffs.common import menu, roles
from tariffs.common.days import add_months
from tariffs.common.fields import ReasonField
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome, TaskPage

roles.grant(VIEW, to=(Role.BILLING_CLERK, Role.RATE_ANALYST))
roles.grant(CLOSE)
menu.add("Reports", "Month end", icon="event_available", url_name="month_end", permission=VIEW, order=1)


def _next_to_close(period: Period) -> dict[str, Any]:
    return {"period": period, "has_ended": period.closing.day <= period.books.today, "items": list(checklist(period))}


@page("month-end/", "month_end", permission=VIEW)
def month_end(request: HttpRequest) -> HttpResponse:
    books = Books()
    return render(
        request,
        "billing/closing/month_end.html",
        title="Month end",
        closes=reversed(books.closes.values()),
        **_next_to_close(books.period(books.first_open)),
    )


class CloseForm(forms.Form):
    # It is named, so that a page left open cannot close the month after the one that it shows.
    month = forms.DateField(widget=forms.HiddenInput)
    reason = ReasonField(
        label="Reason to close regardless", required=False, help_text="Needed only while something is outstanding."
    )


@page("month-end/close/", "close_month", permission=CLOSE)
class CloseMonth(TaskPage):
    title = "Close the month"
    confirm_label = "Close the month"
    form_class = CloseForm
    template = "billing/closing/close.html"
    previews = False  # The open month's reports are the preview.
    back_to = "month_end"

    @cached_property
    def period(self) -> Period:
        books = Books()
        return books.period(books.first_open)

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"month": self.period.month.isoformat()}}

    def page_context(self) -> dict[str, Any]:
        return _next_to_close(self.period)

    def perform(self, form: CloseForm) -> Outcome:
        return Outcome(f"{close_month(**form.cleaned_data, on=self.period.books.today, by=self.user)} is closed.")


@home_tiles(permission=VIEW, order=90)
def closing_tile(today: date) -> Iterator[Tile]:
    last, url = MonthEnd.objects.last(), reverse("admin:month_end")
    if not last:
        yield Tile("Closed through", "None", "No month has been closed", url)
    elif add_months(last.month, 2) <= today:
        yield Tile(
            "Closed through", f"{last.month:%b %Y}", f"{add_months(last.month, 1):%B} can be closed", url, "warn"
        )
    else:
        yield Tile("Closed through", f"{last.month:%b %Y}", "Up to date", url)
