"""What a service's latest year would have cost under each schedule."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from billing.rerating.measuring import Remeasurer
from billing.rerating.periods import Year, load_years
from billing.rerating.prices import prices_on
from billing.rerating.rerate import Priced, RatedYear, remeasurer, rerate_year, terms_on
from members.availability.obstacles import Obstacle
from members.availability.queries import open_schedules, schedule_obstacles
from members.availability.situation import Expected, is_lighting
from members.services.models import Service
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, dollars
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.rating.sheets import Schedule


@dataclass(frozen=True)
class Choice:
    """`waits` are the rules that delay a change, which a supervisor can waive."""

    schedule: Schedule
    periods: list[Priced]
    cost: Decimal
    difference: Decimal
    conditions: str
    waits: list[Obstacle]


@dataclass
class Advice:
    own: str
    periods: list[Priced] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    unpriced: list[tuple[Schedule, str]] = field(default_factory=list)
    barred: list[tuple[Schedule, list[Obstacle]]] = field(default_factory=list)

    @property
    def kwh(self) -> Decimal:
        return sum((priced.rated.kwh for priced in self.periods), ZERO)


def advise(service: Service, on: date) -> Advice:
    """Every choice is priced over the same periods: those that the service's own schedule can price."""
    book = current_book()
    prices = prices_on(book, on)
    year = next(
        (year for year in load_years(book, [service.account_id], on) if year.profile.service.id == service.pk), None
    )
    if year is None or not year.periods:
        raise Refusal(
            "This service has no bills or usage history in the last 12 months, so there is nothing to compare."
        )
    meters = remeasurer(book, year, on)
    own = rerate_year(prices, year, meters, on)
    if not own.priced:
        raise Refusal(f"The last 12 months cannot be priced on the service's own schedule. {_reason(own)}")
    advice = Advice(terms_on(prices, year.profile, on).schedule, list(own.priced.values()), list(own.refused.values()))

    expected = Expected(kw=_unrecorded_peak(prices, year, meters, on))
    allowed = {schedule.code for schedule in open_schedules(service, on, expected=expected)}
    lighting = is_lighting(book.schedule(advice.own))
    for schedule in book.schedules:
        sheet = schedule.in_force(on)
        if not sheet or is_lighting(schedule) != lighting:
            continue
        is_own = schedule.code == advice.own
        obstacles = [] if is_own else schedule_obstacles(service, schedule.code, on, expected=expected)
        if not is_own and schedule.code not in allowed:
            advice.barred.append((schedule, [one for one in obstacles if not one.waivable] or obstacles))
            continue
        rated = own if is_own else rerate_year(prices, year, meters, on, schedule=schedule.code)
        periods = [rated.priced[start] for start in own.priced if start in rated.priced]
        cost = sum((priced.cost for priced in periods), ZERO)
        difference = cost - sum(own.priced[priced.period.start].cost for priced in periods)
        if len(periods) == len(own.priced):
            advice.choices.append(Choice(schedule, periods, cost, difference, sheet.availability.note, obstacles))
        else:
            advice.unpriced.append((schedule, _reason(rated) + _in_part(len(periods), len(own.priced), difference)))
    advice.choices.sort(key=lambda choice: (choice.cost, choice.schedule.code != advice.own))
    return advice


def _reason(rated: RatedYear) -> str:
    return rated.refused[max(rated.refused)]


def _in_part(priced: int, periods: int, difference: Decimal) -> str:
    if not priced:
        return ""
    way = "less" if difference < 0 else "more"
    return f" Over the {priced} of {periods} periods that can be priced, it costs {dollars(abs(difference))} {way}."


def _unrecorded_peak(prices: Book, year: Year, meters: Remeasurer, on: date) -> Decimal | None:
    """Schedules have demand limits, and a service that is not billed for demand may show it only in intervals."""
    windows = [sheet.demand_minutes for one in prices.schedules for sheet in one.revisions if sheet.demand_minutes]
    if not windows:
        return None
    needs = replace(terms_on(prices, year.profile, on).needs, demand=True, demand_minutes=max(windows), periods=())
    unrecorded = (period for period in year.periods if not period.usage or period.usage.kw is None)
    measured = (meters.from_intervals(period.start, period.end, needs) for period in unrecorded)
    return max((usage.kw for usage in measured if usage and usage.kw is not None), default=None)
