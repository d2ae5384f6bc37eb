"""What connecting, disconnecting and reconnecting cost. An order's preview and its completion share these."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from itertools import count, pairwise, takewhile
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import Q

from billing.service_changes.operations import early_ending_charge
from billing.service_orders.models import ServiceOrder
from billing.special_charges.models import SpecialCharge
from billing.special_charges.operations import charge_amount, fee_price
from members.availability.situation import is_lighting
from members.connections.models import Disconnection, Ground
from members.services.models import Service
from members.services.profiles import load_profiles
from tariffs.common.days import add_months, written
from tariffs.common.money import ZERO
from tariffs.queries import current_book
from tariffs.rating.idle import idle_charge
from tariffs.rating.timing import MONTHS_A_YEAR

RECONNECT_FEE = "reconnect"


class Due(NamedTuple):
    code: str
    description: str
    amount: Decimal
    source: str
    due: date | None = None


def post_dues(order: ServiceOrder, dues: Iterable[Due], *, waiver: str, on: date, by: User | None) -> None:
    for due in list(dues):
        terms = due._replace(due=due.due and max(due.due, on))._asdict()
        charge_amount(account=order.account, order=order, waiver=waiver, on=on, by=by, **terms)


def fee(code: str, at: datetime) -> Due:
    return Due(code, *fee_price(code, on=at.date(), at=at))


def appointment(order: ServiceOrder) -> datetime:
    """When the work is expected. Without a time asked for, that is when the office opens."""
    return datetime.combine(order.wanted, order.time or current_book().rules.on(order.wanted).office.opens)


def _after_hours(order: ServiceOrder, at: datetime) -> bool:
    """Work that the member did not ask to have outside regular hours costs nothing more for being done then."""
    rules = current_book().rules
    return bool(order.time) and not rules.in_regular_hours(appointment(order)) and not rules.in_regular_hours(at)


def after_hours_dues(order: ServiceOrder, at: datetime) -> Iterator[Due]:
    rules = current_book().rules.on(at.date())
    if _after_hours(order, at) and rules.service.fee_for_after_hours:
        work = order.title.partition(":")[0]
        yield Due("after_hours", f"{work}, after hours", fee(RECONNECT_FEE, at).amount, fee(RECONNECT_FEE, at).source)


def stop_dues(order: ServiceOrder, at: datetime) -> Iterator[Due]:
    yield from after_hours_dues(order, at)
    for service in order.services:
        for light in service.lights.during(at.date(), date.max).select_related("type").order_by("pk"):
            if charge := early_ending_charge(light, light.count, at.date()):
                yield Due("early_ending", charge.description, charge.amount, charge.source, charge.due)


def disconnect_dues(order: ServiceOrder, at: datetime, *, at_pole: bool = False) -> Iterator[Due]:
    """One fee at most for the visit."""
    if at_pole:
        yield fee("disconnect_at_pole", at)
    elif order.ground == Ground.REPAIRS:
        yield fee("special_service", at)
    elif order.ground == Ground.REQUEST:
        yield from after_hours_dues(order, at)


def reconnect_dues(order: ServiceOrder, at: datetime) -> Iterator[Due]:
    """The special service charge of a disconnection for repairs covers putting the power back."""
    off = list(Disconnection.objects.filter(service__in=order.services, end=None).order_by("service"))
    chargeable = [each.service for each in off if each.ground != Ground.REPAIRS]
    yield from _reconnect_fees(order, chargeable, fee(RECONNECT_FEE, at), at.date())
    for each in off:
        # An annual service has gone on paying.
        if not each.service.billed_annually:
            yield from _gap(each.service, each.start, at.date(), each.ground)


def start_dues(order: ServiceOrder, at: datetime) -> Iterator[Due]:
    """The member who was last served at the premises pays as for a reconnection, and so may its owner."""
    day, rules = at.date(), current_book().rules.on(at.date()).service
    by_owner = rules.gap_for_owner and order.details.get("by_owner", False)
    left = [earlier for service in order.services if (earlier := _resumed(service, by_owner=by_owner))]
    gaps = [(earlier, *_off_since(earlier)) for earlier in left]
    gaps = [gap for gap in gaps if gap[1] < day]
    owing = [
        earlier for earlier, since, _ in gaps if rules.fee_after_any_gap or day <= add_months(since, rules.gap_months)
    ]
    if owing:
        price = fee_price(RECONNECT_FEE, on=day, at=at if _after_hours(order, at) else None)
        yield from _reconnect_fees(order, owing, Due(RECONNECT_FEE, *price), day)
    else:
        yield from after_hours_dues(order, at)
    for earlier, since, ground in gaps:
        yield from _gap(earlier, since, day, ground)


def _resumed(service: Service, *, by_owner: bool) -> Service | None:
    """The member's own service that this one takes the place of, if nobody else has been served there since.

    An owner answers for any occupant's.
    """
    there = Service.objects.filter(premises=service.premises_id, start__lt=service.start)
    own = Q(premises=service.premises_id) if by_owner else Q(account__member=service.account.member_id)
    for earlier in there.filter(own, end__lte=service.start).order_by("-end", "-pk"):
        if _role(earlier) == _role(service):
            later = there.filter(start__gte=earlier.end or date.max)
            replaced = any(_role(other) == _role(service) for other in later.filter(own))
            return None if replaced or later.exclude(own).exists() else earlier
    return None


def _role(service: Service) -> tuple[bool, bool]:
    schedule = current_book().schedule(service.rates.latest("start").schedule.code)
    return schedule.second_meter, is_lighting(schedule)


def _off_since(ended: Service) -> tuple[date, str]:
    """A service that was stopped while disconnected has been off since the disconnection."""
    off = ended.disconnections.filter(end=None).first()
    return (off.start, off.ground) if off else (ended.end or date.max, Ground.REQUEST)


def _reconnect_fees(order: ServiceOrder, services: list[Service], due: Due, day: date) -> list[Due]:
    if not services:
        return []
    if current_book().rules.on(day).service.fee_per_meter:
        return [due] * max(sum(service.installations.exists() for service in services), 1)
    same_visit = SpecialCharge.objects.filter(
        code=RECONNECT_FEE, order__account__member=order.account.member_id, order__premises=order.premises_id
    ).filter(order__closed=day)
    return [] if same_visit.exclude(order__service=order.service_id).exists() else [due]


def charges_the_gap(ground: str, day: date) -> bool:
    rules = current_book().rules.on(day).service
    charged = {Ground.REQUEST: True, Ground.NONPAYMENT: rules.gap_after_nonpayment}
    return charged.get(Ground(ground), rules.gap_after_other_grounds)


def _gap(service: Service, since: date, until: date, ground: str) -> Iterator[Due]:
    """The monthly charges that the service would have paid, month by month at each month's prices."""
    book = current_book()
    rules = book.rules.on(until)
    gap = rules.service
    if not charges_the_gap(ground, until) or until > add_months(since, gap.gap_months):
        return
    profiles = load_profiles([service.account_id], since=add_months(since, -MONTHS_A_YEAR - 1))
    profile = next(profile for profile in profiles if profile.service.id == service.pk)
    last = service.sections.filter(cancelled=False).exclude(contract_kw=None).order_by("end").last()
    last_day_on = max(service.start, since - date.resolution)
    months = takewhile(lambda day: day < until, (add_months(since, n) for n in count()))
    amount, fixed_only = ZERO, gap.gap_charge == "fixed"
    for start, end in pairwise([*months, until]):
        terms = profile.terms(book, last_day_on, since, end)
        risen_kw = last.contract_kw if last else None
        case = profile.case(book, terms, start=start, end=end, bill_date=end, usage=None, risen_kw=risen_kw)
        amount += idle_charge(book, case, fixed_only=fixed_only)
    if amount:
        name = f"{'Fixed' if fixed_only else 'Minimum'} charges on schedule {terms.schedule}"
        description = f"{name} while disconnected, {written(since)} to {written(until)}"
        yield Due("gap", description, amount, rules.source("service.gap_charge"))
