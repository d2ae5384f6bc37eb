"""Refunds, transfers, write-offs and recoveries, from the account page."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse

from billing.ledger.chart import GL
from billing.ledger.queries import balance
from billing.payments import balances
from billing.payments.access import REFUND, TRANSFER, VIEW, WRITE_OFF
from billing.payments.forms import AmountForm, RefundForm, TransferForm, WriteOffForm
from billing.payments.previews import ledger_effects
from billing.payments.queries import closed_accounts, credits_to_refund, was_written_off, written_off
from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from tariffs.common.money import dollars
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome
from tariffs.queries import today


class BalanceTask(AccountTask):
    """Offered while there is something to act on, and starts with all of it."""

    @classmethod
    def available(cls, account: Account) -> Decimal:
        raise NotImplementedError

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return cls.available(account) > 0

    def form_arguments(self) -> dict[str, Any]:
        whole = self.available(self.account)
        return {"initial": {"amount": whole if whole > 0 else None}}


@account_task("refund/", "refund_credit", permission=REFUND, group="Payments", order=40)
class RefundCredit(BalanceTask):
    title = "Refund a credit"
    intro = "The credit goes to accounts payable, from which the check is written."
    form_class = RefundForm

    @classmethod
    def available(cls, account: Account) -> Decimal:
        return -balance(account.pk)

    def perform(self, form: RefundForm) -> Outcome:
        account = self.account
        with ledger_effects(account) as effects:
            refund = balances.refund_credit(account=account, on=today(), by=self.user, **form.cleaned_data)
        effects.append(("Payable to", f"{account.member.name}, {account.full_address}"))
        others = account.member.accounts.exclude(pk=account.pk)
        warnings = [
            f"The member owes {dollars(owed)} on account {other.number}. You could transfer the credit there."
            for other in others
            if (owed := balance(other.pk)) > 0
        ]
        return Outcome(f"{dollars(refund.amount)} is to be refunded.", effects, warnings)


@account_task("transfer/", "transfer_balance", permission=TRANSFER, group="Payments", order=50)
class TransferBalance(BalanceTask):
    title = "Transfer a balance"
    intro = "Moves what this account owes, or its credit, to another. A debt falls due with that account's next bill."
    form_class = TransferForm

    @classmethod
    def available(cls, account: Account) -> Decimal:
        return abs(balance(account.pk))

    def form_arguments(self) -> dict[str, Any]:
        return {**super().form_arguments(), "user": self.user}

    def perform(self, form: TransferForm) -> Outcome:
        amount, target, waiver = form.cleaned_data["amount"], form.cleaned_data["target"], form.override_reason
        with ledger_effects(self.account, target) as effects:
            balances.transfer_balance(
                source=self.account, target=target, amount=amount, waiver=waiver, on=today(), by=self.user
            )
        return Outcome(f"{dollars(amount)} has been transferred to account {target.number}.", effects)


@account_task("write-off/", "write_off", permission=WRITE_OFF, group="Collections", order=80)
class WriteOff(BalanceTask):
    title = "Write off a balance"
    intro = "The member still owes it. A later payment recovers it."
    form_class = WriteOffForm

    @classmethod
    def available(cls, account: Account) -> Decimal:
        return balance(account.pk)

    def perform(self, form: WriteOffForm) -> Outcome:
        with ledger_effects(self.account) as effects:
            posting = balances.write_off(account=self.account, on=today(), by=self.user, **form.cleaned_data)
        warnings = []
        if not closed_accounts().filter(pk=self.account.pk).exists():
            warnings.append("This account has not had its final bill.")
        if (deposit := -balance(self.account.pk, GL.DEPOSITS)) > 0:
            warnings.append(f"A deposit of {dollars(deposit)} is still held.")
        if (deferred := balance(self.account.pk, GL.AGREEMENT_DEFERRED)) > 0:
            warnings.append(f"A further {dollars(deferred)} is under a settlement agreement, and is not written off.")
        return Outcome(f"{dollars(posting.amount)} has been written off.", effects, warnings)


@account_task("reinstate/", "reinstate_balance", permission=WRITE_OFF, group="Collections", order=81)
class Reinstate(BalanceTask):
    title = "Reinstate a write-off"
    intro = "Puts a written-off amount back on the account, due today."
    form_class = AmountForm

    @classmethod
    def available(cls, account: Account) -> Decimal:
        return written_off([account.pk])[account.pk]

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return was_written_off(account, today) and super().is_offered(account, today)

    def perform(self, form: AmountForm) -> Outcome:
        with ledger_effects(self.account) as effects:
            posting = balances.recover(account=self.account, on=today(), by=self.user, **form.cleaned_data)
        return Outcome(f"{dollars(posting.amount)} is owed again.", effects)


@page("payments/credits/", "credits_to_refund", permission=VIEW)
def credits_page(request: HttpRequest) -> HttpResponse:
    credits = credits_to_refund()
    total = sum(amount for _, amount in credits)
    return render(request, "billing/payments/credits.html", title="Credits to refund", credits=credits, total=total)
