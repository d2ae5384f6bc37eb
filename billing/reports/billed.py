"""What a month's bills say, added up from the bills themselves and never from the ledger.

A bill counts in the month in which it is booked, and against the month in which its cancellation is.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from billing.bills.lines import EACH_LINE
from billing.bills.models import Bill, Cancellation
from billing.bills.revenue import REVENUE
from billing.closing.kept import kept, select
from billing.closing.periods import Period
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.rating.values import Category, Supply

_SIGNED = """
    WITH signed AS (
        SELECT id, 1 AS sign, kwh, total, tax FROM {bills} AS bill
        UNION ALL
        SELECT bill.id, -1, kwh, total, tax FROM {cancellations} AS undone
        JOIN billing_bill AS bill ON bill.id = bill_id
    )
"""
# The supply is that of the day which chose the section's terms.
_SECTIONS = f"""{_SIGNED}, sections AS (
        SELECT section.id, bill_id, sign, schedule, coalesce(supply, %(full)s) AS supply,
               section.kwh, kwh_received, lines, signed.kwh AS bill_kwh
        FROM signed JOIN billing_section AS section ON bill_id = signed.id
        LEFT JOIN members_supplystatus AS status ON status.service_id = section.service_id
             AND daterange(status.start, status."end") @> greatest(
                 section.start, least(section.start + %(window)s, section."end" - 1))
    )
"""
# A partly exempt service's tax line has a lowered rate, and gives the full percentage in its basis.
_CHARGES = f"""{_SECTIONS}
    SELECT schedule, supply, category, code,
           CASE WHEN levy THEN description ELSE '' END, CASE WHEN levy THEN unit ELSE '' END,
           CASE WHEN levy THEN trim_scale(coalesce(rate, 0)) ELSE 0 END,
           CASE WHEN category = %(sales_tax)s
                THEN coalesce(substring(basis FROM '^([0-9.]+)%% tax')::numeric, rate * 100) ELSE 0 END,
           coalesce(sum(sign * quantity) FILTER (WHERE levy), 0), sum(sign * amount)
    FROM sections, {EACH_LINE}, LATERAL (SELECT category = ANY(%(levies)s)) AS _ (levy)
    GROUP BY 1, 2, 3, 4, 5, 6, 7, 8 ORDER BY 1, 2, 3, 4, 5, 6, 7, 8
"""
# A section keeps what its meter said. What else is in the bill's kWh belongs to its lamps, or else to its generator.
_ENERGY = f"""{_SECTIONS}, metered AS (
        SELECT id, bill_id, sign, schedule, supply, kwh_received, bill_kwh,
               CASE WHEN kwh_received > 0 AND NOT EXISTS (SELECT FROM {EACH_LINE} WHERE category = %(purchased)s)
                    THEN greatest(kwh - kwh_received, 0) ELSE coalesce(kwh, 0) END AS net,
               CASE WHEN kwh IS NULL THEN EXISTS (SELECT FROM {EACH_LINE} WHERE unit = 'fixture')
                    ELSE false END AS lamps
        FROM sections
    ), shares AS (
        SELECT schedule, supply, sign,
               net + CASE WHEN row_number() OVER bill = 1 THEN bill_kwh - sum(net) OVER bill ELSE 0 END AS kwh
        FROM metered WINDOW bill AS (PARTITION BY bill_id, sign ORDER BY lamps DESC, kwh_received DESC NULLS LAST, id
                                     ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
    )
    SELECT schedule, supply, sum(sign * kwh) FROM shares GROUP BY 1, 2 ORDER BY 1, 2
"""
_TOTALS = f"""{_SIGNED}
    SELECT sign, count(*), sum(sign * kwh), sum(sign * tax), sum(sign * total) FROM signed GROUP BY 1 ORDER BY 1 DESC
"""
_LEVIES = (Category.EO, Category.LIEAF, Category.SALES_TAX, Category.LOCAL_TAX)

FULL_SERVICE, DELIVERY_ONLY = "Full service", "Delivery only"


class Issued(NamedTuple):
    """`sign` is -1 for the cancellations."""

    sign: int
    bills: int
    kwh: Decimal
    tax: Decimal
    total: Decimal


class Charged(NamedTuple):
    """`gl` is the class's revenue account. Only taxes and surcharges are split by description, unit and rate."""

    gl: str
    service: str
    schedule: str
    category: str
    code: str
    description: str
    unit: str
    rate: Decimal
    tax_percent: Decimal
    quantity: Decimal
    amount: Decimal


class Energy(NamedTuple):
    gl: str
    service: str
    kwh: Decimal


def class_of(book: Book, schedule: str, supply: str) -> tuple[str, str]:
    """The revenue account and kind of service of a bill's schedule. Standby power is the cooperative's own supply."""
    priced_as = book.pricings(schedule, supply)[0][1] if supply == Supply.FULL else supply
    return REVENUE[book.schedule(schedule).revenue_class], DELIVERY_ONLY if priced_as == Supply.CHOICE else FULL_SERVICE


def _of_bills(sql: str, period: Period) -> Iterator[tuple[Any, ...]]:
    values = {
        "window": current_book().rules.on(period.as_of).billing.read_window_days,
        "full": Supply.FULL.value,
        "levies": [category.value for category in _LEVIES],
        "sales_tax": Category.SALES_TAX.value,
        "purchased": Category.PURCHASED_ENERGY.value,
    }
    return select(sql, values, bills=period.booked(Bill), cancellations=period.booked(Cancellation))


@kept("issued", Issued)
def issued(period: Period) -> Iterator[tuple[Any, ...]]:
    return _of_bills(_TOTALS, period)


@kept("charged", Charged)
def charged(period: Period) -> Iterator[tuple[Any, ...]]:
    book = current_book()
    for schedule, supply, *rest in _of_bills(_CHARGES, period):
        yield *class_of(book, schedule, supply), schedule, *rest


@kept("energy", Energy)
def energy(period: Period) -> Iterator[Energy]:
    book = current_book()
    for schedule, supply, kwh in _of_bills(_ENERGY, period):
        yield Energy(*class_of(book, schedule, supply), kwh)


def charged_as(period: Period, category: Category) -> list[Charged]:
    return [row for row in charged(period) if row.category == category]
