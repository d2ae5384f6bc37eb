"""Put right estimated bills that the next bill cannot make up for.

An estimate that was too low needs nothing: the next real reading bills the rest. One that was too high leaves the
real reading below it, intervals do not catch up as a register does, and a final bill has no next one. Nor does a later
bill make up for the reading on which the next occupant opened. Those bills are cancelled, and billing then makes them
again from what is now known.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from itertools import takewhile
from typing import NamedTuple

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from billing.bills.cancel import cancel_from
from billing.bills.models import Cancellation, MeterUse, Section
from billing.runs.drafting import Drafter
from members.accounts.models import Account
from members.checks.models import DOUBTFUL, ReadException, Status
from members.metering.data import MeterData
from members.metering.intervals import Intervals
from members.metering.models import Read, ReadKind
from members.metering.registers import advance
from members.metering.values import Reading
from members.services.profiles import Installed, Profile
from tariffs.common.days import written
from tariffs.common.money import ZERO, figure
from tariffs.rating.values import Needs

_REASON_LENGTH = 300


class _Replaced(NamedTuple):
    """A meter's estimates, oldest first, and what replaces them."""

    uses: list[MeterUse]
    reason: str


def finals_now_read(on: date) -> QuerySet[MeterUse]:
    """The estimated closing readings of final bills for which a different, real one has come."""
    meter = {"meter__number": OuterRef("meter")}
    real = Read.objects.filter(**meter, date=OuterRef("end")).exclude(kind=ReadKind.ESTIMATE)
    return MeterUse.objects.filter(
        Exists(real.exclude(reading=OuterRef("end_reading"))),
        ~Exists(_set_aside().filter(**meter, day=OuterRef("end"))),
        estimated=True,
        received=False,
        end_reading__isnull=False,
        end=F("section__service__end"),
        section__service__end__isnull=False,  # This and the next are implied, but lead to the few rows by index.
        section__estimated=True,
        section__cancelled=False,
        section__bill__bill_date__lte=on,
    )


def openings_now_read(on: date) -> QuerySet[MeterUse]:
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
        ~Exists(_set_aside().filter(**meter, day=OuterRef("start"))),
        received=False,
        start=F("section__service__start"),
        section__service__converted=False,
        section__cancelled=False,
        section__bill__bill_date__lte=on,
    )


def moves_now_read(on: date, account_ids: Sequence[int] | None = None) -> dict[int, list[MeterUse]]:
    """By account id, the uses that a real reading for the day of a move has shown to be wrong."""
    found = defaultdict(list)
    for uses in (finals_now_read(on), openings_now_read(on)):
        wanted = uses if account_ids is None else uses.filter(section__service__account__in=account_ids)
        for use in wanted.select_related("section__bill"):
            found[use.section.bill.account_id].append(use)
    return found


def estimated_last(drafter: Drafter) -> set[int]:
    """The accounts with a due service whose last metered bill was estimated."""
    return {drafter.account_of[pk] for pk, last in drafter.last.items() if last.estimated}


def true_up(drafter: Drafter, moves: Mapping[int, list[MeterUse]], account: Account) -> bool:
    """Whether bills were cancelled, so that the account must be loaded afresh. `moves` are the `moves_now_read`."""
    moved = moves.get(account.id, ())
    found = [_Replaced([use], f"Meter {use.meter}'s reading for the day of the move has come.") for use in moved]
    found += [each for profile in drafter.profiles[account.id] for each in _replaced(drafter, profile)]
    if not found:
        return False
    for use in (use for each in found for use in each.uses):
        Read.objects.filter(meter__number=use.meter, date=use.end, kind=ReadKind.ESTIMATE).delete()
    first = min((each.uses[0].section for each in found), key=lambda section: section.bill_id)
    reason = " ".join(["An estimate is replaced.", *(each.reason for each in found)])
    cancel_from(bill=first.bill, on=drafter.on, reason=reason[:_REASON_LENGTH], by=None)
    return True


