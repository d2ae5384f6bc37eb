"""Which bills carry a monthly amount. It goes by the days billed, so a rebill gets what its original had."""

from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Max, Min, QuerySet

from billing.bills.drafts import Draft
from billing.bills.models import Bill
from members.accounts.models import Account
from members.accounts.queries import open_services
from members.desk.probes import account_probe
from members.services.models import RateAssignment, Service
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, dollars
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.rating.sheets import Schedule

MOST_INSTALLMENTS = 120


@account_probe
def is_billed_monthly(account: Account, on: date) -> QuerySet[Service]:
    return open_services(account, on).filter(billed_annually=False)


def schedules_of(account: Account, on: date) -> list[tuple[Service, Schedule]]:
    """Each open service with the schedule that it has on the day, or starts with."""
    rates = RateAssignment.objects.filter(service__in=open_services(account, on)).exclude(end__lte=on)
    first = rates.select_related("service", "schedule").order_by("service", "start").distinct("service")
    return [(rate.service, current_book().schedule(rate.schedule.code)) for rate in first]


def billed_to(account: Account) -> date:
    """Where billing stands. Something agreed now applies to the bills for later days."""
    latest = Bill.objects.standing().filter(account=account).aggregate(end=Max("end"))["end"]
    return latest or account.services.aggregate(start=Min("start"))["start"] or account.opened


def owed_before(draft: Draft) -> Decimal:
    return draft.previous_balance + draft.payments + draft.other_charges


def is_rebill(draft: Draft) -> bool:
    return all(section.rebill for section in draft.sections)


def comes_after(book: Book, draft: Draft, mark: date) -> bool:
    """False for a bill that replaces one of those issued when billing stood at `mark`."""
    window = timedelta(book.rules.on(draft.bill_date).billing.read_window_days)
    return not is_rebill(draft) or mark <= draft.start < draft.end or draft.end > mark + window


def is_new_month(book: Book, draft: Draft, *, mark: date, last: date | None) -> bool:
    """`last` is the end of the latest bill that counted. A second bill within its month does not count again."""
    if not comes_after(book, draft, mark):
        return False
    if last is None and not any(section.off_cycle for section in draft.sections):
        return True
    # What is left of a month after this many days joins the next bill, so the month gets no other.
    enough = book.proration.days_per_month - book.rules.on(draft.bill_date).billing.join_initial_days
    return (draft.end - (last or mark)).days >= enough


def split(amount: Decimal, count: int) -> list[Decimal]:
    """Equal installments. The last takes the odd cents."""
    if not 1 <= count <= MOST_INSTALLMENTS:
        raise Refusal(f"The number of installments must be from 1 to {MOST_INSTALLMENTS}.")
    each = amount * 100 // count / 100 + ZERO
    if each <= 0:
        raise Refusal(f"{dollars(amount)} is too little for {count} installment{'s' * (count > 1)}.")
    return [each] * (count - 1) + [amount - each * (count - 1)]


def in_words(parts: list[Decimal]) -> str:
    """Such as "2 of $33.33, then one of $33.34"."""
    if parts[0] == parts[-1]:
        return f"{len(parts)} of {dollars(parts[0])}"
    return f"{len(parts) - 1} of {dollars(parts[0])}, then one of {dollars(parts[-1])}"
