"""Deposits and their interest, added up from the deposits' own transactions."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from billing.bills.models import Cancellation
from billing.closing.journal import balance_of
from billing.closing.kept import kept, select, total
from billing.closing.periods import Period
from billing.deposits.models import DepositTransaction, Step
from billing.ledger.chart import GL
from billing.reports.layout import ACCOUNT, Column, Sheet, Table, Tie, money, trend
from tariffs.common.money import ZERO

_BILLED = {Step.CONVERTED: 1, Step.CHARGED: 1, Step.RETURNED: -1, Step.WITHDRAWN: -1}
_HELD = {Step.CONVERTED: 1, Step.RECEIVED: 1, Step.RETURNED: -1}
_INTEREST = {Step.ACCRUED: 1, Step.INTEREST: -1}

# A transaction on a bill is undone in the month in which the bill is cancelled.
_STEPS = """
    WITH steps AS (
        SELECT deposit_id, step, amount FROM {transactions} AS entry
        UNION ALL
        SELECT deposit_id, step, -amount FROM {cancellations} AS undone JOIN billing_deposittransaction USING (bill_id)
    )
"""


def _signed_sum(signs: Mapping[Step, int]) -> str:
    cases = " ".join(f"WHEN '{step.value}' THEN {sign}" for step, sign in signs.items())
    return f"sum(steps.amount * CASE step {cases} ELSE 0 END)"


_FIGURES = ", ".join(map(_signed_sum, (_HELD, _BILLED, _INTEREST)))
_BY_STEP = f"{_STEPS} SELECT step, sum(amount) FROM steps GROUP BY 1"
_BY_ACCOUNT = f"""{_STEPS}
    SELECT account.number, member.name, {_FIGURES} FROM steps JOIN billing_deposit AS deposit ON deposit.id = deposit_id
    JOIN members_account AS account ON account.id = account_id JOIN members_member AS member ON member.id = member_id
    GROUP BY 1, 2 HAVING ({_FIGURES}) <> (0, 0, 0) ORDER BY 1
"""


class Moved(NamedTuple):
    step: str
    amount: Decimal


class Holder(NamedTuple):
    number: str
    name: str
    held: Decimal
    billed: Decimal
    interest: Decimal


@kept("deposit steps", Moved)
def _moved(period: Period) -> Iterator[tuple[Any, ...]]:
    return select(_BY_STEP, transactions=period.booked(DepositTransaction), cancellations=period.booked(Cancellation))


@kept("deposit holders", Holder)
def _holders(period: Period) -> Iterator[tuple[Any, ...]]:
    tables = {"transactions": period.to_date(DepositTransaction), "cancellations": period.to_date(Cancellation)}
    return select(_BY_ACCOUNT, None, **tables)


def _owed(period: Period, gl: GL) -> Decimal:
    return ZERO - balance_of(period, gl).closing


def _roll_forward(period: Period, key: str, title: str, gl: GL, signs: Mapping[Step, int]) -> tuple[Table, Tie]:
    moved = dict(_moved(period))
    rows = [("Brought forward", ZERO - balance_of(period, gl).opening)]
    rows += [(str(step.label), sign * moved.get(step, ZERO) + ZERO) for step, sign in signs.items()]
    tie = Tie(f"{title} carried forward", total(amount for _, amount in rows), f"account {gl.value}", _owed(period, gl))
    return Table(key, title, [Column("Entry"), money("Amount")], rows), tie


def deposits(period: Period) -> Sheet:
    holders = _holders(period)
    held, billed, interest = (total(getattr(row, name) for row in holders) for name in ("held", "billed", "interest"))
    principal, principal_tie = _roll_forward(period, "deposits", "Deposits", GL.DEPOSITS, _BILLED)
    accrued, accrued_tie = _roll_forward(period, "interest", "Interest", GL.INTEREST_ACCRUED, _INTEREST)
    tables = [
        principal,
        Table(
            "held",
            "What account 235 is made of",
            [Column("Deposits"), money("Amount")],
            [("Paid and held", held), ("Billed, not yet paid", billed - held)],
        ),
        accrued,
        Table(
            "accounts",
            "Every account with a deposit",
            [ACCOUNT, Column("Name"), money("Held"), money("Billed, not yet paid"), money("Interest accrued")],
            holders,
            by_account=True,
            cells=lambda row: (row.number, row.name, row.held, row.billed - row.held, row.interest),
        ),
    ]
    ties = [
        principal_tie,
        Tie("Members' deposits", billed, "account 235", _owed(period, GL.DEPOSITS)),
        accrued_tie,
        Tie("Members' interest", interest, "account 237", _owed(period, GL.INTEREST_ACCRUED)),
    ]
    chart = trend("Deposits, in dollars", period, lambda month: _owed(month, GL.DEPOSITS))
    return Sheet(tables, ties, chart, main="accounts")
