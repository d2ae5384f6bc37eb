from datetime import date

from django.contrib.auth.models import User
from msgspec.structs import astuple

from billing.bills.drafts import Drafts, after_cancel, after_issue
from billing.bills.models import Bill
from billing.notices.kinds import BILL
from billing.notices.models import Notice
from billing.notices.operations import ways_to_go, withdraw
from members.accounts.payers import Payer
from tariffs.common.bulk import copy_rows
from tariffs.rating.book import Book


@after_issue()
def queue_bills(book: Book, drafts: Drafts) -> None:
    """One COPY and no rendering: a bill never changes, so it can be drawn when it is sent."""
    ways = {has_email: ways_to_go(has_email=has_email) for has_email in (False, True)}
    rows = [
        (BILL.code, str(draft.id), draft.id, draft.bill_date, *astuple(draft.account), *ways[bool(draft.account.email)])
        for draft in drafts
    ]
    payer = ("account_id", "account_number", *Payer.__struct_fields__[2:])
    copy_rows(Notice, ("kind", "key", "bill_id", "date", *payer, "by_email", "on_paper"), rows)


@after_cancel()
def withdraw_bill(bill: Bill, on: date, by: User | None) -> None:
    withdraw(BILL, [bill.pk], on=on, reason="The bill was cancelled.")
