from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms

from billing.due_dates.operations import choose_due_date, drop_due_date, due_after
from billing.plans.forms import WaivableTask
from billing.plans.months import is_billed_monthly
from members.accounts.models import Account
from members.accounts.queries import open_services
from members.desk.account_task import account_task
from members.desk.probes import has
from members.desk.registry import Event, Flag, account_events, account_flags
from members.overrides.forms import OverrideMixin
from members.services.calendar import ReadCalendar
from tariffs.common import roles
from tariffs.common.days import written
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book, today

VIEW, CHANGE = "billing.view_preferredduedate", "billing.change_preferredduedate"
_USUAL = 0

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(CHANGE, to=(Role.CSR, Role.BILLING_CLERK))


class DueDateForm(OverrideMixin):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        rules = current_book().rules.on(today())
        choices = [(days, f"{days} days after the bill") for days in rules.preferred_due_date.day_choices]
        choices.append((_USUAL, f"At the usual time, after {rules.billing.due_days} days"))
        self.fields["days"] = forms.TypedChoiceField(
            label="Bills are due", choices=choices, coerce=int, widget=forms.RadioSelect
        )
        self.order_fields(["days"])


@account_task("due-date/", "choose_due_date", permission=CHANGE, group="Plans and deposits", order=30)
class ChooseDueDate(WaivableTask):
    title = "Choose a due date"
    intro = "Bills already issued keep their due dates."
    form_class = DueDateForm
    is_offered = is_billed_monthly

    def form_arguments(self) -> dict[str, Any]:
        chosen = self.account.preferred_due_dates.filter(ended_on=None).first()
        return {**super().form_arguments(), "initial": {"days": chosen.days if chosen else _USUAL}}

    def perform(self, form: DueDateForm) -> Outcome:
        days, on = form.cleaned_data["days"], today()
        if days == _USUAL:
            drop_due_date(account=self.account, on=on)
            return Outcome("Bills are due at the usual time again.", [("From the next bill", "The usual due date")])
        choice = choose_due_date(account=self.account, days=days, waiver=form.override_reason, on=on, by=self.user)
        billed = ReadCalendar().after(open_services(self.account, on).earliest("pk").cycle_id, on)
        effects = [
            (f"A bill of {written(billed)}", f"Due {written(due_after(current_book(), billed, days))}"),
            ("Tell the member", "A late charge follows this date, and the choice ends if a bill is unpaid at the next"),
        ]
        return Outcome(f"{choice}.", effects, [f"This counts as a change for {on.year}."] * choice.is_change)


@account_flags(permission=VIEW, order=80, when=has("preferred_due_dates"))
def preferred_due_date(account: Account, today: date) -> Iterator[Flag]:
    for choice in account.preferred_due_dates.filter(ended_on=None):
        yield Flag(f"{choice}, by the member's choice.", "")


@account_events(permission=VIEW, when=has("preferred_due_dates"))
def due_date_events(account: Account, today: date) -> Iterator[Event]:
    for choice in account.preferred_due_dates.select_related("by").order_by("-pk"):
        if choice.ended_on:
            yield Event(
                choice.ended_on, "Due date", f"The {choice.days}-day due date ended{' for late payment' * choice.lost}"
            )
        yield Event(choice.start, "Due date", str(choice), by=str(choice.by or ""))
