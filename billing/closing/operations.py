from datetime import date

from django.contrib.auth.models import User
from django.db import transaction

from billing.closing.access import CLOSE
from billing.closing.checklist import checklist
from billing.closing.cutoff import cut_off
from billing.closing.kept import keep_figures
from billing.closing.models import MonthEnd
from billing.closing.periods import Books, Edge, Period
from billing.closing.receivables import keep_balances
from billing.ledger.verify import disagreements
from billing.reports.catalog import REPORTS
from tariffs.common.errors import Refusal
from tariffs.common.locks import lock_table


@transaction.atomic
def close_month(*, month: date, on: date, by: User, reason: str = "") -> MonthEnd:
    """Lock the month and keep its reports. `reason` is needed while the checklist or a tie shows something."""
    if not by.has_perm(CLOSE):
        raise Refusal("Only a supervisor can close a month.")
    lock_table(MonthEnd)  # One close at a time.
    books = Books(on)
    period = books.period(month)
    _check_turn(period)
    outstanding = [str(item) for item in checklist(period) if item.number]
    _check_explained(outstanding, reason)
    if faults := disagreements():
        raise Refusal(f"The books disagree with themselves; `meterbook verify` lists each place. {faults[0]}")

    end = period.closing.day
    close = MonthEnd(month=period.month, closed_on=on, by=by, **cut_off(end, books.last_close)._asdict())
    period.closing = Edge(end, close)
    outstanding += [
        f"{report.title}: {tie}" for report in REPORTS.values() for tie in report.draw(period).ties if tie.difference
    ]
    _check_explained(outstanding, reason)
    keep_figures(period)
    keep_balances(period)
    close.outstanding, close.reason = outstanding, reason.strip() if outstanding else ""
    close.save(force_insert=True)
    return close


def _check_turn(period: Period) -> None:
    books = period.books
    if period.closed:
        raise Refusal(f"{period} is closed already.")
    if books.today < period.closing.day:
        raise Refusal(f"{period} has not ended.")
    if period.month != books.first_open:
        raise Refusal(f"Months close in order, and the next is {books.first_open:%B %Y}.")


def _check_explained(outstanding: list[str], reason: str) -> None:
    if outstanding and not reason.strip():
        raise Refusal(f"{' '.join(outstanding)} Settle that first, or give a reason to close regardless.")
