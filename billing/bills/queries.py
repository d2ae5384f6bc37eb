from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Q

from billing.bills.models import Bill, Section
from billing.ledger.models import Kind, Posting
from members.metering.models import UsagePeriod
from tariffs.common.bulk import instances
from tariffs.common.days import add_months
from tariffs.rating.values import Usage

CHART_MONTHS = 13


def statement_rows(bills: Sequence[Bill]) -> dict[int, list[Posting]]:
    """By bill id, the ledger rows that moved the balance, other than its opening figure and the bill's own charges."""
    rows: dict[int, list[Posting]] = {bill.pk: [] for bill in bills}
    by_account = defaultdict(list)
    for bill in bills:
        by_account[bill.account_id].append(bill)
    if bills:
        span = Q(pk__gt=min(bill.ledger_from for bill in bills), pk__lte=max(bill.ledger_to for bill in bills))
        postings = Posting.objects.filter(span, account__in=by_account).exclude(Q(change=0) | Q(kind=Kind.OPENING))
        for posting in instances(postings.order_by("pk")):
            for bill in by_account[posting.account_id]:
                own_charge = posting.bill_id == bill.pk and posting.kind == Kind.BILL
                if bill.ledger_from < posting.pk <= bill.ledger_to and not own_charge:
                    rows[bill.pk].append(posting)
    return rows


def activity(bill: Bill, rows: Sequence[Posting] | None = None) -> list[Posting]:
    """The payments and other charges since the bill before. Pass `rows` from `statement_rows` to save a query."""
    return [row for row in (statement_rows([bill])[bill.pk] if rows is None else rows) if row.bill_id != bill.pk]


def adjustments(bill: Bill, rows: Sequence[Posting] | None = None) -> list[Posting]:
    """What was posted with the bill beside its own charges."""
    return [row for row in (statement_rows([bill])[bill.pk] if rows is None else rows) if row.bill_id == bill.pk]


class UsageMonth(NamedTuple):
    month: date
    kwh: Decimal
    days: int
    estimated: bool


def usage_months(bills: Sequence[Bill]) -> dict[int, list[UsageMonth]]:
    """By bill id, the account's use in each of the 13 months up to the bill's, by the month in which a period ends.

    A month without a period has no days.
    """
    if not bills:
        return {}
    since = add_months(min(bill.end for bill in bills).replace(day=1), -CHART_MONTHS)
    periods = UsagePeriod.objects.filter(service__account__in={bill.account_id for bill in bills}, end__gte=since)
    by_month: dict[tuple[int, int, int], list[list[Any]]] = defaultdict(list)
    rows = periods.values_list("service__account", "start", "end", "kwh", "estimated")
    for account_id, start, end, kwh, estimated in rows:
        by_month[account_id, end.year, end.month].append([start, end, kwh, estimated])
    charted = {
        end: [add_months(end.replace(day=1), back) for back in range(1 - CHART_MONTHS, 1)]
        for end in {bill.end for bill in bills}
    }

    def month_of(bill: Bill, month: date) -> UsageMonth:
        found = [row for row in by_month[bill.account_id, month.year, month.month] if row[1] <= bill.end]
        if not found:
            return UsageMonth(month, Decimal(0), 0, False)
        starts, ends, kwh, estimated = zip(*found, strict=True)
        return UsageMonth(month, sum(kwh, Decimal(0)), (max(ends) - min(starts)).days, any(estimated))

    return {bill.pk: [month_of(bill, month) for month in charted[bill.end]] for bill in bills}


def usage_of(section: Section) -> Usage | None:
    """The quantities that a section was rated on, for rating it again."""
    if section.usage_start is None:
        return None
    return Usage(
        kwh=section.kwh,
        kwh_received=section.kwh_received,
        kwh_by_period=dict(zip(section.period_names, section.period_kwh, strict=True)) or None,
        kwh_received_by_period=dict(zip(section.period_names, section.period_kwh_received, strict=False)) or None,
        kw=section.kw,
        on_peak_kw=section.on_peak_kw,
        power_factor=section.power_factor,
        start=section.usage_start if section.usage_start < section.start else None,
    )
