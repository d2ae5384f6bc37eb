"""A supplier's charges on the cooperative's bill."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, Sum

from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post, reverse
from billing.runs.periods import positions
from members.accounts.locks import lock_account
from members.accounts.models import Account
from retail_access.supplier_billing.models import ChargeStatus, SupplierCharge
from retail_access.supplier_billing.queries import unpaid_parts
from retail_access.suppliers.locks import lock_supplier
from retail_access.suppliers.models import Supplier
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, cents, dollars


@transaction.atomic
def submit_charge(
    *,
    supplier: Supplier,
    account: Account,
    reference: str,
    description: str,
    start: date,
    end: date,
    amount: Decimal,
    on: date,
) -> SupplierCharge:
    """It goes on the next bill that reaches `end`."""
    lock_supplier(supplier.pk)
    lock_account(account.pk)
    if not supplier.billing_agreements.on(on).exists():
        raise Refusal("The cooperative bills for a supplier only under a billing agreement, and none is in force.")
    if not account.billing_consents.on(on).filter(supplier=supplier).exists():
        raise Refusal("The member's written consent to a single bill is not on file.")
    if not amount or amount != cents(amount):
        raise Refusal("The amount must be a whole number of cents, other than zero.")
    if not start < end <= on:
        raise Refusal("The period must end after it starts, and no later than today.")
    if not account.enrollments.filter(Q(end=None) | Q(end__gte=end), supplier=supplier, start__lte=start).exists():
        raise Refusal("You did not supply the account for the whole of that period.")
    if not positions(account.services.all()):
        raise Refusal("The account has had its final bill, so bill the member yourself.")
    standing = supplier.charges.filter(withdrawn=None)
    if earlier := standing.filter(reference=reference, hands_back=None).first():
        raise Refusal(f"Charge {earlier.pk} already has that reference.")
    _check_credit(supplier, account, amount)
    return supplier.charges.create(
        account=account, reference=reference, description=description, start=start, end=end, amount=amount, received=on
    )


@transaction.atomic
def withdraw_charge(*, charge: SupplierCharge, on: date) -> SupplierCharge:
    account = lock_account(charge.account_id)
    charge.refresh_from_db()
    if charge.status != ChargeStatus.WAITING:
        raise Refusal(
            "Only a charge that is waiting for a bill can be withdrawn. Send a credit for one that is billed."
        )
    _check_credit(charge.supplier, account, -charge.amount)
    charge.withdrawn = on
    charge.save(update_fields=["withdrawn"])
    return charge


def _check_credit(supplier: Supplier, account: Account, change: Decimal) -> None:
    """Otherwise a supplier could pay the cooperative's own bills with a promise."""
    standing = supplier.charges.filter(account=account, withdrawn=None)
    charged = standing.aggregate(total=Sum("amount", default=ZERO))["total"]
    if change < 0 and charged + change < 0:
        raise Refusal(f"Credits cannot exceed your charges to the account, which come to {dollars(charged)}.")


@transaction.atomic
def hand_back(*, account: Account, on: date, by: User | None) -> list[SupplierCharge]:
    """Take suppliers' unpaid charges off the account. The cooperative does not collect a supplier's debts."""
    lock_account(account.pk)
    charges = list(account.supplier_charges.select_related("supplier").order_by("pk"))
    unpaid, credits = unpaid_parts(charges, date.max), []
    for charge in filter(lambda charge: unpaid[charge.pk], charges):
        credit = SupplierCharge(
            supplier=charge.supplier,
            account=account,
            reference=charge.reference,
            description="Unpaid, handed back for the supplier to collect",
            start=charge.start,
            end=charge.end,
            amount=-unpaid[charge.pk],
            received=on,
            hands_back=charge,
        )
        credit.posting = post(entry_for(credit, on)._replace(by_id=by.pk if by else None))
        credit.save()
        credits.append(credit)
    if not credits:
        raise Refusal("The account has no unpaid supplier's charge.")
    return credits


def void_charges(*, supplier: Supplier, account: Account, since: date, on: date, by: User | None) -> Decimal:
    """Take off the account, paid or not, what a supplier charged for days on which it turns out not to have had it.

    What the member paid goes to other charges, and the next statement takes back whatever was remitted.
    """
    served = account.enrollments.filter(Q(end=None) | Q(end__gt=OuterRef("start")), start__lt=OuterRef("end"))
    charges = supplier.charges.filter(account=account, withdrawn=None, end__gt=since)
    billed = ZERO
    for charge in charges.exclude(Exists(served.filter(supplier=supplier))).order_by("pk"):
        if charge.posting:
            reverse(posting=charge.posting, on=on, description=f"{charge} (withdrawn)", by=by)
            billed += charge.amount
        charge.posting, charge.withdrawn = None, on
        charge.save(update_fields=["posting", "withdrawn"])
    return billed


def entry_for(charge: SupplierCharge, on: date) -> Entry:
    return Entry(charge.account_id, on, Kind.SUPPLIER, str(charge), GL.RECEIVABLE, GL.SUPPLIER_BILLED, charge.amount)
