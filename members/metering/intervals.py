"""A meter's use over a period, from its intervals."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal

from members.metering.models import Flow
from members.metering.series import MWH_PER_KWH, Gap, Series, Stored, midnight
from members.metering.values import Part
from members.services.profiles import Installed
from tariffs.common.days import written
from tariffs.common.money import figure
from tariffs.rating.book import Book
from tariffs.rating.intervals import determinants
from tariffs.rating.values import Needs


class Intervals:
    def __init__(
        self, book: Book, meter: Installed, channels: Mapping[str, Sequence[Stored]], start: date, end: date, short: int
    ) -> None:
        """Gaps of up to `short` seconds may be filled without calling the period estimated."""
        self.book, self.meter, self.start, self.end, self.short = book, meter, start, end, short
        span = midnight(start, book.zone), midnight(end, book.zone)
        delivered, received, net = (Series.of(channels.get(flow, ()), *span) for flow in Flow.values)
        self.delivered = delivered.plus(net.positive())
        self.received = received.plus(net.positive(-1))
        self.gaps = self.delivered.gaps()

    @property
    def empty(self) -> bool:
        return not len(self.delivered.starts)

    def long_gap(self, needs: Needs) -> Gap | None:
        gaps = self.gaps + (self.received.gaps() if needs.received and len(self.received.starts) else [])
        return max((gap for gap in gaps if gap.seconds > self.short), key=lambda gap: gap.seconds, default=None)

    @property
    def reach_the_end(self) -> bool:
        """Missing final intervals may still be on their way, so they are not filled until they are late."""
        return not self.gaps or sum(self.gaps[-1]) < self.delivered.end

    def describe(self, gap: Gap) -> str:
        start = datetime.fromtimestamp(gap.start, self.book.zone)
        return f"{_duration(gap.seconds)} from {written(start)} {start:%H:%M}"

    def part(self, needs: Needs, *, kwh_per_day: Decimal | None = None) -> Part:
        """Measure the period. Long gaps are filled at `kwh_per_day` or else the average, which makes an estimate."""
        per_day = None if kwh_per_day is None else int(kwh_per_day * MWH_PER_KWH)
        runs = self.delivered.filled(short=self.short, per_day=per_day).runs()
        by_period, minutes = bool(needs.periods), needs.demand_minutes
        found = determinants(self.book, runs, self.start, self.end, demand_minutes=minutes, by_period=by_period)
        received = None
        if needs.received:
            exported = self.received.filled(short=self.short).runs()
            received = determinants(self.book, exported, self.start, self.end, by_period=by_period)

        notes: tuple[str, ...] = () if self.empty else (f"From {len(self.delivered.starts):,} intervals.",)
        if self.gaps:
            notes += (f"Missing intervals filled: {_duration(sum(gap.seconds for gap in self.gaps))}.",)
        if needs.demand and found.coarse:
            notes += (f"Demand is an average over intervals longer than the {minutes} minutes of the schedule.",)
        meter, estimated = self.meter, self.long_gap(needs) is not None
        usage = found.usage(received=received)
        return Part(
            meter.meter_id, meter.number, self.start, self.end, Decimal(1), usage, None, None, estimated, notes, runs
        )


def _duration(seconds: int) -> str:
    if seconds < 2 * 3600:
        return f"{seconds // 60} minutes"
    return f"{figure(round(Decimal(seconds) / 3600, 2))} hours"
