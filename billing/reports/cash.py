"""A month's payments, added up from the payments themselves and never from the ledger."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Sum

from billing.closing.journal import SUSPENSE, debited
from billing.closing.kept import kept, total
from billing.closing.periods import Period
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.payments.models import Correction, Payment, Status, Tender
from billing.reports.layout import Column, Table, Tie, money
from tariffs.common.money import ZERO


class Taken(NamedTuple):
    tender: str
    received: Decimal
    undone: Decimal
    net: Decimal


@kept("payments", Taken)
def _taken(period: Period) -> Iterator[Taken]:
    received = dict(period.booked(Payment).values_list("tender").annotate(Sum("amount")))
    corrections = period.booked(Correction).filter(status__in=(Status.RETURNED, Status.VOID))
    undone = dict(corrections.values_list("payment__tender").annotate(Sum("payment__amount")))
    for tender in Tender:
        came, went = received.get(tender, ZERO), undone.get(tender, ZERO)
        if came or went:
            yield Taken(str(tender.label), came, ZERO - went, came - went)


def payments_table(period: Period) -> Table:
    columns = [Column("Paid by"), money("Received"), money("Returned or void"), money("Net")]
    return Table("payments", "Payments", columns, _taken(period), "Payments that went to suspense are included.")


def payments_tie(period: Period) -> Tie:
    cash = debited(period, GL.CASH, Kind.PAYMENT) + debited(period, GL.CASH, SUSPENSE)
    return Tie("Payments less returns", total(row.net for row in _taken(period)), "payments in account 131", cash)
