"""What a period's energy comes to. No database here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from billing.purchases.models import AvoidedCost, Option, SalesContract
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, cents, figure, price, thousandths
from tariffs.rules.ruleset import Rules

_MILLS_A_DOLLAR = 1000
_PRICE_PLACES = Decimal("0.00001")


@dataclass
class Priced:
    """These are fields of a `Purchase`."""

    charge_rate: Decimal
    charge: Decimal
    energy_rate: Decimal | None = None
    energy: Decimal = ZERO
    kw: Decimal | None = None
    capacity_rate: Decimal | None = None
    capacity: Decimal = ZERO
    capacity_basis: str = ""


def _unit_price(exact: Decimal) -> Decimal:
    return exact.quantize(_PRICE_PLACES, ROUND_HALF_UP)


def energy_rate(cost: AvoidedCost) -> Decimal:
    return _unit_price(cost.energy_cost / cost.kwh)


def demand_rate(cost: AvoidedCost) -> Decimal | None:
    return _unit_price(cost.demand_cost / cost.kw) if cost.kw else None


def sells_capacity(contract: SalesContract, start: date) -> bool:
    return contract.capacity_from is not None and start >= contract.capacity_from


def price_period(
    contract: SalesContract,
    *,
    start: date,
    kwh: Decimal,
    cost: Callable[[], AvoidedCost],
    at_peaks: Callable[[], Mapping[str, Decimal]],
    rules: Rules,
) -> Priced:
    """`cost` and `at_peaks`, the output in kW at each named peak, are asked only if needed, since they may refuse."""
    charge_rate = rules.generation.charge_mills / _MILLS_A_DOLLAR
    priced = Priced(charge_rate, cents(kwh * charge_rate))
    if contract.option == Option.WHOLESALER or not kwh:
        return priced
    firm = sells_capacity(contract, start)
    agreed = contract.energy_price if firm else None
    priced.energy_rate = energy_rate(cost()) if agreed is None else agreed
    priced.energy = cents(kwh * priced.energy_rate)
    if not firm:
        return priced

    base = demand_rate(cost()) if contract.capacity_price is None else contract.capacity_price
    if base is None:
        raise Refusal(f"The avoided cost for {cost().month:%B %Y} has no demand charges and kW.")
    available, factor = contract.availability_percent or ZERO, contract.capacity_percent or ZERO
    hours = rules.generation.capacity_hours
    priced.kw = kw = thousandths(kwh / hours)
    priced.capacity_rate = _unit_price(base * available / 100 * factor / 100)
    if missed := [f"{figure(output)} kW on {peak}" for peak, output in at_peaks().items() if output < kw]:
        priced.capacity_basis = (
            f"No capacity is paid: output at a system peak was under {figure(kw)} kW ({'; '.join(missed)})."
        )
    else:
        priced.capacity = cents(kw * priced.capacity_rate)
        priced.capacity_basis = (
            f"Capacity is {figure(kwh)} kWh / {hours}, at {price(base)} × {figure(available)}% availability "
            f"× {figure(factor)}% capacity factor."
        )
    return priced
