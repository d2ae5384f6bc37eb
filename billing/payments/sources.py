"""What payments add to the account page and the home page."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Count, QuerySet, Sum
from django.urls import reverse

from billing.ledger.models import Kind
from billing.payments.access import REFUND, VIEW, VIEW_DRAWERS
from billing.payments.models import Correction, Drawer, Payment, Status
from billing.payments.queries import credits_to_refund, in_suspense, was_written_off, written_off
from members.accounts.models import Account
from members.desk.probes import has, has_any, home_probe
from members.desk.registry import (
    Event,
    Flag,
    Tile,
    account_events,
    account_flags,
    account_tiles,
    home_flags,
    home_tiles,
)
from tariffs.common.authors import name_of
from tariffs.common.compiled import compiled, totals
from tariffs.common.days import add_months, written
from tariffs.common.money import ZERO, dollars
from tariffs.common.remembering import remembered

_MOVES = (Kind.REFUND, Kind.TRANSFER, Kind.WRITE_OFF)


@remembered
@compiled
def _payments(account_id: int) -> QuerySet[Payment]:
    return Payment.objects.filter(account=account_id).select_related("by").order_by("-date", "-pk")


@account_tiles(permission=VIEW, order=20)
def last_payment(account: Account, today: date) -> Iterator[Tile]:
    if payment := next((each for each in _payments(account.pk) if each.status == Status.POSTED), None):
        detail = f"{written(payment.date)}, {payment.get_tender_display().lower()}"
        yield Tile("Last payment", dollars(payment.amount), detail, payment.get_absolute_url())


@account_flags(permission=VIEW)
def payment_flags(account: Account, today: date) -> Iterator[Flag]:
    if was_written_off(account, today) and (lost := written_off([account.pk])[account.pk]) > 0:
        yield Flag(f"{dollars(lost)} was written off and has not been recovered.", "bad")
    since = add_months(today, -12)
    if returned := [each for each in _payments(account.pk) if each.status == Status.RETURNED and each.date > since]:
        latest = returned[0]
        text = f"Returned payments in the last year: {len(returned)}. The latest was dated {written(latest.date)}."
        yield Flag(text, url=latest.get_absolute_url())


@account_events(permission=VIEW)
def payments_received(account: Account, today: date) -> Iterator[Event]:
    for payment in _payments(account.pk):
        text = f"{dollars(payment.amount)} by {payment.how}"
        yield Event(payment.date, "Payment", text, payment.get_absolute_url(), str(payment.by or ""))


@account_events(permission=VIEW, when=has_any(Correction, "payment__account"))
def payments_corrected(account: Account, today: date) -> Iterator[Event]:
    corrections = Correction.objects.filter(payment__account=account).select_related("payment", "by")
    for each in corrections.order_by("-date", "-pk"):
        text = f"{dollars(each.payment.amount)} of {written(each.payment.date)}. {each.text}"
        yield Event(each.date, "Payment", text, each.payment.get_absolute_url(), str(each.by or ""))


@account_events(permission=VIEW, when=has("postings", kind__in=_MOVES))
def balances_moved(account: Account, today: date) -> Iterator[Event]:
    rows = account.postings.filter(kind__in=_MOVES).select_related("by")
    for row in rows.order_by("-date", "-pk"):
        yield Event(row.date, row.get_kind_display(), f"{dollars(row.amount)}. {row.description}", by=str(row.by or ""))


@compiled
def _taken(today: date) -> QuerySet[Any, Any]:
    payments = Payment.objects.filter(date=today).exclude(status=Status.VOID)
    return totals(payments, Count("pk"), Sum("amount", default=ZERO))


@home_tiles(permission=VIEW, order=40)
def payment_tiles(today: date) -> Iterator[Tile]:
    [(count, total)] = _taken(today)
    url = f"{reverse('admin:billing_payment_changelist')}?date={today}"
    yield Tile("Payments today", dollars(total), f"{count:,} received", url)


@home_tiles(permission=VIEW, order=40, when=home_probe(lambda today: in_suspense()))
def suspense_tile(today: date) -> Iterator[Tile]:
    if (unplaced := in_suspense().aggregate(count=Count("pk"), total=Sum("amount")))["count"]:
        detail = f"{unplaced['count']:,} to place"
        yield Tile("In suspense", dollars(unplaced["total"]), detail, reverse("admin:suspense"), "warn")


@home_tiles(permission=REFUND, order=41)
def refund_tile(today: date) -> Iterator[Tile]:
    if credits := credits_to_refund():
        total, url = sum((amount for _, amount in credits), ZERO), reverse("admin:credits_to_refund")
        yield Tile("Credits to refund", dollars(total), f"Closed accounts: {len(credits):,}", url, "warn")


@home_flags(
    permission=VIEW_DRAWERS, when=home_probe(lambda today: Drawer.objects.filter(closed_on=None, date__lt=today))
)
def drawers_left_open(today: date) -> Iterator[Flag]:
    for drawer in Drawer.objects.filter(closed_on=None, date__lt=today).select_related("cashier"):
        text = f"{name_of(drawer.cashier)}'s drawer of {written(drawer.date)} has not been closed."
        yield Flag(text, url=drawer.get_absolute_url())
