"""Meter data for a move that came after its bills. Nothing else would make those accounts due again."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from billing.bills.models import MeterUse, Section
from billing.runs.replaced import Replaced, known_from_intervals, set_aside
from members.metering.models import IntervalDay, Read, ReadKind
from members.services.profiles import load_profiles
from tariffs.common.days import add_months
from tariffs.rating.book import Book


def moves_now_read(book: Book, on: date, account_ids: Sequence[int] | None = None) -> dict[int, list[Replaced]]:
    """By account id, the uses that late meter data has shown to be wrong."""

    def wanted(uses: QuerySet[MeterUse]) -> QuerySet[MeterUse]:
        uses = uses.select_related("section__bill")
        return uses if account_ids is None else uses.filter(section__service__account__in=account_ids)

    found = defaultdict(list)
    for use in (*wanted(_finals_now_read(on)), *wanted(_openings_now_read(on))):
        reason = f"Meter {use.meter}'s reading for the day of the move has come."
        found[use.section.bill.account_id].append(Replaced([use], reason))
    if doubtful := list(wanted(_finals_with_intervals(book, on))):
        meters = {(use.section.service_id, use.meter) for use in doubtful}
        for profile in load_profiles([use.section.bill.account_id for use in doubtful], since=on):
            for meter in profile.installations:
                ours = (profile.service.id, meter.number) in meters
                if ours and (known := known_from_intervals(book, profile, meter, on)):
                    found[profile.service.account_id].append(known)
    return found


def _finals_with_intervals(book: Book, on: date) -> QuerySet[MeterUse]:
    """Ended services' estimates on meters with no register, where some of the intervals are in."""
    days = IntervalDay.objects.filter(meter__number=OuterRef("meter"), day__range=(OuterRef("start"), OuterRef("end")))
    final = Section.objects.filter(
        service=OuterRef("section__service"), cancelled=False, end__gte=OuterRef("section__service__end")
    )
    return MeterUse.objects.filter(
        Exists(days),
        Exists(final),
        estimated=True,
        end_reading=None,
        # A gap that never fills is not looked at for ever.
        end__gte=add_months(on, -book.rules.on(on).back_billing.undercharge_months),
        section__service__end__isnull=False,
        section__estimated=True,
        section__cancelled=False,
        section__bill__bill_date__lte=on,
    )


def _finals_now_read(on: date) -> QuerySet[MeterUse]:
    """The estimated closing readings of final bills for which a different, real one has come."""
    meter = {"meter__number": OuterRef("meter")}
    real = Read.objects.filter(**meter, date=OuterRef("end")).exclude(kind=ReadKind.ESTIMATE)
    return MeterUse.objects.filter(
        Exists(real.exclude(reading=OuterRef("end_reading"))),
        ~Exists(set_aside().filter(**meter, day=OuterRef("end"))),
        estimated=True,
        received=False,
        end_reading__isnull=False,
        end=F("section__service__end"),
        section__service__end__isnull=False,  # This and the next are implied, but lead to the few rows by index.
        section__estimated=True,
        section__cancelled=False,
        section__bill__bill_date__lte=on,
    )


def _openings_now_read(on: date) -> QuerySet[MeterUse]:
    """The first bills that opened on the last occupant's final reading, where a different, real one has replaced it."""
    meter = {"meter__number": OuterRef("meter")}
    real = Read.objects.filter(**meter, date=OuterRef("start")).exclude(kind=ReadKind.ESTIMATE)
    replaced_final = MeterUse.objects.filter(
        Q(section__estimated=True) | Q(section__cancelled=True),
        section__service__premises=OuterRef("section__service__premises"),
        section__service__end=OuterRef("start"),
        section__service__end__isnull=False,
        meter=OuterRef("meter"),
        end=OuterRef("start"),
        end_reading=OuterRef("start_reading"),
    )
    return MeterUse.objects.filter(
        Exists(replaced_final),
        Exists(real.exclude(reading=OuterRef("start_reading"))),
        ~Exists(set_aside().filter(**meter, day=OuterRef("start"))),
        received=False,
        start=F("section__service__start"),
        section__service__converted=False,
        section__cancelled=False,
        section__bill__bill_date__lte=on,
    )
