"""The billing register: each bill of the month, and each cancellation as a negative."""

from decimal import Decimal
from typing import Any

from django.db.models import Value

from billing.bills.models import Bill, Cancellation, bill_number
from billing.closing.journal import debited
from billing.closing.kept import total
from billing.closing.periods import Period
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.reports.billed import charged, issued
from billing.reports.layout import ACCOUNT, Column, Sheet, Table, Tie, day, grouped, money, quantity, trend
from billing.runs.queries import charge_name
from tariffs.common.money import ZERO

_OF_BILL = ("account_number", "id", "name", "kwh", "tax", "total")


def _billed(period: Period) -> Decimal:
    return debited(period, GL.RECEIVABLE, Kind.BILL)


def bills_tie(period: Period) -> Tie:
    net = total(row.total for row in issued(period))
    return Tie("Bills less cancellations", net, "bills in account 142", _billed(period))


def _cells(row: tuple[Any, ...]) -> tuple[Any, ...]:
    account, pk, name, kwh, tax, amount, on, sign = row
    figures = (sign * each + ZERO for each in (kwh, amount - tax, tax, amount))
    return account, name, bill_number(pk), on, "Issued" if sign > 0 else "Cancelled", *figures


def register(period: Period) -> Sheet:
    bills = period.booked(Bill).annotate(sign=Value(1)).values_list(*_OF_BILL, "bill_date", "sign")
    undone = period.booked(Cancellation).annotate(sign=Value(-1))
    rows = bills.union(undone.values_list(*(f"bill__{name}" for name in _OF_BILL), "date", "sign"), all=True)
    figures = [quantity("kWh"), money("Charges"), money("Tax"), money("Total")]
    summary = [
        ("Issued" if row.sign > 0 else "Cancelled", row.sign * row.bills, row.kwh, row.total - row.tax, *row[-2:])
        for row in issued(period)
    ]
    by_charge = [
        (charge_name(code), total(row.amount for row in lines))
        for code, lines in grouped(charged(period), lambda row: row.code)
    ]
    lines = Tie("The bills' lines", total(amount for _, amount in by_charge), "bills in account 142", _billed(period))
    tables = [
        Table("summary", "Bills and cancellations", [Column("Entry"), quantity("Bills"), *figures], summary),
        Table("charges", "By charge", [Column("Charge"), money("Amount")], sorted(by_charge, key=lambda row: -row[1])),
        Table(
            "bills",
            "Every bill",
            [ACCOUNT, Column("Name"), Column("Bill"), day("Date"), Column("Entry"), *figures],
            rows.order_by("account_number", "id", "-sign"),
            by_account=True,
            cells=_cells,
        ),
    ]
    return Sheet(tables, [bills_tie(period), lines], trend("Billed, in dollars", period, _billed), main="bills")
