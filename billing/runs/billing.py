"""Bill accounts up to a business date. The nightly run, "bill now" and rebills all come through here."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import chain
from typing import TypeVar

from django.db import DatabaseError, transaction

from billing.bills.drafts import Draft, Drafts
from billing.bills.issue import issue
from billing.runs.drafting import Drafter
from billing.runs.models import BillingRun, HeldAccount
from billing.runs.moves import moves_now_read
from billing.runs.periods import Planner
from billing.runs.true_up import true_up
from members.accounts.payers import Payer, lock_payers
from members.metering.values import Waiting
from members.services.history import OlderUseNeeded
from tariffs.common.errors import Refusal
from tariffs.common.lookups import id_array
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.revisions.operations import mark_billed

log = logging.getLogger(__name__)
T = TypeVar("T")


@dataclass
class Billed:
    bills: list[Draft] = field(default_factory=list)
    held: dict[int, Refusal] = field(default_factory=dict)

    def add(self, other: "Billed") -> None:
        self.bills += other.bills
        self.held |= other.held


def unexpected(account_id: int, error: Exception) -> Refusal:
    log.error("Account id %s could not be billed.", account_id, exc_info=error)
    return Refusal(f"Billing failed unexpectedly ({type(error).__name__}). The server's log has the details.")


def bill_accounts(
    account_ids: Sequence[int], *, on: date, run: BillingRun | None = None, through: date | None = None
) -> Billed:
    """Issue every bill that is due, oldest first, and hold the accounts that cannot be billed.

    `through` asks for a bill off the cycle, up to the readings of that day.
    """
    while True:
        with transaction.atomic():
            book = current_book()
            result = _bill(book, account_ids, on, run, through)
            # Marked once, so that chunks lock revisions in one order. From here on they cannot be replaced.
            mark_billed(chain(*{each.rated.revisions for draft in result.bills for each in draft.sections}))
            if current_book() is book:
                return result
            transaction.set_rollback(True)  # A price was approved meanwhile, so rate them again.


def _bill(book: Book, account_ids: Sequence[int], on: date, run: BillingRun | None, through: date | None) -> Billed:
    accounts, planner, result = lock_payers(account_ids), Planner(book, on), Billed()
    # The run has looked for these among all accounts, and a reading that has come since can wait for the next.
    suspects = list(set(run.moved_ids).intersection(account_ids)) if run else account_ids
    moved, held = moves_now_read(book, on, suspects) if suspects else {}, result.held
    trued_up: set[int] = set()
    while accounts:
        drafter = Drafter(book, planner, [account.id for account in accounts], through=through)
        doubtful = (drafter.estimated_last | moved.keys()) - trued_up
        cancelled = _attempt(partial(true_up, drafter, moved), [each for each in accounts if each.id in doubtful], held)
        trued_up |= cancelled.keys()
        drafts = _draft(drafter, [each for each in accounts if each.id not in cancelled and each.id not in held], held)
        drafter.review.save()
        issue(book, drafts, run_id=run.pk if run else None)
        result.bills += drafts
        again = cancelled.keys() | drafter.behind
        accounts = [account for account in accounts if account.id in again]
    record_holds(account_ids, held, on)
    return result


def _draft(drafter: Drafter, accounts: Sequence[Payer], held: dict[int, Refusal]) -> Drafts:
    unusual = []

    def from_recent_use(account: Payer) -> Draft | None:
        try:
            return drafter.draft(account)
        except OlderUseNeeded:
            unusual.append(account)
            return None

    drafts = _attempt(from_recent_use, accounts, held)
    if unusual:
        drafter.load_older_use(unusual)
        drafts |= _attempt(drafter.draft, unusual, held)
    return Drafts(drafts[pk] for pk in sorted(drafts))


def _attempt(work: Callable[[Payer], T | None], accounts: Sequence[Payer], held: dict[int, Refusal]) -> dict[int, T]:
    """By account id, whatever came of the work. An account on which it fails is held."""
    done = {}
    for account in accounts:
        try:
            if outcome := work(account):
                done[account.id] = outcome
        except Refusal as refusal:
            held[account.id] = refusal
        except DatabaseError:
            raise
        except Exception as error:
            held[account.id] = unexpected(account.id, error)
    return done


def record_holds(account_ids: Sequence[int], held: dict[int, Refusal], on: date) -> None:
    HeldAccount.objects.filter(account__in=id_array(pk for pk in account_ids if pk not in held)).delete()
    HeldAccount.objects.bulk_create(
        [
            HeldAccount(account_id=pk, since=on, reason=str(refusal), waiting=isinstance(refusal, Waiting))
            for pk, refusal in held.items()
        ],
        update_conflicts=True,
        unique_fields=["account"],
        update_fields=["reason", "waiting"],
    )
