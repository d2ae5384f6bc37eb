from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User

from billing.energy_optimization.models import ProgramCost
from tariffs.common.errors import Refusal


def enter_cost(*, day: date, description: str, amount: Decimal, on: date, by: User | None) -> ProgramCost:
    if not amount:
        raise Refusal("Enter an amount other than zero.")
    if day > on:
        raise Refusal("Enter a cost once it has been incurred.")
    return ProgramCost.objects.create(date=day, description=description, amount=amount, by=by)
