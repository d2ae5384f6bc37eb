"""Find a service's period for an old bill, and measure it from what is stored. Nothing is ever estimated."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from billing.parallel_run.models import OldBill
from billing.rerating.periods import StoredPeriod, converted_usage
from billing.rerating.rerate import terms_on
from members.metering.data import MeterData
from members.metering.measure import Measurement, Measurer
from members.metering.models import UsagePeriod
from members.metering.values import Waiting
from members.services.calendar import ReadCalendar
from members.services.profiles import Profile, Terms
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal
from tariffs.rating.book import Book
from tariffs.rating.timing import MONTHS_A_YEAR
from tariffs.rating.values import BillKind, Usage

_DAY = timedelta(1)


class ServicePeriods:
    def __init__(
        self, book: Book, calendar: ReadCalendar, data: MeterData, profile: Profile, history: Sequence[UsagePeriod]
    ) -> None:
        self.book, self.calendar, self.data, self.profile, self.history = book, calendar, data, profile, history
        self.service = service = profile.service
        rules = book.rules.on(service.start).billing
        self.window = timedelta(rules.read_window_days)
        self.too_short = timedelta(max(rules.join_initial_days, rules.read_window_days))
        self.read_days = {read.date for meter in profile.installations for read in data.reads[meter.meter_id]}
        self.edges = {*self.read_days, service.start, *(row.end for row in history)}

    def for_bill(self, old: OldBill) -> tuple[StoredPeriod, Terms] | None:
        """None if the service was not on then."""
        service = self.service
        end = self._near(old.end) if old.end else self._last_read(old.day)
        if service.end and service.end <= (end + self.window if old.end else old.day):
            end = service.end
        closing = end == service.end
        if end <= service.start:
            return self._converted(old, end) if service.converted else None
        start = max(self._near(old.start) if old.start else self._opening(end), service.start)
        if end <= start or (closing and add_months(end, 1) <= old.day):
            return None
        bill_date = old.bill_date or end
        terms = self.profile.terms(self.book, start, end, bill_date)
        usage = self._measured(terms, start, end) if terms.needs.metered else None
        first = start == service.start and not service.converted
        kind = BillKind.INITIAL if first else BillKind.REGULAR
        if closing:
            kind = BillKind.TEMPORARY if first and service.temporary else BillKind.FINAL
        return StoredPeriod(start, end, bill_date, terms.schedule, usage, kind, self._advance(closing)), terms

    def _advance(self, closing: bool) -> int | None:
        return (0 if closing else MONTHS_A_YEAR) if self.service.billed_annually else None

    def _near(self, day: date) -> date:
        """The closest day on which a period is known to have closed, if there is one within the read window."""
        near = (edge for edge in self.edges if abs(edge - day) <= self.window)
        return min(near, key=lambda edge: (abs(edge - day), edge), default=day)

    def _last_read(self, day: date) -> date:
        """The cycle's latest reading up to a day."""
        months = (add_months(day, ahead) for ahead in range(-2, 2))
        reads = (self._near(self.calendar.in_month(self.service.cycle_id, month)) for month in months)
        converted = (row.end for row in self.history)
        return max(read for read in (*reads, *converted) if read <= day)

    def _opening(self, end: date) -> date:
        if self.service.billed_annually:
            return self._near(add_months(end, -MONTHS_A_YEAR))
        start = self._last_read(end - self.window - _DAY)
        return self.service.start if timedelta(0) <= start - self.service.start <= self.too_short else start

    def _converted(self, old: OldBill, end: date) -> tuple[StoredPeriod, Terms]:
        """History does not say what the service was on, so it is rated on what it was converted with."""
        terms = terms_on(self.book, self.profile, self.service.start)
        start, bill_date, usage = old.start or add_months(end, -1), old.bill_date or end, None
        if row := next((row for row in self.history if row.end == end), None):
            start, usage = row.start, converted_usage(row)
            if terms.needs.received and usage.kwh_received is None:
                usage = usage._replace(kwh_received=Decimal(0))
        elif terms.needs.metered and not terms.needs.seasonal:
            raise Refusal(f"There is no usage history for a period that ends on {written(end)}, before conversion.")
        return StoredPeriod(start, end, bill_date, terms.schedule, usage, advance_months=self._advance(False)), terms

    def _measured(self, terms: Terms, start: date, end: date) -> Usage | None:
        since = start
        if terms.needs.seasonal:
            since = max((day for day in self.read_days if self.service.start <= day <= start), default=start)
        # Before the end of the period no data is late, so none is estimated.
        measurer = Measurer(self.book, self.data, end - _DAY)
        try:
            measured = Measurement(measurer, self.profile, terms, since, end, exact=True).result()
        except Waiting:
            if terms.needs.seasonal:
                return None
            meters = " and ".join(meter.number for meter in self.profile.installed(start, end))
            lacks = "intervals for all of" if terms.needs.periods else "readings or intervals that cover"
            raise Refusal(f"Meter {meters} has no {lacks} {written(start)} to {written(end)}.") from None
        return measured.usage._replace(start=since if since < start else None) if measured else None
