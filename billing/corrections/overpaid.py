"""Interest on what a member paid because a bill was too high."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Max

from billing.bills.models import Bill
from billing.budget.models import BudgetBill
from billing.ledger.models import Kind, Posting
from billing.ledger.open_items import standing
from billing.plans.interest import Paid, paid_toward, simple_interest
from tariffs.common.money import ZERO
from tariffs.rating.book import Book


class Overpaid:
    """What an account had paid toward each bill. Make it before the correction changes the ledger."""

    def __init__(self, book: Book, account_id: int, on: date) -> None:
        self.on = on
        self._wait = timedelta(book.rules.on(on).back_billing.overcharge_interest_after_days)
        self._percents = book.rules.values["back_billing.overcharge_interest_percent"]
        self._standing = standing(account_id)
        self._credited_on = dict(Posting.objects.filter(account=account_id, change__lt=0).values_list("pk", "date"))
        bills = Bill.objects.standing().filter(account=account_id).values_list("pk")
        self._first_billed = dict(bills.annotate(Max("sections__priced_on")))
        self._settled_by = _settling_bills(account_id)
        self._taken: dict[int, Decimal] = defaultdict(lambda: ZERO)

    def deferred(self, bill_ids: Iterable[int | None]) -> Decimal:
        """How much of those bills was moved to settlement agreements."""
        items = (self._standing.of_bill(pk) for pk in set(bill_ids) if pk)
        return sum(
            (part.amount for item in items if item for part in item.applied if part.kind == Kind.AGREEMENT), ZERO
        )

    def interest(self, bill_id: int | None, overcharge: Decimal) -> Decimal:
        """An overcharge is the last of a bill to be paid, and no payment counts toward two of them."""
        paying = self._settled_by.get(bill_id, bill_id) if bill_id else None
        if paying is None or overcharge <= 0:
            return ZERO
        item, billed = self._standing.of_bill(paying), self._first_billed[paying]
        parts = list(paid_toward(item, self._standing, billed, self._credited_on)) if item else []
        top = (item.amount if item else ZERO) - self._taken[paying]
        bottom = top - overcharge
        self._taken[paying] += overcharge

        overpaid, so_far = [], ZERO
        if bill_id in self._settled_by:  # Budget payments had covered whatever the settling bill did not ask for.
            overpaid.append(Paid(billed + self._wait, max(min(top, ZERO) - bottom, ZERO)))
        for day, amount in parts:
            overpaid.append(Paid(day + self._wait, max(min(so_far + amount, top) - max(so_far, bottom), ZERO)))
            so_far += amount
        return simple_interest(overpaid, self.on, self._percents)


def _settling_bills(account_id: int) -> dict[int, int | None]:
    """A budget bill's actual charges are asked for by the bill that ends its year or its plan, once there is one."""
    rows = BudgetBill.objects.filter(plan__account=account_id, bill__cancellation=None).order_by("-pk")
    found, settling = {}, None
    for bill_id, *ends in rows.values_list("bill", "ends_year", "ends_plan"):
        found[bill_id] = settling = bill_id if any(ends) else settling
    return found
