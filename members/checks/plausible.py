"""Checks of a period's use against the service's own history."""

from datetime import timedelta
from decimal import Decimal

from members.estimates import usual
from members.metering.measure import Measurement
from members.metering.values import Fault, Measured, Problem
from tariffs.common.days import written
from tariffs.common.money import figure


def find_implausible(measurement: Measurement, measured: Measured) -> Fault | None:
    """Use must be out of line with both last year and recent months, since either alone may be the odd one."""
    rules, past, needs = measurement.measurer.rules, measurement.profile.past, measurement.terms.needs
    if measured.estimated or not past.loaded:
        return None
    start, end, kwh = measured.start, measured.end, measured.kwh
    # Recent months say nothing where a season may be starting, or a generator's ending.
    swings = needs.seasonal or needs.received
    days, limits = (end - start).days, rules.reads
    recent_days = rules.estimates.recent_days
    lately = None if swings else usual.lately(past.reaching(start - timedelta(recent_days)), start, recent_days)
    if lately and kwh:
        recent = lately.kwh_per_day * days
        if recent * limits.low_percent <= kwh * 100 <= recent * limits.high_percent:
            return None
    history = measurement.profile.history
    expected = [each.kwh_per_day * days for each in (usual.last_year(history, start, end), lately) if each]
    if not expected:
        return None
    least, most = min(expected), max(expected)
    # Seasonal and generating members rightly use little or nothing; a reading after an estimate carries its error.
    may_be_low = needs.seasonal or needs.received or history[-1].estimated
    enough = sum(each.days for each in history if not each.estimated) >= limits.history_days

    def fault(problem: Problem, against: Decimal) -> Fault:
        last = measured.parts[-1]
        message = (
            f"Meter {last.meter} shows {figure(kwh)} kWh from {written(start)} to {written(end)}, "
            f"where about {figure(round(against, 0))} kWh is usual."
        )
        return Fault(problem, message, meter_id=last.meter_id, day=last.end, kwh_per_day=kwh / days)

    if not kwh and least and limits.hold_zero_use and not may_be_low:
        return fault(Problem.ZERO, least)
    if enough and kwh * 100 > most * limits.high_percent and kwh - most >= limits.ignore_below_kwh:
        return fault(Problem.HIGH, most)
    if enough and kwh * 100 < least * limits.low_percent and least - kwh >= limits.ignore_below_kwh and not may_be_low:
        return fault(Problem.LOW, least)
    return None
