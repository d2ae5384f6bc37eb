from collections.abc import Iterator, Sequence
from datetime import date

from django.contrib.auth.models import User

from billing.bills.drafts import Drafts, after_cancel, after_issue
from billing.bills.models import Bill
from billing.late_charges.models import BillToCheck, LateCharge, Status
from billing.late_charges.operations import reassess
from billing.ledger.models import Kind
from billing.ledger.verify import checks, faults
from billing.payments.events import Movement, after_payment
from tariffs.common.bulk import copy_rows
from tariffs.rating.book import Book


@after_issue()
def await_due_dates(book: Book, drafts: Drafts) -> None:
    copy_rows(BillToCheck, ("bill_id", "due_date"), [(draft.id, draft.due_date) for draft in drafts])


@after_cancel()
def cancel_late_charge(bill: Bill, on: date, by: User | None) -> None:
    """Its ledger row names the bill, so that has been reversed already."""
    BillToCheck.objects.filter(bill=bill).delete()
    LateCharge.objects.filter(bill=bill).update(status=Status.CANCELLED, amount=0, posting=None)


@after_payment(order=10)
def put_late_charges_right(movements: Sequence[Movement], on: date) -> None:
    latest_first = sorted(movements, key=lambda movement: movement.date, reverse=True)
    reassess({movement.account_id: movement.date for movement in latest_first})


@checks(order=30)
def late_charges_agree_with_the_ledger() -> Iterator[str]:
    yield from faults(
        "Bill {:08d}: its late charge is {}, but the ledger holds {}.",
        """SELECT bill_id, coalesce(amount, 0), coalesce(posted, 0) FROM billing_latecharge
           FULL JOIN (SELECT bill_id, sum(change) AS posted FROM billing_posting
                      WHERE kind = %(kind)s AND bill_id IS NOT NULL GROUP BY 1) AS rows USING (bill_id)
           WHERE coalesce(amount, 0) <> coalesce(posted, 0)""",
        kind=Kind.LATE_CHARGE,
    )
