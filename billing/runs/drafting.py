"""Draft the next bill of each of some accounts. Everything is loaded first, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import cache, lru_cache, partial

from billing.bills.drafts import Draft, SectionDraft
from billing.bills.priced import Priced, Pricer
from billing.ledger.chart import GL
from billing.ledger.queries import balances
from billing.runs import disconnected
from billing.runs.earlier import LastBilled, LastMetered, cancelled_periods, last_billed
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
from tariffs.common.records import Record
from tariffs.rating.book import Book
from tariffs.rating.values import BillKind

_HISTORY_MONTHS = 13
_NEVER_BILLED = LastBilled()
_DAY = timedelta(1)
_REGULAR = BillKind.REGULAR


class Due(Record, frozen=True):
    """A service with a period to bill."""

    profile: Profile
    position: Position
    period: Period
    last: LastMetered


class Drafter:
    """`due` is by account id."""

    def __init__(self, book: Book, planner: Planner, account_ids: list[int], *, through: date | None) -> None:
        """With `through`, bill to the readings of that day in place of the cycle's."""
        self.book, self.planner, self.on, self.through = book, planner, planner.on, through
        self.due: dict[int, list[Due]] = defaultdict(list)
        self.estimated_last: set[int] = set()
        self.behind: set[int] = set()
        self._running_on: set[int] = set()

        profiles = load_terms(account_ids)
        self.cancelled = cancelled_periods(profiles)
        due_profiles, starts, since = {}, set(), dict[int, date]()
        for due in self._find_due(profiles):
            profile, service = due.profile, due.profile.service
            self.due[service.account_id].append(due)
            due_profiles[service.id] = profile
            starts.add(due.period.start)
            if due.last.estimated:
                self.estimated_last.add(service.account_id)
            for meter, start in due.last.meters(profile):
                if start < since.get(meter.meter_id, date.max):
                    since[meter.meter_id] = start

        self.since = add_months(min(starts, default=self.on), -_HISTORY_MONTHS)
        load_past(due_profiles, self.since, bounds_only=True)
        self.measurer = Measurer(book, MeterData(since, self.on), self.on)
        self.review = Review(due_profiles, min(since.values(), default=self.on), self.on)
        self.credits = balances(account_ids, GL.NET_METERING, per="service")
        self.price = Pricer(book)
        self.due_date = cache(partial(_due_date, book, self.on))

    def _find_due(self, profiles: dict[int, Profile]) -> Iterator[Due]:
        billed, off = last_billed(profiles), times_off(id_array(profiles))
        for pk, profile in profiles.items():
            service, before = profile.service, billed.get(pk, _NEVER_BILLED)
            own = service.cycle_id, service.start, service.end, service.billed_annually, service.converted
            if position := position_of(*own, before.end, before.advance_months, off.get(pk)):
                if period := self._period(pk, position):
                    yield Due(profile, position, period, before.metered or LastMetered(service.start))
                else:
                    self._running_on.add(service.account_id)

    def _period(self, service_id: int, position: Position) -> Period | None:
        cancelled = self.cancelled.get(service_id)
        if not self.through and not cancelled:
            return self.planner.due_period(position)
        period = self.planner.next_period(position)
        if period and period.advance_months is None:
            if end := cancelled and cancelled.off_cycle_end(period, self.planner.window):
                period = Period(period.start, end, off_cycle=True)
            if self.through and period.start < self.through < period.due:
                return Period(period.start, self.through, off_cycle=True) if self.through < period.read_date else period
        return period if period and period.due <= self.on else None

    def load_older_use(self, accounts: Sequence[Payer]) -> None:
        profiles = (due.profile for account in accounts for due in self.due[account.id])
        load_periods({each.service.id: each.past for each in profiles if each.past.bounds}, self.since)

    def draft(self, account: Payer) -> Draft | None:
        """None if nothing is due. A service that cannot be billed holds the whole account, with every reason.

        After `OlderUseNeeded`, call `load_older_use` and ask again. An account that will have a further period to bill
        once its draft is issued is added to `behind`.
        """
        all_due = self.due[account.id]
        now = all_due if len(all_due) < 2 else self._catching_up(all_due)
        sections, refusals = [], []
        for due in now:
            try:
                sections.append(self._section(due))
            except Refusal as refusal:
                refusals.append(refusal)
        if refusals:
            kind = Waiting if all(isinstance(refusal, Waiting) for refusal in refusals) else Refusal
            raise kind(" ".join(dict.fromkeys(map(str, refusals))))
        if not sections:
            return None
        draft, closed = Draft(account, sections, self.on, self.on, False), 0
        for place, section in enumerate(sections):
            position = now[place].position
            draft.due_date = max(draft.due_date, self.due_date(section.rated.schedule))
            if position.off:
                texts = disconnected.messages(section, position.off)
                draft.messages += (text for text in texts if text not in draft.messages)
            if position.end and section.closes_service:
                closed += 1
            elif self._period(section.service_id, position.after(section.case)):
                self.behind.add(account.id)
        if len(now) < len(all_due):
            self.behind.add(account.id)
        draft.final = closed == len(all_due) and account.id not in self._running_on
        return draft

    def _catching_up(self, all_due: list[Due]) -> list[Due]:
        """Services that are months behind go first, so that a bill's sections cover about the same days."""
        latest = add_months(min(due.period.due for due in all_due), 1) - 2 * self.measurer.window - _DAY
        return [due for due in all_due if due.period.due <= latest]

    def _section(self, due: Due) -> SectionDraft:
        profile, position, period, last = due.profile, due.position, due.period, due.last
        service = profile.service
        if period.final and period.start == period.read_date:
            if last.has_moved(profile, self.measurer.data, period.start):
                # The engine prices no empty period, so energy that is still owed goes on the last day.
                period = period._replace(start=period.start - _DAY)
        elif last.end == position.through < period.start:
            last = last.resumed(period.start)
        off_cycle = period.off_cycle or period.read_date == self.through
        replaced = self.cancelled[service.id].priced_on(period) if service.id in self.cancelled else None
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
