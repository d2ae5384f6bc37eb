"""What is known about a service, saved or not, that bears on what it may take."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Q, QuerySet

from members.availability.models import Generator
from members.availability.programs import enrolled, net_metering_riders
from members.metering.models import UsagePeriod
from members.services.models import Light, RateAssignment, RiderEnrollment, Service
from tariffs.common.dated import not_ended
from tariffs.common.days import add_months
from tariffs.rating.book import Book
from tariffs.rating.sheets import Schedule
from tariffs.rating.timing import MONTHS_A_YEAR

_DAYS_A_YEAR = 365


@dataclass(frozen=True, kw_only=True)
class Expected:
    """The load that the member states. It counts where it is above what was metered, or nothing was."""

    kw: Decimal | None = None
    monthly_kwh: Decimal | None = None
    generator_kw: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Situation:
    """The codes held on `on` or due to be; `beside` means the account's other services there.

    `site_generator_kw` is what is net-metered behind the premises' other services, on any account.
    """

    book: Book
    on: date
    service: Service
    schedules: tuple[str, ...]
    riders: tuple[str, ...]
    lights: tuple[str, ...]
    beside_schedules: tuple[tuple[str, ...], ...]
    beside_riders: tuple[str, ...]
    kw: Decimal | None
    monthly_kwh: Decimal | None
    generator_kw: Decimal | None
    site_generator_kw: Decimal
    full_supply: bool
    held_here: frozenset[str]
    held_elsewhere: frozenset[str]


def is_lighting(schedule: Schedule) -> bool:
    return any(revision.fixtures for revision in schedule.revisions)


def is_main(schedule: Schedule) -> bool:
    return not schedule.second_meter and not is_lighting(schedule)


def earlier_services(service: Service) -> QuerySet[Service]:
    """The same member's services at the premises that ended before this one starts, the latest first."""
    account, premises = getattr(service, "account", None), getattr(service, "premises", None)
    if not (account and account.member_id and premises and premises.pk):
        return Service.objects.none()
    ended = Service.objects.filter(account__member=account.member_id, premises=premises, end__lte=service.start)
    return ended.order_by("-end", "-pk")


def situation_of(
    book: Book, service: Service, on: date, expected: Expected | None = None, moving_from: Service | None = None
) -> Situation:
    expected = expected or Expected()
    own = [service.pk] if service.pk else []
    standing = not_ended(on)
    beside = Service.objects.filter(standing, account=service.account_id, premises=service.premises_id)
    beside_ids = list(beside.exclude(pk__in=own).values_list("pk", flat=True))
    gap_months = book.rules.on(on).service.gap_months
    resumed = [] if own else list(earlier_services(service).filter(end__gte=add_months(on, -gap_months)))
    kw, monthly_kwh = metered_year(own or [earlier.pk for earlier in resumed[:1]], on)
    net_metered = enrolled(net_metering_riders(book), on).filter(service__premises=service.premises_id)
    at_site = Generator.objects.filter(Q(service__in=own) | Q(service__in=net_metered.values("service")))
    generators = dict(at_site.values_list("service", "kw"))
    stored_kw = generators.pop(service.pk, None)
    return Situation(
        book=book,
        on=on,
        service=service,
        schedules=_schedules(own, standing),
        riders=_riders(own, standing),
        lights=tuple(Light.objects.filter(standing, service__in=own).values_list("type__code", flat=True)),
        beside_schedules=tuple(_schedules([pk], standing) for pk in beside_ids),
        beside_riders=_riders(beside_ids, standing),
        kw=_greatest(kw, expected.kw, service.contract_kw),
        monthly_kwh=_greatest(monthly_kwh, expected.monthly_kwh),
        generator_kw=stored_kw if expected.generator_kw is None else expected.generator_kw,
        site_generator_kw=sum(generators.values(), Decimal(0)),
        full_supply=not (own and service.supply_statuses.filter(standing).exists()),
        held_here=_held([service] if own else resumed, on),
        held_elsewhere=_held([moving_from] if moving_from else [], on),
    )


def _schedules(services: list[int], when: Q) -> tuple[str, ...]:
    rates = RateAssignment.objects.filter(when, service__in=services).order_by("start")
    return tuple(rates.values_list("schedule__code", flat=True))


def _riders(services: list[int], when: Q) -> tuple[str, ...]:
    riders = RiderEnrollment.objects.filter(when, service__in=services).order_by("start")
    return tuple(riders.values_list("rider__code", flat=True))


def _held(services: list[Service], on: date) -> frozenset[str]:
    """What each service had up to `on`, or when it ended."""
    codes: set[str] = set()
    for service in services:
        day = max(service.start, min(on, service.end or on) - timedelta(days=1))
        then = not_ended(day) & Q(start__lte=day)
        codes.update(_schedules([service.pk], then), _riders([service.pk], then))
    return frozenset(codes)


def metered_year(services: list[int], on: date) -> tuple[Decimal | None, Decimal | None]:
    """The highest demand and the average monthly use in the year up to `on`."""
    year = UsagePeriod.objects.filter(service__in=services, end__gt=add_months(on, -MONTHS_A_YEAR), start__lt=on)
    periods = list(year)
    if not periods:
        return None, None
    days = sum((period.end - period.start).days for period in periods)
    months = Decimal(days * MONTHS_A_YEAR) / _DAYS_A_YEAR
    average = sum(period.kwh for period in periods) / months
    return _greatest(*(period.kw for period in periods)), round(average, 0)


def _greatest(*figures: Decimal | None) -> Decimal | None:
    return max((figure for figure in figures if figure is not None), default=None)
