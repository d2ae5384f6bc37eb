"""Draw the line under a month while other work goes on."""

import time
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db import OperationalError, connection, transaction
from django.db.models import Exists, Max, Min, OuterRef, Q, Sum
from psycopg.errors import DeadlockDetected, LockNotAvailable

from billing.closing.models import MonthEnd
from billing.closing.periods import BOOKED, Edge, dated
from billing.payments.models import Correction, Payment, Status
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO

ATTEMPTS = 40
# Far below PostgreSQL's deadlock_timeout, so it is the close that gives way and never a payment.
_WAIT_MS = 50
_PAUSE_SECONDS = 0.2


class Cutoff(NamedTuple):
    last_ids: dict[str, int]
    settled_ids: dict[str, int]
    suspense: Decimal


def cut_off(end: date, previous: MonthEnd | None) -> Cutoff:
    last_ids, suspense = _at_a_quiet_moment(end)
    settled = {}
    for model in BOOKED:
        table = model._meta.db_table
        since = previous.settled_ids.get(table, 0) if previous else 0
        later = dated(model).filter(pk__gt=since, pk__lte=last_ids[table], booking_date__gte=end)
        settled[table] = later.aggregate(first=Min("pk", default=last_ids[table] + 1))["first"] - 1
    return Cutoff(last_ids, settled, suspense)


def _at_a_quiet_moment(end: date) -> tuple[dict[str, int], Decimal]:
    """Each table's last id, and what was in suspense, at a moment when no transaction had an id in hand.

    Drawing an id locks its sequence until the transaction ends, even if the row is written much later. ALTER SEQUENCE
    waits for those locks, so every transaction falls wholly before the line or wholly after it. Rolling the savepoint
    back lets the writers go on at once.
    """
    for _ in range(ATTEMPTS):
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.execute(f"SET LOCAL lock_timeout = {_WAIT_MS}")
                for model in BOOKED:
                    cursor.execute("SELECT pg_get_serial_sequence(%s, 'id')", [model._meta.db_table])
                    cursor.execute(f"ALTER SEQUENCE {cursor.fetchone()[0]} NO CYCLE")
                last_ids = {
                    model._meta.db_table: model._default_manager.aggregate(last=Max("pk", default=0))["last"]
                    for model in BOOKED
                }
                suspense = suspense_at(Edge(end))
                transaction.set_rollback(True)
                return last_ids, suspense
        except OperationalError as error:
            if not isinstance(error.__cause__, LockNotAvailable | DeadlockDetected):
                raise
            time.sleep(_PAUSE_SECONDS)
    raise Refusal("Bills or payments are being written right now. Close the month when that work has finished.")


def suspense_at(edge: Edge) -> Decimal:
    """Money received and on no account. Placing a payment posts it under its own date, so only a close remembers it."""
    if edge.close:
        return edge.close.suspense
    left_later = Exists(Correction.objects.filter(payment=OuterRef("pk"), date__gte=edge.day))
    unplaced = Payment.objects.filter(Q(status=Status.SUSPENSE) | left_later, account=None, date__lt=edge.day)
    return unplaced.aggregate(total=Sum("amount", default=ZERO))["total"]
