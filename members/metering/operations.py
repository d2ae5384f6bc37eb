from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Max

from members.accounts.locks import lock_account
from members.metering.models import Installation, Meter, Read
from members.metering.uses import other_uses
from members.metering.values import Reading
from members.services.models import Service
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import figure


def record_read(*, meter: Meter, reading: Reading, origin: str) -> Read:
    """A second reading for one day replaces the first, which the meter's history keeps."""
    for shown in (reading.reading, reading.received, *map(Decimal, (reading.periods or {}).values())):
        if meter.dials and shown is not None and shown >= 10**meter.dials:
            raise Refusal(f"Meter {meter} has {meter.dials} dials, so it cannot show {figure(shown)}.")
    values = reading._asdict() | {"origin": origin}
    return Read.objects.update_or_create(meter=meter, date=values.pop("date"), defaults=values)[0]


@transaction.atomic
def install_meter(
    *,
    service: Service,
    number: str,
    on: date,
    multiplier: Decimal = Decimal(1),
    dials: int | None = None,
    opening: Reading | None = None,
    origin: str = "",
) -> Installation:
    """Put a meter on a service. One that bills from intervals needs no opening reading."""
    meter = Meter.objects.select_for_update(no_key=True).get_or_create(number=number, defaults={"dials": dials})[0]
    if elsewhere := meter.installations.during(on, date.max).select_related("service__account").first():
        until = f" until {written(elsewhere.end)}" if elsewhere.end else ""
        raise Refusal(f"Meter {number} is on account {elsewhere.service.account.number}{until}.")
    for use in (hook() for hook in other_uses):
        if taken := use.lasting_after(on).filter(meter=meter).first():
            raise Refusal(f"Meter {number} measures {use.purpose} on account {taken.account_number}.")
    if dials and dials != meter.dials:
        meter.dials = dials
        meter.save(update_fields=["dials"])
    if opening:
        record_read(meter=meter, reading=opening, origin=origin)
    return Installation.objects.create(service=service, meter=meter, multiplier=multiplier, start=on, end=service.end)


@transaction.atomic
def exchange_meter(
    *,
    installation: Installation,
    on: date,
    closing: Reading | None,
    number: str,
    multiplier: Decimal,
    dials: int | None,
    opening: Reading | None,
    origin: str,
) -> Installation:
    """Swap a service's meter. The next bill shows what each of the two measured."""
    service = installation.service
    lock_account(service.account_id)
    installation.refresh_from_db()
    if not installation.holds_on(on) or on == installation.start:
        raise Refusal(f"Meter {installation.meter} was not on the service on the day before {written(on)}.")
    billed_to = service.usage.aggregate(end=Max("end"))["end"]
    if billed_to and on < billed_to:
        raise Refusal(f"The service is billed to {written(billed_to)}. Cancel that bill to date an exchange before it.")
    if number == installation.meter.number:
        raise Refusal("The new meter's number is the same as the old one's.")
    if closing:
        record_read(meter=installation.meter, reading=closing, origin=origin)
    installation.end = on
    installation.save(update_fields=["end"])
    return install_meter(
        service=service, number=number, on=on, multiplier=multiplier, dials=dials, opening=opening, origin=origin
    )
