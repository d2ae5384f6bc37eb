from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from django.db.models import F, Q, QuerySet

from members.connections.models import Disconnection
from members.services.models import Service
from tariffs.common.dated import not_ended


class Off(NamedTuple):
    """Days without power. `end` is `date.max` until the service is reconnected."""

    start: date
    end: date


def disconnected(day: date) -> QuerySet[Disconnection]:
    """One row for each service that is off on `day` and has not been stopped."""
    return Disconnection.objects.on(day).filter(not_ended(day, "service__end"))


def times_off(services: QuerySet[Service] | Iterable[int]) -> dict[int, list[Off]]:
    """By service id, oldest first."""
    found = defaultdict(list)
    rows = Disconnection.objects.filter(Q(end=None) | Q(end__gt=F("start")), service__in=services).order_by("start")
    for service_id, start, end in rows.values_list("service", "start", "end"):
        found[service_id].append(Off(start, end or date.max))
    return found


def days_off(times: Iterable[Off], start: date, end: date) -> int:
    return sum(max((min(end, off.end) - max(start, off.start)).days, 0) for off in times)
