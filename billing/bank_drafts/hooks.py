from collections.abc import Iterator
from datetime import date

from django.contrib.auth.models import User

from billing.bank_drafts.models import BankDraft, DraftAuthorization, State
from billing.bank_drafts.operations import skip
from billing.bank_drafts.queries import already_drafted, authorizations
from billing.bank_drafts.vault import Vault
from billing.bills.drafts import Drafts, after_cancel, before_issue
from billing.bills.models import Bill
from billing.ledger.verify import checks, faults
from tariffs.common.bulk import copy_rows
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import dollars
from tariffs.rating.book import Book

_NOT_AGAIN = (
    "This bill replaces one that was drafted from your bank account, so it will not be drafted. "
    "If anything is left to pay after that draft, please pay it another way."
)


@before_issue(order=95)  # After whatever changes the amount or the due date.
def schedule_drafts(book: Book, bills: Drafts) -> None:
    in_force = authorizations(bills.account_ids)
    payable = [bill for bill in bills.of_accounts(in_force) if bill.amount_due > 0]
    if not payable:
        return
    periods = {
        bill.id: {(each.service_id, each.case.start, each.case.start == each.case.end) for each in bill.sections}
        for bill in payable
    }
    drafted, rows = already_drafted(set().union(*periods.values())), []
    for bill in payable:
        if drafted & periods[bill.id]:
            bill.messages.insert(0, _NOT_AGAIN)
            continue
        rows.append((bill.account.id, bill.id, bill.due_date, bill.amount_due, State.SCHEDULED, "", ""))
        bill.messages.insert(
            0,
            f"Do not send a payment. {dollars(bill.amount_due)} will be drafted from your "
            f"{in_force[bill.account.id].masked} on {written(bill.due_date)}.",
        )
    copy_rows(BankDraft, ("account_id", "bill_id", "due_date", "amount", "state", "note", "trace"), rows)


@after_cancel()
def drop_draft(bill: Bill, on: date, by: User | None) -> None:
    skip(BankDraft.objects.filter(bill=bill), "The bill was cancelled.")


@checks(order=25)
def drafts_agree_with_files_and_payments() -> Iterator[str]:
    yield from faults(
        "Draft file {} is for {}, but its drafts come to {}.",
        """SELECT file.id, total, coalesce(sum(amount), 0) FROM billing_draftfile AS file
           LEFT JOIN billing_bankdraft AS draft ON file_id = file.id
           GROUP BY file.id HAVING total <> coalesce(sum(amount), 0) OR entries <> count(draft.id)""",
    )
    yield from faults(
        "Bill {:08d}: its draft of {} is marked {}, which its payment does not bear out.",
        """SELECT bill_id, draft.amount, state FROM billing_bankdraft AS draft
           LEFT JOIN billing_payment AS payment ON payment.id = payment_id
           WHERE CASE WHEN state = %(posted)s
                      THEN (payment.account_id, payment.date, payment.amount)
                           IS DISTINCT FROM (draft.account_id, due_date, draft.amount)
                      ELSE payment_id IS NOT NULL END""",
        posted=State.POSTED,
    )


@checks(order=25)
def bank_numbers_can_be_read() -> Iterator[str]:
    stored = DraftAuthorization.objects.filter(end=None).order_by("pk")
    try:
        for authorization in filter(None, (stored.first(), stored.last())):
            Vault().bank_of(authorization)
    except Refusal as problem:
        yield str(problem)
