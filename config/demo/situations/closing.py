from collections.abc import Iterator
from datetime import date

from billing.closing.operations import close_month
from billing.closing.periods import Books
from config.demo.coop import MONTHS, Coop, situation
from tariffs.common.days import add_months

_CLOSING_DAY = 10
_REASON = "Sample: these will be settled in the next month."


@situation
def months_are_closed(coop: Coop) -> Iterator[date]:
    """Last month is left open, for the visitor to close."""
    for ago in range(MONTHS - 1, 0, -1):
        on = add_months(coop.today.replace(day=_CLOSING_DAY), -ago)
        yield on
        while (month := Books(on).first_open) < on.replace(day=1):
            close_month(month=month, on=on, by=coop.staff, reason=_REASON)
