"""Everything that rating needs to know about services, loaded for many accounts in a fixed number of queries."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import prefetch_related_objects

from members.metering.models import Installation
from members.services.history import History, Past, load_histories
from members.services.models import Light, RateAssignment, RiderEnrollment, Service, ServiceFigure, SupplyStatus
from tariffs.common.bulk import instances
from tariffs.common.days import add_months, written
from tariffs.common.lookups import id_array
from tariffs.rating import values
from tariffs.rating.book import Book
from tariffs.rating.values import Case, DemandMonth, LightCount, Needs, RatingError, RiderChoice, ServiceFacts, Usage


class Installed(NamedTuple):
    start: date
    end: date | None
    meter_id: int
    number: str
    dials: int | None
    multiplier: Decimal


_Span = tuple[date, date | None, Any]
_OWN_FACTS = (
    "residential",
    "phases",
    "dwellings",
    "transformer_kva",
    "primary_voltage",
    "primary_metering",
    "contract_kva",
    "contract_minimum",
    "facility_charge",
    "member_owned",
    "tax_exempt_percent",
)
_own_facts = attrgetter(*_OWN_FACTS)
_SUPPLIES = {supply.value: supply for supply in values.Supply}
_FULL = values.Supply.FULL
_DAY = timedelta(1)


@lru_cache(maxsize=256)
def _shared_facts(own: tuple[Any, ...], feed: str, **more: Any) -> ServiceFacts:
    """Most services are alike, and the class is slow to build."""
    named = dict(zip(_OWN_FACTS, own, strict=True))
    return ServiceFacts(**named, **more, feed=values.Feed(feed or values.Feed.SUBSTATION))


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


class Terms(NamedTuple):
    """What a service is on for one period."""

    day: date
    schedule: str
    riders: tuple[RiderChoice, ...]
    lights: tuple[LightCount, ...]
    supply: values.Supply
    needs: Needs


@dataclass(slots=True)
class Profile:
    service: Service
    rates: list[_Span] = field(default_factory=list)
    riders: list[_Span] = field(default_factory=list)
    lights: list[_Span] = field(default_factory=list)
    supplies: list[_Span] = field(default_factory=list)
    installations: list[Installed] = field(default_factory=list)
    past: History = field(default_factory=History)
    figures: dict[date, dict[str, Decimal]] = field(default_factory=dict)
    site: list["Profile"] = field(default_factory=list, repr=False, compare=False)

    @property
    def history(self) -> list[Past]:
        return self.past.reaching(date.min)

    def installed(self, start: date, end: date) -> list[Installed]:
        return [each for each in self.installations if each.start < end and (each.end is None or start < each.end)]

    def terms(self, book: Book, start: date, end: date, priced_on: date) -> Terms:
        day = _deciding_day(start, end, book.rules.on(priced_on).billing.read_window_days)
        schedules = _on(self.rates, day)
        if not schedules:
            raise RatingError(f"The service has no schedule on {written(day)}.")
        riders, supplies = _on(self.riders, day), _on(self.supplies, day)
        supply = _SUPPLIES[supplies[0]] if supplies else _FULL
        needs = book.needs(schedules[0], riders, priced_on, supply)
        return Terms(day, schedules[0], riders, _on(self.lights, day), supply, needs)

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
        **more: Any,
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
            usage=usage,
            history=history,
            service=self._facts(book, terms, risen_kw),
            riders=terms.riders,
            lights=terms.lights,
            factors=self._own_figures(book, terms, start, end) if terms.needs.service_figures else {},
            **more,
        )

    def _own_figures(self, book: Book, terms: Terms, start: date, end: date) -> dict[str, Decimal]:
        """A figure in dollars belongs to one cycle month and is billed once, however late or split its bill is."""
        window = timedelta(book.rules.on(end).billing.read_window_days)

        def cycle_month(closing: date) -> date:
            day = closing - window
            return add_months(day.replace(day=1), day.day > self.service.cycle.read_day)

        month = cycle_month(end)
        if any(self.service.start < past.end <= start and cycle_month(past.end) == month for past in self.history):
            return dict.fromkeys(terms.needs.service_figures, Decimal(0))
        entered = self.figures.get(month, {})
        for code in terms.needs.service_figures:
            if code not in entered:
                raise RatingError(f"The service's {book.figure(code).name} for {month:%B %Y} has not been entered.")
        return entered

    def _facts(self, book: Book, terms: Terms, risen_kw: Decimal | None) -> ServiceFacts:
        service, premises = self.service, self.service.premises
        second_meter, base = self._place_at_site(book, terms) if self.site else (False, None)
        meters = len(self.installed(terms.day, terms.day + _DAY)) if len(self.installations) > 1 else 1
        return _shared_facts(
            _own_facts(service),
            service.feed,
            meters=meters or 1,
            second_meter=service.residential and (service.second_meter or second_meter),
            base_schedule=service.base_schedule.code if service.base_schedule_id and service.base_schedule else base,
            contract_kw=service.contract_kw if risen_kw is None else max(service.contract_kw or risen_kw, risen_kw),
            tax_district=premises.tax_district.code if premises.tax_district_id and premises.tax_district else None,
            supply=terms.supply,
        )

    def _place_at_site(self, book: Book, terms: Terms) -> tuple[bool, str | None]:
        """Whether another residential meter at the site comes first, and the schedule of the site's main meter."""
        metered = sorted(
            (book.schedule(code).second_meter, other.service.second_meter, other.service.pk, code, other.service)
            for other in self.site
            if other.service.holds_on(terms.day) and other.installed(terms.day, terms.day + timedelta(1))
            for code in _on(other.rates, terms.day)
        )
        first_home = next((service for *_, service in metered if service.residential), self.service)
        base = next((code for rides, _, pk, code, _ in metered if not rides and pk != self.service.pk), None)
        return first_home != self.service, base if book.schedule(terms.schedule).second_meter else None


