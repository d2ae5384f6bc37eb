"""The account page's tasks for deposits."""

from datetime import date
from typing import Any, ClassVar

from django import forms
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse

from billing.deposits import operations
from billing.deposits.grounds import account_grounds
from billing.deposits.models import Deposit, Step
from billing.deposits.queries import average_bill, cap, open_deposits
from billing.deposits.unclaimed import report_unclaimed
from billing.payments.previews import balance_after
from billing.payments.queries import is_residential
from billing.plans.forms import InstallmentsField, WaivableTask, pick_one
from members.accounts.models import Account
from members.accounts.queries import open_services
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import Probe, account_probe
from members.overrides.forms import OverrideMixin
from tariffs.common.days import written
from tariffs.common.fields import DayField, MoneyField
from tariffs.common.money import ZERO, dollars
from tariffs.common.task_page import Outcome
from tariffs.queries import today

VIEW, REQUEST, RETURN, REPORT = (f"billing.{verb}_deposit" for verb in ("view", "add", "return", "report"))
_GROUP = "Plans and deposits"


class RequestForm(OverrideMixin):
    override_help = "Needed only where the account's record gives no reason for a deposit."

    amount = MoneyField()
    estimate = MoneyField(label="Expected monthly bill", help_text="There are no past bills to take an average from.")
    installments = InstallmentsField(initial=1)
    first_due = DayField(label="First payment due", required=False, help_text="Leave blank to start on the next bill.")

    def __init__(self, *args: Any, has_history: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if has_history:
            del self.fields["estimate"]


@account_task("deposits/request/", "request_deposit", permission=REQUEST, group=_GROUP, order=40)
class RequestDeposit(WaivableTask):
    title = "Ask for a deposit"
    form_class = RequestForm
    template = "billing/deposits/request.html"
    is_offered = account_probe(open_services)

    def form_arguments(self) -> dict[str, Any]:
        on = today()
        self.average = average_bill(self.account, on)
        self.most = self.average and cap(self.average, residential=is_residential(self.account, on), on=on)
        self.asked = sum((deposit.amount for deposit in open_deposits([self.account.pk])), ZERO)
        room = self.most - self.asked if self.most and self.most > self.asked else None
        return {"user": self.user, "has_history": self.average is not None, "initial": {"amount": room}}

    def page_context(self) -> dict[str, Any]:
        return {**super().page_context(), "grounds": account_grounds(self.account, today())}

    def perform(self, form: RequestForm) -> Outcome:
        data = form.cleaned_data
        deposit = operations.request_deposit(
            account=self.account,
            amount=data["amount"],
            installments=data["installments"],
            first_due=data["first_due"],
            estimate=data.get("estimate"),
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        message = f"A deposit of {dollars(deposit.amount)} has been asked for, and the notice is in the outbox."
        return Outcome(message, operations.request_effects(deposit))


class DepositForm(forms.Form):
    def __init__(self, *args: Any, deposits: QuerySet[Deposit], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["deposit"] = pick_one(deposits)
        self.order_fields(["deposit"])


class EarlyForm(DepositForm, OverrideMixin):
    override_help = "Needed only if prompt payment has not yet earned the deposit back."


class DepositTask(AccountTask):
    """A task on one of the account's open deposits."""

    _has_deposits: ClassVar[Probe]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls._has_deposits = account_probe(lambda account, today: cls.deposits(account))

    @classmethod
    def deposits(cls, account: Account) -> QuerySet[Deposit]:
        return account.deposits.filter(closed_on=None)

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return cls._has_deposits(account, today)

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user, "deposits": self.deposits(self.account)}


@account_task("deposits/return/", "return_deposit", permission=RETURN, group=_GROUP, order=41)
class ReturnDeposit(DepositTask):
    title = "Return a deposit"
    intro = "What is held goes to the member's balance with its interest. Whatever is unpaid is no longer asked for."
    form_class = EarlyForm

    def perform(self, form: EarlyForm) -> Outcome:
        returned = operations.return_deposit(
            deposit=form.cleaned_data["deposit"], waiver=form.override_reason, on=today(), by=self.user
        )
        effects = [("Deposit returned", dollars(returned.amount)), ("Interest", dollars(returned.interest))]
        effects += [("No longer asked for", dollars(returned.withdrawn))] * bool(returned.withdrawn)
        credited = dollars(returned.amount + returned.interest)
        message = f"{credited} is credited to the account." if returned.amount else "The request is withdrawn."
        return Outcome(message, [*effects, ("Credited on", written(today())), balance_after(self.account)])


def _paid(account: Account) -> QuerySet[Deposit]:
    paid = account.deposits.filter(transactions__step__in=(Step.RECEIVED, Step.CONVERTED))
    return account.deposits.filter(closed_on=None, pk__in=paid.values("pk"))


@account_task("deposits/release/", "release_deposit", permission=RETURN, group=_GROUP, order=43)
class ReleaseDeposit(DepositTask):
    title = "Offer a deposit back"
    intro = (
        "Writes to say that the deposit is no longer required, and asks whether the member wants a credit or a check."
    )
    form_class = EarlyForm

    @classmethod
    def deposits(cls, account: Account) -> QuerySet[Deposit]:
        return _paid(account).filter(release=None)

    def perform(self, form: EarlyForm) -> Outcome:
        holding = operations.release_deposit(
            deposit=form.cleaned_data["deposit"], waiver=form.override_reason, on=today(), by=self.user
        )
        effects = [
            ("Held", dollars(holding.held)),
            (f"Interest to {written(today())}", dollars(holding.interest_owed(today()))),
            ("Interest stops", "On the day that the notice goes out"),
        ]
        return Outcome("The notice is in the outbox, and the deposit is listed to be returned.", effects)


class InterestForm(DepositForm):
    each_year = forms.BooleanField(label="Pay it each year without being asked", required=False)


@account_task("deposits/interest/", "deposit_interest", permission=RETURN, group=_GROUP, order=42)
class PayInterest(DepositTask):
    title = "Pay deposit interest"
    intro = "Interest is paid once a year if the member asks, and otherwise when the deposit is returned."
    form_class = InterestForm

    @classmethod
    def deposits(cls, account: Account) -> QuerySet[Deposit]:
        return _paid(account)

    def form_arguments(self) -> dict[str, Any]:
        deposits = self.deposits(self.account)
        return {"deposits": deposits, "initial": {"each_year": deposits.filter(yearly_interest=True).exists()}}

    def perform(self, form: InterestForm) -> Outcome:
        yearly = form.cleaned_data["each_year"]
        paid, again = operations.pay_interest(
            deposit=form.cleaned_data["deposit"], each_year=yearly, on=today(), by=self.user
        )
        following = written(again) if yearly else f"On request from {written(again)}, or with the deposit"
        effects = [("Credited now", dollars(paid)), ("Next payment", following), balance_after(self.account)]
        return Outcome(
            f"{dollars(paid)} of interest is credited." if paid else "The member's choice is noted.", effects
        )


@account_task("deposits/<int:deposit_id>/report/", "report_deposit", permission=REPORT)
class ReportDeposit(AccountTask):
    title = "Report an unclaimed deposit"
    intro = "The credit leaves the member's account and becomes payable to the state. The record stays in the register."

    def back_url(self) -> str:
        return reverse("admin:unclaimed_deposits")

    def perform(self, form: forms.Form) -> Outcome:
        deposit = get_object_or_404(self.account.deposits, pk=self.kwargs["deposit_id"])
        row = report_unclaimed(deposit=deposit, on=today(), by=self.user)
        effects = [
            ("Service ended", written(row.service_ended)),
            ("Payable to the state", dollars(row.amount)),
            balance_after(self.account),
        ]
        return Outcome(f"{dollars(row.amount)} is payable to the state.", effects)
