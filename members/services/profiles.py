"""Everything that rating needs to know about services, loaded for many accounts in a fixed number of queries."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from types import MappingProxyType
from typing import Any

from django.db.models import QuerySet
from msgspec import Struct

from members.metering.models import Installation
from members.services.history import History, Past, load_bounds, load_periods
from members.services.models import Light, RateAssignment, RiderEnrollment, ServiceFigure, SupplyStatus
from members.services.rows import ServiceRow, service_rows
from tariffs.common.compiled import compiled
from tariffs.common.days import add_months, written
from tariffs.common.money import ZERO
from tariffs.common.records import Record
from tariffs.rating.book import Book
from tariffs.rating.values import (
    BillKind,
    Case,
    DemandMonth,
    LightCount,
    Needs,
    RatingError,
    RiderChoice,
    ServiceFacts,
    Supply,
    Usage,
)


class Installed(Record, frozen=True):
    start: date
    end: date | None
    meter_id: int
    number: str
    dials: int | None
    multiplier: Decimal


_Span = tuple[date, date | None, Any]
_FULL = Supply.FULL
_NO_FIGURES: Mapping[Any, Any] = MappingProxyType({})
_DAY = timedelta(1)


@lru_cache(maxsize=256)
def _deciding_day(start: date, end: date, window: int) -> date:
    """A change takes effect at a read, which may come a few days either side of the date it was set for."""
    return max(start, min(start + timedelta(window), end - _DAY))


def _on(spans: Sequence[_Span], day: date) -> tuple[Any, ...]:
    found: tuple[Any, ...] = ()
    for start, end, value in spans:
        if start <= day and (end is None or day < end):
            found += (value,)
    return found


class Terms(Record, frozen=True):
    """What a service is on for one period."""

    day: date
    schedule: str
    riders: tuple[RiderChoice, ...]
    lights: tuple[LightCount, ...]
    supply: Supply
    needs: Needs


class Profile(Struct, eq=False):
    """`site` has the account's services at the same premises, if there are several."""

    service: ServiceRow
    past: History
    rates: tuple[_Span, ...] = ()
    riders: tuple[_Span, ...] = ()
    lights: tuple[_Span, ...] = ()
    supplies: tuple[_Span, ...] = ()
    installations: tuple[Installed, ...] = ()
    figures: Mapping[tuple[date, str], Decimal] = _NO_FIGURES
    site: Sequence["Profile"] = ()

    @property
    def history(self) -> Sequence[Past]:
        return self.past.periods

    def installed(self, start: date, end: date) -> list[Installed]:
        return [each for each in self.installations if each.start < end and (each.end is None or start < each.end)]

    def terms(self, book: Book, start: date, end: date, priced_on: date) -> Terms:
        day = _deciding_day(start, end, book.rules.on(priced_on).billing.read_window_days)
        schedules = _on(self.rates, day)
        if not schedules:
            raise RatingError(f"The service has no schedule on {written(day)}.")
        riders = _on(self.riders, day) if self.riders else ()
        lights = _on(self.lights, day) if self.lights else ()
        supply = next(iter(_on(self.supplies, day)), _FULL) if self.supplies else _FULL
        return Terms(day, schedules[0], riders, lights, supply, book.needs(schedules[0], riders, priced_on, supply))

    def case(
        self,
        book: Book,
        terms: Terms,
        *,
        start: date,
        end: date,
        bill_date: date,
        usage: Usage | None,
        risen_kw: Decimal | None = None,
        kind: BillKind = BillKind.REGULAR,
        credit_brought: Decimal = ZERO,
        advance_months: int | None = None,
    ) -> Case:
        """`risen_kw` is the contract demand that earlier bills have reached."""
        history: tuple[DemandMonth, ...] = ()
        if terms.needs.history_months:
            history = tuple(
                DemandMonth(past.month, past.kw, past.on_peak_kw) for past in self.history if past.end <= start
            )
        return Case(
            schedule=terms.schedule,
            start=start,
            end=end,
            bill_date=bill_date,
            kind=kind,
            usage=usage,
            history=history,
            service=self._facts(book, terms, risen_kw),
            riders=terms.riders,
            lights=terms.lights,
            factors=self._own_figures(book, terms, start, end) if terms.needs.service_figures else {},
            credit_brought=credit_brought,
            advance_months=advance_months,
        )

    def _own_figures(self, book: Book, terms: Terms, start: date, end: date) -> dict[str, Decimal]:
        """A figure in dollars belongs to one cycle month and is billed once, however late or split its bill is."""
        window = timedelta(book.rules.on(end).billing.read_window_days)

        def cycle_month(closing: date) -> date:
            day = closing - window
            return add_months(day.replace(day=1), day.day > self.service.read_day)

        month = cycle_month(end)
        if any(self.service.start < past.end <= start and cycle_month(past.end) == month for past in self.history):
            return dict.fromkeys(terms.needs.service_figures, Decimal(0))
        entered = {name: value for (its_month, name), value in self.figures.items() if its_month == month}
        for code in terms.needs.service_figures:
            if code not in entered:
                raise RatingError(f"The service's {book.figure(code).name} for {month:%B %Y} has not been entered.")
        return entered

    def _facts(self, book: Book, terms: Terms, risen_kw: Decimal | None) -> ServiceFacts:
        facts, several = self.service.facts, len(self.installations) > 1
        if not (several or self.site or facts.second_meter) and risen_kw is None and terms.supply is _FULL:
            return facts
        second_meter, base = self._place_at_site(book, terms) if self.site else (False, None)
        return facts._replace(
            meters=(several and len(self.installed(terms.day, terms.day + _DAY))) or 1,
            second_meter=facts.residential and (facts.second_meter or second_meter),
            base_schedule=facts.base_schedule or base,
            contract_kw=facts.contract_kw if risen_kw is None else max(facts.contract_kw or risen_kw, risen_kw),
            supply=terms.supply,
        )

    def _place_at_site(self, book: Book, terms: Terms) -> tuple[bool, str | None]:
        """Whether another residential meter at the site comes first, and the schedule of the site's main meter."""
        metered = sorted(
            (book.schedule(code).second_meter, service.facts.second_meter, service.id, code, service.facts.residential)
            for other in self.site
            if (service := other.service).holds_on(terms.day) and other.installed(terms.day, terms.day + _DAY)
            for code in _on(other.rates, terms.day)
        )
        own = self.service.id
        first_home = next((pk for _, _, pk, _, residential in metered if residential), own)
        base = next((code for rides, _, pk, code, _ in metered if not rides and pk != own), None)
        return first_home != own, base if book.schedule(terms.schedule).second_meter else None