def load_profiles(account_ids: Sequence[int], *, since: date, latest: int | None = None) -> list[Profile]:
    """The accounts' services in id order, with their monthly figures and usage (or its `latest`) from `since`."""
    services = instances(Service.objects.filter(account__in=id_array(account_ids)).order_by("pk"), "premises", "cycle")
    prefetch_related_objects([each for each in services if each.base_schedule_id], "base_schedule")
    prefetch_related_objects([each.premises for each in services if each.premises.tax_district_id], "tax_district")
    profiles = {service.id: Profile(service) for service in services}
    ours = {"service__in": id_array(profiles)}
    dates = ("service", "start", "end")

    for pk, start, end, code in RateAssignment.objects.filter(**ours).values_list(*dates, "schedule__code"):
        profiles[pk].rates.append((start, end, code))
    riders = RiderEnrollment.objects.filter(**ours).order_by("pk")
    for pk, start, end, code, option, count in riders.values_list(*dates, "rider__code", "option", "count"):
        profiles[pk].riders.append((start, end, RiderChoice(code, option or None, count)))
    lights = Light.objects.filter(**ours).order_by("pk")
    for pk, start, end, code, count in lights.values_list(*dates, "type__code", "count"):
        profiles[pk].lights.append((start, end, LightCount(code, count)))
    for pk, start, end, supply in SupplyStatus.objects.filter(**ours).values_list(*dates, "supply"):
        profiles[pk].supplies.append((start, end, supply))
    meters = Installation.objects.filter(**ours).order_by("start", "pk")
    for row in meters.values_list(*dates, "meter", "meter__number", "meter__dials", "multiplier"):
        profiles[row[0]].installations.append(tuple.__new__(Installed, row[1:]))
    load_histories({pk: profile.past for pk, profile in profiles.items()}, since, latest)
    figures = ServiceFigure.objects.filter(**ours, month__gte=since.replace(day=1))
    for pk, month, name, value in figures.values_list("service", "month", "name", "value"):
        profiles[pk].figures.setdefault(month, {})[name] = value

    sites: dict[tuple[int, int], list[Profile]] = {}
    for profile in profiles.values():
        sites.setdefault((profile.service.account_id, profile.service.premises_id), []).append(profile)
    # Only where a site is shared, since a profile that refers to itself outlives its chunk.
    for site in sites.values():
        for profile in site if len(site) > 1 else ():
            profile.site = site
    return list(profiles.values())
