"""Payments at the counter, and the drawers that hold them."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Sum

from billing.ledger.queries import balance
from billing.notices.operations import queue
from billing.payments.access import ANY_DRAWER
from billing.payments.models import COUNTER_TENDERS, Drawer, DrawerCount, OtherReceipt, Payment, Status, Tender
from billing.payments.notices import RECEIPT
from billing.payments.operations import receive_payment
from members.accounts.models import Account
from tariffs.common.authors import name_of
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, dollars

_CARD_NUMBER = re.compile(r"(?:\d[ -]?){13}")


def open_drawer_of(cashier: User) -> Drawer | None:
    return Drawer.objects.filter(cashier=cashier, closed_on=None).first()


def takings(drawer: Drawer) -> dict[str, Decimal]:
    """By tender. A check that has since come back was still in the drawer."""
    taken = drawer.payments.exclude(status=Status.VOID).values_list("tender").annotate(total=Sum("amount"))
    totals = dict.fromkeys(COUNTER_TENDERS, ZERO) | dict(taken)
    for tender, amount in drawer.other_receipts.filter(void=False).values_list("tender", "posting__amount"):
        totals[tender] += amount
    return totals


def should_hold(drawer: Drawer) -> dict[str, Decimal]:
    expected = takings(drawer)
    expected[Tender.CASH] += drawer.opening_float
    return expected


def _own_drawer(cashier: User, on: date) -> Drawer:
    """Locked, so that it is not counted meanwhile. A drawer is always locked before any account."""
    drawer = Drawer.objects.select_for_update(no_key=True).filter(cashier=cashier, closed_on=None).first()
    if drawer is None:
        raise Refusal("Open your cash drawer before you take a payment.")
    if drawer.date != on:
        raise Refusal(f"Your drawer of {written(drawer.date)} is still open. Close it, and open one for today.")
    return drawer


def drawer_for(*, tender: Tender, reference: str, on: date, by: User | None) -> Drawer | None:
    """Where an `OtherReceipt` goes. Someone who has no drawer open may take anything but cash."""
    _refuse_card_number(tender, reference)
    return _own_drawer(by, on) if by and (tender == Tender.CASH or open_drawer_of(by)) else None


def void_other_receipt(posting_id: int) -> None:
    """Take it out of its drawer's count, unless the drawer has been closed."""
    still_open = Drawer.objects.select_for_update(no_key=True, of=["self"]).filter(closed_on=None)
    if drawer := still_open.filter(other_receipts__posting=posting_id).first():
        OtherReceipt.objects.filter(drawer=drawer, posting=posting_id).update(void=True)


def _refuse_card_number(tender: Tender, reference: str) -> None:
    if tender == Tender.CARD and _CARD_NUMBER.search(reference):
        raise Refusal("Do not enter a card's number. Enter the terminal's approval code.")


def over_or_short(difference: Decimal) -> str:
    return f"{dollars(abs(difference))} {'over' if difference > 0 else 'short'}" if difference else "Balanced"


def open_drawer(*, cashier: User, opening_float: Decimal, on: date) -> Drawer:
    if opening_float < 0:
        raise Refusal("The opening float cannot be negative.")
    started = {"date": on, "opening_float": opening_float}
    drawer, opened = Drawer.objects.get_or_create(cashier=cashier, closed_on=None, defaults=started)
    if not opened:
        raise Refusal(f"Your drawer of {written(drawer.date)} is still open. Count and close it first.")
    return drawer


@transaction.atomic
def take_payment(
    *,
    account: Account,
    amount: Decimal,
    tender: Tender,
    on: date,
    by: User,
    reference: str = "",
    tendered: Decimal | None = None,
    paid_on: date | None = None,
) -> Payment:
    """Into the cashier's own drawer, with a receipt. `tendered` is the cash handed over, if change is due."""
    drawer = _own_drawer(by, on)
    if tender not in COUNTER_TENDERS:
        raise Refusal("The counter takes cash, checks, money orders and cards.")
    _refuse_card_number(tender, reference)
    if tendered is not None and tender != Tender.CASH:
        raise Refusal("Change is given only for cash.")
    if tendered is not None and tendered < amount:
        raise Refusal(f"{dollars(tendered)} was handed over, which is less than the payment.")
    payment = receive_payment(
        account=account, amount=amount, tender=tender, reference=reference, paid_on=paid_on, drawer=drawer, on=on, by=by
    )
    owed = balance(account.pk)
    facts = {"number": payment.pk, "paid_on": payment.date, "how": payment.how, "cashier": name_of(by)}
    sums = {"amount": amount, "tendered": tendered, "change": (tendered or amount) - amount}
    context = {**facts, **sums, "balance": owed, "credit": -owed}
    queue(RECEIPT, account=account, key=payment.pk, on=on, context=context, by=by, handed_over=True)
    return payment


@transaction.atomic
def close_drawer(
    *, drawer: Drawer, counted: Mapping[str, Decimal], on: date, by: User, explanation: str = ""
) -> list[DrawerCount]:
    """`counted` is by tender, and its cash includes the float. A difference needs an explanation."""
    drawer.refresh_from_db(from_queryset=Drawer.objects.select_for_update(no_key=True))
    if drawer.closed_on:
        raise Refusal("This drawer is closed already.")
    if drawer.cashier_id != by.pk and not by.has_perm(ANY_DRAWER):
        raise Refusal("Only its cashier or a supervisor can close a drawer.")
    counts = [
        DrawerCount(drawer=drawer, tender=tender, expected=amount, counted=counted.get(tender, ZERO))
        for tender, amount in should_hold(drawer).items()
    ]
    if (out := [f"{count}: {over_or_short(count.over)}." for count in counts if count.over]) and not explanation:
        raise Refusal(f"The drawer does not balance. {' '.join(out)} Count it again, or explain the difference.")
    drawer.closed_on, drawer.closed_by, drawer.explanation = on, by, explanation
    drawer.save()
    return DrawerCount.objects.bulk_create(counts)
