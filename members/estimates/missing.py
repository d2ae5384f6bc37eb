"""What stands in for a meter's reading or intervals once they are late."""

from datetime import date, timedelta

from members.estimates import readings, usual
from members.metering.intervals import Intervals
from members.metering.period import MeterPeriod
from members.metering.registers import advance
from members.metering.values import Fault, Part, Problem, Reading
from members.services.profiles import Installed
from tariffs.common.days import written


def estimated_reading(period: MeterPeriod, meter: Installed, opening: Reading, end: date) -> tuple[Reading, str]:
    """The reading, and what it was estimated from."""
    needs, limit = period.terms.needs, period.limit(meter)
    real = [read for read in period.reads(meter) if not read.estimated]
    before = next((read for read in reversed(real) if opening.date < read.date < end), opening)
    after = next((read for read in real if end < read.date <= (meter.end or date.max)), None)
    both_ways = needs.received and opening.received is None
    reading = after and readings.interpolated(meter, before, after, end, limit, may_reverse=both_ways)
    basis = "the readings before and after"
    if not reading:
        found = _usual(period, meter, end, "reading for")
        reading = readings.projected(meter, before, end, found.kwh_per_day, found.kw if needs.demand else None)
        basis = found.basis
    if opening.estimated and not both_ways and advance(opening.reading, reading.reading, meter.dials, limit) < 0:
        reading = reading._replace(reading=opening.reading)  # The last estimate has billed this much already.
    return reading, basis


def estimated_intervals(period: MeterPeriod, meter: Installed, intervals: Intervals, closing: Reading | None) -> Part:
    needs = period.terms.needs
    if intervals.empty and closing and not period.asked_for_estimate:
        lacks = f"intervals, which schedule {period.terms.schedule} needs" if needs.periods else "opening reading"
        message = f"Meter {meter.number} was read on {written(closing.date)}, but it has no {lacks}."
        day = intervals.end if needs.periods else intervals.start
        raise Fault(Problem.NO_READING, message, meter_id=meter.meter_id, day=day)
    if intervals.empty:
        found = _usual(period, meter, intervals.end, "intervals up to")
        part = intervals.part(needs, kwh_per_day=found.kwh_per_day)
        on_peak_kw = found.on_peak_kw and round(found.on_peak_kw, 3)
        part.usage = part.usage._replace(kw=found.kw and round(found.kw, 3), on_peak_kw=on_peak_kw)
        part.notes = (f"Estimated from {found.basis}.",)
        return part
    gap = intervals.long_gap(needs)
    if gap and not period.asked_for_estimate:
        message = f"Meter {meter.number} has no intervals for {intervals.describe(gap)}."
        raise Fault(Problem.GAP, message, meter_id=meter.meter_id, day=intervals.end)
    return intervals.part(needs)


def _usual(period: MeterPeriod, meter: Installed, end: date, missing: str) -> usual.Usual:
    """This meter's share of what the service usually uses."""
    measurer, history = period.measurer, period.profile.history
    rules, recent = measurer.rules, measurer.rules.estimates.recent_days
    if period.awaiting_reread:
        cause = "A re-read has been ordered."
    elif not period.may_estimate:
        cause = f"No more than {rules.estimates.in_a_row} bills in a row may be estimated"
        cause += f" ({rules.source('estimates.in_a_row')})."
    elif found := (
        usual.last_year(history, period.start, end)
        or usual.lately(history, period.start, recent)
        or measurer.usual_of_class(period.terms.schedule, end - timedelta(recent), measurer.on)
    ):
        meters = len(period.profile.installed(end - timedelta(1), end))
        kw, on_peak_kw = (each and each / meters for each in (found.kw, found.on_peak_kw))
        return usual.Usual(found.kwh_per_day / meters, kw, found.basis, on_peak_kw)
    else:
        cause = "There is no history to estimate from."
    message = f"Meter {meter.number} has no {missing} {written(end)}. {cause}"
    raise Fault(Problem.NO_READING, message, meter_id=meter.meter_id, day=end)
