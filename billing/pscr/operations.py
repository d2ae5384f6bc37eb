"""Each month's tasks. A month is given as its first day."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.pscr.formula import Working
from billing.pscr.models import PSCR, PowerCost, PscrFiling, Reconciliation
from billing.pscr.queries import factor_for, has_billed
from billing.pscr.statements import last_day, statement
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal
from tariffs.editing.monthly import enter_figure
from tariffs.queries import current_book

# In dollars a kWh. No power costs this much, so a figure beyond it is a slip, such as MWh for kWh.
_IMPLAUSIBLE = 1


def lock_costs(first: date, last: date) -> None:
    """Entering a cost, filing and reconciling take turns by these rows."""
    list(PowerCost.objects.select_for_update().filter(month__range=(first, last)).order_by("month"))


@transaction.atomic
def enter_cost(
    *, month: date, cost: Decimal, kwh: Decimal, forecast: bool = False, note: str = "", on: date, by: User
) -> PowerCost:
    lock_costs(month, month)
    if Reconciliation.objects.filter(year=month.year).exists():
        raise Refusal(f"{month.year} has been reconciled. Book a late cost in a month of the open year.")
    if cost < 0 or kwh <= 0:
        raise Refusal("The cost cannot be negative, and the kWh must be more than zero.")
    if cost > kwh * _IMPLAUSIBLE:
        raise Refusal("That is more than a dollar a kWh. Check that the energy is in kWh, not MWh.")
    if not forecast and on <= last_day(month):
        raise Refusal(f"{month:%B %Y} is not over, so its cost can only be a forecast.")
    if forecast and PscrFiling.objects.filter(month=month).exists():
        raise Refusal(f"The statement for {month:%B %Y} has been filed, so its cost cannot go back to a forecast.")
    entered = {"cost": cost, "kwh": kwh, "forecast": forecast, "note": note, "by": by}
    return PowerCost.objects.update_or_create(month=month, defaults=entered)[0]


@transaction.atomic
def adopt_factor(*, month: date, costs_through: date, months: int = 1, by: User) -> Working:
    """Make the formula's result the factor for bills dated in `month`."""
    if has_billed(month):
        raise Refusal(f"Bills have gone out at the factor for {month:%B %Y}. Choose a later month.")
    working = factor_for(current_book(), month, costs_through=costs_through, months=months)
    span = f"{add_months(costs_through, 1 - months):%B %Y} to " if months > 1 else ""
    source = f"Worked from the power cost of {span}{costs_through:%B %Y}"
    enter_figure(code=PSCR, month=month, entries={"value": working.factor}, source=source, by=by)
    return working


@transaction.atomic
def mark_filed(*, month: date, filed_on: date, reference: str = "", on: date, by: User) -> PscrFiling:
    lock_costs(month, month)
    found = statement(current_book(), month)
    if not last_day(month) < filed_on <= on:
        raise Refusal(f"The statement is filed after {month:%B %Y} ends, and the date cannot be in the future.")
    if found.cost is None:
        raise Refusal(f"Enter the booked power cost of {month:%B %Y} first.")
    if found.filing and not found.changed_since_filed:
        raise Refusal(f"This statement was filed on {written(found.filing.date)}, and nothing in it has changed.")
    if found.filing and filed_on < found.filing.date:
        raise Refusal(f"An amendment cannot come before the filing of {written(found.filing.date)}.")
    figures = {"kwh": found.kwh, "revenue": found.revenue, "allowance": found.allowance, "cost": found.cost}
    return PscrFiling.objects.create(month=month, date=filed_on, reference=reference, by=by, **figures)
