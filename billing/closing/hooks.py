from collections.abc import Iterator

from django.db.models import Sum

from billing.closing.journal import balance_of, journal, ledger_movements
from billing.closing.models import MonthEnd
from billing.closing.periods import Books
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.verify import checks
from tariffs.common.money import ZERO


@checks(order=90)
def closed_months_agree_with_the_ledger() -> Iterator[str]:
    if not (last := MonthEnd.objects.last()):
        return
    books = Books(last.closed_on)
    for close in books.closes.values():
        period = books.period(close.month)
        if ledger_movements(period) != [movement for movement in journal(period) if movement.source in Kind.values]:
            yield f"{period} is closed, but its ledger rows no longer add up to its journal."
    kept = last.balances.aggregate(total=Sum("balance", default=ZERO))["total"]
    if kept != (receivable := balance_of(books.period(last.month), GL.RECEIVABLE).closing):
        yield f"The closing balances of {last} come to {kept}, but its journal leaves {receivable}."
