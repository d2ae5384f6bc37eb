import csv

from billing.closing.operations import close_month
from billing.closing.periods import Books
from billing.reports.catalog import REPORTS
from tariffs.common.days import add_months
from tariffs.common.roles import Role
from tests.builders import day
from tests.support.staff import staff_member


def close(month, on=None, reason=""):
    first = day(f"{month}-01")
    return close_month(month=first, on=day(on) or add_months(first, 1), by=staff_member(Role.SUPERVISOR), reason=reason)


def sheet(name, month):
    return REPORTS[name].draw(Books().period(day(f"{month}-01")))


def rows(name, month, table=""):
    """A table as its CSV has it, without the headings."""
    return list(csv.reader("".join(sheet(name, month).table(table).csv()).splitlines()))[1:]


def everything(month):
    """All that a month's reports say."""
    period = Books().period(day(f"{month}-01"))
    sheets = {name: report.draw(period) for name, report in REPORTS.items()}
    return {name: (["".join(table.csv()) for table in each.tables], each.ties) for name, each in sheets.items()}


def assert_reports_tie(through=None, since=None):
    """Every report of every month, up to today or to the day `through`, ties to the ledger and can be written.

    `since` leaves out the months before the one that it is in.
    """
    books, untied = Books(day(through)), []
    for month in (each for each in books.months() if not since or each >= since.replace(day=1)):
        for name, report in REPORTS.items():
            drawn = report.draw(books.period(month))
            assert drawn.ties, name
            assert all(list(table.csv()) for table in drawn.tables)
            untied += [f"{month:%Y-%m} {name}: {tie}" for tie in drawn.ties if tie.difference]
    assert not untied, "\n".join(untied)
