from decimal import Decimal
from typing import Any

from django.contrib.postgres.aggregates import BoolOr
from django.db.models import QuerySet, Sum

from members.accounts.models import Account
from members.metering.models import UsagePeriod
from tariffs.common.charts import Bar
from tariffs.common.compiled import compiled
from tariffs.common.days import add_months

MONTHS = 13


@compiled
def _months(account_id: int) -> QuerySet[Any, Any]:
    periods = UsagePeriod.objects.filter(service__account=account_id).values("month")
    return periods.annotate(total=Sum("kwh"), any_estimated=BoolOr("estimated")).order_by("-month")[:MONTHS]


def usage_bars(account: Account) -> list[Bar]:
    """The kWh of all the account's services in its last 13 billing months, so the two ends are a year apart."""
    billed = {row["month"]: row for row in _months(account.pk)}
    if not billed:
        return []
    latest = max(billed)
    bars = []
    for month in (add_months(latest, -back) for back in reversed(range(MONTHS))):
        label = f"{month:%b ’%y}" if month.month in (1, latest.month) else f"{month:%b}"
        if month not in billed:
            bars.append(Bar(label, Decimal(0), "unbilled", "(no bill)"))
        elif billed[month]["any_estimated"]:
            bars.append(Bar(label, billed[month]["total"], "estimated", "(estimated)"))
        else:
            bars.append(Bar(label, billed[month]["total"], "current" if month.month == latest.month else ""))
    return bars
