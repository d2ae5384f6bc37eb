"""What a service usually uses: in the same period last year, else lately, else what its class does."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from statistics import median
from typing import Any

from members.metering.models import Installation, Read, ReadKind, UsagePeriod
from members.services.history import Past
from members.services.models import RateAssignment
from tariffs.common.days import add_months
from tariffs.common.records import Record

_CLASS_SAMPLE = 200
_NONE = Decimal(0)


class Usual(Record, frozen=True):
    kwh_per_day: Decimal
    kw: Decimal | None
    basis: str
    on_peak_kw: Decimal | None = None


def _actual(history: Sequence[Past]) -> Iterator[Past]:
    """From real reading to real reading. The period after an estimate makes up for it, so it says nothing alone."""
    pending: Past | None = None
    for past in history:
        if pending and pending.end == past.start:
            past = past._replace(start=pending.start, kwh=pending.kwh + past.kwh)
        pending = past if past.estimated else None
        if not pending:
            yield past


def _between(history: Sequence[Past], start: date, end: date, basis: str, *, least_days: int = 1) -> Usual | None:
    """The daily use over the part of the span that actual readings cover."""
    kwh, days, demands = _NONE, 0, []
    for past in _actual(history):
        if past.end > start and past.start < end:
            shared = whole = (past.end - past.start).days
            if past.start < start or past.end > end:
                shared = (min(end, past.end) - max(start, past.start)).days
            kwh += past.kwh if shared == whole else past.kwh * shared / whole
            days += shared
            if past.kw is not None:
                demands.append((shared, past.start, past.kw, past.on_peak_kw))
    kw, on_peak_kw = max(demands)[2:] if demands else (None, None)
    return Usual(kwh / days, kw, basis, on_peak_kw) if days >= max(least_days, 1) else None


def last_year(history: Sequence[Past], start: date, end: date) -> Usual | None:
    span = add_months(start, -12), add_months(end, -12)
    return _between(history, *span, "the same period last year", least_days=(end - start).days // 2)


def lately(history: Sequence[Past], start: date, recent_days: int) -> Usual | None:
    return _between(history, start - timedelta(recent_days), start, "recent use")


def of_class(schedule: str, start: date, end: date) -> Usual | None:
    """The median of other services on the schedule, from their readings in the span, or else their bills."""
    assigned = RateAssignment.objects.during(start, end).filter(schedule__code=schedule).order_by("pk")
    services = list(assigned.values_list("service", flat=True)[:_CLASS_SAMPLE])
    samples = _from_readings(services, start, end) or [
        (kwh / (until - since).days, kw)
        for since, until, kwh, kw in UsagePeriod.objects.filter(
            service__in=services, start__lt=end, end__gt=start, estimated=False
        ).values_list("start", "end", "kwh", "kw")
    ]
    if not samples:
        return None
    demands = [kw for _, kw in samples if kw is not None]
    kwh_per_day = median(kwh for kwh, _ in samples)
    return Usual(kwh_per_day, median(demands) if demands else None, f"other services on schedule {schedule}")


def _from_readings(services: list[int], start: date, end: date) -> list[tuple[Decimal, Decimal | None]]:
    """Readings come first because they do not depend on which accounts a run happens to have billed already."""
    installed = Installation.objects.during(start, end).filter(service__in=services)
    multipliers = dict(installed.values_list("meter", "multiplier"))
    reads = Read.objects.filter(meter__in=multipliers, date__range=(start, end)).exclude(kind=ReadKind.ESTIMATE)
    by_meter: dict[int, list[list[Any]]] = defaultdict(list)
    for meter_id, *read in reads.order_by("date").values_list("meter", "date", "reading", "kw"):
        by_meter[meter_id].append(read)
    samples = []
    for meter_id, found in by_meter.items():
        (since, opening, _), (until, closing, kw) = found[0], found[-1]
        if until > since and closing >= opening:
            multiplier = multipliers[meter_id]
            samples.append(((closing - opening) * multiplier / (until - since).days, kw and kw * multiplier))
    return samples
