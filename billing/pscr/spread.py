"""Dividing an amount among accounts by kWh, inside the database."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import connection

from billing.payments.queries import closed_accounts
from billing.pscr.models import Reconciliation, Supplied

# Each account gets its whole cents, and the cents left over go to the largest remainders, older accounts first.
# `div` and `mod` are exact, so no rounding can make the parts miss the whole.
_LARGEST_REMAINDER = """
    WITH weights (account_id, kwh) AS ({weights}),
    parts AS (
        SELECT account_id, kwh, cents, div(cents * kwh, sum(kwh) OVER ()) AS whole,
               mod(cents * kwh, sum(kwh) OVER ()) AS remainder
        FROM weights, (SELECT abs(%s::numeric) * 100 AS cents) AS amount
    )
    INSERT INTO billing_pscr_share (reconciliation_id, account_id, kwh, amount)
    SELECT %s, account_id, kwh, %s * 0.01 * (
        whole + (row_number() OVER (ORDER BY remainder DESC, account_id) <= cents - sum(whole) OVER ())::int
    ) FROM parts
"""
# A rebill counts in the year of the bill that it replaced, so a corrected misreading earns no share.
_KWH_OF_YEAR = """
    SELECT account_id, sum(sale.kwh)
    FROM billing_pscr_tally, unnest(bills, kwhs) AS sale (bill_id, kwh)
    JOIN billing_bill AS bill ON bill.id = sale.bill_id
    WHERE supplied = %s AND month >= %s AND priced_in BETWEEN %s AND %s
    GROUP BY account_id HAVING sum(sale.kwh) > 0
"""


def spread(reconciliation: Reconciliation) -> int:
    """Write the shares and count them. A surcharge needs a bill to go on, so closed accounts have no part in one."""
    january, december = date(reconciliation.year, 1, 1), date(reconciliation.year, 12, 1)
    weights, values = _KWH_OF_YEAR, [Supplied.UNDER_CLAUSE.value, january, january, december]
    if reconciliation.balance < 0:
        closed, more = closed_accounts().values("pk").query.sql_with_params()
        still_open = f"NOT EXISTS (SELECT FROM ({closed}) AS closed (id) WHERE id = account_id)"
        weights, values = f"SELECT * FROM ({weights}) AS used WHERE {still_open}", [*values, *more]
    return divide(reconciliation, weights, values)


def divide(reconciliation: Reconciliation, weights: str, values: Sequence[Any]) -> int:
    """`weights` is a query for account ids and their kWh."""
    balance = reconciliation.balance
    with connection.cursor() as cursor:
        cursor.execute(
            _LARGEST_REMAINDER.format(weights=weights), [*values, balance, reconciliation.pk, -1 if balance > 0 else 1]
        )
        return cursor.rowcount
