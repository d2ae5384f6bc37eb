"""Billed estimates, and whether intervals have come to replace them."""

from datetime import date
from itertools import takewhile
from typing import NamedTuple

from django.db.models import QuerySet

from billing.bills.models import MeterUse, Section
from members.checks.models import DOUBTFUL, ReadException, Status
from members.metering.data import MeterData
from members.metering.intervals import Intervals
from members.services.profiles import Installed, Profile
from tariffs.rating.book import Book
from tariffs.rating.values import Needs


class Replaced(NamedTuple):
    """A meter's estimates, oldest first, and what replaces them."""

    uses: list[MeterUse]
    reason: str


def estimated_uses(profile: Profile, meter: Installed) -> list[MeterUse]:
    """The meter's unbroken run of estimates up to the latest, oldest first."""
    uses = MeterUse.objects.filter(
        section__service=profile.service.id, section__cancelled=False, meter=meter.number, received=False
    )
    return list(takewhile(lambda use: use.estimated, uses.select_related("section").order_by("-end", "-pk")))[::-1]


def known_from_intervals(book: Book, profile: Profile, meter: Installed, on: date) -> Replaced | None:
    """The estimates from the first whose intervals have all come in since."""
    short, uses = book.rules.on(on).reads.gap_fill_minutes * 60, estimated_uses(profile, meter)
    for index, use in enumerate(uses):
        if not set_aside().filter(meter=meter.meter_id, start=use.section.usage_start or use.start).exists():
            channels = MeterData({meter.meter_id: use.start}, use.end).intervals.get(meter.meter_id, {})
            intervals = Intervals(book, meter, channels, use.start, use.end, short)
            if not intervals.long_gap(needs_of(book, profile, use.section)):
                return Replaced(uses[index:], f"Meter {meter.number}'s intervals have come.")
    return None


def needs_of(book: Book, profile: Profile, section: Section) -> Needs:
    return profile.terms(book, section.start, section.end, section.priced_on).needs


def set_aside() -> QuerySet[ReadException]:
    return ReadException.objects.filter(status=Status.ESTIMATED, problem__in=DOUBTFUL)
