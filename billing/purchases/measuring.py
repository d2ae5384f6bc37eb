"""The energy that a contract's meters sent out. Nothing is estimated: without data, the period waits."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from billing.purchases.models import SalesContract
from members.metering.data import MeterData
from members.metering.models import Flow
from members.metering.registers import advance
from members.metering.series import MWH_PER_KWH, Series, midnight
from members.services.profiles import Installed
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, figure, thousandths
from tariffs.rating.book import Book

_HOUR = 3600


class Sold(NamedTuple):
    end: date
    kwh: Decimal
    basis: str


class Output:
    """From the contract's second meter, or with none, from the received side of the service's own."""

    def __init__(self, book: Book, contract: SalesContract, start: date, on: date) -> None:
        self.book, self.rules, self.start, self.on = book, book.rules.on(on), start, on
        columns = ("start", "end", "meter", "meter__number", "meter__dials", "multiplier")
        rows = list(contract.meters.order_by("start").values_list(*columns))
        self.second_from = rows[0][0] if rows else date.max
        before = contract.service.installations.filter(start__lt=self.second_from).values_list(*columns)
        self.second = [Installed(*row) for row in rows]
        shared = [Installed(first, min(last or date.max, self.second_from), *rest) for first, last, *rest in before]
        self.meters = [meter for meter in (*shared, *self.second) if (meter.end or date.max) > start]
        self.data = MeterData({meter.meter_id: start for meter in self.meters}, on)

    def up_to(self, due: date, *, latest: date) -> Sold:
        """Close on a reading near `due`, or on the intervals up to it, or else on a later reading up to `latest`."""
        window = timedelta(self.rules.billing.read_window_days)
        reads = (read for meter in self.meters for read in self.data.reads[meter.meter_id])
        days = {read.date for read in reads if max(self.start, due - window - timedelta(1)) < read.date <= latest}
        near = [] if due == latest else sorted(days - {due}, key=lambda day: (abs(day - due), day))
        for end in (due, *near):
            try:
                return self._sold(end)
            except _NoData:
                continue
        return self._sold(due)

    def at_peaks(self, peaks: Iterable[datetime], end: date) -> dict[str, Decimal]:
        """The average kW over each peak's hour, for those that fall in the period."""
        found = {}
        for peak in peaks:
            local, moment = peak.astimezone(self.book.zone), int(peak.timestamp())
            if self.start <= (day := local.date()) < end:
                name, mwh = f"{written(day)} at {local:%H:%M}", 0
                for meter in self._during(day, day + timedelta(1)):
                    series = self._series(meter, moment, moment + _HOUR)
                    if series.seconds.sum() != _HOUR:
                        raise Refusal(f"Meter {meter.number} has no intervals for the system peak of {name}.")
                    mwh += int(series.values.sum())
                found[name] = thousandths(Decimal(mwh) / MWH_PER_KWH)
        return found

    def _during(self, start: date, end: date) -> list[Installed]:
        return [meter for meter in self.meters if meter.start < end and start < (meter.end or date.max)]

    def _sold(self, end: date) -> Sold:
        parts = [
            self._part(meter, max(self.start, meter.start), min(end, meter.end or end))
            for meter in self._during(self.start, end)
        ]
        if not parts:
            raise Refusal(f"No meter measures the energy sold from {written(self.start)}.")
        return Sold(end, sum((kwh for kwh, _ in parts), ZERO), " ".join(basis for _, basis in parts))

    def _part(self, meter: Installed, start: date, end: date) -> tuple[Decimal, str]:
        reads = {read.date: read for read in self.data.reads[meter.meter_id] if not read.estimated}
        if start in reads and end in reads:
            opening, closing = reads[start].received, reads[end].received
            if opening is None and closing is None and meter in self.second:
                opening, closing = reads[start].reading, reads[end].reading
            if opening is not None and closing is not None:
                moved = advance(opening, closing, meter.dials, self.rules.billing.rollover_limit_percent)
                words = f"Meter {meter.number} went from {figure(opening)} to {figure(closing)}"
                if moved < 0:
                    raise Refusal(f"{words} on {written(end)}, which cannot be right. Correct the reading.")
                times = "" if meter.multiplier == 1 else f", times {figure(meter.multiplier)}"
                return thousandths(moved * meter.multiplier), f"{words}{times}."
        series = self._series(meter, midnight(start, self.book.zone), midnight(end, self.book.zone))
        gaps, short = series.gaps(), self.rules.reads.gap_fill_minutes * 60
        if any(gap.seconds > short or sum(gap) >= series.end for gap in gaps):
            raise _NoData(
                f"Meter {meter.number} needs readings of the energy sent out for {written(start)} and "
                f"{written(end)}, or the intervals between."
            )
        kwh = thousandths(Decimal(int(series.filled(short=short).values.sum())) / MWH_PER_KWH)
        return kwh, f"Meter {meter.number}, from {len(series.starts):,} intervals."

    def _series(self, meter: Installed, start: int, end: int) -> Series:
        channels = self.data.intervals.get(meter.meter_id, {})
        delivered, received, net = (Series.of(channels.get(flow, ()), start, end) for flow in Flow.values)
        if meter in self.second and set(channels) == {Flow.DELIVERED}:
            return delivered  # A one-way meter wired to the generator reports its only channel as delivered.
        return received.plus(net.positive(-1))


class _NoData(Refusal):
    """Another closing date might do."""
