"""A bill before it is issued, and the points at which other features take part in issuing and cancelling.

A feature registers its functions in its own `hooks.py`. They run inside the transaction that holds the accounts'
locks, and are given many drafts at once, so each should use a fixed number of queries.
"""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from msgspec import Struct

from billing.bills.models import Bill
from billing.bills.priced import Priced
from billing.ledger.operations import Entry
from members.accounts.payers import Payer
from members.metering.values import Measured, Reading
from members.services.profiles import Profile
from tariffs.common.hooks import Hooks
from tariffs.common.money import ZERO
from tariffs.common.records import Record
from tariffs.rating.book import Book
from tariffs.rating.values import BillKind, Case, Rated


class SectionDraft(Record, frozen=True):
    """`month` is the first day of the billing month that its use is recorded under."""

    service_id: int
    profile: Profile
    case: Case
    priced: Priced
    rated: Rated
    measured: Measured | None
    estimates: list[tuple[int, Reading, str]]
    month: date
    off_cycle: bool = False
    rebill: bool = False

    @property
    def estimated(self) -> bool:
        return bool(self.measured and self.measured.estimated)

    @property
    def closes_service(self) -> bool:
        return self.case.end == self.profile.service.end and self.case.kind in (BillKind.FINAL, BillKind.TEMPORARY)


class Draft(Struct, eq=False):
    """`adjustments` are posted with the bill and change what is due, but they are not among its own charges.

    The fields from `total` on are worked out from the sections.
    """

    account: Payer
    sections: list[SectionDraft]
    bill_date: date
    due_date: date
    final: bool
    id: int = 0
    previous_balance: Decimal = ZERO
    payments: Decimal = ZERO
    other_charges: Decimal = ZERO
    ledger_from: int = 0
    adjustments: list[Entry] = []
    messages: list[str] = []

    total: Decimal = ZERO
    tax: Decimal = ZERO
    kwh: Decimal = ZERO
    estimated: bool = False
    start: date = date.max
    end: date = date.min

    def __post_init__(self) -> None:
        first = self.sections[0]
        self.start, self.end, self.estimated = first.case.start, first.case.end, first.estimated
        self.total, self.tax, self.kwh = first.rated.total, first.rated.tax, first.rated.kwh
        for section in self.sections[1:]:
            self.start, self.end = min(self.start, section.case.start), max(self.end, section.case.end)
            self.total += section.rated.total
            self.tax += section.rated.tax
            self.kwh += section.rated.kwh
            self.estimated |= section.estimated

    @property
    def adjusted(self) -> Decimal:
        return sum((entry.change for entry in self.adjustments), ZERO) if self.adjustments else ZERO

    @property
    def amount_due(self) -> Decimal:
        return self.previous_balance + self.payments + self.other_charges + self.total + self.adjusted


class Drafts(list[Draft]):
    """The drafts that are issued together, each for a different account. They have one bill date."""

    def __init__(self, drafts: Iterable[Draft]) -> None:
        super().__init__(drafts)
        self.by_account = {draft.account.id: draft for draft in self}
        self.account_ids = list(self.by_account)
        self.sections = [section for draft in self for section in draft.sections]

    @property
    def bill_date(self) -> date:
        return self[0].bill_date

    def of_accounts(self, account_ids: Iterable[int]) -> list[Draft]:
        """Those for the few accounts that a feature concerns, in order."""
        return [self.by_account[pk] for pk in sorted(account_ids)]


# May move the due date and add messages and adjustments. Each draft has its id and its balance forward.
before_issue: Hooks[Callable[[Book, Drafts], None]] = Hooks()
# The bills are in the database.
after_issue: Hooks[Callable[[Book, Drafts], None]] = Hooks()
# The bill's ledger rows have been reversed.
after_cancel: Hooks[Callable[[Bill, date, User | None], None]] = Hooks()
