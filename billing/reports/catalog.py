"""The month's reports, by the names that the command and the pages' addresses use."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from billing.closing.periods import Books, Period
from billing.reports import levies
from billing.reports.deposits import deposits
from billing.reports.general_ledger import general_ledger
from billing.reports.layout import Sheet
from billing.reports.receivables import receivables
from billing.reports.register import register
from billing.reports.sales import sales_by_class
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal


class Report(NamedTuple):
    title: str
    icon: str
    draw: Callable[[Period], Sheet]


REPORTS = {
    "register": Report("Billing register", "receipt_long", register),
    "journal": Report("General-ledger journal", "menu_book", general_ledger),
    "sales": Report("Sales by class", "bar_chart", sales_by_class),
    "receivables": Report("Receivables", "account_balance_wallet", receivables),
    "deposits": Report("Deposits and interest", "savings", deposits),
    "sales-tax": Report("Sales tax", "percent", levies.sales_tax),
    "lieaf": Report("LIEAF remittance", "volunteer_activism", levies.lieaf),
    "eo": Report("EO collections", "eco", levies.energy_optimization),
}


def read_month(text: str) -> date:
    try:
        return date.fromisoformat(f"{text}-01")
    except ValueError:
        raise Refusal("Write the month as a year and a month, like 2017-01.") from None


def period_named(text: str) -> Period:
    """With no text, the last month that has ended."""
    books = Books()
    month = read_month(text) if text else max(books.first, add_months(books.today.replace(day=1), -1))
    if month < books.first:
        raise Refusal(f"The books begin in {books.first:%B %Y}.")
    if month > max(books.today, books.first):
        raise Refusal(f"{month:%B %Y} has not begun.")
    return books.period(month)
