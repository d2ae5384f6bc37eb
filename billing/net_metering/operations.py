"""An application's steps: received with its fees, approved to build, then inspected and connected."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from billing.net_metering import notices
from billing.net_metering.models import OPEN, GeneratingUnit, NetMeteringApplication, Status, SystemPeak
from billing.net_metering.queries import live_applications, participants, peak_for, room_obstacle, unsized
from billing.net_metering.sizing import Needs, check_size, past_use
from billing.notices.kinds import NoticeKind
from billing.notices.operations import queue
from billing.special_charges.operations import charge_amount, charge_fee
from members.availability.models import Election, Generator
from members.availability.obstacles import enforce
from members.availability.programs import net_metering_riders
from members.availability.queries import rider_obstacles
from members.availability.situation import Expected
from members.rate_changes.dates import check_period_start
from members.rate_changes.operations import add_rider, end_rider, keep_generator, locked
from members.services.models import RiderEnrollment, Service
from tariffs.catalog.models import Rider
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import ZERO, figure
from tariffs.queries import current_book

APPLICATION_FEE, REVIEW_FEE = "net_metering_application", "interconnection_review"


class Unit(NamedTuple):
    resource: str
    kw: Decimal
    yearly_kwh: Decimal


def enter_peak(*, year: int, kw: Decimal, source: str, on: date, by: User | None) -> SystemPeak:
    if year >= on.year:
        raise Refusal(f"{year} is not over, so its peak is not known yet.")
    if kw <= 0:
        raise Refusal("The peak load must be above zero.")
    return SystemPeak.objects.update_or_create(year=year, defaults={"kw": kw, "source": source, "by": by})[0]


@transaction.atomic
def apply(
    *, service: Service, units: Sequence[Unit], needs: Needs, waiver: str = "", on: date, by: User | None
) -> NetMeteringApplication:
    """Take an application, which gets its place in line today. A supervisor's `waiver` drops the fees."""
    service, rules = locked(service), current_book().rules.on(on)
    if not units or any(unit.kw <= 0 or unit.yearly_kwh <= 0 for unit in units):
        raise Refusal("Give each generator's nameplate kW and its projected kWh a year.")
    if earlier := live_applications(on).filter(service__premises=service.premises_id).first():
        raise Refusal(f"{earlier} is open for this premises. Finish or withdraw it first.")
    kw, yearly_kwh = sum((unit.kw for unit in units), ZERO), sum((unit.yearly_kwh for unit in units), ZERO)
    code, site_kw = _fitting_rider(service, kw, on)
    application = NetMeteringApplication.objects.create(
        service=service,
        rider=Rider.objects.get(code=code),
        received=on,
        kw=kw,
        sizing=needs.method,
        sizing_basis=check_size(kw=kw, yearly_kwh=yearly_kwh, needs=needs, past=past_use(service, rules), rules=rules),
        due=rules.calendar.add_business_days(on, rules.generation.review_days),
    )
    GeneratingUnit.objects.bulk_create(GeneratingUnit(application=application, **unit._asdict()) for unit in units)
    codes = [APPLICATION_FEE, *([REVIEW_FEE] if site_kw > rules.generation.review_fee_above_kw else [])]
    fees = [charge_fee(account=service.account, code=code, waiver=waiver, on=on, by=by) for code in codes]
    application.charges.set(fees)
    waits = bool(room_obstacle(application, on)) and peak_for(on).exists()
    charged = [(fee.description, fee.amount) for fee in fees if fee.posting]
    _tell(application, notices.RECEIVED, on, by, fees=charged, waits=waits)
    return application


@transaction.atomic
def approve(*, application: NetMeteringApplication, conditions: str = "", on: date, by: User | None) -> None:
    """The plans are accepted, and the room is held while the member builds."""
    service = _take(application, Status.RECEIVED)
    _check_rider(service, application.rider.code, application.kw, on)
    list(peak_for(on).select_for_update())  # Approvals take turns, so that two cannot have the same room.
    if obstacle := room_obstacle(application, on):
        raise RuleViolation(obstacle.text, source=obstacle.source)
    application.status, application.approved, application.conditions = Status.APPROVED, on, conditions
    application.due = add_months(on, current_book().rules.on(on).generation.build_months)
    application.save()
    _tell(application, notices.APPROVED, on, by, conditions=conditions)


@transaction.atomic
def connect(
    *,
    application: NetMeteringApplication,
    inspected: date,
    inspector: str,
    start: date,
    equipment_cost: Decimal | None = None,
    on: date,
    by: User | None,
) -> None:
    """Put the rider and the size on the service, and charge what the metering cost above the usual."""
    service, book, code = _take(application, Status.APPROVED), current_book(), application.rider.code
    if inspected > on:
        raise Refusal("The inspection's date is still to come.")
    if start < inspected:
        raise RuleViolation(
            f"Net metering cannot start before the inspection of {written(inspected)}.",
            source=book.cite(book.rider(code).on(on).sheet),
        )
    check_period_start(service, start)
    _check_rider(service, code, application.kw, start)
    at_site = participants(start).filter(service__account=service.account, service__premises=service.premises_id)
    for enrollment in at_site.exclude(rider=application.rider):
        end_rider(enrollment=enrollment, end=start, on=on, by=by)
        if (other := enrollment.service) != service:  # The site's sum puts all its services under one rider.
            RiderEnrollment.objects.create(service=other, rider=application.rider, start=start, end=other.end)
    if at_site.filter(service=service).exists():
        keep_generator(service, application.kw)
    else:
        add_rider(service=service, rider=application.rider, generator_kw=application.kw, start=start, on=on, by=by)
    if equipment_cost:
        charge = charge_amount(
            account=service.account,
            code="net_metering_equipment",
            description="Metering and equipment for net metering",
            amount=equipment_cost,
            source=book.cite(book.rider(code).on(start).sheet),
            on=on,
            by=by,
        )
        application.charges.add(charge)
    application.inspected, application.inspector, application.start = inspected, inspector, start
    application.status, application.closed, application.due = Status.CONNECTED, on, None
    application.save()
    _tell(application, notices.CONNECTED, on, by, start=start, assured=assured_until(start), cost=equipment_cost)


