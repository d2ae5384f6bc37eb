"""A time-of-day meter that is read by eye. Its kWh register gives the energy, and one for each period divides it."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from members.metering.models import ReadKind
from members.metering.period import MeterPeriod
from members.metering.registers import moved_kwh
from members.metering.values import Fault, Problem, Reading, Waiting
from members.services.profiles import Installed
from tariffs.common.days import written
from tariffs.common.money import ZERO, figure, thousandths


def shared_by_period(kwh: Decimal | None, shape: Mapping[str, Decimal] | None) -> dict[str, Decimal] | None:
    """`kwh` divided among the time periods as `shape` is. The largest takes the remainder."""
    whole = sum((shape or {}).values(), ZERO)
    if not shape or kwh is None or (kwh and not whole):
        return None
    shares = {name: thousandths(kwh * part / whole) if whole else Decimal(0) for name, part in shape.items()}
    shares[max(shares, key=shares.__getitem__)] += kwh - sum(shares.values())
    return shares


def carried_forward(period: MeterPeriod, meter: Installed, opening: Reading, end: date) -> Reading:
    """An estimate of no further use, which the next reading makes up for exactly in every period."""
    if not period.late:
        raise Waiting(f"Meter {meter.number} is waiting for a reading for {written(end)}.")
    if not period.may_estimate:
        message = f"Meter {meter.number} has no reading for {written(end)}. Ask the member to read it."
        raise Fault(Problem.NO_READING, message, meter_id=meter.meter_id, day=end)
    since = [read for read in period.reads(meter) if opening.date < read.date < end and read.periods]
    return (since[-1] if since else opening)._replace(date=end, kind=ReadKind.ESTIMATE)


def split_by_period(
    period: MeterPeriod, meter: Installed, opening: Reading, closing: Reading, kwh: Decimal | None
) -> dict[str, Decimal]:
    names, limit = period.terms.needs.periods, period.limit(meter)
    first, last = opening.periods or {}, closing.periods or {}

    def fault(problem: Problem, cause: str) -> Fault:
        message = f"Meter {meter.number} was read on {written(closing.date)}, but {cause}."
        return Fault(problem, message, meter_id=meter.meter_id, day=closing.date)

    if not last.keys() >= set(names):
        raise fault(Problem.NO_READING, "not its register for each time period")
    moved = {name: moved_kwh(meter, Decimal(first[name]), Decimal(last[name]), closing, limit) for name in names}
    # The stored reading, since the one that was billed may have been corrected along with its periods.
    total = moved_kwh(meter, (period.read_on(meter, opening.date) or opening).reading, closing.reading, closing, limit)
    parts = sum(moved.values(), ZERO)
    # Each register may be most of a unit past the figure that it shows.
    if abs(total - parts) > len(names) * meter.multiplier and (meter.meter_id, Problem.MISMATCH) not in period.accepted:
        raise fault(Problem.MISMATCH, f"its time periods add up to {figure(parts)} kWh, not {figure(total)}")
    if shares := shared_by_period(kwh, moved):
        return shares
    raise fault(Problem.NO_READING, "no time period shows its unbilled use. Correct the reading, or rebill")
