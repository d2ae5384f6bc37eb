"""Starting service: the checks on an application, the new service with its meter, and the opening reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import ProtectedError, Q

from billing.service_orders import kinds, notices
from billing.service_orders.accounts import check_own_debts
from billing.service_orders.charges import appointment, post_dues, start_dues
from billing.service_orders.dates import billed_to, dated_rows, set_start
from billing.service_orders.models import ServiceOrder
from billing.service_orders.operations import cancel_order, completing, open_order
from billing.service_orders.queries import beside, pending_orders
from billing.service_orders.readings import Readings, meters_of, require_readings, take_readings
from billing.service_orders.stop import request_stop
from members.accounts.locks import lock_accounts
from members.accounts.models import Account, Premises
from members.accounts.search import refresh_search
from members.availability.models import Generator
from members.availability.obstacles import enforce
from members.availability.queries import light_obstacles, schedule_obstacles
from members.availability.situation import Expected, is_lighting
from members.metering.operations import install_meter
from members.services.models import Cycle, Light, Service
from members.services.operations import add_service
from tariffs.catalog.models import Schedule
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.queries import current_book

# What belongs to the place and its wiring, and so passes to the next occupant.
FIXTURES = (
    "label",
    "residential",
    "phases",
    "dwellings",
    "second_meter",
    "transformer_kva",
    "primary_voltage",
    "primary_metering",
    "feed",
)


class NewMeter(NamedTuple):
    number: str
    dials: int | None = None
    multiplier: Decimal = Decimal(1)


@dataclass(frozen=True, kw_only=True)
class Application:
    """`meter` is a new one, or the service whose meter is taken over. `also` are further services to take over."""

    premises: Premises
    meter: NewMeter | Service
    schedule: Schedule
    cycle: Cycle
    day: date
    asked_time: time | None = None
    also: Sequence[Service] = ()
    facts: Mapping[str, Any] = field(default_factory=dict)
    expected: Expected | None = None
    occupant_leaves: bool = False
    by_owner: bool = False
    instructions: str = ""


def fixtures_of(service: Service) -> dict[str, Any]:
    return {name: getattr(service, name) for name in FIXTURES}


@transaction.atomic
def request_start(
    *,
    account: Account,
    application: Application,
    moving_from: Service | None = None,
    waiver: str = "",
    on: date,
    by: User | None,
) -> ServiceOrder:
    """Put the services on the account from the day wanted, and move the present occupant out on the same day."""
    previous = application.meter if isinstance(application.meter, Service) else None
    lock_accounts([account.pk, *([previous.account_id] if previous else [])])
    if is_lighting(current_book().schedule(application.schedule.code)):
        raise Refusal("Lights are put on an account with “Add a light”.")
    if moving_from is None:
        check_own_debts(account=account, waiver=waiver, on=on, by=by)
    if application.premises.pk is None:
        application.premises.save()
    stop = _make_way(account, previous, application, on, by) if previous else None

    def serve(schedule: Schedule, earlier: Service | None, facts: Mapping[str, Any], main: bool) -> Service:
        day, expected = application.day, application.expected if main else None
        place = {"account": account, "premises": application.premises, "cycle": application.cycle}
        draft = Service(start=day, **place, **facts)
        lights = list(earlier.lights.filter(Q(end=None) | Q(end=earlier.end)).select_related("type")) if earlier else []
        obstacles = [each for light in lights for each in light_obstacles(draft, schedule.code, light.type.code, day)]
        if not lights:
            obstacles = schedule_obstacles(draft, schedule.code, day, expected=expected, moving_from=moving_from)
        enforce(obstacles, account=account, reason=waiver, on=on, by=by)
        service = add_service(schedule=schedule, on=day, **place, **facts)  # type: ignore[arg-type]
        for light in lights:
            Light.objects.create(service=service, type=light.type, count=light.count, start=day)
        for meter in _meters(earlier or application.meter):
            install_meter(service=service, on=day, **meter._asdict())
        if expected and expected.generator_kw:
            Generator.objects.create(service=service, kw=expected.generator_kw)
        return service

    facts = {**(fixtures_of(previous) if previous else {}), **application.facts}
    main = serve(application.schedule, previous, facts, main=True)
    along = []
    for earlier in Service.objects.filter(pk__in=[each.pk for each in application.also]).order_by("pk"):
        if earlier.end is None or earlier.end > application.day:
            raise Refusal(f"Service at {earlier} is still on account {earlier.account.number} that day.")
        facts = fixtures_of(earlier) | {"residential": main.residential, "tax_exempt_percent": main.tax_exempt_percent}
        along.append(serve(earlier.rates.latest("start").schedule, earlier, facts, main=False))
    order = open_order(
        kinds.START,
        service=main,
        along=along,
        wanted=application.day,
        time=application.asked_time,
        instructions=application.instructions,
        details={"by_owner": True} if application.by_owner else None,
        on=on,
        by=by,
    )
    if stop:
        order.follows = stop
        order.save(update_fields=["follows"])
    refresh_search([account.pk])
    notices.confirm(order, start_dues(order, appointment(order)), on=on, by=by)
    return order


def _meters(source: NewMeter | Service) -> list[NewMeter]:
    if isinstance(source, NewMeter):
        return [source]
    return [NewMeter(each.meter.number, each.meter.dials, each.multiplier) for each in meters_of([source])]


def _make_way(
    account: Account, previous: Service, application: Application, on: date, by: User | None
) -> ServiceOrder | None:
    """The stop that shares its day and reading with the start, if there is one."""
    previous.refresh_from_db()
    day, holder = application.day, f"account {previous.account.number} ({previous.account.member.name})"
    if previous.end and previous.end > day:
        raise Refusal(
            f"The meter is on {holder} until {written(previous.end)}. Start then, or change that stop's date."
        )
    if previous.end:
        return pending_orders([previous]).filter(kind=kinds.STOP.code, wanted=day).first()
    if previous.account_id == account.pk:
        raise Refusal("That meter is on this account already.")
    if not application.occupant_leaves:
        raise Refusal(f"The meter is on {holder}. Confirm that the present occupant moves out on {written(day)}.")
    others = list(beside(previous).filter(end=None))
    return request_stop(service=previous, along=others, day=day, taken_over=True, on=on, by=by)


def complete_start(
    *,
    order: ServiceOrder,
    at: datetime,
    readings: Readings,
    result: str = "",
    waiver: str = "",
    on: date,
    by: User | None,
) -> None:
    day = at.date()
    with completing(order, at=at, result=result, on=on, by=by):
        for service in order.services:
            set_start(service, day)
        take_readings(order, readings, day, by)
        require_readings(order, day)
        post_dues(order, start_dues(order, at), waiver=waiver, on=on, by=by)


def withdraw_start(order: ServiceOrder, on: date, by: User | None) -> None:
    """Take a cancelled start's services off the account. Their history keeps them."""
    services = order.services
    for other in pending_orders(services):
        cancel_order(order=other, reason="The start of service was cancelled.", on=on, by=by)
    for service in services:
        used = Refusal(f"Service at {service} has been billed or charged. Complete the start, then stop the service.")
        if billed_to(service):
            raise used
        for rows in (*dated_rows(service), service.installations.all(), service.elections.all()):
            rows.delete()
        Generator.objects.filter(service=service).delete()
        try:
            service.delete()
        except ProtectedError:
            raise used from None
    order.refresh_from_db()
    refresh_search([order.account_id])
