"""A generator may offset the member's needs, and no more."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from billing.net_metering.models import Sizing
from members.services.models import Service
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import ZERO, figure
from tariffs.rules.ruleset import Rules


@dataclass(frozen=True)
class PastUse:
    start: date
    end: date
    kwh: Decimal
    kw: Decimal | None
    complete: bool


@dataclass(frozen=True)
class Needs:
    """How the member chose to show the site's needs. The agreed method takes the other two fields."""

    method: str = Sizing.ENERGY
    agreed_kwh: Decimal | None = None
    agreed_how: str = ""


def past_use(service: Service, rules: Rules) -> PastUse | None:
    """The months up to the latest billed reading. Readings drift, so either end may be a few days out."""
    months, drift = rules.generation.sizing_months, timedelta(2 * rules.billing.read_window_days)
    recent = service.usage.filter(end__lte=rules.day, end__gt=add_months(rules.day, -2 * months))
    periods = list(recent.order_by("start"))
    if not periods:
        return None
    end = periods[-1].end
    since = add_months(end, -months)
    periods = [period for period in periods if period.start >= since - drift]
    if not periods:
        return None
    covered = sum((period.end - period.start for period in periods), timedelta())
    demands = [period.kw for period in periods if period.kw is not None]
    complete = covered >= end - since - drift and end >= add_months(rules.day, -months)
    return PastUse(periods[0].start, end, sum((p.kwh for p in periods), ZERO), max(demands, default=None), complete)


def check_size(*, kw: Decimal, yearly_kwh: Decimal, needs: Needs, past: PastUse | None, rules: Rules) -> str:
    """The comparison in words, if the generators pass it."""
    source, months = rules.source("generation.sizing_months"), rules.generation.sizing_months
    offered, unit = yearly_kwh, "kWh"
    if needs.method == Sizing.AGREED:
        if not needs.agreed_kwh or not needs.agreed_how.strip():
            raise Refusal("Give the yearly use that was agreed, and how it was worked out.")
        limit, basis = needs.agreed_kwh, f"a year, as agreed ({needs.agreed_how.strip()})"
    elif not past or not past.complete:
        raise RuleViolation(
            f"The service does not have {months} months of use on record. Agree on a yearly use.", source=source
        )
    elif needs.method == Sizing.ENERGY:
        limit, basis = past.kwh, f"used from {written(past.start)} to {written(past.end)}"
    elif past.kw is None:
        raise RuleViolation("The service's demand has not been metered. Size it by energy.", source=source)
    else:
        offered, unit = kw, "kW"
        limit, basis = past.kw, f"of demand metered from {written(past.start)} to {written(past.end)}"
    comparison = f"{figure(offered)} {unit} against {figure(limit)} {unit} {basis}."
    if offered > limit:
        raise RuleViolation(f"The generators are larger than the member's needs: {comparison}", source=source)
    return comparison