@transaction.atomic
def close(*, application: NetMeteringApplication, denied: bool, reason: str, on: date, by: User | None) -> None:
    """Deny or withdraw it. Its room goes to the next in line, and its fees stay."""
    _take(application, *OPEN)
    application.status = Status.DENIED if denied else Status.WITHDRAWN
    application.closed, application.due, application.reason = on, None, reason
    application.save()
    _tell(application, notices.CLOSED, on, by, denied=denied, reason=reason)


@transaction.atomic
def record_size(*, service: Service, kw: Decimal, on: date, by: User | None) -> None:
    """Fill in the size of a generator that was net-metered before Meterbook, or lower a size."""
    service = locked(service)
    enrollment = participants(on).filter(service=service).select_related("rider").order_by("start").last()
    if enrollment is None:
        raise Refusal("The service is not net-metered.")
    if Generator.objects.filter(service=service, kw__lt=kw).exists():
        raise Refusal("A larger generator needs an application, since it takes more of the program's room.")
    if kw <= 0:
        raise Refusal("The size must be above zero. If the generator is gone, end the rider.")
    code, book = enrollment.rider.code, current_book()
    limits = book.rider(code).on(on).availability
    if limits.max_generator_kw and kw > limits.max_generator_kw:
        raise RuleViolation(
            f"Rider {code} is for at most {figure(limits.max_generator_kw)} kW.",
            source=book.cite(book.rider(code).on(on).sheet),
        )
    keep_generator(service, kw)
    Election.objects.create(service=service, date=on, text=f"{figure(kw)} kW of generation at {service}.", by=by)


def assured_until(start: date) -> date:
    return add_months(start, current_book().rules.on(start).generation.assured_months)


def _take(application: NetMeteringApplication, *statuses: Status) -> Service:
    service = locked(application.service)
    application.refresh_from_db()
    if application.status not in statuses:
        raise Refusal(f"{application} is {application.get_status_display().lower()}, so this step does not apply.")
    return service


def _fitting_rider(service: Service, kw: Decimal, on: date) -> tuple[str, Decimal]:
    """The rider for the site's summed nameplates, and that sum."""
    book = current_book()
    elsewhere = {"service__premises": service.premises_id}
    if unknown := unsized(on).filter(**elsewhere).exclude(service=service).first():
        raise Refusal(f"Generators at a site are summed. Record the size of the one at {unknown.service} first.")
    others = participants(on).filter(**elsewhere).exclude(service=service)
    site_kw = kw + sum(dict(others.values_list("service", "service__generator__kw")).values(), ZERO)
    sheets = {code: sheet for code in net_metering_riders(book) if (sheet := book.rider(code).in_force(on))}
    if not sheets:
        raise Refusal("The rate book has no net metering rider.")
    most = {code: sheet.availability.max_generator_kw or Decimal("Infinity") for code, sheet in sheets.items()}
    by_size = sorted(most, key=most.__getitem__)
    code = next((code for code in by_size if site_kw <= most[code]), by_size[-1])
    source = book.cite(sheets[code].sheet)
    if site_kw > most[code]:
        raise RuleViolation(
            f"The site's generators come to {figure(site_kw)} kW, and net metering is for at most "
            f"{figure(most[code])} kW.",
            source=source,
        )
    if other := others.exclude(rider__code=code).exclude(service__account=service.account).first():
        raise RuleViolation(
            f"The site's generators come to {figure(site_kw)} kW, which does not fit rider {other.rider.code} on "
            f"account {other.service.account.number} at this premises.",
            source=source,
        )
    _check_rider(service, code, kw, on)
    return code, site_kw


def _check_rider(service: Service, code: str, kw: Decimal, on: date) -> None:
    if service.end and service.end <= on:
        raise Refusal(f"The service ends on {written(service.end)}.")
    replacing = net_metering_riders(current_book())
    obstacles = rider_obstacles(service, code, on, expected=Expected(generator_kw=kw), replacing=replacing)
    enforce(obstacles, account=service.account, reason="", on=on, by=None)


def _tell(application: NetMeteringApplication, kind: NoticeKind, on: date, by: User | None, **context: Any) -> None:
    """Put the step on the account's timeline, and write to the member."""
    service = application.service
    text = f"Net metering for {figure(application.kw)} kW at {service}: {application.get_status_display().lower()}."
    Election.objects.create(service=service, date=on, text=f"{text} {application.reason}".strip(), by=by)
    context |= {"kw": application.kw, "place": str(service), "program": application.rider.name, "due": application.due}
    queue(kind, account=service.account, key=application.pk, on=on, context=context, by=by)
