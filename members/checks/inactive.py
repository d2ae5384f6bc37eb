"""Use on a meter that should stand still: no account has it, or its service is disconnected."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, QuerySet, Subquery
from django.db.models.functions import Greatest

from members.checks.models import UNSETTLED, ReadException
from members.connections.queries import disconnected
from members.metering.data import MeterData
from members.metering.models import Flow, Installation, IntervalDay, Meter, Read
from members.metering.registers import advance
from members.metering.series import MWH_PER_KWH, Series, midnight
from members.metering.uses import other_uses
from members.metering.values import Problem
from tariffs.common.days import written
from tariffs.common.money import figure
from tariffs.queries import current_book
from tariffs.rating.book import Book


@transaction.atomic
def find_use_on_inactive_meters(on: date) -> str:
    book, installed = current_book(), Installation.objects.filter(meter=OuterRef("pk"))
    unused = Meter.objects.filter(Exists(installed)).exclude(Exists(installed.during(on, date.max)))
    last_used: Any = Subquery(installed.order_by("-start").values("end")[:1])
    for use in (hook() for hook in other_uses):
        unused = unused.exclude(pk__in=use.lasting_after(on).values("meter"))
        ended = use.rows.filter(meter=OuterRef("pk")).order_by("-start").values("until")[:1]
        last_used = Greatest(last_used, Subquery(ended))
    removed = unused.annotate(removed=last_used)
    cut = Installation.objects.on(on).filter(service__in=disconnected(on).values("service"))
    since = disconnected(on).filter(service__installations__meter=OuterRef("pk")).values("start")[:1]
    off = Meter.objects.filter(pk__in=cut.values("meter")).annotate(removed=since)
    in_use = [*_in_use(book, on, removed, "has had no service"), *_in_use(book, on, off, "has been disconnected")]
    found = ReadException.objects.bulk_create(in_use, ignore_conflicts=True)
    return f"Inactive meters in use: {len(found)}."


def _in_use(book: Book, on: date, candidates: QuerySet[Any], state: str) -> Iterator[ReadException]:
    """Each meter among the `candidates` has, as `removed`, the day since which it should not have moved."""
    mine = {"meter": OuterRef("pk")}
    raised = ReadException.objects.filter(**mine, service=None)
    latest = Installation.objects.filter(**mine).order_by("-start")
    # Their ids are found first, or PostgreSQL would look for later readings on every meter there is.
    idle = (
        candidates.filter(pk__in=list(candidates.values_list("pk", flat=True)))
        .exclude(Exists(raised.filter(status__in=UNSETTLED)))
        .annotate(multiplier=latest.values("multiplier")[:1])
        .annotate(seen=raised.values("meter").annotate(day=Max("day")).values("day"))
        .filter(
            Exists(Read.objects.filter(**mine, date__gt=OuterRef("removed")))
            | Exists(IntervalDay.objects.filter(**mine, day__gt=OuterRef("removed")))
        )
    )
    meters = {meter: max(meter.removed, meter.seen or meter.removed) for meter in idle}
    data = MeterData({meter.pk: since for meter, since in meters.items()}, on)
    rules = book.rules.on(on)
    for meter, since in meters.items():
        reads, kwh, day = data.reads[meter.pk], Decimal(0), on
        if len(reads) > 1:
            moved = advance(reads[0].reading, reads[-1].reading, meter.dials, rules.billing.rollover_limit_percent)
            kwh, day = moved * meter.multiplier, reads[-1].date
        elif channels := data.intervals.get(meter.pk):
            # The day of the removal is left out, since its first hours were the last occupant's.
            span = midnight(since + timedelta(1), book.zone), midnight(on, book.zone)
            series = Series.of(channels.get(Flow.DELIVERED) or channels.get(Flow.NET, []), *span)
            kwh = Decimal(int(series.values.sum())) / MWH_PER_KWH
        if kwh > rules.reads.inactive_kwh:
            detail = (
                f"Meter {meter} {state} since {written(meter.removed)}, "
                f"but shows {figure(round(kwh, 0))} kWh from {written(since)} to {written(day)}."
            )
            yield ReadException(meter=meter, problem=Problem.INACTIVE, start=since, day=day, detail=detail, raised=on)
