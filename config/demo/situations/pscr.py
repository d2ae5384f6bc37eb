from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from billing.pscr.models import Share
from billing.pscr.operations import enter_cost, mark_filed
from billing.pscr.queries import unreconciled_years
from billing.pscr.reconciling import post_shares, reconcile
from billing.pscr.statements import Statement, statement
from config.demo.coop import Coop, read_dates, situation
from tariffs.common.days import add_months
from tariffs.common.money import ZERO, cents

# What power cost, as a part of what the month recovered.
_COST_BY_MONTH = ("1.02", "1.01", "0.99", "0.98", "0.98", "1.00", "1.02", "1.01", "0.99", "0.98", "0.99", "0.99")
_RECONCILED_IN = 3


@situation
def power_cost(coop: Coop) -> Iterator[date]:
    """Each month's cost is booked on the 10th of the next. The latest statement is left to file."""
    month = read_dates(coop.today)[0].replace(day=1)
    while (on := add_months(month, 1) + timedelta(9)) <= coop.today:
        yield on
        found = statement(coop.book, month)
        if found.kwh > 0:
            _book_cost(coop, found, on)
            if found.due and add_months(on, 1) <= coop.today:
                mark_filed(month=month, filed_on=on, reference="Sample", on=on, by=coop.staff)
        if on.month == _RECONCILED_IN:
            for year in unreconciled_years(on):
                reconcile(year=year, authority="Sample order", on=on, by=coop.staff)
                post_shares(on)
        month = add_months(month, 1)
    if share := Share.objects.filter(account__services__end=None).exclude(amount=0).order_by("account").first():
        coop.show(share.account, "A share of last year's power cost reconciliation")


def _book_cost(coop: Coop, found: Statement, on: date) -> None:
    sold = found.kwh + max(found.fixed_price_kwh, ZERO)
    cost = cents(found.recovered * sold / found.kwh * Decimal(_COST_BY_MONTH[found.month.month - 1]))
    kwh = round(sold * found.rules.pscr.loss_multiplier, 0)
    enter_cost(month=found.month, cost=cost, kwh=kwh, note="Sample value", on=on, by=coop.staff)
