"""The periods that a service has been billed for, here or by the system before, ready to be rated again."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import F

from billing.bills.models import Section
from billing.bills.queries import usage_of
from members.metering.models import UsagePeriod
from members.services.profiles import Profile, load_profiles
from tariffs.common.days import add_months
from tariffs.rating.book import Book
from tariffs.rating.timing import MONTHS_A_YEAR
from tariffs.rating.values import BillKind, Usage

# How old a service's latest period may be and still close a whole year.
_LAG_MONTHS = 3


@dataclass(frozen=True, slots=True)
class StoredPeriod:
    """`schedule` is the one that `usage` was measured for."""

    start: date
    end: date
    bill_date: date
    schedule: str
    usage: Usage | None
    kind: BillKind = BillKind.REGULAR
    advance_months: int | None = None

    @property
    def days(self) -> int:
        return (self.end - self.start).days


@dataclass(frozen=True)
class Year:
    """A service's latest twelve months, oldest first, and the contract demand that they left it with."""

    profile: Profile
    periods: list[StoredPeriod]
    contract_kw: Decimal | None


def load_years(book: Book, account_ids: Sequence[int], on: date) -> list[Year]:
    """One for each of the accounts' services that is open on the day, in a fixed number of queries."""
    since = add_months(on, -MONTHS_A_YEAR - _LAG_MONTHS)
    loaded = load_profiles(account_ids, since=add_months(since, -MONTHS_A_YEAR - 1))
    profiles = {profile.service.id: profile for profile in loaded if profile.service.holds_on(on)}
    recent = {"service__in": list(profiles), "end__gt": since, "end__lte": on}
    periods: dict[int, list[StoredPeriod]] = defaultdict(list)
    contracts: dict[int, Decimal | None] = {}
    for row in converted_history(list(profiles), since):
        profile = profiles[row.service_id]
        periods[row.service_id].append(_stored(book, profile, row.start, row.end, row.month, converted_usage(row)))
    for section in Section.objects.filter(**recent, cancelled=False).order_by("end"):
        contracts[section.service_id] = section.contract_kw
        if section.start < section.end:
            periods[section.service_id].append(_billed(book, section))
    return [
        Year(profile, _last_year([*_lit_before(book, profile, since), *periods[pk]]), contracts.get(pk))
        for pk, profile in profiles.items()
    ]


def converted_history(service_ids: Sequence[int], since: date) -> list[UsagePeriod]:
    before = UsagePeriod.objects.filter(service__in=service_ids, end__gt=since, end__lte=F("service__start"))
    return list(before.order_by("end"))


def converted_usage(row: UsagePeriod) -> Usage:
    """A net register's history is negative in a month of export."""
    kwh, received = (row.kwh, row.kwh_received) if row.kwh >= 0 else (Decimal(0), -row.kwh)
    return Usage(kwh=kwh, kwh_received=received, kw=row.kw, on_peak_kw=row.on_peak_kw)


def first_schedule(profile: Profile) -> str:
    return min(profile.rates, key=lambda span: span[0])[2]


def _stored(book: Book, profile: Profile, start: date, end: date, month: date, usage: Usage | None) -> StoredPeriod:
    months = _own_months(book, start, end) if profile.service.billed_annually else None
    return StoredPeriod(start, end, max(end, month), first_schedule(profile), usage, advance_months=months)


def _billed(book: Book, section: Section) -> StoredPeriod:
    start, end = section.start, section.end
    months = None if section.advance_months is None else _own_months(book, start, end)
    usage, kind = usage_of(section), BillKind(section.kind)
    return StoredPeriod(start, end, section.priced_on, section.schedule, usage, kind, months)


def _own_months(book: Book, start: date, end: date) -> int:
    """An annual bill charges for the year ahead. Here each period bears its own months, so that none counts twice."""
    return min(book.proration.whole_months(start, end).numerator, MONTHS_A_YEAR)


def _lit_before(book: Book, profile: Profile, since: date) -> Iterator[StoredPeriod]:
    """Converted lights bring no history, and need none: they burned the same every month."""
    service = profile.service
    if service.converted and profile.lights:
        for back in range(MONTHS_A_YEAR, 0, -1):
            start, end = add_months(service.start, -back), add_months(service.start, 1 - back)
            if end > since:
                yield _stored(book, profile, start, end, end, None)


def _last_year(periods: list[StoredPeriod]) -> list[StoredPeriod]:
    """Those that lie mostly within twelve months of the latest."""
    if not periods:
        return []
    first_day = add_months(periods[-1].end, -MONTHS_A_YEAR)
    inside = [period for period in periods if period.start + timedelta(period.days // 2) >= first_day]
    return inside or periods[-1:]
