"""Which day, and which readings, close a period."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from members.metering.period import MeterPeriod
from members.metering.values import Reading


class Closing(NamedTuple):
    """Where summed meters were read on different days, `day` is the last, and `readings` has each by meter id."""

    day: date
    readings: Mapping[int, Reading] = {}


def find_closing(period: MeterPeriod) -> Closing:
    """The read date itself, unless the meters were read on a day that may stand for it."""
    read_date, needs = period.read_date, period.terms.needs
    if period.exact:
        return Closing(read_date)
    if needs.periods and not all(map(period.is_read_by_period, period.profile.installed(period.start, read_date))):
        return Closing(read_date)
    real, estimated = _days_read(period)
    if day := _nearest(period, real):
        return Closing(read_date if day > read_date and _intervals_will_do(period) else day)
    if apart := _read_apart(period):
        return apart
    if day := _nearest(period, estimated):
        return Closing(day)
    if needs.seasonal and period.late and not period.awaiting_reread:
        return Closing(max((day for day in real if day < read_date), default=read_date))
    if period.late and not period.may_estimate:
        return Closing(min((day for day in real if day > read_date), default=read_date))
    return Closing(read_date)


def _days_read(period: MeterPeriod) -> tuple[set[date], set[date]]:
    """The days on which all of the service's meters have a reading: those with a real one, and with an estimate."""
    real: set[date] = set()
    estimated: set[date] = set()
    last = period.profile.service.end or date.max
    for meter in period.profile.installed(period.start, date.max):
        for read in period.reads(meter):
            if max(period.start, meter.start) < read.date <= last and period.all_read_on(read.date):
                (estimated if read.estimated else real).add(read.date)
    return real, estimated


def _nearest(period: MeterPeriod, days: Iterable[date]) -> date | None:
    near = (day for day in days if abs(day - period.read_date) <= period.measurer.window)
    return min(near, key=lambda day: (abs(day - period.read_date), day), default=None)


def _intervals_will_do(period: MeterPeriod) -> bool:
    """Whether no register could measure the period, and intervals cover it up to the read date."""
    return all(
        not period.opening(meter) and period.is_covered(period.intervals(meter, period.read_date))
        for meter in period.profile.installed(period.start, period.read_date)
    )


def _read_apart(period: MeterPeriod) -> Closing | None:
    window, found = period.measurer.window, {}
    for meter in period.profile.installed(period.read_date - window, period.read_date + window):
        since, until = period.span(meter, date.max)
        reads = {read.date: read for read in period.reads(meter) if since < read.date <= until and not read.estimated}
        if not (day := _nearest(period, reads)) or not period.opening(meter):
            return None
        found[meter.meter_id] = reads[day]
    return Closing(max(read.date for read in found.values()), found) if found else None
