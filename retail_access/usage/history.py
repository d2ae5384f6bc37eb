"""What a usage request releases: billed periods, bills and meter data. It holds nothing about payments."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from decimal import Decimal
from typing import NamedTuple

from billing.bills.models import Bill
from members.formats.meters.values import in_kwh
from members.metering.models import Flow, Installation, UsagePeriod
from members.metering.series import MWH_PER_KWH, midnight
from retail_access.usage.metered import metered
from retail_access.usage.models import UsageRequest
from tariffs.queries import current_book


class Interval(NamedTuple):
    at: int
    seconds: int
    milliwatt_hours: int
    estimated: bool = False

    @property
    def start(self) -> datetime:
        return datetime.fromtimestamp(self.at, UTC)

    @property
    def kwh(self) -> Decimal:
        return in_kwh(self.milliwatt_hours)


@dataclass(frozen=True)
class Channel:
    meter: str
    flow: str
    intervals: list[Interval]

    @property
    def kwh(self) -> Decimal:
        return in_kwh(sum(each.milliwatt_hours for each in self.intervals))


@dataclass(frozen=True)
class History:
    request: UsageRequest
    periods: list[UsagePeriod]
    bills: list[Bill]
    channels: list[Channel]


def billed_periods(request: UsageRequest) -> list[UsagePeriod]:
    rows = UsagePeriod.objects.filter(service__account=request.account_id, start__gte=request.start)
    return list(rows.filter(end__lte=request.date).select_related("service__premises").order_by("start", "service"))


def bills_of(request: UsageRequest) -> list[Bill]:
    rows = Bill.objects.standing().filter(account=request.account_id, start__gte=request.start, end__lte=request.date)
    return list(rows.prefetch_related("sections").order_by("pk"))


def history(request: UsageRequest) -> History:
    """The days are fixed when the request is made, so fetching it again shows corrections but nothing newer."""
    periods = billed_periods(request)
    return History(request, periods, bills_of(request), _channels(request, periods, current_book().zone))


def _channels(request: UsageRequest, periods: Sequence[UsagePeriod], zone: tzinfo) -> list[Channel]:
    """A billed period for which there is no interval data stands in as one long interval."""
    rows = Installation.objects.filter(service__account=request.account_id).select_related("meter", "service")
    installations = list(rows.order_by("start", "pk"))
    found: dict[tuple[str, str], list[Interval]] = defaultdict(list)
    starts: dict[int, list[int]] = defaultdict(list)
    for installation, delivered, received in metered(installations, request.start, request.date, zone):
        starts[installation.service_id] = sorted(starts[installation.service_id] + delivered.starts.tolist())
        for flow, series in ((Flow.DELIVERED, delivered), (Flow.RECEIVED, received)):
            columns = series.starts.tolist(), series.seconds.tolist(), series.values.tolist()
            found[installation.meter.number, flow] += map(Interval, *columns)

    for period in periods:
        first, last, known = midnight(period.start, zone), midnight(period.end, zone), starts[period.service_id]
        meters = [each for each in installations if each.service_id == period.service_id]
        if not meters or bisect_left(known, first) < bisect_left(known, last):
            continue
        # History from a previous system is older than the service's first meter.
        meter = next((each for each in reversed(meters) if each.start < period.end), meters[0]).meter.number
        for flow, kwh in ((Flow.DELIVERED, period.kwh), (Flow.RECEIVED, period.kwh_received)):
            if kwh is not None:
                insort(found[meter, flow], Interval(first, last - first, int(kwh * MWH_PER_KWH), period.estimated))
    return [Channel(meter, flow, intervals) for (meter, flow), intervals in found.items() if intervals]
