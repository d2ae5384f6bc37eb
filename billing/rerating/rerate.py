"""Rate a service's periods again, in order, writing nothing. Previews, advice and parallel runs all come here."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from billing.rerating.measuring import Remeasurer
from billing.rerating.periods import StoredPeriod, Year
from members.services.profiles import Profile, Terms
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.engine import rate
from tariffs.rating.values import Category, DemandMonth, Rated


@dataclass
class Rerater:
    """Carries from each period to the next what bills would: net-metering credit, contract demand and past demand."""

    book: Book
    profile: Profile
    credit: Decimal = ZERO
    contract_kw: Decimal | None = None
    _demands: dict[date, DemandMonth] = field(default_factory=dict)

    def rate(self, period: StoredPeriod, terms: Terms) -> Rated:
        case = self.profile.case(
            self.book,
            terms,
            start=period.start,
            end=period.end,
            bill_date=period.bill_date,
            usage=period.usage,
            risen_kw=self.contract_kw,
            kind=period.kind,
            credit_brought=self.credit,
            advance_months=period.advance_months if terms.needs.annual else None,
        )
        if terms.needs.history_months:
            stored = {past.end: DemandMonth(past.month, past.kw, past.on_peak_kw) for past in self.profile.history}
            earlier = (month for end, month in (stored | self._demands).items() if end <= period.start)
            case = case._replace(history=tuple(earlier))
        if period.usage and period.usage.kw is not None:
            self._demands[period.end] = DemandMonth(period.bill_date, period.usage.kw, period.usage.on_peak_kw)
        rated = rate(self.book, case)
        self.credit, self.contract_kw = rated.credit_carried, rated.contract_kw
        return rated


class Priced(NamedTuple):
    period: StoredPeriod
    rated: Rated

    @property
    def cost(self) -> Decimal:
        """Net-metering credit counts when it is earned, so a year does not lose what is still unspent at its end."""
        return self.rated.total + self.rated.credit_used - self.rated.credit_earned

    @property
    def revenue(self) -> Decimal:
        return sum((line.amount for line in self.rated.lines if line.category == Category.REVENUE), ZERO)


@dataclass
class RatedYear:
    """By the period's start: what it came to, or why it could not be priced."""

    priced: dict[date, Priced] = field(default_factory=dict)
    refused: dict[date, str] = field(default_factory=dict)


def remeasurer(book: Book, year: Year, on: date) -> Remeasurer:
    starts = ((period.usage and period.usage.start) or period.start for period in year.periods)
    return Remeasurer(book, year.profile, min(starts, default=on), on)


def rerate_year(prices: Book, year: Year, meters: Remeasurer, on: date, *, schedule: str = "") -> RatedYear:
    """The whole year on the schedule, riders, lights and supply that the service has on the day, or on `schedule`."""
    result = RatedYear()
    try:
        terms = terms_on(prices, year.profile, on)
        if schedule:
            terms = terms._replace(schedule=schedule, needs=prices.needs(schedule, terms.riders, on, terms.supply))
    except Refusal as refusal:
        return RatedYear(refused={period.start: str(refusal) for period in year.periods})
    rerater = Rerater(prices, year.profile, contract_kw=year.contract_kw)
    for stored in year.periods:
        try:
            period = replace(stored, usage=meters.usage(stored, terms.needs))
            result.priced[period.start] = Priced(period, rerater.rate(period, terms))
        except Refusal as refusal:
            result.refused[stored.start] = str(refusal)
    return result


def terms_on(book: Book, profile: Profile, day: date) -> Terms:
    return profile.terms(book, day, day + timedelta(1), day)
