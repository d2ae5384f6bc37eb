"""Bill accounts up to a business date. The nightly run, "bill now" and rebills all come through here."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from django.db import DatabaseError, transaction

from billing.bills.drafts import Draft
from billing.bills.issue import issue
from billing.runs.drafting import Drafter
from billing.runs.models import HeldAccount
from billing.runs.periods import Planner
from billing.runs.true_up import moves_now_read, true_up
from members.accounts.locks import lock_accounts
from members.metering.values import Waiting
from tariffs.common.errors import Refusal
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.revisions.operations import mark_billed

log = logging.getLogger(__name__)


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
    account_ids: Sequence[int], *, on: date, run_id: int | None = None, through: date | None = None
) -> Billed:
    """Issue every bill that is due, oldest first, and hold the accounts that cannot be billed.

    `through` asks for a bill off the cycle, up to the readings of that day.
    """
    while True:
        with transaction.atomic():
            book = current_book()
            result = _bill(book, account_ids, on, run_id, through)
            # Marked once, so that chunks lock revisions in one order. From here on they cannot be replaced.
            mark_billed(pk for draft in result.bills for each in draft.sections for pk in each.rated.revisions)
            if current_book() is book:
                return result
            transaction.set_rollback(True)  # A price was approved meanwhile, so rate them again.


def _bill(book: Book, account_ids: Sequence[int], on: date, run_id: int | None, through: date | None) -> Billed:
    accounts, planner, result = lock_accounts(account_ids), Planner(book, on), Billed()
    moved = moves_now_read(on, account_ids)
    trued_up: set[int] = set()
    while accounts:
        drafter = Drafter(book, planner, accounts, through=through)
        drafts, again = [], []
        for account in accounts:
            try:
                if account.id not in trued_up and true_up(drafter, account.id, moved[account.id]):
                    trued_up.add(account.id)
                    again.append(account)
                elif draft := drafter.draft(account):
                    drafts.append(draft)
                    if drafter.is_still_due(draft):
                        again.append(account)
            except Refusal as refusal:
                result.held[account.id] = refusal
            except DatabaseError:
                raise
            except Exception as error:
                result.held[account.id] = unexpected(account.id, error)
        drafter.review.save()
        issue(book, drafts, run_id=run_id)
        result.bills += drafts
        accounts = again
    record_holds(account_ids, result.held, on)
    return result


def record_holds(account_ids: Sequence[int], held: dict[int, Refusal], on: date) -> None:
    HeldAccount.objects.filter(account__in=[pk for pk in account_ids if pk not in held]).delete()
    HeldAccount.objects.bulk_create(
        [
            HeldAccount(account_id=pk, since=on, reason=str(refusal), waiting=isinstance(refusal, Waiting))
            for pk, refusal in held.items()
        ],
        update_conflicts=True,
        unique_fields=["account"],
        update_fields=["reason", "waiting"],
    )
