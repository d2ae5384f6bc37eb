"""What is known about a service's meters for one period."""

from collections.abc import Callable, Collection, Mapping
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from itertools import takewhile

from msgspec import Struct

from members.estimates import usual
from members.metering.data import MeterData
from members.metering.intervals import Intervals
from members.metering.values import Problem, Reading
from members.services.profiles import Installed, Profile, Terms
from tariffs.rating.book import Book


class Measurer:
    """What stays the same while many services are measured on one business date."""

    def __init__(self, book: Book, data: MeterData, on: date) -> None:
        self.book, self.data, self.on = book, data, on
        self.rules = book.rules.on(on)
        self.window = timedelta(self.rules.billing.read_window_days)
        self.limit = self.rules.billing.rollover_limit_percent
        self.recent = timedelta(self.rules.estimates.recent_days)
        self.low_percent, self.high_percent = self.rules.reads.low_percent, self.rules.reads.high_percent
        self.usual_of_class: Callable[[str, date, date], usual.Usual | None] = cache(usual.of_class)


class MeterPeriod(Struct):
    """One service from `start`, the end of its last metered period, to about `read_date`.

    `billed` has the readings that the last bill closed on, by meter number. They open this period even if the read
    was corrected since, so no energy is billed twice or missed. `exact` allows no other day than `read_date`.

    The rest are the clerks' decisions: the problems `accepted` for a meter, whether they `asked_for_estimate`, the
    meters `distrusted` whatever they say, and the reads `set_aside` in earlier periods. Meters go by id.
    """

    measurer: Measurer
    profile: Profile
    terms: Terms
    start: date
    read_date: date
    billed: Mapping[str, Reading] = {}
    exact: bool = False
    accepted: tuple[tuple[int, Problem], ...] = ()
    asked_for_estimate: bool = False
    distrusted: tuple[int, ...] = ()
    set_aside: Collection[tuple[int, date]] = ()
    awaiting_reread: bool = False

    @property
    def late(self) -> bool:
        return self.measurer.on >= self.read_date + self.measurer.window or self.asked_for_estimate

    @property
    def may_estimate(self) -> bool:
        earlier = (past for past in reversed(self.profile.history) if past.end <= self.start)
        in_a_row = len(list(takewhile(lambda past: past.estimated, earlier)))
        return self.asked_for_estimate or (
            in_a_row < self.measurer.rules.estimates.in_a_row and not self.awaiting_reread
        )

    def limit(self, meter: Installed) -> Decimal:
        """A clerk who accepts a reading that seems to have run backwards says that it went all the way round."""
        if self.accepted and (meter.meter_id, Problem.BACKWARDS) in self.accepted:
            return Decimal(100)
        return self.measurer.limit

    def span(self, meter: Installed, end: date) -> tuple[date, date]:
        """The meter's share of the days, if the period ends on `end`."""
        return max(self.start, meter.start), min(end, meter.end or end)

    def reads(self, meter: Installed) -> list[Reading]:
        reads = self.measurer.data.reads[meter.meter_id]
        if self.set_aside:
            reads = [read for read in reads if (meter.meter_id, read.date) not in self.set_aside]
        if meter.meter_id not in self.distrusted:
            return reads
        last = self.read_date + self.measurer.window
        return [read for read in reads if read.estimated or not max(self.start, meter.start) < read.date <= last]

    def read_on(self, meter: Installed, day: date) -> Reading | None:
        for read in self.reads(meter):
            if read.date == day:
                return read
        return None

    def all_read_on(self, day: date) -> bool:
        meters = self.profile.installed(day - timedelta(1), day)
        return bool(meters) and all(self.read_on(meter, day) for meter in meters)

    def opening(self, meter: Installed) -> Reading | None:
        stored = self.read_on(meter, self.start if meter.start < self.start else meter.start)
        billed = self.billed.get(meter.number) if meter.start <= self.start else None
        if billed and stored and stored.periods:
            billed = billed._replace(periods=stored.periods)
        if billed and stored and billed.received is None and stored.received is not None:
            # A bill keeps the received register only while the service is paid for what it shows.
            return billed._replace(received=stored.received)
        return billed or stored

    def is_read_by_period(self, meter: Installed) -> bool:
        """Whether a time-of-day meter has no intervals, and opens on a reading of each period's register."""
        needs = self.terms.needs
        if not needs.periods or needs.received or meter.meter_id in self.measurer.data.intervals:
            return False
        opening = self.opening(meter)
        return bool(opening and (opening.periods or {}).keys() >= set(needs.periods))

    def intervals(self, meter: Installed, end: date) -> Intervals | None:
        channels = self.measurer.data.intervals.get(meter.meter_id)
        return self._intervals(meter, channels, end) if channels and meter.meter_id not in self.distrusted else None

    def no_intervals(self, meter: Installed, end: date) -> Intervals:
        return self._intervals(meter, {}, end)

    def _intervals(self, meter: Installed, channels: Mapping, end: date) -> Intervals:
        short = self.measurer.rules.reads.gap_fill_minutes * 60
        return Intervals(self.measurer.book, meter, channels, *self.span(meter, end), short)

    def is_covered(self, intervals: Intervals | None) -> bool:
        return bool(intervals and not intervals.long_gap(self.terms.needs) and (intervals.reach_the_end or self.late))
