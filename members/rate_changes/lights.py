"""Each new light is a service of its own, so its first and last bills go by days and it has its own term."""

from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from members.availability.models import Election
from members.availability.obstacles import enforce
from members.availability.queries import light_obstacles
from members.availability.tenure import light_term
from members.rate_changes.dates import check_unbilled, period_starts
from members.rate_changes.operations import end_row, locked
from members.services.models import Light, RateAssignment, Service
from tariffs.catalog.models import LightType, Schedule
from tariffs.common.dated import not_ended
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.queries import current_book


@transaction.atomic
def add_light(
    *,
    beside: Service,
    schedule: Schedule,
    type: LightType,
    count: int = 1,
    label: str = "",
    start: date,
    on: date,
    by: User | None,
) -> Light:
    """Put lights at the premises of the service `beside`, on its cycle and taxed as it is."""
    beside = locked(beside)
    check_unbilled(beside, start)
    if beside.end:
        raise Refusal(f"The service there ends on {written(beside.end)}, so no light can be added.")
    if count < 1:
        raise Refusal("The count must be at least 1.")
    service = Service(
        account=beside.account,
        premises=beside.premises,
        cycle_id=beside.cycle_id,
        label=label,
        start=start,
        residential=beside.residential,
        tax_exempt_percent=beside.tax_exempt_percent,
        base_schedule_id=beside.base_schedule_id,
    )
    enforce(light_obstacles(service, schedule.code, type.code, start), account=beside.account, reason="", on=on, by=by)
    service.save()
    RateAssignment.objects.create(service=service, schedule=schedule, start=start)
    light = Light.objects.create(service=service, type=type, count=count, start=start)
    Election.objects.create(
        service=service, date=on, text=f"{light} from {written(start)} at {service.premises.address}.", by=by
    )
    return light


def effective_end(light: Light, count: int, end: date) -> date:
    """The day from which those lights are no longer billed.

    A service's last lights go on the day asked. While others stay, the bill changes at the next read date.
    """
    service = light.service
    check_unbilled(service, end)
    if not _standing(service, end).filter(pk=light.pk).exists() or (service.end and service.end <= end):
        raise Refusal(f"That light has ended by {written(end)} already.")
    if not 1 <= count <= light.count:
        raise Refusal(f"The count must be from 1 to {light.count}.")
    if _takes_the_last(light, count, end):
        if end <= service.start:
            raise Refusal(f"The light starts on {written(service.start)}, so it must end after that.")
        return end
    if not (starts := [day for day in period_starts(service, end) if day >= end]):
        raise Refusal("The service ends before its next read date, and all its lights with it.")
    return starts[0]


@transaction.atomic
def end_light(
    *, light: Light, count: int, end: date, term_settled: bool = False, waiver: str = "", on: date, by: User | None
) -> date:
    """End `count` lights and return the day that takes effect. `term_settled` says that billing saw to the term."""
    service = locked(light.service)
    light = Light.objects.select_related("service", "type").filter(pk=light.pk).first() or light
    end = effective_end(light, count, end)
    if not term_settled and (term := light_term(current_book(), light, end)):
        enforce([term.obstacle], account=service.account, reason=waiver, on=on, by=by)
    if _takes_the_last(light, count, end):
        for row in (service, *service.rates.during(end, date.max)):
            end_row(row, end)
    elif count < light.count:
        start = max(end, light.start)
        Light.objects.create(service=service, type=light.type, count=light.count - count, start=start, end=light.end)
    end_row(light, end)
    text = f"{count} × {light.type.name} ends on {written(end)} at {service.premises.address}."
    Election.objects.create(service=service, date=on, text=text, by=by)
    return end


def _standing(service: Service, day: date) -> QuerySet[Light]:
    return service.lights.filter(not_ended(day))


def _takes_the_last(light: Light, count: int, end: date) -> bool:
    return count == light.count and not _standing(light.service, end).exclude(pk=light.pk).exists()
