"""A bill before it is issued, and the points at which other features take part in issuing and cancelling.

A feature registers its functions in its own `hooks.py`. They run inside the transaction that holds the accounts'
locks, and are given many drafts at once, so each should use a fixed number of queries.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User

from billing.bills.models import Bill
from billing.ledger.operations import Entry
from members.accounts.models import Account
from members.metering.values import Measured, Reading
from members.services.profiles import Profile
from tariffs.common.hooks import Hooks
from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.values import BillKind, Case, Rated


@dataclass(slots=True)
class SectionDraft:
    """`month` is the first day of the billing month that its use is recorded under."""

    service_id: int
    profile: Profile
    case: Case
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


@dataclass(slots=True)
class Draft:
    """`adjustments` are posted with the bill and change what is due, but they are not among its own charges."""

    account: Account
    sections: list[SectionDraft]
    bill_date: date
    due_date: date
    final: bool
    id: int = 0
    previous_balance: Decimal = ZERO
    payments: Decimal = ZERO
    other_charges: Decimal = ZERO
    ledger_from: int = 0
    adjustments: list[Entry] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)

    total: Decimal = field(init=False, default=ZERO)
    tax: Decimal = field(init=False, default=ZERO)
    kwh: Decimal = field(init=False, default=ZERO)
    estimated: bool = field(init=False, default=False)
    start: date = field(init=False, default=date.max)
    end: date = field(init=False, default=date.min)

    def __post_init__(self) -> None:
        for section in self.sections:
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


# May move the due date and add messages and adjustments. Each draft has its id and its balance forward.
before_issue: Hooks[Callable[[Book, Sequence[Draft]], None]] = Hooks()
# The bills are in the database.
after_issue: Hooks[Callable[[Book, Sequence[Draft]], None]] = Hooks()
# The bill's ledger rows have been reversed.
after_cancel: Hooks[Callable[[Bill, date, User | None], None]] = Hooks()
