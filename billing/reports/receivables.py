"""Receivables: from the opening balance to the closing one, and how old that is."""

from decimal import Decimal

from billing.closing.journal import balance_of, journal
from billing.closing.kept import total
from billing.closing.periods import Period
from billing.closing.receivables import account_balances, aging
from billing.collections.aging import FIRST_LATE, late_tones
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.reports.cash import payments_table, payments_tie
from billing.reports.layout import ACCOUNT, Chart, Column, Sheet, Table, Tie, grouped, money, quantity
from billing.reports.register import bills_tie
from tariffs.common.charts import Bar
from tariffs.common.days import written
from tariffs.common.money import ZERO, dollars


def balances_tie(period: Period) -> Tie:
    owed = total(bucket.amount for bucket in aging(period))
    return Tie("Members' balances", owed, "account 142", balance_of(period, GL.RECEIVABLE).closing)


def _roll_forward(period: Period) -> list[tuple[str, Decimal | None, Decimal | None, Decimal]]:
    rows: list[tuple[str, Decimal | None, Decimal | None, Decimal]]
    rows = [("Brought forward", None, None, balance_of(period, GL.RECEIVABLE).opening)]
    moved = (movement for movement in journal(period) if movement.into(GL.RECEIVABLE))
    for at, movements in grouped(moved, lambda movement: Kind.values.index(movement.source)):
        changes = [movement.into(GL.RECEIVABLE) for movement in movements]
        up, down = (total(side(change, ZERO) for change in changes) for side in (max, min))
        rows.append((str(Kind.labels[at]), up, down, up + down))
    return rows


def _sparse(title: str) -> Column:
    return money(title)._replace(show=lambda amount: dollars(amount) if amount else "")


def receivables(period: Period) -> Sheet:
    buckets = aging(period)
    late = buckets[FIRST_LATE:]
    tables = [
        Table(
            "roll-forward",
            "Roll-forward",
            [Column("Source"), money("Charges"), money("Credits"), money("Net")],
            _roll_forward(period),
            "The total is the balance carried forward. Cancelled bills are credits, and returned payments are charges.",
        ),
        payments_table(period),
        Table(
            "aging",
            f"Aging on {written(period.as_of)}",
            [Column("Days past due"), quantity("Accounts", adds_up=False), money("Amount")],
            buckets,
        ),
        Table(
            "accounts",
            "Every account with a balance",
            [ACCOUNT, Column("Name"), *(_sparse(bucket.name) for bucket in buckets), money("Balance")],
            account_balances(period),
            by_account=True,
            cells=lambda row: (row.number, row.name, *row.aged, row.balance),
        ),
    ]
    bars = [Bar(bucket.name, bucket.amount, tone) for bucket, tone in zip(late, late_tones(len(late)), strict=True)]
    ties = [balances_tie(period), bills_tie(period), payments_tie(period)]
    return Sheet(tables, ties, Chart("Past due, in dollars", bars), main="accounts")
