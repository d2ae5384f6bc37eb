from collections.abc import Iterator
from datetime import date
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from billing.budget.amounts import difference_in_words
from billing.budget.desk import CHANGE, VIEW
from billing.budget.models import BudgetPlan
from billing.budget.queries import State, open_plan, states
from billing.plans.lists import OpenFilter
from members.accounts.models import Account
from members.desk.probes import has
from members.desk.registry import Event, Flag, Panel, account_events, account_flags, account_panels
from tariffs.common import menu, roles
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.roles import Role
from tariffs.queries import current_book, today

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(CHANGE, to=(Role.CSR, Role.BILLING_CLERK))
menu.add("Billing", "Budget plans", icon="balance", url_name="billing_budgetplan_changelist", permission=VIEW, order=70)


@admin.register(BudgetPlan)
class PlanList(PagedListAdmin):
    list_display = ("account", "start", "each_month", "difference", "status")
    list_filter = (OpenFilter, "outcome")
    list_select_related = ("account__member",)
    ordering = ("-pk",)
    search_fields = ("account__number", "account__member__name")

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        for state in states(changelist.result_list):
            state.plan.state = state  # type: ignore[attr-defined]
        return changelist

    def each_month(self, plan: Any) -> str:
        return dollars(plan.state.amount)

    @admin.display(description="Running difference")
    def difference(self, plan: Any) -> str:
        return difference_in_words(plan.state.balance, "the member")

    def status(self, plan: Any) -> str:
        if plan.ended_on:
            return f"{plan.get_outcome_display()}, {written(plan.ended_on)}"
        if plan.left_on:
            return "Leaving with the next bill"
        return f"Month {plan.state.month} billed" if plan.state.month else "Not yet billed"


def _facts(state: State, on: date) -> Iterator[tuple[str, str]]:
    plan, rules = state.plan, current_book().rules.on(on).budget
    if plan.ended_on:
        yield "Ended", f"{written(plan.ended_on)}: {plan.get_outcome_display().lower()}"
        return
    month = state.next_month(rules)[1]
    yield "Each month", dollars(state.amount)
    yield "Next bill", "Settles the plan" if plan.left_on else f"Month {month} of {rules.year_months}"
    yield "Running difference", difference_in_words(state.balance, "the member")
    if not plan.left_on and (reviews := [review for review in rules.review_months if review >= month]):
        yield "Next review", f"Month {min(reviews)}"


@page("budget-plans/<int:budget_plan_id>/", "budget_plan", permission=VIEW)
def plan_page(request: HttpRequest, budget_plan_id: int) -> HttpResponse:
    plan = get_object_or_404(BudgetPlan.objects.select_related("account__member"), pk=budget_plan_id)
    return render(
        request,
        "billing/budget/plan.html",
        title="Budget plan",
        plan=plan,
        account=plan.account,
        facts=list(_facts(states([plan])[0], today())),
        rows=plan.bills.filter(bill__cancellation=None).select_related("bill").order_by("-pk"),
    )


@account_panels(permission=VIEW, order=30, when=has("budget_plans", ended_on=None))
def budget_panel(account: Account, today: date) -> Iterator[Panel]:
    if state := open_plan(account):
        context = {"title": "Budget billing", "url": state.plan.get_absolute_url(), "facts": list(_facts(state, today))}
        yield Panel("billing/plans/panel.html", context, side=True)


@account_flags(permission=VIEW, when=has("budget_plans", ended_on=None))
def budget_warning(account: Account, today: date) -> Iterator[Flag]:
    if (state := open_plan(account)) and state.missed:
        yield Flag("The last bill warned that a budget payment was missed.", url=state.plan.get_absolute_url())


@account_events(permission=VIEW, when=has("budget_plans"))
def budget_events(account: Account, today: date) -> Iterator[Event]:
    for plan in account.budget_plans.select_related("by").order_by("-pk"):
        url = plan.get_absolute_url()
        if plan.ended_on:
            yield Event(plan.ended_on, "Budget", f"Budget billing ended: {plan.get_outcome_display().lower()}", url)
        if plan.left_on:
            yield Event(plan.left_on, "Budget", "Asked to leave budget billing", url)
        for rows in (plan.choices.select_related("by"), plan.changes.select_related("by")):
            yield from (Event(row.date, "Budget", str(row), url, str(row.by or "")) for row in rows.order_by("-pk"))
        yield Event(plan.start, "Budget", f"Budget billing at {dollars(plan.amount)} a month", url, str(plan.by or ""))
