"""The account page's tasks for budget billing."""

from datetime import date
from typing import Any

from django import forms

from billing.agreements.admin import terms
from billing.agreements.queries import uncovered_arrears
from billing.budget import operations
from billing.budget.amounts import difference_in_words
from billing.budget.queries import open_plan, year_to_settle
from billing.payments.previews import balance_after
from billing.plans.forms import InstallmentsField, WaivableTask
from billing.plans.months import is_billed_monthly
from members.accounts.models import Account
from members.accounts.queries import open_services
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has
from members.overrides.forms import OverrideMixin
from tariffs.common.days import written
from tariffs.common.fields import MoneyField, ReasonField
from tariffs.common.money import dollars
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book, today

VIEW, CHANGE = "billing.view_budgetplan", "billing.change_budgetplan"
_GROUP = "Plans and deposits"

_on_a_plan = has("budget_plans", ended_on=None)
_staying = has("budget_plans", ended_on=None, left_on=None)
_leaving = has("budget_plans", ended_on=None, left_on__isnull=False)


class EnrollForm(OverrideMixin):
    amount = MoneyField(label="Monthly amount", required=False, help_text="Leave blank to figure it from past charges.")
    living_quarters = forms.BooleanField(label="This commercial service is mainly for living quarters", required=False)
    arrears_installments = InstallmentsField(label="Installments for the arrears")

    def __init__(self, *args: Any, account: Account, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not open_services(account, today()).filter(residential=False).exists():
            del self.fields["living_quarters"]
        if arrears := uncovered_arrears(account.pk, today()):
            self.fields["arrears_installments"].help_text = (
                f"{dollars(arrears)} is past due, and goes into a settlement agreement. For a down payment, make the"
                " agreement first."
            )
        else:
            del self.fields["arrears_installments"]


@account_task("budget/enroll/", "enroll_in_budget", permission=CHANGE, group=_GROUP, order=10)
class Enroll(AccountTask):
    title = "Start budget billing"
    form_class = EnrollForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return is_billed_monthly(account, today) and not _on_a_plan(account, today)

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user, "account": self.account}

    def perform(self, form: EnrollForm) -> Outcome:
        data, rules = form.cleaned_data, current_book().rules.on(today()).budget
        plan = operations.enroll(
            account=self.account,
            amount=data["amount"],
            living_quarters=data.get("living_quarters", False),
            arrears_installments=data.get("arrears_installments"),
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        effects = [
            ("Each month", dollars(plan.amount)),
            ("Figured as", plan.basis),
            ("Starts with", f"The next bill, for service from {written(plan.billed_to)}"),
            ("Tell the member", f"It is reviewed, and may change, on bills {', '.join(map(str, rules.review_months))}"),
            ("Difference settled", f"On bill {rules.year_months}, or on leaving"),
        ]
        if data.get("arrears_installments"):
            effects += terms(self.account.agreements.latest("pk"))
        return Outcome(f"Budget billing starts with the next bill, at {dollars(plan.amount)} a month.", effects)


class AmountForm(OverrideMixin):
    amount = MoneyField(
        label="New amount", required=False, help_text="Leave blank for the amount that should close the year even."
    )
    reason = ReasonField()


@account_task("budget/amount/", "change_budget_amount", permission=CHANGE, group=_GROUP, order=11)
class ChangeAmount(WaivableTask):
    title = "Change the budget amount"
    form_class = AmountForm
    is_offered = _staying

    def page_context(self) -> dict[str, Any]:
        if state := open_plan(self.account):
            difference = difference_in_words(state.balance, "the member")
            self.intro = f"It is {dollars(state.amount)} a month now, and the running difference is {difference}."
        return super().page_context()

    def perform(self, form: AmountForm) -> Outcome:
        before = open_plan(self.account)
        change = operations.change_amount(
            account=self.account,
            amount=form.cleaned_data["amount"],
            reason=form.cleaned_data["reason"],
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        assert before  # The operation refuses an account with no plan.
        effects = [
            ("Each month", f"{dollars(before.amount)} → {dollars(change.amount)}"),
            ("Starts with", f"The next bill, for service from {written(change.billed_to)}"),
            ("Running difference", difference_in_words(before.balance, "the member")),
        ]
        return Outcome(f"The budget amount is {dollars(change.amount)} from the next bill.", effects)


@account_task("budget/leave/", "leave_budget", permission=CHANGE, group=_GROUP, order=12)
class Leave(AccountTask):
    title = "Leave budget billing"
    intro = "The next bill is for actual charges, and settles the running difference."
    is_offered = _staying

    def perform(self, form: forms.Form) -> Outcome:
        state = operations.leave(account=self.account, on=today())
        label = "Credited on the next bill" if state.balance < 0 else "Added to the next bill"
        effects = [
            ("Actual charges for service from", written(state.plan.left_at or today())),
            (label, dollars(abs(state.balance))),
        ]
        return Outcome("The next bill is for actual charges.", effects)


@account_task("budget/stay/", "stay_on_budget", permission=CHANGE, group=_GROUP, order=12)
class Stay(AccountTask):
    title = "Stay on budget billing"
    intro = "Takes back the member's request to leave."
    is_offered = _leaving

    def perform(self, form: forms.Form) -> Outcome:
        state = operations.stay(account=self.account)
        effects = [
            ("Each month", dollars(state.amount)),
            ("Running difference", difference_in_words(state.balance, "the member")),
        ]
        return Outcome("The account stays on budget billing.", effects)


class DeferForm(OverrideMixin):
    installments = InstallmentsField()


@account_task("budget/defer/", "defer_budget_balance", permission=CHANGE, group=_GROUP, order=13)
class Defer(WaivableTask):
    title = "Defer the budget year's balance"
    form_class = DeferForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        row = _on_a_plan(account, today) and year_to_settle(account)
        return bool(row and row.settled > 0)

    def perform(self, form: DeferForm) -> Outcome:
        agreement = operations.defer_year_end(
            account=self.account,
            installments=form.cleaned_data["installments"],
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        return Outcome(f"{dollars(agreement.amount)} is deferred.", [*terms(agreement), balance_after(self.account)])


@account_task("budget/refund/", "refund_budget_credit", permission=CHANGE, group=_GROUP, order=13)
class Refund(AccountTask):
    title = "Refund the budget year's credit"
    intro = "The credit is taken back off the balance, and accounts payable writes a check for it."

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        row = _on_a_plan(account, today) and year_to_settle(account)
        return bool(row and row.settled < 0)

    def perform(self, form: forms.Form) -> Outcome:
        credit = operations.refund_year_end(account=self.account, on=today(), by=self.user)
        effects = [("Refund by check", dollars(credit)), balance_after(self.account)]
        return Outcome(f"{dollars(credit)} is to be refunded by check.", effects)
