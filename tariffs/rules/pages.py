"""The Service rules and Fees pages, and the tasks that change them."""

from datetime import date
from functools import cached_property
from typing import Any, ClassVar

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from tariffs.common.days import written
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today
from tariffs.rules import operations
from tariffs.rules.forms import AdoptFeesForm, DayForm, FeeForm, RuleForm
from tariffs.rules.groups import GROUPS, RULES
from tariffs.rules.listing import Listed, changes, fee_text, fees_by_subject, listed_fee, listed_rule, rules_by_subject
from tariffs.rules.models import FeePrice, RuleValue
from tariffs.rules.store import stored_rules


def backdating(start: date) -> list[str]:
    past = f"{written(start)} is past. Bills and charges already made stay as they are."
    return [past] if start < today() else []


def _asked_day(request: HttpRequest) -> date:
    form = DayForm(request.GET)
    return (form.cleaned_data["on"] if form.is_valid() else None) or today()


@page("rules/", "service_rules", permission="tariffs.view_rulevalue")
def service_rules(request: HttpRequest) -> HttpResponse:
    day = _asked_day(request)
    subjects = rules_by_subject(stored_rules(), day)
    return render(request, "tariffs/rules/rules.html", title="Service rules", subjects=subjects, day=day)


@page("fees/", "fees", permission="tariffs.view_feeprice")
def fees(request: HttpRequest) -> HttpResponse:
    day, rules = _asked_day(request), stored_rules()
    subjects = fees_by_subject(rules, day)
    hours = [listed_rule(rules, key, day).current for key in ("office.opens", "office.closes")]
    return render(request, "tariffs/rules/fees.html", title="Fees", subjects=subjects, day=day, hours=hours)


class ChangeFromDate(TaskPage):
    template = "tariffs/rules/change.html"
    confirm_label = "Make the change"
    table: ClassVar[type[RuleValue] | type[FeePrice]]
    withdraw_url: ClassVar[str]

    def listed(self, day: date) -> Listed:
        raise NotImplementedError

    def describe(self, row: Any) -> str:
        raise NotImplementedError

    def change(self, entries: dict[str, Any]) -> None:
        raise NotImplementedError

    @cached_property
    def key(self) -> str:
        return self.kwargs["key"]

    def page_context(self) -> dict[str, Any]:
        pending = self.table.objects.filter(subject__key=self.key, edited=True, start__gt=today())
        links = {row.start: reverse(self.withdraw_url, args=[row.id]) for row in pending}
        timeline = [(shown, links.get(shown.entry.start)) for shown in reversed(self.listed(today()).timeline)]
        return {"timeline": timeline, "changes": changes(self.table, self.key, self.describe)}

    def perform(self, form: Any) -> Outcome:
        start = form.cleaned_data["start"]
        before = self.listed(start).current
        self.change(form.cleaned_data)
        after = self.listed(start)
        assert after.current
        until = f", until the change of {after.coming[0].since}" if after.coming else ""
        effects = [
            ("Was", before.text if before else "Not set"),
            ("Becomes", after.current.text),
            ("From", written(start) + until),
        ]
        return Outcome(f"{after.label}: {after.current.text}, from {written(start)}.", effects, backdating(start))


@page("rules/<str:key>/", "change_rule", permission="tariffs.change_rulevalue")
class ChangeRule(ChangeFromDate):
    form_class = RuleForm
    table = RuleValue
    withdraw_url = "admin:withdraw_rule"

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        if self.key not in RULES:
            raise Http404
        self.rule = RULES[self.key]
        self.title = f"Change a rule: {GROUPS[self.key.partition('.')[0]].title}"
        self.intro = self.rule.label

    def listed(self, day: date) -> Listed:
        return listed_rule(stored_rules(), self.key, day)

    def describe(self, row: Any) -> str:
        return self.rule.show(self.rule.parse(getattr(row, self.rule.kind)))

    def change(self, entries: dict[str, Any]) -> None:
        operations.change_rule(key=self.key, **entries)

    def form_arguments(self) -> dict[str, Any]:
        current = self.listed(today()).current
        return {"rule": self.rule, "value": current and dict(current.entry)["value"], "initial": {"start": today()}}

    def back_url(self) -> str:
        return f"{reverse('admin:service_rules')}#{self.key.partition('.')[0]}"


class FeeTask(TaskPage):
    back_to = "fees"

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"start": today()}}


@page("fees/change/<str:key>/", "change_fee", permission="tariffs.change_feeprice")
class ChangeFee(FeeTask, ChangeFromDate):
    title = "Change a fee"
    form_class = FeeForm
    table = FeePrice
    withdraw_url = "admin:withdraw_fee"

    def listed(self, day: date) -> Listed:
        rules = stored_rules()
        if self.key not in rules.fees:
            raise Http404
        return listed_fee(rules, self.key, day)

    def describe(self, row: Any) -> str:
        return fee_text(row)

    def change(self, entries: dict[str, Any]) -> None:
        operations.change_fee(code=self.key, **entries)

    def form_arguments(self) -> dict[str, Any]:
        listed = self.listed(today())
        fee = (listed.current or listed.timeline[0]).entry
        return {"initial": fee.model_dump(include={"name", "amount", "after_hours"}) | {"start": today()}}


@page("fees/add/", "add_fee", permission="tariffs.change_feeprice")
class AddFee(FeeTask):
    title = "Add a fee"
    confirm_label = "Add the fee"
    form_class = FeeForm

    def perform(self, form: Any) -> Outcome:
        start = form.cleaned_data["start"]
        code = operations.add_fee(**form.cleaned_data)
        fee = stored_rules().on(start).fee(code)
        return Outcome(f"Added the fee {fee.name}.", [(fee.name, fee_text(fee)), ("From", written(start))])


@page("fees/adopt/", "adopt_fees", permission="tariffs.change_feeprice")
class AdoptFees(FeeTask):
    title = "Use another fee schedule"
    intro = "Its fees replace yours from the date. A fee that it does not have stays as it is."
    confirm_label = "Use these fees"
    form_class = AdoptFeesForm

    def perform(self, form: Any) -> Outcome:
        start = form.cleaned_data["start"]
        before = {code: fee_text(fee) for code, fee in stored_rules().on(start).fees().items()}
        operations.adopt_fees(**form.cleaned_data)
        effects = [
            (fee.name, f"{fee_text(fee)} (was {before.get(code, 'not charged')})")
            for code, fee in stored_rules().on(start).fees().items()
            if fee_text(fee) != before.get(code)
        ]
        message = f"The new fees apply from {written(start)}."
        return Outcome(message, effects or [("Fees", "No amount changes")], backdating(start))


def _withdraw(request: HttpRequest, row: RuleValue | FeePrice, back: str) -> HttpResponse:
    operations.withdraw_change(table=type(row), key=row.subject.key, start=row.start, on=today())
    messages.success(request, f"Withdrew the change of {written(row.start)}.")
    return redirect(back)


@page("rules/withdraw/<int:pk>/", "withdraw_rule", permission="tariffs.change_rulevalue")
@require_POST
def withdraw_rule(request: HttpRequest, pk: int) -> HttpResponse:
    return _withdraw(request, get_object_or_404(RuleValue, pk=pk), "admin:service_rules")


@page("fees/withdraw/<int:pk>/", "withdraw_fee", permission="tariffs.change_feeprice")
@require_POST
def withdraw_fee(request: HttpRequest, pk: int) -> HttpResponse:
    return _withdraw(request, get_object_or_404(FeePrice, pk=pk), "admin:fees")
