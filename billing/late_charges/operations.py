"""Making late charges, and keeping them right when what is known about a due date changes."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, Subquery, Sum

from billing.bills.models import Bill
from billing.late_charges.models import BillToCheck, LateCharge, Status
from billing.late_charges.terms import Priced, day_late, price
from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.open_items import standings
from billing.ledger.operations import Entry, post_all, reverse
from billing.payments.events import Movement, announce
from billing.payments.queries import closed_accounts, due_date_alone
from members.accounts.locks import lock_account, lock_accounts
from members.overrides.operations import override
from tariffs.common.bulk import copy_rows, next_ids
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, dollars
from tariffs.queries import current_book
from tariffs.rating.book import Book

CHUNK = 500
_NOT_LATE = Priced(ZERO, "A payment that was entered later was dated on time.")


def charge_late_bills(on: date) -> str:
    """The nightly step. It goes one due date at a time, since an earlier late charge takes its turn at payments."""
    waiting = BillToCheck.objects.filter(due_date__lt=on).order_by("due_date")
    made: list[LateCharge] = []
    while due := waiting.values_list("due_date", flat=True).first():
        with transaction.atomic():
            chunk = dict(waiting.filter(due_date=due).values_list("bill", "bill__account")[:CHUNK])
            lock_accounts(chunk.values())
            still_waiting = BillToCheck.objects.filter(bill__in=chunk)
            made += _assess(list(still_waiting.values_list("bill", flat=True)))
            still_waiting.delete()
    amounts = [charge.amount for charge in made if charge.amount]
    if not made:
        return "No bill became late."
    return (
        f"Late charges made: {len(amounts):,}, for {dollars(sum(amounts, ZERO))}. Exempt: {len(made) - len(amounts):,}."
    )


@transaction.atomic
def reassess(since: Mapping[int, date]) -> None:
    """Work out afresh each account's bills that fell due on or after its date. The caller holds the locks."""
    if not since:
        return
    checked = Bill.objects.standing().filter(account__in=since, due_date__gte=min(since.values()), to_check=None)
    rounds: list[list[int]] = []
    taken = dict.fromkeys(since, 0)
    for pk, account_id, due in checked.order_by("due_date", "pk").values_list("pk", "account", "due_date"):
        if due >= since[account_id]:
            if taken[account_id] == len(rounds):
                rounds.append([])
            rounds[taken[account_id]].append(pk)
            taken[account_id] += 1
    for bill_ids in rounds:
        _assess(bill_ids)


def _assess(bill_ids: Sequence[int]) -> list[LateCharge]:
    """Bring the bills' late charges into line with the ledger, and give those that are new or changed."""
    book = current_book()
    unpaid = _unpaid_when_due(book, bill_ids)
    priced = price(book, unpaid)
    known = {each.bill: each for each in LateCharge.objects.filter(bill__in=bill_ids).select_related("bill", "posting")}
    changed, to_post, reversals = [], [], []
    for bill in sorted({*priced, *known}, key=lambda bill: bill.pk):
        charge = known.get(bill) or LateCharge(bill=bill, date=day_late(bill), amount=ZERO)
        amount, basis = priced.get(bill, _NOT_LATE)
        if charge.status == Status.WAIVED or (charge.pk and (amount, basis) == (charge.amount, charge.basis)):
            continue
        if amount != charge.amount:
            if charge.posting:
                reversals.append(_reversal(charge.posting))
            charge.posting = None
            if amount:
                to_post.append(charge)
        charge.amount, charge.basis, charge.unpaid = amount, basis, unpaid.get(bill, ZERO)
        charge.status = Status.CHARGED if amount else Status.EXEMPT if bill in priced else Status.UNDONE
        changed.append(charge)
    if changed:
        post_all(reversals)
        _post(to_post)
        edited = ["amount", "basis", "unpaid", "status", "posting"]
        LateCharge.objects.bulk_update([charge for charge in changed if charge.pk], edited, batch_size=CHUNK)
        LateCharge.objects.bulk_create([charge for charge in changed if not charge.pk])
    return changed


def _unpaid_when_due(book: Book, bill_ids: Sequence[int]) -> dict[Bill, Decimal]:
    """The late bills. Only accounts that owed something when the due date ended have their ledgers replayed."""
    standing_rows = Posting.objects.filter(~Exists(Posting.objects.filter(reverses=OuterRef("pk"))), reverses=None)
    then = standing_rows.filter(account=OuterRef("account"), date__lte=OuterRef("due_date")).values("account")
    owed = Subquery(then.annotate(total=Sum("change")).values("total"))
    bills = list(Bill.objects.filter(pk__in=bill_ids).alias(owed=owed).filter(owed__gt=0))
    accounts = standings({bill.account_id for bill in bills})
    late: dict[Bill, Decimal] = {}
    for bill in bills:
        installments = book.rules.on(day_late(bill)).late_charges.on_agreements
        kinds = (Kind.BILL, Kind.AGREEMENT) if installments else (Kind.BILL,)
        items = [item for item in accounts[bill.account_id].items if item.bill_id == bill.pk and item.kind in kinds]
        if amount := sum((item.unpaid_after(bill.due_date) for item in items), ZERO):
            late[bill] = amount
    return late


def _post(charges: Sequence[LateCharge]) -> None:
    accounts = [charge.bill.account_id for charge in charges]
    closed = set(closed_accounts().filter(pk__in=accounts).values_list("pk", flat=True))
    rows = []
    for charge, pk in zip(charges, next_ids(Posting, len(charges)), strict=True):
        charge.posting_id, bill = pk, charge.bill
        due = due_date_alone(charge.date) if bill.account_id in closed else None
        what = (bill.account_id, charge.date, Kind.LATE_CHARGE, str(charge))
        rows.append((pk, *what, GL.RECEIVABLE, GL.LATE_CHARGES, charge.amount, due, bill.pk))
    copy_rows(
        Posting,
        ("id", "account_id", "date", "kind", "description", "debit", "credit", "amount", "due", "bill_id"),
        rows,
    )


def _reversal(row: Posting) -> Entry:
    """Dated with the charge, which was never owed."""
    what = (row.account_id, row.date, Kind.LATE_CHARGE, f"{row.description} withdrawn")
    return Entry(*what, GL.LATE_CHARGES, GL.RECEIVABLE, row.amount, bill_id=row.bill_id, reverses_id=row.pk)


@transaction.atomic
def waive_late_charge(*, charge: LateCharge, on: date, reason: str, by: User) -> Decimal:
    """A supervisor's decision, which holds whatever later happens to the bill's payments."""
    account = lock_account(charge.bill.account_id)
    charge.refresh_from_db()
    if charge.posting is None:
        raise Refusal(f"There is nothing to waive: this late charge is “{charge.get_status_display().lower()}”.")
    amount = charge.amount
    rule = f"Bill {charge.bill.number} was late, and is charged {dollars(amount)}."
    override(account=account, rule=rule, reason=reason, on=on, by=by)
    reverse(posting=charge.posting, on=on, description=f"{charge} waived", by=by)
    charge.status, charge.amount, charge.posting = Status.WAIVED, ZERO, None
    charge.save()
    announce([Movement(account.pk, charge.date, -amount, "waiver")], on)
    return amount
