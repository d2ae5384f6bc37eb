"""Meters that can be billed without a reading, and so could go unread for longer than the rate book allows."""

from datetime import date, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Greatest

from members.metering.models import Installation, IntervalDay, Read, ReadKind
from members.services.models import RateAssignment
from tariffs.common.days import add_months
from tariffs.queries import current_book


def meters_to_read(on: date) -> QuerySet[Installation]:
    """Longest unread first, each with `last_read`. A member's own reading does not count, nor does an estimate."""
    book = current_book()
    rules = book.rules.on(on).reads
    codes = [schedule.code for schedule in book.schedules if (sheet := schedule.in_force(on)) and sheet.seasonal]
    seasonal = RateAssignment.objects.on(on).filter(service=OuterRef("service"), schedule__code__in=codes)
    read = Read.objects.filter(meter=OuterRef("meter"), kind=ReadKind.ACTUAL).order_by("-date").values("date")
    sent = IntervalDay.objects.filter(meter=OuterRef("meter")).order_by("-day").values("day")
    return (
        Installation.objects.on(on)
        .filter(Exists(seasonal) | Q(service__billed_annually=True))
        .annotate(last_read=Greatest("start", Subquery(read[:1]), Subquery(sent[:1])))
        .filter(last_read__lte=add_months(on + timedelta(rules.seasonal_warning_days), -rules.seasonal_months))
        .select_related("meter", "service__premises", "service__account__member")
        .order_by("last_read", "pk")
    )
