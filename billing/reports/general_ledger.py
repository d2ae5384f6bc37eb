"""The journal to enter in the general ledger."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from billing.closing.cutoff import suspense_at
from billing.closing.journal import balance_of, balances, journal
from billing.closing.kept import kept, total
from billing.closing.periods import Period
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.reports.cash import payments_tie
from billing.reports.layout import Column, Sheet, Table, Tie, grouped, money
from billing.reports.receivables import balances_tie
from billing.reports.register import bills_tie
from tariffs.common.hooks import Hooks
from tariffs.common.money import ZERO

# Money reaches and leaves these only through billing, so billing knows their balances.
_KEPT_HERE = (
    GL.RECEIVABLE,
    GL.BUDGET_DEFERRED,
    GL.AGREEMENT_DEFERRED,
    GL.SUSPENSE,
    GL.OWED_BY_SUPPLIERS,
    GL.SUPPLIER_BILLED,
    GL.DEPOSITS,
    GL.INTEREST_ACCRUED,
    GL.NET_METERING,
    GL.ADVANCES,
)

# A feature that adds to the journal from outside the member ledger proves it here against its own records.
journal_ties: Hooks[Callable[[Period], Iterable[Tie]]] = Hooks()


@kept("journal ties", Tie)
def _ties_of_features(period: Period) -> Iterator[Tie]:
    for hook in journal_ties:
        yield from hook(period)


def _sides(net: Decimal) -> tuple[Decimal | None, Decimal | None]:
    return (net, None) if net >= 0 else (None, -net)


def general_ledger(period: Period) -> Sheet:
    sides = [(movement, gl) for movement in journal(period) for gl in (movement.debit, movement.credit)]
    by_account = [
        (gl, GL(gl).label, *_sides(net))
        for gl, found in grouped(sides, lambda side: side[1])
        if (net := total(movement.into(gl) for movement, _ in found))
    ]
    names = dict(Kind.choices)
    by_source = [
        (source, gl, GL(gl).label, *_sides(net))
        for (source, gl), found in grouped(sides, lambda side: (names.get(side[0].source, side[0].source), side[1]))
        if (net := total(movement.into(gl) for movement, _ in found))
    ]
    kept_here = [
        (gl, GL(gl).label, opening, closing - opening, closing)
        for gl, opening, closing in balances(period)
        if gl in _KEPT_HERE and (opening or closing)
    ]
    account, amounts = [Column("GL account"), Column("Name")], [money("Debit"), money("Credit")]
    rolled = [money(title, adds_up=False) for title in ("Opening", "Change", "Closing")]
    tables = [
        Table("journal", "Journal entry", [*account, *amounts], by_account),
        Table("sources", "By source", [Column("Source"), *account, *amounts], by_source),
        Table(
            "balances", "Balances that billing keeps", [*account, *rolled], kept_here, "A credit balance is negative."
        ),
    ]
    unplaced = ZERO - balance_of(period, GL.SUSPENSE).closing
    suspense = Tie("Payments in suspense", suspense_at(period.closing), "account 142.9", unplaced)
    ties = [bills_tie(period), payments_tie(period), balances_tie(period), suspense, *_ties_of_features(period)]
    return Sheet(tables, ties)
