"""Lamps for yard lights, where the rate book gives only so many free."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet

from billing.lamps.models import LampReplacement
from billing.special_charges.operations import charge_at_cost
from members.accounts.locks import lock_account
from members.accounts.models import Account
from members.services.models import Light, RateAssignment
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.queries import current_book


def yard_lights(account: Account, on: date) -> QuerySet[Light]:
    """Lights that go with a member's main service, as street lights do not. None if the book sets no limit."""
    book = current_book()
    if not book.rules.on(on).service.free_lamp_months:
        return Light.objects.none()
    codes = [each.code for each in book.schedules if (sheet := each.in_force(on)) and sheet.availability.needs_base]
    rates = RateAssignment.objects.on(on).filter(service__account=account, schedule__code__in=codes)
    return Light.objects.on(on).filter(service__in=rates.values("service")).select_related("type", "service__premises")


@transaction.atomic
def replace_lamp(
    *, light: Light, fixture: int, day: date, labor: Decimal, materials: Decimal, on: date, by: User | None
) -> LampReplacement:
    """Record the work done on `day`, and charge its cost unless it is the fixture's free lamp."""
    service, rules, charge = light.service, current_book().rules.on(day), None
    lock_account(service.account_id)
    if not 1 <= fixture <= light.count or not service.start <= day <= on:
        raise Refusal(f"The account did not have that light on {written(day)}.")
    months = rules.service.free_lamp_months
    # Lights that were added apart are on services of their own, and each numbers its fixtures from 1.
    here = Q(service=service) | Q(service__premises=service.premises_id, service__end__lte=service.start)
    same = LampReplacement.objects.filter(here, type=light.type, fixture=fixture)
    near = same.filter(charge=None, date__gt=add_months(day, -months), date__lt=add_months(day, months))
    if free := near.order_by("date").last():
        if not labor + materials:
            raise RuleViolation(
                f"This fixture had its free lamp on {written(free.date)}, so the member pays. Enter the cost.",
                source=rules.source("service.free_lamp_months"),
            )
        work = f"Lamp for {light.type.name} light on {written(day)}, after a free one on {written(free.date)}"
        charge = charge_at_cost(account=service.account, work=work, labor=labor, materials=materials, on=on, by=by)
    lamp = service.lamp_replacements.create(type=light.type, fixture=fixture, date=day, charge=charge, by=by)
    service.elections.create(date=on, text=f"{lamp}, on {written(day)}. {'Charged' if charge else 'Free'}.", by=by)
    return lamp
