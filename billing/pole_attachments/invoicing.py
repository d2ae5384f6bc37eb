"""The yearly rent and its late charge. Both are worked out afresh from the records, so a repeat changes nothing."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q

from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.open_items import standing
from billing.ledger.operations import Entry, post, reverse
from billing.notices.kinds import declare
from billing.notices.operations import queue, withdraw
from billing.pole_attachments.models import PoleContract, PoleInvoice
from members.accounts.locks import lock_account
from tariffs.common.days import add_months, written
from tariffs.common.money import ZERO, cents, dollars, figure
from tariffs.queries import current_book

INVOICE = declare("pole_invoice", "Pole attachment invoice")
CANCELLATION = declare("pole_invoice_cancelled", "Pole attachment invoice cancelled")


class Changes(NamedTuple):
    issued: list[PoleInvoice]
    cancelled: list[PoleInvoice]


def bill_pole_rent(on: date) -> str:
    """The nightly step."""
    late = Q(invoices__due__lt=on, invoices__late_checked=False, invoices__cancelled=None)
    issued, charged = [], 0
    for contract in PoleContract.objects.filter(Q(next_year__lte=on) | late).distinct().order_by("pk"):
        with transaction.atomic():
            lock_contract(contract)
            for invoice in contract.invoices.filter(due__lt=on, late_checked=False, cancelled=None).order_by("due"):
                assess_lateness(invoice, on)
                charged += invoice.late_charge is not None
            issued += bring_up_to_date(contract, on=on, by=None).issued
    if not issued and not charged:
        return "No pole rent was due."
    total = dollars(sum((invoice.amount for invoice in issued), ZERO))
    return f"Pole invoices: {len(issued):,}, for {total}. Late charges: {charged:,}."


def lock_contract(contract: PoleContract) -> None:
    lock_account(contract.account_id)
    contract.refresh_from_db()


def rent_a_pole(contract: PoleContract, day: date) -> tuple[Decimal, str]:
    """The price for a year that starts on the day, and its source."""
    if contract.utility_rent is not None:
        return contract.utility_rent, f"contract {contract.reference}"
    rules = current_book().rules.on(day)
    return rules.poles.yearly_rent, rules.source("poles.yearly_rent")


def years(first: date) -> Iterator[tuple[date, date]]:
    """Counted from the first day each time, so that February 29 comes back in leap years."""
    return ((add_months(first, 12 * year), add_months(first, 12 * (year + 1))) for year in count())


def bring_up_to_date(contract: PoleContract, *, on: date, by: User | None) -> Changes:
    """Leave each year that has begun with one invoice, for the poles on its first day. The caller holds the lock."""
    counts = list(contract.counts.order_by("-date").values_list("date", "poles"))
    billed = {invoice.start: invoice for invoice in contract.invoices.filter(cancelled=None)}
    changes, through = Changes([], []), max([on, *billed])
    for start, end in years(contract.start):
        if start > through:
            break
        poles = next((poles for day, poles in counts if day <= start), 0) if contract.holds_on(start) else 0
        old = billed.get(start)
        if poles == (old.poles if old else 0):
            continue
        if old:
            _cancel(old, replaced=bool(poles), on=on, by=by)
            changes.cancelled.append(old)
        if poles:
            changes.issued.append(_issue(contract, start, end, poles, old, on=on, by=by))
    contract.next_year = start if contract.holds_on(start) else None
    contract.save(update_fields=["next_year"])
    return changes


def _issue(
    contract: PoleContract, start: date, end: date, poles: int, old: PoleInvoice | None, *, on: date, by: User | None
) -> PoleInvoice:
    rent, source = (old.rent, old.source) if old else rent_a_pole(contract, start)
    due = current_book().rules.calendar.next_business_day(on + timedelta(contract.due_days))
    description = f"Pole rent for the year from {written(start)}: {poles:,} at {dollars(rent)}"
    entry = Entry(contract.account_id, on, Kind.RENT, description, GL.RECEIVABLE, GL.RENTS, poles * rent, due)
    invoice = contract.invoices.create(
        start=start,
        end=end,
        poles=poles,
        rent=rent,
        source=source,
        amount=entry.amount,
        issued=on,
        due=due,
        late_percent=contract.late_percent,
        posting=post(entry._replace(by_id=by.pk if by else None)),
    )
    balance = standing(contract.account_id).balance
    context = {
        "invoice": invoice,
        "reference": contract.reference,
        "replaces": old.number if old else "",
        "earlier": balance - invoice.amount,
        "balance": balance,
    }
    invoice.notice = queue(INVOICE, account=contract.account, key=invoice.pk, on=on, context=context, by=by)
    invoice.save(update_fields=["notice"])
    return invoice


def _cancel(invoice: PoleInvoice, *, replaced: bool, on: date, by: User | None) -> None:
    for posting in filter(None, (invoice.posting, invoice.late_charge)):
        reverse(posting=posting, on=on, description=f"Cancelled: {posting.description}", by=by)
    invoice.cancelled, invoice.late_charge = on, None
    invoice.save()
    withdraw(INVOICE, [invoice.pk], on=on, reason="The invoice was cancelled.")
    if not replaced and invoice.notice and invoice.notice.sent_on:
        queue(
            CANCELLATION, account=invoice.contract.account, key=invoice.pk, on=on, context={"invoice": invoice}, by=by
        )


def assess_lateness(invoice: PoleInvoice, on: date) -> None:
    """Charge the contract's percent, once, on what was unpaid when the due date ended. The caller holds the lock."""
    account_id, charged = invoice.contract.account_id, invoice.late_charge
    items = (item for item in standing(account_id).items if item.posting_id == invoice.posting_id)
    unpaid = sum((item.unpaid_after(invoice.due) for item in items), ZERO)
    amount = cents(unpaid * invoice.late_percent / 100)
    if amount != (charged.amount if charged else ZERO):
        if charged:
            reverse(posting=charged, on=on, description=f"Withdrawn: {charged.description}", by=None)
        text = f"Late charge on invoice {invoice.number}: {figure(invoice.late_percent)}% of {dollars(unpaid)}"
        entry = Entry(account_id, on, Kind.RENT, text, GL.RECEIVABLE, GL.LATE_CHARGES, amount, due=on)
        invoice.late_charge = post(entry) if amount else None
    invoice.late_checked = True
    invoice.save()
