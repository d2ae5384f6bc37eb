"""A service takes or gives up a schedule or a rider."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from members.accounts.facts import set_facts
from members.accounts.locks import lock_account
from members.availability.models import Election, Generator
from members.availability.obstacles import enforce
from members.availability.programs import enrolled, net_metering_riders
from members.availability.queries import rider_obstacles, schedule_obstacles
from members.availability.situation import Expected
from members.availability.tenure import notice_obstacles, rider_term
from members.rate_changes.dates import check_period_start
from members.rate_changes.requests import RiderRequest, rider_checks
from members.services.models import RateAssignment, RiderEnrollment, Service
from tariffs.catalog.models import Rider, Schedule
from tariffs.common.dated import Dated, not_ended
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import figure
from tariffs.queries import current_book


def locked(service: Service) -> Service:
    """The service as it stands once its account is locked."""
    lock_account(service.account_id)
    return Service.objects.select_related("account", "premises").get(pk=service.pk)


@transaction.atomic
def change_rate(
    *,
    service: Service,
    schedule: Schedule,
    start: date,
    facts: Mapping[str, Any] | None = None,
    expected: Expected | None = None,
    waiver: str = "",
    on: date,
    by: User | None,
) -> RateAssignment:
    """Put a service on a schedule from a read date, in place of any change that was due on or after it.

    `facts` are those that change with it, such as a larger transformer, which the old schedule might not allow.
    """
    service, expected = locked(service), expected or Expected()
    check_period_start(service, start)
    replaced = service.rates.during(start, date.max)
    if {rate.schedule_id for rate in replaced} == {schedule.pk}:
        raise Refusal(f"The service is on schedule {schedule.code} from {written(start)} already.")
    if expected.generator_kw is not None and is_net_metered(service, start):
        raise Refusal("A net-metered generator's size changes under Net metering. Leave it blank here.")
    set_facts(service, facts or {})
    obstacles = schedule_obstacles(service, schedule.code, start, expected=expected)
    enforce(obstacles, account=service.account, reason=waiver, on=on, by=by)
    service.save()
    keep_generator(service, expected.generator_kw)
    for old in replaced:
        end_row(old, start)
    if rate := service.rates.filter(schedule=schedule, end=start).first():
        rate.end = service.end
        rate.save()
    else:
        rate = RateAssignment.objects.create(service=service, schedule=schedule, start=start, end=service.end)
    text = f"Schedule {schedule.code} from {written(start)} at {service.premises.address}.{_stated(expected)}"
    Election.objects.create(service=service, date=on, text=text, rate_from=start, by=by)
    return rate


@transaction.atomic
def add_rider(
    *,
    service: Service,
    rider: Rider,
    option: str = "",
    count: int = 1,
    generator_kw: Decimal | None = None,
    monthly_kwh: Decimal | None = None,
    start: date,
    waiver: str = "",
    on: date,
    by: User | None,
) -> RiderEnrollment:
    service, book = locked(service), current_book()
    expected = Expected(generator_kw=generator_kw, monthly_kwh=monthly_kwh)
    check_period_start(service, start)
    if count < 1:
        raise Refusal("The count must be at least 1.")
    if service.riders.filter(not_ended(start), rider=rider).exists():
        raise Refusal(f"The service has {rider.name} already. To change it, end it and add it again on one date.")
    obstacles = rider_obstacles(service, rider.code, start, option=option, expected=expected)
    request = RiderRequest(book, service, rider.code, count, expected, start, on)
    obstacles += [obstacle for check in rider_checks for obstacle in check(request)]
    obstacles += notice_obstacles(book, rider.code, start, on)
    enforce(obstacles, account=service.account, reason=waiver, on=on, by=by)
    keep_generator(service, generator_kw)
    details = "".join([f", option {option}" if option else "", f" × {count}" if count > 1 else ""])
    text = f"{rider.name}{details} from {written(start)} at {service.premises.address}.{_stated(expected)}"
    Election.objects.create(service=service, date=on, text=text, by=by)
    return RiderEnrollment.objects.create(
        service=service, rider=rider, option=option, count=count, start=start, end=service.end
    )


@transaction.atomic
def end_rider(*, enrollment: RiderEnrollment, end: date, waiver: str = "", on: date, by: User | None) -> None:
    """End a rider on a read date. One that has not been billed by then is withdrawn altogether."""
    service = locked(enrollment.service)
    check_period_start(service, end)
    standing = service.riders.filter(not_ended(end), pk=enrollment.pk).first()
    if standing is None:
        raise Refusal(f"{enrollment.rider.name} has ended by {written(end)} already.")
    book = current_book()
    term = rider_term(book, standing, end)
    obstacles = [*([term.obstacle] if term else []), *notice_obstacles(book, standing.rider.code, end, on)]
    enforce(obstacles, account=service.account, reason=waiver, on=on, by=by)
    end_row(standing, end)
    text = f"{standing.rider.name} ends on {written(end)} at {service.premises.address}."
    Election.objects.create(service=service, date=on, text=text, by=by)


def end_row(row: Dated, end: date) -> None:
    """Cut a dated row short. One that would be left with no days is removed, and its history keeps it."""
    if row.start >= end:
        row.delete()
    else:
        row.end = end
        row.save(update_fields=["end"])


def is_net_metered(service: Service, on: date) -> bool:
    return enrolled(net_metering_riders(current_book()), on).filter(service=service).exists()


def keep_generator(service: Service, kw: Decimal | None) -> None:
    if kw is not None:
        Generator.objects.update_or_create(service=service, defaults={"kw": kw})


def _stated(expected: Expected) -> str:
    figures = {"kW of demand": expected.kw, "kWh a month": expected.monthly_kwh, "kW generator": expected.generator_kw}
    stated = [f"{figure(value)} {unit}" for unit, value in figures.items() if value is not None]
    return f" Stated: {', '.join(stated)}." if stated else ""