def _replaced(drafter: Drafter, profile: Profile) -> Iterator[_Replaced]:
    last = drafter.last.get(profile.service.id)
    if not last or not last.estimated:
        return
    for meter, _ in last.meters(profile):
        billed = last.readings.get(meter.number)
        if billed and not billed.estimated:
            continue
        read_date = drafter.due[profile.service.id].read_date
        found = None
        if billed and (real := _next_real(drafter, meter, billed, read_date)):
            found = _overestimated(drafter, profile, meter, billed, real)
        elif not billed or _has_intervals_to(drafter, meter, read_date):
            found = _now_known(drafter, profile, meter)
        if found:
            yield found


def _next_real(drafter: Drafter, meter: Installed, billed: Reading, read_date: date) -> Reading | None:
    """The reading that the next bill would close on, or the meter's last."""
    until = meter.end or date.max
    since = min(max(read_date - drafter.measurer.window, billed.date), until)
    reads = drafter.measurer.data.reads[meter.meter_id]
    return next((read for read in reads if since <= read.date <= until and not read.estimated), None)


def _has_intervals_to(drafter: Drafter, meter: Installed, read_date: date) -> bool:
    """Then the next bill will be from intervals, and no register will make up for the estimate."""
    last_day = min(read_date, meter.end or read_date) - timedelta(1)
    return any(rows[-1].day >= last_day for rows in drafter.measurer.data.intervals.get(meter.meter_id, {}).values())


def _estimated_uses(profile: Profile, meter: Installed) -> list[MeterUse]:
    """The meter's unbroken run of estimates up to the latest, oldest first."""
    uses = MeterUse.objects.filter(
        section__service=profile.service, section__cancelled=False, meter=meter.number, received=False
    )
    return list(takewhile(lambda use: use.estimated, uses.select_related("section").order_by("-end", "-pk")))[::-1]


def _overestimated(
    drafter: Drafter, profile: Profile, meter: Installed, billed: Reading, real: Reading
) -> _Replaced | None:
    limit = drafter.measurer.limit
    if advance(billed.reading, real.reading, meter.dials, limit) >= 0:
        return None
    uses = [use for use in _estimated_uses(profile, meter) if use.start_reading is not None]
    both_ways = billed.received is None and _needs(drafter, profile, uses[-1].section).received
    if not both_ways and advance(uses[0].start_reading or ZERO, real.reading, meter.dials, limit) < 0:
        return None  # It is below the last real reading too, which is a matter for a clerk.
    reason = f"Meter {meter.number} read {figure(real.reading)} on {written(real.date)}."
    tried = Cancellation.objects.filter(bill__account=profile.service.account_id, by=None, reason__contains=reason)
    doubted = _set_aside().filter(meter=meter.meter_id, day=real.date)
    return None if tried.exists() or doubted.exists() else _Replaced(uses, reason)


def _now_known(drafter: Drafter, profile: Profile, meter: Installed) -> _Replaced | None:
    """The estimates from the first whose intervals have all come in since."""
    short, uses = drafter.measurer.rules.reads.gap_fill_minutes * 60, _estimated_uses(profile, meter)
    for index, use in enumerate(uses):
        if not _set_aside().filter(meter=meter.meter_id, start=use.section.usage_start or use.start).exists():
            channels = MeterData({meter.meter_id: use.start}, use.end).intervals.get(meter.meter_id, {})
            intervals = Intervals(drafter.book, meter, channels, use.start, use.end, short)
            if not intervals.long_gap(_needs(drafter, profile, use.section)):
                return _Replaced(uses[index:], f"Meter {meter.number}'s intervals have come.")
    return None


def _needs(drafter: Drafter, profile: Profile, section: Section) -> Needs:
    return profile.terms(drafter.book, section.start, section.end, section.priced_on).needs


def _set_aside() -> QuerySet[ReadException]:
    return ReadException.objects.filter(status=Status.ESTIMATED, problem__in=DOUBTFUL)
