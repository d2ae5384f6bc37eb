"""A month's movements between general-ledger accounts, and the balances that they leave."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from django.db.models import F, Sum

from billing.closing.cutoff import suspense_at
from billing.closing.kept import kept, total
from billing.closing.periods import Period
from billing.ledger.chart import GL
from billing.ledger.models import Posting
from billing.payments.models import Correction, DrawerCount, Status
from tariffs.common.hooks import Hooks
from tariffs.common.money import ZERO

SUSPENSE = "Suspense"


class Movement(NamedTuple):
    """`source` is a ledger row's kind, or the name of something outside the member ledger."""

    source: str
    debit: str
    credit: str
    amount: Decimal

    def into(self, gl: str) -> Decimal:
        """What it adds to the debit balance of that account."""
        return self.amount * ((self.debit == gl) - (self.credit == gl)) + ZERO


class Balance(NamedTuple):
    """Debits less credits."""

    gl: str
    opening: Decimal
    closing: Decimal


# Money that is on no member's account. A negative amount swaps its two sides.
outside_the_ledger: Hooks[Callable[[Period], Iterable[Movement]]] = Hooks()


@outside_the_ledger(order=10)
def suspense(period: Period) -> Iterator[Movement]:
    """A refund leaves the cash as it is, until accounts payable writes the check."""
    refunds = period.booked(Correction).filter(status=Status.REFUNDED)
    refunded = refunds.aggregate(total=Sum("payment__amount", default=ZERO))["total"]
    rise = suspense_at(period.closing) - suspense_at(period.opening)
    yield Movement(SUSPENSE, GL.CASH, GL.SUSPENSE, rise + refunded)
    yield Movement(SUSPENSE, GL.SUSPENSE, GL.PAYABLE, refunded)


@outside_the_ledger(order=20)
def drawers(period: Period) -> Iterator[Movement]:
    over = period.booked(DrawerCount).aggregate(over=Sum(F("counted") - F("expected"), default=ZERO))["over"]
    yield Movement("Cash drawers", GL.CASH, GL.OVER_AND_SHORT, over)


def ledger_movements(period: Period) -> list[Movement]:
    sides = ("kind", "debit", "credit")
    return [
        Movement(*row) for row in period.booked(Posting).values_list(*sides).annotate(Sum("amount")).order_by(*sides)
    ]


@kept("journal", Movement)
def journal(period: Period) -> Iterator[Movement]:
    yield from ledger_movements(period)
    for hook in outside_the_ledger:
        for source, debit, credit, amount in hook(period):
            if amount:
                yield Movement(source, *((debit, credit) if amount > 0 else (credit, debit)), abs(amount))


@kept("balances", Balance)
def balances(period: Period) -> Iterator[Balance]:
    opening: dict[str, Decimal] = defaultdict(lambda: ZERO)
    if period.base:
        opening.update({row.gl: row.closing for row in balances(period.books.period(period.base.month))})
    between = period.open_months_before()
    for movement in journal(between) if between else ():
        opening[movement.debit] += movement.amount
        opening[movement.credit] -= movement.amount
    for gl in GL:
        yield Balance(gl, opening[gl], opening[gl] + debited(period, gl))


def balance_of(period: Period, gl: GL) -> Balance:
    return next((row for row in balances(period) if row.gl == gl), Balance(gl, ZERO, ZERO))


def debited(period: Period, gl: str, source: str = "") -> Decimal:
    """The month's debits less its credits in one account, from one source or from all."""
    return total(movement.into(gl) for movement in journal(period) if source in ("", movement.source))


def credited(period: Period, gl: str, source: str = "") -> Decimal:
    return ZERO - debited(period, gl, source)
