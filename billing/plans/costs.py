"""What an account's service has cost over the last year, for budget amounts and deposit caps."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from billing.bills.models import Section
from billing.rerating.periods import Year, load_years
from billing.rerating.prices import prices_on
from billing.rerating.rerate import Rerater, terms_on
from members.accounts.models import Account
from members.accounts.queries import open_services
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, cents
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.rating.timing import MONTHS_A_YEAR
from tariffs.rating.values import BillKind


class Cost(NamedTuple):
    start: date
    end: date
    amount: Decimal

    @property
    def days(self) -> int:
        return (self.end - self.start).days


def _per_day(costs: Sequence[Cost]) -> Decimal:
    return sum((cost.amount for cost in costs), ZERO) / sum(cost.days for cost in costs)


@dataclass
class History:
    """Each service's periods, oldest first. Services are averaged apart, since one may be newer than another."""

    services: dict[int, list[Cost]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.services)

    def add(self, service_id: int, cost: Cost) -> None:
        """Add the latest period, and drop those that it leaves more than a year behind."""
        if cost.days:
            since = add_months(cost.end, -MONTHS_A_YEAR)
            earlier = self.services.get(service_id, [])
            self.services[service_id] = [
                *(old for old in earlier if old.start + timedelta(old.days // 2) >= since),
                cost,
            ]

    @property
    def amount(self) -> Decimal:
        return sum((cost.amount for costs in self.services.values() for cost in costs), ZERO)

    @property
    def days(self) -> int:
        return max(sum(cost.days for cost in costs) for costs in self.services.values())

    @property
    def per_day(self) -> Decimal:
        return sum(map(_per_day, self.services.values()), ZERO)

    def average_bill(self, book: Book) -> Decimal:
        total = ZERO
        for costs in self.services.values():
            spans = [
                book.proration.span(start, end, kind=BillKind.REGULAR, by_the_day=False) for start, end, _ in costs
            ]
            months = sum(Decimal(span.numerator) / span.denominator for span in spans)
            total += sum((cost.amount for cost in costs), ZERO) / months
        return cents(total)

    def forecast(self, start: date, end: date) -> Decimal:
        """What those days cost a year before. Days with no record count as average ones."""
        start, end = add_months(start, -MONTHS_A_YEAR), add_months(end, -MONTHS_A_YEAR)
        total = ZERO
        for costs in self.services.values():
            unknown = (end - start).days
            for cost in costs:
                shared = max((min(end, cost.end) - max(start, cost.start)).days, 0)
                total += cost.amount * shared / cost.days
                unknown -= shared
            total += _per_day(costs) * unknown
        return total


def histories(book: Book, account_ids: Sequence[int], on: date) -> dict[int, History]:
    """Bills count as they were charged. Use that the previous system billed is priced at the day's rates."""
    years = load_years(book, account_ids, on)
    since = min((year.periods[0].end for year in years if year.periods), default=on)
    sections = Section.objects.filter(
        service__in=[year.profile.service.id for year in years], cancelled=False, end__gte=since
    )
    billed = {
        (pk, start, end): total for pk, start, end, total in sections.values_list("service", "start", "end", "total")
    }
    found: dict[int, History] = defaultdict(History)
    for year in years:
        for cost in _costs(book, year, billed, on):
            found[year.profile.service.account_id].add(year.profile.service.id, cost)
    return found


def _costs(book: Book, year: Year, billed: dict[tuple[int, date, date], Decimal], on: date) -> Iterator[Cost]:
    prices = prices_on(book, on)
    rerater = Rerater(prices, year.profile)
    for period in year.periods:
        total = billed.get((year.profile.service.id, period.start, period.end))
        if total is None:
            with suppress(Refusal):  # Old use may lack a quantity that today's schedule needs.
                total = rerater.rate(period, terms_on(prices, year.profile, on)).total
        if total is not None:
            yield Cost(period.start, period.end, total)


def _occupants(premises_ids: Iterable[int], on: date) -> History:
    """The last year's bills at these premises, whoever had them. Each schedule at a premises is one series."""
    recent = Section.objects.filter(
        service__premises__in=list(premises_ids), cancelled=False, end__gt=add_months(on, -MONTHS_A_YEAR)
    )
    history, series = History(), dict[tuple[int, str], int]()
    for premises, schedule, *cost in recent.order_by("end").values_list(
        "service__premises", "schedule", "start", "end", "total"
    ):
        history.add(series.setdefault((premises, schedule), len(series)), Cost._make(cost))
    # A schedule that the premises has since left would count its use twice.
    latest = max((costs[-1].end for costs in history.services.values()), default=on)
    return History({key: costs for key, costs in history.services.items() if costs[-1].end > add_months(latest, -1)})


def history_of(account: Account, on: date) -> History:
    """The account's own, or else that of the premises' earlier occupants."""
    premises = open_services(account, on).values_list("premises", flat=True)
    return histories(current_book(), [account.pk], on)[account.pk] or _occupants(premises, on)
