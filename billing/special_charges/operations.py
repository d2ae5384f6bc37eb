"""Fees and other special charges. They are posted at once, and fall due with the next bill."""

from datetime import date, datetime
from decimal import Decimal
from textwrap import shorten

from django.contrib.auth.models import User
from django.db import transaction

from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.operations import Entry, post, reverse
from billing.payments.queries import due_date_of_charge
from billing.service_orders.models import ServiceOrder
from billing.special_charges.models import SpecialCharge
from members.accounts.locks import lock_account
from members.accounts.models import Account
from members.overrides.operations import override
from tariffs.common.errors import Refusal
from tariffs.common.money import dollars
from tariffs.queries import current_book

_LONGEST = 380  # Leaves room in a ledger row for the word that a reversal adds.


def fee_price(code: str, *, on: date, at: date | None = None) -> tuple[str, Decimal, str]:
    """A fee's name, price and source for work on the day `at`, or else `on`. Only a local time can be after hours."""
    rules = current_book().rules
    fee = rules.on(at.date() if isinstance(at, datetime) else at or on).fee(code)
    price = fee.price(regular_hours=not isinstance(at, datetime) or rules.in_regular_hours(at))
    return fee.name if price == fee.amount else f"{fee.name}, after hours", price, fee.source


def charge_fee(
    *,
    account: Account,
    code: str,
    at: date | None = None,
    count: int = 1,
    note: str = "",
    order: ServiceOrder | None = None,
    due: date | None = None,
    waiver: str = "",
    on: date,
    by: User | None,
) -> SpecialCharge:
    """Charge a fee from the fee schedule, unless a supervisor gives a `waiver`."""
    name, price, source = fee_price(code, on=on, at=at)
    description = (f"{name} × {count}" if count != 1 else name) + (f": {note}" if note else "")
    return charge_amount(
        account=account,
        code=code,
        description=description,
        amount=price * count,
        source=source,
        order=order,
        due=due,
        waiver=waiver,
        on=on,
        by=by,
    )


@transaction.atomic
def charge_amount(
    *,
    account: Account,
    code: str,
    description: str,
    amount: Decimal,
    source: str,
    credit: GL = GL.SERVICE_FEES,
    order: ServiceOrder | None = None,
    due: date | None = None,
    waiver: str = "",
    on: date,
    by: User | None,
) -> SpecialCharge:
    """Charge an amount that a rule has worked out, such as the cost of damage."""
    lock_account(account.pk)
    if amount < 0:
        raise Refusal("A special charge cannot be negative.")
    description, waiver, posting = shorten(description, _LONGEST, placeholder="…"), waiver.strip(), None
    if waiver:
        rule = f"{description}: {dollars(amount)} is due."
        override(account=account, rule=rule, source=source, reason=waiver, on=on, by=by)
    elif amount:
        due = due or due_date_of_charge(account.pk, on)
        entry = Entry(account.pk, on, Kind.FEE, description, GL.RECEIVABLE, credit, amount, due)
        posting = post(entry._replace(service_id=order.service_id if order else None, by_id=by.pk if by else None))
    return SpecialCharge.objects.create(
        account=account,
        order=order,
        code=code,
        date=on,
        description=description,
        amount=amount,
        source=source,
        posting=posting,
        waiver=waiver,
        by=by,
    )


def charge_at_cost(
    *,
    account: Account,
    work: str,
    labor: Decimal,
    materials: Decimal,
    due: date | None = None,
    on: date,
    by: User | None,
) -> SpecialCharge:
    """For work that the rate book puts at the member's expense without a price, such as repairing a broken light."""
    if min(labor, materials) < 0 or not labor + materials:
        raise Refusal("Enter the cost of the labor, the materials or both.")
    if due and due < on:
        raise Refusal("The charge cannot be due in the past.")
    parts = ", ".join(f"{what} {dollars(cost)}" for what, cost in (("labor", labor), ("materials", materials)) if cost)
    return charge_amount(
        account=account,
        code="at_cost",
        description=f"{work} ({parts})",
        amount=labor + materials,
        source="The cooperative's cost",
        due=due,
        on=on,
        by=by,
    )


@transaction.atomic
def refund_charge(*, charge: SpecialCharge, on: date, by: User | None) -> Posting | None:
    """Give a charge back because a rule says so. None if nothing of it stands."""
    lock_account(charge.account_id)
    if not charge.posting or charge.posting.reversals.exists():
        return None
    return reverse(posting=charge.posting, on=on, description=f"{charge.description} (refunded)", by=by)


@transaction.atomic
def waive_charge(*, charge: SpecialCharge, reason: str, on: date, by: User | None) -> Posting:
    """A supervisor takes back a charge that was posted."""
    rule = f"{charge.description}: {dollars(charge.amount)} is due."
    override(account=charge.account, rule=rule, source=charge.source, reason=reason, on=on, by=by)
    if refund := refund_charge(charge=charge, on=on, by=by):
        return refund
    raise Refusal("That charge has been waived or refunded already.")
