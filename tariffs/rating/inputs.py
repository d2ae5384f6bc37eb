"""Checks on a case's own figures, and the kWh that they leave to be billed."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from operator import attrgetter

from tariffs.common.money import ZERO, cents, figure
from tariffs.rating.plan import Plan
from tariffs.rating.timing import MONTHS_A_YEAR
from tariffs.rating.values import Case, RatingError, Usage
from tariffs.rating.worksheet import Worksheet

_NOTHING = Decimal(0)
_USAGE = ("kwh", "kwh_received", "kw", "on_peak_kw")
_SERVICE = ("transformer_kva", "contract_kva", "contract_kw", "contract_minimum", "facility_charge")
_usage_figures, _service_figures = attrgetter(*_USAGE), attrgetter(*_SERVICE)


def _none_negative(names: Sequence[str], values: Sequence[Decimal | None], of: str = "") -> None:
    for value in filter(None, values):
        if value < _NOTHING:
            raise RatingError(f"The {of}{names[values.index(value)]} cannot be negative, but is {value}.")


def check_case(case: Case) -> None:
    opening = case.advance_months is not None and case.usage is None
    if case.end < case.start or (case.end == case.start and not opening):
        raise RatingError(f"The end of the period ({case.end}) must come after its start ({case.start}).")
    if case.bill_date and case.bill_date < case.start and not opening:
        raise RatingError(f"The bill_date ({case.bill_date}) is before the start of the period ({case.start}).")
    # A service that starts too late for its December reading pays for the rest of that year and all of the next.
    if case.advance_months and abs(case.advance_months) >= (two_years := 2 * MONTHS_A_YEAR):
        raise RatingError(f"The advance_months of an annual bill are fewer than {two_years}.")
    if case.credit_brought and (case.credit_brought < 0 or case.credit_brought != cents(case.credit_brought)):
        raise RatingError(f"The credit_brought must be whole cents and not negative, but is {case.credit_brought}.")
    service = case.service
    _none_negative(_SERVICE, _service_figures(service))
    if service.tax_exempt_percent and not 0 <= service.tax_exempt_percent <= 100:
        raise RatingError(f"The tax_exempt_percent must be from 0 to 100, but is {service.tax_exempt_percent}.")
    if service.dwellings < 1 or service.meters < 1:
        raise RatingError("The numbers of dwellings and meters must be at least 1.")
    if case.usage:
        _check_usage(case, case.usage)


def _check_usage(case: Case, usage: Usage) -> None:
    _none_negative(_USAGE, _usage_figures(usage))
    if usage.power_factor is not None and not 0 < usage.power_factor <= 1:
        raise RatingError(f"The power_factor must be above 0 and at most 1, but is {usage.power_factor}.")
    if usage.start and usage.start >= case.end:
        raise RatingError(f"The usage must start before the end of the period ({case.end}).")


def _total(name: str, kwh: Decimal | None, by_period: Mapping[str, Decimal] | None) -> Decimal | None:
    if not by_period:
        return kwh
    total = _NOTHING
    for part in by_period.values():
        if part < _NOTHING:
            _none_negative([*by_period], [*by_period.values()], f"{name} of period ")
        total += part
    if kwh is not None and kwh != total:
        raise RatingError(f"The {name}_by_period add up to {figure(total)}, but {name} is {figure(kwh)}.")
    return total


def enter_usage(bill: Worksheet, plan: Plan) -> None:
    """Put the kWh to be billed on the worksheet, after any netting."""
    case, sheet = bill.case, plan.sheet
    if (most := sheet.availability.max_dwellings) and case.service.dwellings > most:
        raise RatingError(f"Schedule {plan.schedule} is for at most {most} dwellings on one meter.")
    if case.lights or sheet.fixtures:
        _check_lights(case, plan)
    if not sheet.metered:
        return
    usage = case.usage
    if usage is None and (sheet.seasonal or case.advance_months is not None):
        return
    if plan.periods and not (usage and usage.kwh_by_period and usage.kwh_by_period.keys() >= set(plan.periods)):
        raise bill.lacks(f"the kWh of each time period (kwh_by_period: {', '.join(plan.periods)})")
    if usage is None or (kwh := _total("kwh", usage.kwh, usage.kwh_by_period)) is None:
        raise bill.lacks("the energy used (kwh)")
    bill.kwh = kwh
    if plan.periods and usage.kwh_by_period:
        if unknown := usage.kwh_by_period.keys() - plan.known_periods:
            raise RatingError(f"Schedule {plan.schedule} has no time period {min(unknown)}.")
        bill.kwh_by_period = usage.kwh_by_period
    if usage.start and usage.start != case.start:
        bill.kwh_basis = f"Used since {usage.start:%B} {usage.start.day}, {usage.start.year}"
    received = _total("kwh_received", usage.kwh_received, usage.kwh_received_by_period)
    if received is None and plan.needs_received:
        raise RatingError("Net metering needs the energy received from the member (kwh_received).")
    bill.received = received or ZERO
    if plan.nets and received:
        _net(bill, plan, usage, kwh, received)


def _net(bill: Worksheet, plan: Plan, usage: Usage, delivered: Decimal, received: Decimal) -> None:
    bill.kwh_basis = f"{figure(delivered)} kWh delivered, less {figure(received)} kWh received"
    if not plan.periods:
        bill.kwh = max(delivered - received, ZERO)
        bill.exported = {None: received - delivered} if received > delivered else {}
        return
    sent = usage.kwh_received_by_period
    if not sent or not sent.keys() <= bill.kwh_by_period.keys():
        raise bill.lacks("the kWh received in each time period (kwh_received_by_period) for net metering")
    net = {period: kwh - sent.get(period, ZERO) for period, kwh in bill.kwh_by_period.items()}
    bill.kwh_by_period = {period: max(kwh, ZERO) for period, kwh in net.items()}
    bill.kwh = sum(bill.kwh_by_period.values(), ZERO)
    exported: dict[str | None, Decimal] = {period: max(-kwh, ZERO) for period, kwh in net.items()}
    bill.exported = exported | {None: sum(exported.values(), ZERO)}
    bill.kwh_basis += ", period by period"


def _check_lights(case: Case, plan: Plan) -> None:
    offered = plan.sheet.fixtures
    if not case.lights:
        raise RatingError(f"Schedule {plan.schedule} needs the lights in service.")
    for light in case.lights:
        if light.code not in offered:
            known = f" It has {', '.join(offered)}." if offered else ""
            raise RatingError(f"Schedule {plan.schedule} has no light {light.code}.{known}")
        if light.count < 1:
            raise RatingError(f"The count of light {light.code} must be at least 1.")
