"""Sharing a run's accounts out in chunks."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.conf import settings
from django.db.models import Exists, OuterRef

from members.metering.models import Installation, IntervalDay
from tariffs.common.days import add_months

_SMALLEST = 1000  # Below this, a chunk's fixed number of queries takes much of its time.
_INTERVAL_WEIGHT = 10  # A month of quarter-hours takes about 200 KB to bill, where two readings take 10.


def in_chunks(account_ids: Sequence[int], on: date) -> Iterator[list[int]]:
    """They shrink toward the end, so that the workers finish together."""
    heavy = _with_intervals(on) if account_ids else set()
    weights = [_INTERVAL_WEIGHT if pk in heavy else 1 for pk in account_ids]
    left, chunk, room = sum(weights), list[int](), 0
    for pk, weight in zip(account_ids, weights, strict=True):
        if not chunk:
            room = min(settings.METERBOOK_CHUNK_SIZE, max(left // settings.METERBOOK_WORKERS, _SMALLEST))
        chunk.append(pk)
        left, room = left - weight, room - weight
        if room <= 0 or not left:
            yield chunk
            chunk = []


def _with_intervals(on: date) -> set[int]:
    recent = IntervalDay.objects.filter(meter=OuterRef("meter"), day__gte=add_months(on, -2))
    return set(Installation.objects.filter(Exists(recent), end=None).values_list("service__account", flat=True))
