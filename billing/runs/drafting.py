"""Draft the next bill of each of some accounts. Everything is loaded first, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from functools import cache, lru_cache, partial

from billing.bills.drafts import Draft, SectionDraft
from billing.bills.priced import Priced, Pricer
from billing.ledger.chart import GL
from billing.ledger.queries import balances
from billing.runs import disconnected
from billing.runs.earlier import Cancelled, LastBilled, LastMetered, last_billed
from billing.runs.periods import Period, Planner, Position, position_of
from members.accounts.payers import Payer
from members.checks.review import Review
from members.connections.queries import times_off
from members.metering.data import MeterData
from members.metering.measure import Measurement, Measurer
from members.metering.values import Waiting
from members.services.history import OlderUseNeeded, load_periods
from members.services.profiles import Profile, load_past, load_terms
from members.services.rows import ServiceRow
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.lookups import id_array
from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.values import BillKind

_HISTORY_MONTHS = 13
_NEVER_BILLED = LastBilled()
_DAY = timedelta(1)
_REGULAR = BillKind.REGULAR


class Drafter:
    def __init__(self, book: Book, planner: Planner, accounts: Sequence[Payer], *, through: date | None) -> None:
        """With `through`, bill to the readings of that day in place of the cycle's."""
        self.book, self.planner, self.on, self.through = book, planner, planner.on, through
        ids = [account.id for account in accounts]
        services = load_terms(ids)
        billed, off = last_billed(services), times_off(id_array(services))
        self.cancelled = Cancelled(services)
        self.profiles: dict[int, list[Profile]] = defaultdict(list)
        self.positions: dict[int, Position] = {}
        self.due: dict[int, Period] = {}
        self.last: dict[int, LastMetered] = {}
        since: dict[int, date] = {}
        for pk, profile in services.items():
            service, before = profile.service, billed.get(pk, _NEVER_BILLED)
            self.profiles[service.account_id].append(profile)
            own = service.cycle_id, service.start, service.end, service.billed_annually, service.converted
            if not (position := position_of(*own, before.end, before.advance_months, off.get(pk))):
                continue
            self.positions[pk] = position
            if period := self._period(pk, position):
                self.due[pk] = period
                last = self.last[pk] = before.metered or LastMetered(service.start)
                for meter, start in last.meters(profile):
                    if start < since.get(meter.meter_id, date.max):
                        since[meter.meter_id] = start

        self.since = add_months(min((period.start for period in self.due.values()), default=self.on), -_HISTORY_MONTHS)
        load_past({pk: services[pk] for pk in self.due}, self.since, bounds_only=True)
        self.estimated_last = {services[pk].service.account_id for pk, last in self.last.items() if last.estimated}
        self.measurer = Measurer(book, MeterData(since, self.on), self.on)
        self.review = Review(self.due, min(since.values(), default=self.on), self.on)
        self.credits = balances(ids, GL.NET_METERING, per="service")
        self.price = Pricer(book)
        self._drafted: dict[int, list[SectionDraft]] = {}
        self.due_date = cache(partial(_due_date, book, self.on))

    def _period(self, service_id: int, position: Position) -> Period | None:
        if not self.through and service_id not in self.cancelled:
            return self.planner.due_period(position)
        period = self.planner.next_period(position)
        if period and period.advance_months is None:
            if end := self.cancelled.off_cycle_end(service_id, period, self.planner.window):
                period = Period(period.start, end, off_cycle=True)
            if self.through and period.start < self.through < period.due:
                return Period(period.start, self.through, off_cycle=True) if self.through < period.read_date else period
        return period if period and period.due <= self.on else None

    def load_older_use(self, accounts: Sequence[Payer]) -> None:
        profiles = (profile for account in accounts for profile in self.profiles[account.id])
        load_periods({each.service.id: each.past for each in profiles if each.past.bounds}, self.since)

    def draft(self, account: Payer) -> Draft | None:
        """None if nothing is due. A service that cannot be billed holds the whole account, with every reason.

        After `OlderUseNeeded`, call `load_older_use` and ask again.
        """
        profiles = self.profiles[account.id]
        sections, refusals = [], []
        for profile in self._next_due(profiles):
            try:
                sections.append(self._section(profile))
            except Refusal as refusal:
                refusals.append(refusal)
        if refusals:
            kind = Waiting if all(isinstance(refusal, Waiting) for refusal in refusals) else Refusal
            raise kind(" ".join(dict.fromkeys(map(str, refusals))))
        if not sections:
            return None
        self._drafted[account.id] = sections
        draft, closed = Draft(account, sections, self.on, self.on, False), 0
        for section in sections:
            closed += section.closes_service
            draft.due_date = max(draft.due_date, self.due_date(section.rated.schedule))
            if off := self.positions[section.service_id].off:
                draft.messages += (text for text in disconnected.messages(section, off) if text not in draft.messages)
        draft.final = bool(closed) and closed == sum(profile.service.id in self.positions for profile in profiles)
        return draft

    def _next_due(self, profiles: list[Profile]) -> list[Profile]:
        """Services that are months behind catch up first, so that a bill's sections cover about the same days."""
        if len(profiles) == 1:
            return profiles if profiles[0].service.id in self.due else []
        due = [profile for profile in profiles if profile.service.id in self.due]
        if len(due) < 2:
            return due
        first = min(self.due[profile.service.id].due for profile in due)
        latest = add_months(first, 1) - 2 * self.measurer.window - _DAY
        return [profile for profile in due if self.due[profile.service.id].due <= latest]

    def is_still_due(self, account: Payer) -> bool:
        """Whether the account has a further period to bill once its draft is issued."""
        sections = self._drafted[account.id]
        for section in sections:
            pk, case = section.service_id, section.case
            was = self.positions[pk]
            now = Position(was.cycle_id, was.end, was.annual, case.end, (case.advance_months or 0) > 0, was.off)
            if self._period(pk, now) and not section.closes_service:
                return True
        profiles, billed = self.profiles[account.id], len(sections)
        return billed < len(profiles) and billed < sum(profile.service.id in self.due for profile in profiles)

    def _section(self, profile: Profile) -> SectionDraft:
        service = profile.service
        period, last, position = self.due[service.id], self.last[service.id], self.positions[service.id]
        if period.final and period.start == period.read_date:
            if last.has_moved(profile, self.measurer.data, period.start):
                # The engine prices no empty period, so energy that is still owed goes on the last day.
                period = period._replace(start=period.start - _DAY)
        elif last.end == position.through < period.start:
            last = last.resumed(period.start)
        off_cycle = period.off_cycle or period.read_date == self.through
        replaced = self.cancelled.priced_on(service.id, period) if service.id in self.cancelled else None
        priced_on = replaced or self.on
        first_day = min(period.start, service.end - _DAY) if service.end else period.start
        terms = profile.terms(self.book, first_day, period.read_date, priced_on)
        if (terms.needs.history_months or terms.needs.swings) and profile.past.bounds:
            raise OlderUseNeeded  # Before the work of measuring.

        end, measured, estimates = period.read_date, None, []
        if terms.needs.metered and period.read_date > period.start:
            exact = period.final or off_cycle or bool(period.waits_for)
            measurement = Measurement(self.measurer, profile, terms, last.end, period.read_date, last.readings, exact)
            measured, estimates = self.review.measure(measurement), measurement.estimates
            # A seasonal meter's reading may be weeks old; the monthly charges still run to the read date.
            if measured and measured.end >= end - self.measurer.window:
                end = measured.end
            if end == service.end:
                period = period._replace(final=True)  # The reading that was waited for is the service's last.
        usage = measured and measured.usage
        if usage and last.end < period.start:
            usage = usage._replace(start=last.end)
        case = profile.case(
            self.book,
            terms,
            start=period.start,
            end=end,
            bill_date=priced_on,
            usage=usage or None,
            risen_kw=last.contract_kw,
            kind=_kind(service, period),
            credit_brought=ZERO - self.credits[service.id] if service.id in self.credits else ZERO,
            advance_months=period.advance_months,
        )
        if case.start == case.end and case.kind == BillKind.FINAL:
            priced = Priced.of(self.book, disconnected.nothing(case))
        else:
            priced = self.price(disconnected.days_on(case, position.off) if position.off else case)
        if period.final and period.waits_for:
            case = case._replace(end=period.waits_for)
        month = _billing_month(period.due, priced_on, self.measurer.window)
        return SectionDraft(
            service.id, profile, case, priced, priced.rated, measured, estimates, month, off_cycle, bool(replaced)
        )


@lru_cache(maxsize=256)
def _billing_month(due: date, priced_on: date, window: timedelta) -> date:
    """The bill date's, unless that is a whole cycle late, which would move a peak out of its ratchet month."""
    catching_up = priced_on >= add_months(due, 1) - window
    return (due if catching_up else priced_on).replace(day=1)


def _due_date(book: Book, on: date, schedule: str) -> date:
    revision = book.schedule(schedule).in_force(on)
    days = (revision and revision.payment.due_days) or book.rules.on(on).billing.due_days
    return book.rules.calendar.next_business_day(on + timedelta(days))


def _kind(service: ServiceRow, period: Period) -> BillKind:
    first = period.start == service.start and not service.converted
    if period.final:
        return BillKind.TEMPORARY if service.temporary and first else BillKind.FINAL
    return BillKind.INITIAL if first else _REGULAR
