"""Measure a service's use up to a read date: from readings or intervals, or by estimate once they are late."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from members.estimates.missing import estimated_intervals, estimated_reading
from members.metering.closing import Closing, find_closing
from members.metering.combine import combine
from members.metering.intervals import Intervals
from members.metering.period import Measurer, MeterPeriod
from members.metering.period_registers import carried_forward, split_by_period
from members.metering.registers import advance, register_part
from members.metering.values import Fault, Measured, Part, Problem, Reading, Waiting
from members.services.profiles import Installed
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, figure

__all__ = ["Measurement", "Measurer"]


class Measurement(MeterPeriod):
    """`estimates` gathers the readings that `result` made up, as (meter id, reading, basis)."""

    estimates: list[tuple[int, Reading, str]] = []

    def result(self) -> Measured | None:
        """None where a seasonal service has no reading, and so no energy to bill yet."""
        if part := self._plainly():
            return Measured(self.start, self.read_date, part.usage, [part], part.estimated)
        if not self.profile.installed(self.start, self.read_date):
            raise Refusal(f"The service has no meter from {written(self.start)}.")
        self.estimates.clear()
        close, needs = find_closing(self), self.terms.needs
        meters = self.profile.installed(self.start, close.day)
        if needs.seasonal and self.late and not self.exact and not self._can_measure(meters, close):
            return None
        parts = [self._part(meter, close) for meter in meters]
        if needs.demand:
            self._check_demand(meters, parts, close.day)
        if len(meters) < len(self.profile.installations):
            parts = [*self._remainders(meters), *parts]
        usage = combine(self.measurer.book, parts, needs)
        for part in parts:
            part.runs = ()  # A chunk's worth would take more memory than all the rest.
        return Measured(self.start, close.day, usage, parts, any(part.estimated for part in parts))

    def _plainly(self) -> Part | None:
        """A short cut for most services: one meter, which stays, has no intervals, and was read on the read date."""
        meters, needs = self.profile.installations, self.terms.needs
        if len(meters) != 1 or needs.periods or needs.demand or needs.received or self.profile.service.end:
            return None
        meter = meters[0]
        if meter.end or meter.start > self.start or meter.meter_id in self.measurer.data.intervals:
            return None
        opening, closing = self.opening(meter), self.read_on(meter, self.read_date)
        if not opening or not closing or closing.estimated or self.start >= self.read_date:
            return None
        return self._from_register(meter, opening, closing)

    def _can_measure(self, meters: list[Installed], close: Closing) -> bool:
        if close.readings or self.all_read_on(close.day) or self.awaiting_reread or self.asked_for_estimate:
            return True
        return all((intervals := self.intervals(meter, close.day)) and not intervals.empty for meter in meters)

    def _check_demand(self, meters: list[Installed], parts: list[Part], end: date) -> None:
        """Each summed meter needs its kW. After an exchange, either meter's will do."""
        lacking = [part for part in parts if part.usage.kw is None]
        if len(lacking) < len(parts):
            throughout = {meter.meter_id for meter in meters if self.span(meter, end) == (self.start, end)}
            lacking = [part for part in lacking if part.meter_id in throughout]
        if lacking:
            part, schedule = lacking[-1], self.terms.schedule
            message = f"Meter {part.meter} has no kW for {written(part.end)}, and schedule {schedule} bills demand."
            raise Fault(Problem.NO_DEMAND, message, meter_id=part.meter_id, day=part.end)

    def _remainders(self, meters: list[Installed]) -> Iterator[Part]:
        """What a meter that has since come out recorded beyond the reading that it was billed to."""
        present = {meter.number for meter in meters}
        for meter in {each.number: each for each in self.profile.installations}.values():
            billed = self.billed.get(meter.number)
            if billed and meter.end and meter.number not in present and not self.terms.needs.periods:
                last, limit = self.read_on(meter, meter.end), self.measurer.limit
                if last and not last.estimated and advance(billed.reading, last.reading, meter.dials, limit) > 0:
                    part = self._from_register(meter, billed._replace(date=last.date), last)
                    part.notes += ("What the removed meter recorded beyond the last bill.",)
                    yield part

    def _part(self, meter: Installed, close: Closing) -> Part:
        needs, (_, end) = self.terms.needs, self.span(meter, close.day)
        opening, closing = self.opening(meter), self.read_on(meter, end)
        if close.readings and end == close.day:
            closing = close.readings.get(meter.meter_id, closing)
        if needs.periods and opening and self.is_read_by_period(meter):
            return self._from_period_registers(meter, opening, closing, end)
        intervals = self.intervals(meter, end)
        covered = self.is_covered(intervals)

        if opening and closing and not needs.periods and not (closing.estimated and covered):
            if intervals and covered:
                return self._beside_intervals(meter, opening, closing, intervals)
            self._check_received(meter, opening, closing)
            return self._from_register(meter, opening, closing)
        if intervals and covered:
            return _with_power_factor(intervals.part(needs), closing)
        if not self.late:
            awaited = "intervals up to" if needs.periods or not opening else "a reading for"
            raise Waiting(f"Meter {meter.number} is waiting for {awaited} {written(end)}.")
        if opening and not needs.periods:
            closing, basis = estimated_reading(self, meter, opening, end)
            self.estimates.append((meter.meter_id, closing, basis))
            return self._from_register(meter, opening, closing)
        return estimated_intervals(self, meter, intervals or self.no_intervals(meter, end), closing)

    def _from_register(self, meter: Installed, opening: Reading, closing: Reading) -> Part:
        return register_part(meter, opening, closing, self.reads(meter), self.terms.needs, self.limit(meter))

    def _from_period_registers(self, meter: Installed, opening: Reading, closing: Reading | None, end: date) -> Part:
        if not closing:
            closing = carried_forward(self, meter, opening, end)
            self.estimates.append((meter.meter_id, closing, "the last reading, with no use since"))
        part = self._from_register(meter, opening, closing)
        part.usage = part.usage._replace(kwh_by_period=split_by_period(self, meter, opening, closing, part.usage.kwh))
        return part

    def _check_received(self, meter: Installed, opening: Reading, closing: Reading) -> None:
        """Without an opening reading, the member would lose what the received register shows."""
        if self.terms.needs.received and closing.received and opening.received is None and not self.asked_for_estimate:
            day = max(self.start, meter.start)
            message = f"Meter {meter.number} has no reading of its received register for {written(day)}."
            raise Fault(Problem.NO_READING, message, meter_id=meter.meter_id, day=day)

    def _beside_intervals(self, meter: Installed, opening: Reading, closing: Reading, intervals: Intervals) -> Part:
        """The register gives the energy. The intervals check it, and give what it does not show."""
        part, other = self._from_register(meter, opening, closing), intervals.part(self.terms.needs)
        ours, theirs = part.usage, other.usage
        # After an estimate the register's advance includes its error, and half-read registers give no net figure.
        if not opening.estimated and (
            not theirs.kwh_received or (opening.received is None) == (closing.received is None)
        ):
            self._check_agreement(part, other)
        if theirs.kwh_received and None in (opening.received, closing.received):
            return _with_power_factor(other, closing)
        if ours.kw is None and theirs.kw is not None:
            part.usage, part.runs = ours._replace(kw=theirs.kw, on_peak_kw=theirs.on_peak_kw), other.runs
            part.notes += ("Demand is from the intervals.", *other.notes[1:])
        return part

    def _check_agreement(self, part: Part, other: Part) -> None:
        ours, theirs = part.usage, other.usage
        net, other_net = ((each.kwh or ZERO) - (each.kwh_received or ZERO) for each in (ours, theirs))
        # A register is read at some time of day and intervals are cut at midnight, so a day's use is allowed too.
        share = self.measurer.rules.reads.register_tolerance_percent / 100 + Decimal(1) / (part.end - part.start).days
        allowance = max(max(ours.kwh or ZERO, theirs.kwh or ZERO, theirs.kwh_received or ZERO) * share, part.multiplier)
        if abs(net - other_net) > allowance and (part.meter_id, Problem.MISMATCH) not in self.accepted:
            message = (
                f"Meter {part.meter}'s register shows {figure(net)} kWh to {written(part.end)}, "
                f"but its intervals add up to {figure(other_net)} kWh."
            )
            raise Fault(Problem.MISMATCH, message, meter_id=part.meter_id, day=part.end)


def _with_power_factor(part: Part, read: Reading | None) -> Part:
    if read and read.power_factor:
        part.usage = part.usage._replace(power_factor=read.power_factor)
    return part
