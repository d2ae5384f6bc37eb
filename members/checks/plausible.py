"""Checks of a period's use against the service's own history."""

from decimal import Decimal

from members.estimates import usual
from members.metering.measure import Measurement, Measurer
from members.metering.values import Fault, Measured, Problem
from members.services.history import Bounds
from tariffs.common.days import written
from tariffs.common.money import figure


def find_implausible(measurement: Measurement, measured: Measured) -> Fault | None:
    """Use must be out of line with both last year and recent months, since either alone may be the odd one."""
    rules, past, needs = measurement.measurer.rules, measurement.profile.past, measurement.terms.needs
    if measured.estimated or (
        past.bounds and not needs.swings and _within(past.bounds, measured, measurement.measurer)
    ):
        return None
    start, end, kwh = measured.start, measured.end, measured.kwh
    history, days, limits = past.periods, (end - start).days, rules.reads
    lately = None if needs.swings else usual.lately(history, start, rules.estimates.recent_days)
    expected = [each.kwh_per_day * days for each in (usual.last_year(history, start, end), lately) if each]
    if not expected:
        return None
    least, most = min(expected), max(expected)
    # Seasonal and generating members rightly use little or nothing; a reading after an estimate carries its error.
    may_be_low = needs.swings or history[-1].estimated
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


def _within(bounds: Bounds, measured: Measured, measurer: Measurer) -> bool:
    """A short cut for most services: use that is in line with each recent period is in line with their average."""
    start, kwh = measured.start, measured.kwh
    if bounds.any_estimated or bounds.end != start or (bounds.start and start - bounds.start < measurer.recent):
        return False
    days = (measured.end - start).days
    return (
        bool(kwh)
        and kwh * (100 * bounds.fewest_days) >= bounds.most_kwh * days * measurer.low_percent
        and kwh * (100 * bounds.most_days) <= bounds.least_kwh * days * measurer.high_percent
    )