def load_profiles(account_ids: Iterable[int], *, since: date) -> list[Profile]:
    """The accounts' services in id order, with their monthly figures and usage from `since`."""
    profiles = load_terms(account_ids)
    load_past(profiles, since)
    return list(profiles.values())


def load_terms(account_ids: Iterable[int]) -> dict[int, Profile]:
    """The accounts' services by id, in order, as yet without their past."""
    profiles = {service.id: Profile(service, History()) for service in service_rows(account_ids)}
    ids = list(profiles)
    for pk, start, end, code in _dated(ids, RateAssignment, "schedule__code"):
        profiles[pk].rates += ((start, end, code),)
    for pk, start, end, code, option, count in _dated(ids, RiderEnrollment, "rider__code", "option", "count"):
        profiles[pk].riders += ((start, end, RiderChoice(code, option or None, count)),)
    for pk, start, end, code, count in _dated(ids, Light, "type__code", "count"):
        profiles[pk].lights += ((start, end, LightCount(code, count)),)
    for pk, start, end, supply in _dated(ids, SupplyStatus, "supply"):
        profiles[pk].supplies += ((start, end, Supply(supply)),)
    for row in _installations(ids):
        profiles[row[0]].installations += (Installed(*row[1:]),)
    _join_sites(profiles.values())
    return profiles


def load_past(profiles: Mapping[int, Profile], since: date, *, bounds_only: bool = False) -> None:
    load_use = load_bounds if bounds_only else load_periods
    load_use({pk: profile.past for pk, profile in profiles.items()}, since)
    for pk, month, name, value in _figures(list(profiles), since.replace(day=1)):
        profiles[pk].figures = {**profiles[pk].figures, (month, name): value}


@compiled
def _dated(service_ids: list[int], model: Any, *columns: str) -> QuerySet[Any, Any]:
    return model.objects.filter(service__in=service_ids).order_by("pk").values_list("service", "start", "end", *columns)


@compiled
def _installations(service_ids: list[int]) -> QuerySet[Installation, Any]:
    meters = Installation.objects.filter(service__in=service_ids).order_by("start", "pk")
    return meters.values_list("service", "start", "end", "meter", "meter__number", "meter__dials", "multiplier")


@compiled
def _figures(service_ids: list[int], since: date) -> QuerySet[ServiceFigure, Any]:
    figures = ServiceFigure.objects.filter(service__in=service_ids, month__gte=since)
    return figures.values_list("service", "month", "name", "value")


def _join_sites(profiles: Iterable[Profile]) -> None:
    first_at: dict[tuple[int, int], Profile] = {}
    for profile in profiles:
        first = first_at.setdefault((profile.service.account_id, profile.service.premises_id), profile)
        if first is not profile:
            site = [*(first.site or [first]), profile]
            for each in site:
                each.site = site
