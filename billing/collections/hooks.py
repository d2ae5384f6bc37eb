"""Where collections hears of everything that can make a shutoff wrong."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date, datetime, timedelta

from django.contrib.auth.models import User

from billing.agreements.models import Agreement
from billing.agreements.operations import agreement_made
from billing.bills.drafts import Drafts, after_issue
from billing.collections import notices, timing
from billing.collections.models import Ending, ShutoffNotice
from billing.collections.operations import check_order
from billing.collections.queries import live_orders, open_notices
from billing.collections.review import end_notice, review
from billing.collections.shelter import spared_late_charges
from billing.collections.verdict import WITH_NOTICE
from billing.collections.watch import check_after
from billing.deposits.grounds import shutoff_notices
from billing.late_charges.exemptions import protected_accounts
from billing.late_charges.operations import reassess
from billing.ledger.chart import GL
from billing.ledger.operations import Entry, after_posting
from billing.ledger.verify import checks, faults
from billing.payments.events import Movement, after_payment
from billing.service_orders import kinds
from billing.service_orders.models import ServiceOrder
from members.connections.models import Ground
from members.protections.models import Protection
from members.protections.operations import after_protecting
from tariffs.common.errors import RuleViolation
from tariffs.common.money import ZERO
from tariffs.queries import current_book
from tariffs.rating.book import Book


@after_posting()
def follow_the_ledger(entries: Sequence[Entry]) -> None:
    """Every charge is looked at once it is due, and every credit at once."""
    receivable = GL.RECEIVABLE
    check_after((entry.account_id, entry.due or entry.date) for entry in entries if entry.debit == receivable)
    if credits := [(entry.date, entry.account_id) for entry in entries if entry.debit != receivable]:
        review({pk: day for day, pk in sorted(credits)})


@after_issue()
def watch_bills_of_no_amount(book: Book, drafts: Drafts) -> None:
    """Such a bill posts no charge, but the fees that it shows fall due with it."""
    check_after((draft.account.id, draft.due_date) for draft in drafts if draft.total <= ZERO < draft.amount_due)


@after_payment()
def follow_payments(movements: Sequence[Movement], on: date) -> None:
    review({movement.account_id: on for movement in movements})


@agreement_made()
def follow_agreement(agreement: Agreement, on: date, by: User | None) -> None:
    review({agreement.account_id: on})


@after_protecting()
def follow_protection(protection: Protection, on: date) -> None:
    review({protection.account_id: on})
    reassess({protection.account_id: protection.start - timedelta(1)})


def _needs_notice(order: ServiceOrder) -> bool:
    return order.kind == kinds.DISCONNECT.code and order.ground in WITH_NOTICE


@kinds.before_release()
def check_at_release(order: ServiceOrder, on: date, by: User | None) -> None:
    if _needs_notice(order):
        check_order(order, on)


@kinds.before_completion()
def check_at_completion(order: ServiceOrder, at: datetime, by: User | None) -> None:
    if _needs_notice(order):
        check_order(order, at.date())
        rules = current_book().rules.on(at.date())
        if not timing.is_shutoff_time(at.time(), rules):
            raise RuleViolation(f"A shutoff is done only {timing.hours(rules)}", source=rules.source("shutoff.latest"))


@kinds.after_completion()
def follow_completion(order: ServiceOrder, at: datetime, by: User | None) -> None:
    if _needs_notice(order):
        _end_with_last_order(order, Ending.DISCONNECTED, "The service was disconnected.", at.date())
    elif order.kind in (kinds.STOP.code, kinds.DISCONNECT.code):
        review({order.account_id: at.date()})


@kinds.after_cancellation()
def follow_cancellation(order: ServiceOrder, on: date, by: User | None) -> None:
    """A notice for nonpayment stays until it is stale. Ending it would only bring a new one that night."""
    if _needs_notice(order) and order.ground != Ground.NONPAYMENT:
        _end_with_last_order(order, Ending.CALLED_OFF, order.result, on)


def _end_with_last_order(order: ServiceOrder, ending: Ending, reason: str, on: date) -> None:
    case = {"account": order.account_id, "ground": order.ground}
    if not live_orders().filter(**case).exists():
        for notice in open_notices().filter(**case):
            end_notice(notice, ending, reason, on)


@protected_accounts()
def exempt_from_late_charges(account_ids: Collection[int], day: date) -> Iterator[int]:
    return spared_late_charges(account_ids, current_book().rules.on(day))


@shutoff_notices()
def count_notices(account_id: int, since: date, on: date) -> int:
    """One that had to be replaced because the cooperative mailed it late is not held against the member."""
    given = ShutoffNotice.objects.filter(account=account_id, ground=Ground.NONPAYMENT).exclude(
        ending=Ending.MAILED_LATE
    )
    return given.filter(letters__kind=notices.SHUTOFF.code, letters__sent_on__range=(since, on)).count()


@checks()
def orders_rest_on_notices() -> Iterator[str]:
    yield from faults(
        "Order {} would disconnect account {}, which has no shutoff notice in force.",
        """SELECT work.id, number FROM billing_serviceorder AS work
           JOIN members_account ON members_account.id = account_id
           WHERE kind = %(kind)s AND closed IS NULL AND ground = ANY(%(grounds)s) AND NOT EXISTS (
               SELECT FROM billing_shutoffnotice AS notice
               WHERE (notice.account_id, notice.ground) = (work.account_id, work.ground) AND ended IS NULL)""",
        kind=kinds.DISCONNECT.code,
        grounds=[ground.value for ground in WITH_NOTICE],
    )
    yield from faults(
        "Order {} would disconnect account {} for nonpayment, but its balance is {}.",
        """SELECT work.id, number, coalesce(owed, 0) FROM billing_serviceorder AS work
           JOIN members_account ON members_account.id = work.account_id
           CROSS JOIN LATERAL (SELECT sum(change) AS owed FROM billing_posting WHERE account_id = work.account_id)
                AS ledger
           WHERE kind = %(kind)s AND closed IS NULL AND ground = %(ground)s AND coalesce(owed, 0) <= 0""",
        kind=kinds.DISCONNECT.code,
        ground=Ground.NONPAYMENT,
    )
