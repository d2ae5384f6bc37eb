from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from django.contrib.auth.models import User

from billing.bills.drafts import Draft, Drafts, after_cancel, after_issue, before_issue
from billing.bills.models import Bill
from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.open_items import standings
from billing.ledger.verify import checks, faults
from billing.payments.events import Movement, after_payment
from retail_access.supplier_billing import journal  # noqa: F401
from retail_access.supplier_billing.charges import entry_for
from retail_access.supplier_billing.models import SupplierCharge
from retail_access.supplier_billing.queries import waiting_charges
from tariffs.common.errors import Refusal
from tariffs.common.lookups import id_array
from tariffs.common.money import ZERO, dollars
from tariffs.rating.book import Book


def _due(drafts: Drafts) -> Iterator[tuple[Draft, list[SupplierCharge]]]:
    waiting = defaultdict(list)
    for charge in waiting_charges().filter(account__in=id_array(drafts.account_ids)):
        waiting[charge.account_id].append(charge)
    for draft in drafts.of_accounts(waiting):
        reach = date.max if draft.final else draft.end
        yield draft, [charge for charge in waiting[draft.account.id] if charge.end <= reach]


@before_issue(order=45)
def add_supplier_charges(book: Book, drafts: Drafts) -> None:
    for draft, charges in _due(drafts):
        draft.adjustments.extend(entry_for(charge, draft.bill_date) for charge in charges)
        draft.messages.extend(
            f"We bill for {name} and pass on what you pay. Your payments go to our own charges first. We never add a "
            f"late charge or shut off service over a supplier's charges; ask the supplier about them."
            for name in sorted({charge.supplier.name for charge in charges})
        )


@after_issue()
def link_supplier_charges(book: Book, drafts: Drafts) -> None:
    billed = Drafts({draft: None for draft in drafts for entry in draft.adjustments if entry.kind == Kind.SUPPLIER})
    if not billed:
        return
    # The rows were written in the order of the drafts, and of each one's charges.
    charges = [charge for _, its_charges in _due(billed) for charge in its_charges]
    rows = Posting.objects.filter(account__in=billed.account_ids, bill__in=[draft.id for draft in billed])
    for charge, posting in zip(charges, rows.filter(kind=Kind.SUPPLIER).order_by("pk"), strict=True):
        charge.posting = posting
    SupplierCharge.objects.bulk_update(charges, ["posting"])


@after_cancel()
def bill_supplier_charges_again(bill: Bill, on: date, by: User | None) -> None:
    SupplierCharge.objects.filter(account=bill.account_id, posting__bill=bill).update(posting=None)


@after_payment(order=5)
def keep_supplier_debts_the_suppliers(movements: Sequence[Movement], on: date) -> None:
    """Writing off or transferring a supplier's charge would remit money that nobody paid."""
    moved = [each for each in movements if each.cause == "write_off"]
    if len(movements) == 2 and movements[0].cause == "transfer" and movements[0].change < 0:
        moved = [movements[0]]  # A debt's source comes before its target.
    charged = SupplierCharge.objects.filter(account__in=[each.account_id for each in moved])
    for account_id, standing in standings(set(charged.values_list("account", flat=True))).items():
        row = Posting.objects.filter(account=account_id, kind__in=(Kind.WRITE_OFF, Kind.TRANSFER)).latest("pk")
        parts = [part for item in standing.for_suppliers for part in item.applied if part.posting_id == row.pk]
        if theirs := sum((part.amount for part in parts), ZERO):
            raise Refusal(f"{dollars(theirs)} of that is owed to a supplier. Hand the supplier's charges back first.")


@checks()
def supplier_charges_agree_with_the_ledger() -> Iterator[str]:
    yield from faults(
        "Account {}: the ledger holds {} for suppliers, but their charges less remittances come to {}.",
        """WITH held AS (
               SELECT account_id, sum(CASE WHEN credit = %(gl)s THEN amount ELSE -amount END) AS amount
               FROM billing_posting WHERE %(gl)s IN (debit, credit) GROUP BY 1
           ), due AS (
               SELECT account_id,
                      sum(CASE WHEN posting_id IS NULL THEN 0 ELSE amount END - coalesce(stated, 0)) AS amount
               FROM retail_access_suppliercharge AS charge
               LEFT JOIN (SELECT charge_id, sum(amount) AS stated FROM retail_access_remittanceline GROUP BY 1) AS lines
                    ON charge_id = charge.id GROUP BY 1
           )
           SELECT number, coalesce(held.amount, 0), coalesce(due.amount, 0)
           FROM held FULL JOIN due USING (account_id) JOIN members_account AS account ON account.id = account_id
           WHERE coalesce(held.amount, 0) <> coalesce(due.amount, 0)""",
        gl=GL.SUPPLIER_BILLED,
    )
    yield from faults(
        "Remittance {} does not agree with its lines, or with the statement before it.",
        """SELECT id FROM (
               SELECT *, lag(owed_after, 1, 0) OVER (PARTITION BY supplier_id ORDER BY id) AS carried
               FROM retail_access_remittance
           ) AS statement
           WHERE (owed_before, collected, charged) <> (
               carried,
               (SELECT coalesce(sum(amount), 0) FROM retail_access_remittanceline WHERE remittance_id = statement.id),
               (SELECT coalesce(sum(amount), 0) FROM retail_access_supplierentry WHERE remittance_id = statement.id)
           )""",
    )
