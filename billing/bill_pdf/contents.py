"""Everything that a bill says, loaded for many bills at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from billing.bills.models import Bill, Cancellation, MeterUse, Section
from billing.bills.queries import UsageMonth, activity, adjustments, statement_rows, usage_months
from billing.ledger.models import Kind, Posting
from tariffs.common.bulk import instances
from tariffs.common.money import figure, price
from tariffs.rating.values import Line

_COUNTED = ("month", "day", "year", "fixture", "bill")


class Item(NamedTuple):
    date: date
    description: str
    amount: Decimal


class Served(NamedTuple):
    section: Section
    meters: list[MeterUse]
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Statement:
    bill: Bill
    services: list[Served]
    cancellation: Cancellation | None
    activity: list[Item]
    adjustments: list[Item]
    usage: list[UsageMonth]

    @property
    def balance_forward(self) -> Decimal:
        return self.bill.previous_balance + self.bill.payments + self.bill.other_charges

    @property
    def payable(self) -> bool:
        return self.bill.amount_due > 0 and not self.cancellation

    @property
    def drafted(self) -> bool:
        draft = getattr(self.bill, "bank_draft", None)
        return self.payable and draft is not None and draft.stands


def statements(bill_ids: Sequence[int]) -> list[Statement]:
    by_id = Bill.objects.select_related("cancellation", "bank_draft").in_bulk(bill_ids)
    bills = [by_id[pk] for pk in bill_ids if pk in by_id]
    services, rows, usage = _services(bills), statement_rows(bills), usage_months(bills)
    found = []
    for bill in bills:
        cancellation = getattr(bill, "cancellation", None)
        # Cancelling takes a bill's use out of the history, so its chart could not be drawn as it was.
        charted = not cancellation and any(month.days for month in usage[bill.pk])
        since, beside = _items(activity(bill, rows[bill.pk])), _items(adjustments(bill, rows[bill.pk]))
        chart = usage[bill.pk] if charted else []
        found.append(Statement(bill, services[bill.pk], cancellation, since, beside, chart))
    return found


def _services(bills: Sequence[Bill]) -> dict[int, list[Served]]:
    """By bill id. Prefetching builds a queryset for each row, which is slow."""
    by_bill: dict[int, list[Served]] = {bill.pk: [] for bill in bills}
    by_section = {}
    for section in instances(Section.objects.filter(bill__in=list(by_bill))):
        by_section[section.pk] = Served(section, [], section.lines)
        by_bill[section.bill_id].append(by_section[section.pk])
    for meter in instances(MeterUse.objects.filter(section__in=list(by_section))):
        by_section[meter.section_id].meters.append(meter)
    return by_bill


def _items(postings: Iterable[Posting]) -> list[Item]:
    """The several rows that cancel one bill are one item."""
    items: dict[object, Item] = {}
    for row in postings:
        key = (row.bill_id, row.description) if row.kind == Kind.BILL else row.pk
        so_far = items[key].amount if key in items else 0
        items[key] = Item(row.date, row.description, so_far + row.change)
    return list(items.values())


def quantity_text(line: Line) -> str:
    if line.unit == "$":
        return price(line.quantity)
    plural = "s" if line.unit in _COUNTED and abs(line.quantity) > 1 else ""
    return f"{figure(line.quantity)} {line.unit}{plural}"


def rate_text(line: Line) -> str:
    return f"{figure(line.rate * 100)}%" if line.unit == "$" else price(line.rate)


def arithmetic(line: Line) -> str:
    return f"{quantity_text(line)} × {rate_text(line)}"
