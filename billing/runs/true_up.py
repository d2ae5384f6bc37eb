"""Put right estimated bills that the next bill cannot make up for.

An estimate that was too low needs nothing: the next real reading bills the rest. One that was too high leaves the
real reading below it, intervals do not catch up as a register does, and a final bill has no next one. Nor does a later
bill make up for the reading on which the next occupant opened. Those bills are cancelled, and billing then makes them
again from what is now known.
"""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta

from billing.bills.cancel import cancel_from
from billing.bills.models import Cancellation
from billing.runs.drafting import Drafter, Due
from billing.runs.replaced import Replaced, estimated_uses, known_from_intervals, needs_of, set_aside
from members.accounts.payers import Payer
from members.metering.models import Read, ReadKind
from members.metering.registers import advance
from members.metering.values import Reading
from members.services.profiles import Installed, Profile
from tariffs.common.days import written
from tariffs.common.money import ZERO, figure

_REASON_LENGTH = 300


def true_up(drafter: Drafter, moves: Mapping[int, list[Replaced]], account: Payer) -> bool:
    """Whether bills were cancelled, so that the account must be loaded afresh. `moves` are the `moves_now_read`."""
    found = [*moves.get(account.id, ())]
    found += [each for due in drafter.due[account.id] if due.last.estimated for each in _replaced(drafter, due)]
    if not found:
        return False
    for use in (use for each in found for use in each.uses):
        Read.objects.filter(meter__number=use.meter, date=use.end, kind=ReadKind.ESTIMATE).delete()
    first = min((each.uses[0].section for each in found), key=lambda section: section.bill_id)
    reason = " ".join(["An estimate is replaced.", *(each.reason for each in found)])
    cancel_from(bill=first.bill, on=drafter.on, reason=reason[:_REASON_LENGTH], by=None)
    return True


def _replaced(drafter: Drafter, due: Due) -> Iterator[Replaced]:
    profile, last, read_date = due.profile, due.last, due.period.read_date
    for meter, _ in last.meters(profile):
        billed = last.readings.get(meter.number)
        if billed and not billed.estimated:
            continue
        found = None
        if billed and (real := _next_real(drafter, meter, billed, read_date)):
            found = _overestimated(drafter, profile, meter, billed, real)
        elif not billed or _has_intervals_to(drafter, meter, read_date):
            found = known_from_intervals(drafter.book, profile, meter, drafter.on)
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


def _overestimated(
    drafter: Drafter, profile: Profile, meter: Installed, billed: Reading, real: Reading
) -> Replaced | None:
    limit = drafter.measurer.limit
    if advance(billed.reading, real.reading, meter.dials, limit) >= 0:
        return None
    uses = [use for use in estimated_uses(profile, meter) if use.start_reading is not None]
    both_ways = billed.received is None and needs_of(drafter.book, profile, uses[-1].section).received
    if not both_ways and advance(uses[0].start_reading or ZERO, real.reading, meter.dials, limit) < 0:
        return None  # It is below the last real reading too, which is a matter for a clerk.
    reason = f"Meter {meter.number} read {figure(real.reading)} on {written(real.date)}."
    tried = Cancellation.objects.filter(bill__account=profile.service.account_id, by=None, reason__contains=reason)
    doubted = set_aside().filter(meter=meter.meter_id, day=real.date)
    return None if tried.exists() or doubted.exists() else Replaced(uses, reason)
