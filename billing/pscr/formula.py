"""The factor, from what power cost."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from tariffs.common.money import ZERO, dollars, figure, price
from tariffs.rules.ruleset import Rules

_MILLS_A_DOLLAR = 1000
_FINEST = Decimal("0.000001")
_SHOWN = Decimal("0.00000001")


@dataclass(frozen=True)
class Working:
    """`worked` is the formula's result. `factor` is that, held to the authorized maximum."""

    worked: Decimal
    factor: Decimal
    steps: list[tuple[str, str]]


def shown(per_kwh: Decimal) -> Decimal:
    return per_kwh.quantize(_SHOWN, ROUND_HALF_UP)


def work_factor(
    rules: Rules, *, cost: Decimal, kwh: Decimal, carried: Decimal = ZERO, maximum: Decimal | None = None
) -> Working:
    """`rules` are those of the month to be billed, and `carried` is last year's balance, per kWh."""
    terms, per_kwh = rules.pscr, cost / kwh
    steps = [(f"{dollars(cost)} ÷ {figure(kwh)} kWh {terms.kwh_basis}", price(shown(per_kwh)))]
    if step := terms.step_mills / _MILLS_A_DOLLAR:
        per_kwh = cost // (kwh * step) * step
        steps.append((f"In full steps of {figure(terms.step_mills)} mills", price(per_kwh)))
    if terms.loss_multiplier != 1:
        per_kwh *= terms.loss_multiplier
        steps.append((f"× {figure(terms.loss_multiplier)} for line losses", price(shown(per_kwh))))
    per_kwh -= terms.base
    steps.append((f"Less {price(terms.base)} in base rates", price(shown(per_kwh))))
    if carried:
        per_kwh += carried
        steps.append((f"With {price(carried)} from the last reconciliation", price(shown(per_kwh))))
    unit = terms.rounding_mills / _MILLS_A_DOLLAR or _FINEST
    factor = worked = (per_kwh / unit).to_integral_value(ROUND_HALF_UP) * unit + ZERO
    steps.append((f"To the nearest {figure(unit * _MILLS_A_DOLLAR)} mills", price(worked)))
    if maximum is not None and worked > maximum:
        factor = maximum
        steps.append(("Held to the authorized maximum", price(maximum)))
    return Working(worked, factor, steps)
