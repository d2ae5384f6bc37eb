"""Settling a year. The shares are fixed in one transaction, and posted afterwards a few hundred at a time."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post_all
from billing.payments.balances import recover_from_credit
from billing.payments.queries import closed_accounts, due_date_alone, written_off
from billing.pscr.formula import shown
from billing.pscr.models import Reconciliation, Share
from billing.pscr.operations import lock_costs
from billing.pscr.queries import next_unbilled_month, unreconciled_years
from billing.pscr.spread import spread
from billing.pscr.statements import Year, year_of
from members.accounts.locks import lock_accounts
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import ZERO, dollars, figure
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.rating.timing import MONTHS_A_YEAR

CHUNK = 500


@transaction.atomic
def reconcile(
    *, year: int, authority: str, adjustment: Decimal = ZERO, reason: str = "", on: date, by: User
) -> Reconciliation:
    """`adjustment` adds to what members are owed: a disallowed cost, interest, or months billed by another system."""
    book, december = current_book(), date(year, 12, 1)
    lock_costs(date(year, 1, 1), december)
    found = year_of(book, year)
    _check_ready(book, found, on)
    if adjustment and not reason:
        raise Refusal("Say what the adjustment is for.")
    done = Reconciliation(
        year=year,
        date=on,
        authority=authority,
        kwh=found.kwh,
        recovered=found.recovered,
        cost=found.cost,
        brought_forward=found.brought_forward,
        adjustment=adjustment,
        adjustment_reason=reason,
        by=by,
    )
    if book.rules.on(december).pscr.settled_by == "factor":
        done.rolled_from = next_unbilled_month(on.replace(day=1))
        months_left = MONTHS_A_YEAR + 1 - done.rolled_from.month
        done.rolled_per_kwh = shown(-done.balance * len(found.counted) / (found.kwh * months_left))
    done.save()
    if done.balance and not done.rolled_from and not spread(done):
        raise Refusal(f"No account that paid the factor in {year} can take a share of {dollars(abs(done.balance))}.")
    return done


def _check_ready(book: Book, found: Year, on: date) -> None:
    year, rules = found.year, found.months[-1].rules
    if found.reconciliation:
        raise Refusal(f"{year} has already been reconciled.")
    if on.year <= year:
        raise RuleViolation(f"{year} is reconciled once it is over.", source=rules.source("pscr.reconcile_months"))
    if lacking := found.lacking_cost:
        raise Refusal(f"Enter the booked power cost of {', '.join(f'{each.month:%B}' for each in lacking)} first.")
    if found.kwh <= 0:
        raise Refusal(f"Nothing was billed under the PSCR clause in {year}.")
    if year - 1 in unreconciled_years(on) and book.rules.on(date(year - 1, 12, 1)).pscr.settled_by == "factor":
        raise Refusal(f"Reconcile {year - 1} first, since its balance is carried into {year}.")


def describe(share: Share) -> str:
    year, what = share.reconciliation.year, "refund" if share.amount < 0 else "surcharge"
    return f"Power cost {what} for {year}, on your {figure(share.kwh)} kWh"


def post_shares(on: date) -> str:
    """The nightly step. It also runs as soon as a year is reconciled."""
    posted, waiting = 0, Share.objects.filter(posted=None).order_by("account").values_list("account", flat=True)
    while ids := list(waiting[:CHUNK]):
        posted += _post(ids, on)
    return f"Posted {posted:,} power cost refunds and surcharges."


@transaction.atomic
def _post(account_ids: Sequence[int], on: date) -> int:
    lock_accounts(account_ids)
    waiting = Share.objects.filter(account__in=account_ids, posted=None)
    shares = list(waiting.select_related("reconciliation").order_by("pk"))
    # An account may have closed since its surcharge was worked out.
    closed = set(closed_accounts().filter(pk__in=account_ids).values_list("pk", flat=True))
    due = due_date_alone(on)
    post_all(
        Entry(
            share.account_id,
            on,
            Kind.RECONCILIATION,
            describe(share),
            GL.RECEIVABLE,
            GL.POWER_COST_DEFERRED,
            share.amount,
            due if share.amount > 0 and share.account_id in closed else None,
            by_id=share.reconciliation.by_id,
        )
        for share in shares
    )
    for account_id, lost in written_off(share.account_id for share in shares if share.amount < 0).items():
        if lost > 0:
            recover_from_credit(account_id=account_id, on=on, by=None)
    Share.objects.filter(pk__in=[share.pk for share in shares]).update(posted=on)
    return sum(bool(share.amount) for share in shares)
