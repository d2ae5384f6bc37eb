from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django.db import connection, transaction
from django.db.models import Case, F, Q, QuerySet, Sum, When

from billing.ledger.chart import GL
from billing.ledger.models import Posting
from tariffs.common.compiled import compiled
from tariffs.common.money import ZERO
from tariffs.common.remembering import remembered


def balances(account_ids: Iterable[int], gl: GL = GL.RECEIVABLE, *, per: str = "account") -> dict[int, Decimal]:
    """Debits less credits in one general-ledger account, per account or per service. What we owe is negative."""
    return defaultdict(lambda: ZERO, _totals(list(account_ids), gl, per))


@compiled
def _totals(account_ids: list[int], gl: GL, per: str) -> QuerySet[Any, tuple[int, Decimal]]:
    rows = Posting.objects.filter(Q(debit=gl) | Q(credit=gl), account__in=account_ids).values_list(per)
    return rows.annotate(total=Sum(Case(When(debit=gl, then=F("amount")), default=-F("amount"))))


@remembered
def balance(account_id: int, gl: GL = GL.RECEIVABLE) -> Decimal:
    return balances([account_id], gl)[account_id]


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the books as of one moment, so that a payment being taken cannot look like a difference."""
    nested = connection.in_atomic_block
    with transaction.atomic():
        if not nested:
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield
