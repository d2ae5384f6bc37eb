from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from billing.net_metering.models import OPEN, NetMeteringApplication, Status, SystemPeak
from billing.net_metering.room import Claim, Room, Size
from members.availability.obstacles import Obstacle
from members.availability.programs import enrolled, net_metering_riders
from members.services.models import RiderEnrollment
from tariffs.common.dated import not_ended
from tariffs.common.money import figure
from tariffs.queries import current_book


def participants(on: date) -> QuerySet[RiderEnrollment]:
    return enrolled(net_metering_riders(current_book()), on)


def unsized(on: date) -> QuerySet[RiderEnrollment]:
    """Net metering that came from a previous system without the generator's size."""
    return participants(on).filter(service__generator=None)


def open_applications() -> QuerySet[NetMeteringApplication]:
    return NetMeteringApplication.objects.filter(status__in=OPEN).order_by("received", "pk")


def live_applications(on: date) -> QuerySet[NetMeteringApplication]:
    """Those that hold a place. One whose service has ended does not."""
    return open_applications().filter(not_ended(on, "service__end"))


def peak_for(on: date) -> QuerySet[SystemPeak]:
    return SystemPeak.objects.filter(year=on.year - 1)


def largest_allowed(code: str, on: date) -> Decimal:
    book = current_book()
    sheet = book.rider(code).in_force(on)
    return (sheet and sheet.availability.max_generator_kw) or book.rules.on(on).generation.small_kw


def room_on(on: date) -> Room:
    """A generator of unknown size counts as the largest that its rider allows."""
    book = current_book()
    largest = {code: largest_allowed(code, on) for code in net_metering_riders(book)}
    rows = participants(on).values_list("service__premises", "service", "service__generator__kw", "rider__code")
    asked = live_applications(on).values_list("pk", "service__premises", "service", "kw", "status")
    return Room(
        book.rules.on(on),
        peak_for(on).values_list("kw", flat=True).first(),
        (Size(premises, service, kw or largest[code]) for premises, service, kw, code in rows),
        [
            Claim(pk, Size(premises, service, kw), status == Status.APPROVED)
            for pk, premises, service, kw, status in asked
        ],
    )


def room_obstacle(application: NetMeteringApplication, on: date) -> Obstacle | None:
    """Why the application cannot have its place yet."""
    share = room_on(on).waits_in(application.pk)
    if share is None:
        return None
    if share.limit is None:
        text = f"The program's limits come from the peak load of {on.year - 1}, which has not been entered."
    else:
        text = (
            f"Sites of {share.name} may total {figure(share.limit)} kW, and {figure(share.taken)} kW is taken. "
            f"This application is number {share.waiting.index(application.pk) + 1} in line for room."
        )
    return Obstacle(text, current_book().rules.on(on).source("generation.small_percent"))
