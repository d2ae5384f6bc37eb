"""What can happen to a payment after it has arrived."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.ledger.operations import reverse
from billing.ledger.queries import balance
from billing.notices.operations import queue
from billing.payments.access import ANY_DRAWER
from billing.payments.events import Movement, announce
from billing.payments.models import Correction, Drawer, Payment, Status, Tender
from billing.payments.notices import RETURNED_PAYMENT
from billing.payments.operations import credit_accounts, settle
from billing.special_charges.operations import charge_fee
from members.accounts.locks import lock_accounts
from members.accounts.models import Account
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO


@transaction.atomic
def return_payment(
    *,
    payment: Payment,
    on: date,
    reason: str,
    by: User | None = None,
    waiver: str = "",
    our_error: bool = False,
    drafts_stopped: bool = False,
) -> Decimal:
    """Reverse a payment that the bank did not honor, tell the member, and give the fee that was charged.

    There is none if a supervisor gives a `waiver`, or if the bank refused it through the cooperative's own error.
    """
    _lock(payment, Status.POSTED, Status.SUSPENSE)
    if payment.tender == Tender.CASH:
        raise Refusal("A bank cannot return cash. If it was entered by mistake, void or move it.")
    if on < payment.date:
        raise Refusal(f"The payment is dated {written(payment.date)}, so it cannot have come back before then.")
    undone = _take_back(payment, on, f"Payment returned, {payment.how}", by)
    _record(payment, Status.RETURNED, on, f"Returned by the bank: {reason}", by)
    if (account := payment.account) is None:
        return ZERO
    charge = None if our_error else charge_fee(account=account, code="returned_payment", waiver=waiver, on=on, by=by)
    fee = charge.amount if charge and charge.posting else ZERO
    announce([movement._replace(cause="return") for movement in undone], on)
    facts = {"amount": payment.amount, "paid_on": payment.date, "how": payment.how, "reason": reason.rstrip(".")}
    facts |= {"fee": fee, "balance": balance(account.pk), "drafts_stopped": drafts_stopped}
    queue(RETURNED_PAYMENT, account=account, key=payment.pk, on=on, context=facts, by=by)
    return fee


@transaction.atomic
def move_payment(*, payment: Payment, account: Account, on: date, reason: str = "", by: User | None = None) -> None:
    """Place a payment from suspense, or move it off the wrong account. It keeps its date, and there is no fee."""
    _lock(payment, Status.POSTED, Status.SUSPENSE, also=account)
    if payment.account_id == account.pk:
        raise Refusal(f"The payment is on account {account.number} already.")
    if payment.tender == Tender.DRAFT:
        raise Refusal("A draft belongs to the account that authorized it. Transfer or refund the credit instead.")
    origin = f"account {payment.account.number}" if payment.account else "suspense"
    # No cash moves, so both halves bear one date and are booked in one month.
    undone = _take_back(payment, payment.date, f"Payment moved on {written(on)} to the account it was meant for", by)
    payment.account, payment.recovery = account, None
    credit_accounts([payment], by)
    _record(payment, Status.POSTED, on, f"Moved from {origin} to account {account.number}. {reason}".strip(), by)
    announce(undone, on)
    settle([payment], on, by)


@transaction.atomic
def void_payment(*, payment: Payment, on: date, reason: str, by: User) -> None:
    """Take back a counter payment that was keyed wrongly, while its drawer is open."""
    drawer = Drawer.objects.select_for_update().filter(pk=payment.drawer_id or 0, closed_on=None).first()
    if drawer is None:
        raise Refusal("Only a counter payment can be voided, and only until its drawer is closed.")
    if drawer.cashier_id != by.pk and not by.has_perm(ANY_DRAWER):
        raise Refusal("Only the cashier who took this payment, or a supervisor, can void it.")
    _lock(payment, Status.POSTED)
    undone = _take_back(payment, on, "Payment entered in error", by)
    _record(payment, Status.VOID, on, f"Voided: {reason}", by)
    announce(undone, on)


@transaction.atomic
def refund_from_suspense(*, payment: Payment, payee: str, on: date, reason: str, by: User | None = None) -> None:
    _lock(payment, Status.SUSPENSE)
    _record(payment, Status.REFUNDED, on, f"Refunded to {payee}: {reason}", by)


def _lock(payment: Payment, *allowed: Status, also: Account | None = None) -> None:
    """Lock the accounts, then the payment, and bring it up to date."""
    seen_on = payment.account_id
    lock_accounts(filter(None, (seen_on, also.pk if also else None)))
    payment.refresh_from_db(from_queryset=Payment.objects.select_for_update(no_key=True))
    if payment.account_id != seen_on:
        raise Refusal("Someone has just moved this payment. Look at it again.")
    if payment.status not in allowed:
        raise Refusal(f"That cannot be done to this payment, which is {payment.get_status_display().lower()}.")


def _take_back(payment: Payment, on: date, description: str, by: User | None) -> list[Movement]:
    if payment.posting is None:
        return []
    reverse(posting=payment.posting, on=on, description=description, by=by)
    if payment.recovery:
        reverse(posting=payment.recovery, on=on, description="Recovery reversed", by=by)
    return [Movement(payment.posting.account_id, payment.date, payment.amount, "correction")]


def _record(payment: Payment, status: Status, on: date, text: str, by: User | None) -> None:
    payment.status = status
    payment.save(update_fields=["status", "account", "posting", "recovery"])
    Correction.objects.create(payment=payment, date=on, status=status, text=text, by=by)
