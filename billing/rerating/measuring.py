"""Stored usage, with whatever else a schedule needs measured from the service's intervals."""

from datetime import date, timedelta
from decimal import Decimal

from billing.rerating.periods import StoredPeriod
from members.metering.combine import combine
from members.metering.data import MeterData
from members.metering.intervals import Intervals
from members.metering.period_registers import shared_by_period
from members.metering.series import Stored
from members.services.profiles import Profile
from tariffs.common.days import written
from tariffs.rating.book import Book
from tariffs.rating.values import Needs, RatingError, Usage

_NONE = Decimal(0)


class Remeasurer:
    """For one service. Its intervals are loaded only if wanted: a year of them for a whole chunk would not fit."""

    def __init__(self, book: Book, profile: Profile, since: date, until: date) -> None:
        self.book, self.profile, self.since, self.until = book, profile, since, until
        self._channels: dict[int, dict[str, list[Stored]]] | None = None
        self._measured: dict[tuple[object, ...], Usage | None] = {}

    def usage(self, period: StoredPeriod, needs: Needs) -> Usage | None:
        """The kWh stay as billed, so that schedules are compared on the same energy."""
        if not needs.metered or (period.usage is None and needs.seasonal):
            return None
        # A seasonal month without a reading has its energy on a later bill.
        usage = period.usage or Usage(kwh=_NONE, kwh_by_period=dict.fromkeys(needs.periods, _NONE) or None)
        if needs.received and usage.kwh_received is None:
            nothing = dict.fromkeys(usage.kwh_by_period or (), _NONE) or None
            usage = usage._replace(kwh_received=_NONE, kwh_received_by_period=nothing)
        if needs.periods and not (usage.kwh_by_period or {}).keys() >= set(needs.periods):
            usage = self._split(period, usage, needs)
        return self._with_demand(period, usage, needs) if needs.demand else usage

    def from_intervals(self, start: date, end: date, needs: Needs) -> Usage | None:
        """None unless intervals cover the days, apart from the short gaps that billing fills."""
        key = (start, end, needs.demand_minutes, needs.demand, bool(needs.periods), needs.received)
        if key not in self._measured:
            short = self.book.rules.on(self.until).reads.gap_fill_minutes * 60
            found = []
            for meter in self.profile.installed(start, end):
                days = max(start, meter.start), min(end, meter.end or end)
                found.append(Intervals(self.book, meter, self._rows(meter.meter_id, *days), *days, short))
            whole = found and start >= self.profile.service.start and not any(one.long_gap(needs) for one in found)
            self._measured[key] = combine(self.book, [one.part(needs) for one in found], needs) if whole else None
        return self._measured[key]

    def _rows(self, meter_id: int, start: date, end: date) -> dict[str, list[Stored]]:
        if self._channels is None:
            meters = {meter.meter_id: self.since for meter in self.profile.installations}
            self._channels = MeterData(meters, self.until).intervals
        first, last = start - timedelta(1), end + timedelta(1)
        channels = self._channels.get(meter_id, {})
        return {flow: [row for row in rows if first <= row.day <= last] for flow, rows in channels.items()}

    def _split(self, period: StoredPeriod, usage: Usage, needs: Needs) -> Usage:
        measured = self.from_intervals(usage.start or period.start, period.end, needs)
        delivered = measured and shared_by_period(usage.kwh, measured.kwh_by_period)
        if not measured or not delivered:
            raise _lacks("Time-of-day prices need intervals", period)
        received = shared_by_period(usage.kwh_received, measured.kwh_received_by_period) if needs.received else None
        return usage._replace(kwh_by_period=delivered, kwh_received_by_period=received)

    def _with_demand(self, period: StoredPeriod, usage: Usage, needs: Needs) -> Usage:
        complete = usage.kw is not None and (usage.on_peak_kw is not None or not needs.on_peak_demand)
        if complete and self._window(period) == needs.demand_minutes:
            return usage
        measured = self.from_intervals(period.start, period.end, needs)
        if measured and not (complete and self._too_coarse(period, needs)):
            return usage._replace(kw=measured.kw, on_peak_kw=measured.on_peak_kw)
        if not complete:
            kind = "a demand" if usage.kw is None else "an on-peak demand"
            raise _lacks(f"Demand prices need {kind} reading or intervals", period)
        return usage

    def _window(self, period: StoredPeriod) -> int | None:
        sheet = self.book.schedule(period.schedule).in_force(period.bill_date)
        return sheet.demand_minutes if sheet else None

    def _too_coarse(self, period: StoredPeriod, needs: Needs) -> bool:
        """An hour's average understates a peak, so a demand register is the better guide."""
        meters = self.profile.installed(period.start, period.end)
        channels = (rows for meter in meters for rows in self._rows(meter.meter_id, period.start, period.end).values())
        return any(row.seconds > 60 * (needs.demand_minutes or 0) for rows in channels for row in rows)


def _lacks(need: str, period: StoredPeriod) -> RatingError:
    return RatingError(f"{need}, and there are none for all of {written(period.start)} to {written(period.end)}.")
