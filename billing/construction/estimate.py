"""What an applicant must advance for each kind of job. Nothing here touches the database."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from billing.construction.facts import RELOCATIONS, Facts
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, cents, dollars, figure, price
from tariffs.rules.ruleset import Rules


class Pot(StrEnum):
    """Frontage is refundable too, but on its own terms and in addition to the rest."""

    KEPT = "kept"
    REFUNDABLE = "refundable"
    FRONTAGE = "frontage"


class Line(NamedTuple):
    description: str
    basis: str
    amount: Decimal
    pot: Pot
    source: str


@dataclass
class Estimate:
    """`key`, throughout, names the rule of the construction group that a line rests on and cites."""

    rules: Rules
    lines: list[Line] = field(default_factory=list)

    def total(self, pot: Pot | None = None) -> Decimal:
        return sum((line.amount for line in self.lines if pot in (None, line.pot)), ZERO)

    def add(self, description: str, amount: Decimal, key: str, pot: Pot = Pot.KEPT, basis: str = "") -> Decimal:
        if getattr(self.rules.construction, key) is False or not (amount := cents(amount)):
            return ZERO
        self.lines.append(Line(description, basis, amount, pot, self.rules.source(f"construction.{key}")))
        return amount

    def measured(
        self, description: str, quantity: Decimal, unit: str, key: str, pot: Pot = Pot.KEPT, rate: Decimal | None = None
    ) -> Decimal:
        rate = getattr(self.rules.construction, key) if rate is None else rate
        return self.add(description, quantity * rate, key, pot, f"{figure(quantity)} {unit} at {price(rate)}")


def allowance(cost: Decimal, annual_revenue: Decimal, times: Decimal) -> Decimal:
    """The cooperative's own investment."""
    return min(cost, cents(times * annual_revenue))


def least_moving_charge(facts: Facts, rules: Rules) -> Decimal:
    return cents(facts.crew_hour * rules.construction.moving_least_hours)


def connection(quote: Estimate, facts: Facts) -> None:
    unit = "service" if facts.connections == 1 else "services"
    quote.measured("Connection charge", Decimal(facts.connections), unit, "connection_charge")


def extras(quote: Estimate, facts: Facts) -> None:
    """What most jobs may have besides their own lines."""
    quote.add("Right of way, clearing and permits", facts.right_of_way, "charge_right_of_way")
    quote.add("Winter trenching", facts.winter, "charge_difficulties")
    quote.add("Non-standard work at the applicant's request", facts.excess, "charge_excess")


def cabinet(quote: Estimate, facts: Facts) -> None:
    if bool(facts.positions) != bool(facts.own_positions) or facts.own_positions > facts.positions:
        raise Refusal("Give the cabinet's positions in all, and how many of those are the applicant's, or neither.")
    if facts.positions:
        basis = f"{facts.own_positions} of {facts.positions} positions, of {dollars(facts.cabinet)}"
        share = facts.cabinet * facts.own_positions / facts.positions
        quote.add("Share of a primary switching cabinet", share, "charge_cabinets", basis=basis)
    else:
        quote.add("Primary switching cabinet", facts.cabinet, "charge_cabinets")


def _difficulties(quote: Estimate, facts: Facts, by_the_foot: Decimal) -> Decimal:
    """In hard ground the whole difference from overhead is paid, and the charge by the foot is only its floor."""
    basis = f"{dollars(facts.difference)} above overhead, less {dollars(by_the_foot)} charged by the foot"
    more = max(facts.difference - by_the_foot, ZERO)
    return quote.add("Further cost of building underground", more, "charge_difficulties", basis=basis)


def _lateral(quote: Estimate, facts: Facts) -> Decimal:
    charged = quote.measured("Underground service lateral", facts.lateral_feet, "ft", "lateral_foot")
    if facts.trench_credit > charged:
        raise Refusal(f"The credit for the applicant's trench cannot be more than the lateral's {dollars(charged)}.")
    quote.add("Credit for the applicant's own trench", -facts.trench_credit, "lateral_foot")
    if facts.from_overhead and facts.lateral_feet:
        quote.add(
            "Lateral from an overhead line", quote.rules.construction.lateral_from_overhead, "lateral_from_overhead"
        )
    return charged


def _line_extension(quote: Estimate, facts: Facts) -> Decimal:
    """Of the underground price, only as much as overhead would have cost can come back. Returns the rest."""
    rules, buried = quote.rules.construction, facts.underground_feet
    like_overhead = min(rules.overhead_foot, rules.underground_foot)
    quote.measured("Overhead extension", facts.overhead_feet, "ft", "overhead_foot", Pot.REFUNDABLE)
    quote.measured(
        "Underground extension, as if overhead", buried, "ft", "underground_foot", Pot.REFUNDABLE, like_overhead
    )
    more = rules.underground_foot - like_overhead
    return quote.measured("Underground extension, above overhead", buried, "ft", "underground_foot", rate=more)


def home(quote: Estimate, facts: Facts) -> None:
    _difficulties(quote, facts, _line_extension(quote, facts) + _lateral(quote, facts))


def lateral(quote: Estimate, facts: Facts) -> None:
    _difficulties(quote, facts, _lateral(quote, facts))


def platted(quote: Estimate, facts: Facts) -> None:
    if facts.own_front_feet > facts.front_feet:
        raise Refusal("The applicant's own frontage is part of the frontage of all the lots, so it cannot be more.")
    by_the_foot = _line_extension(quote, facts)
    by_the_foot += quote.measured("The applicant's own lots", facts.own_front_feet, "front ft", "platted_front_foot")
    others = facts.front_feet - facts.own_front_feet
    by_the_foot += quote.measured(
        "Other lots that it can serve", others, "front ft", "platted_front_foot", Pot.FRONTAGE
    )
    _difficulties(quote, facts, by_the_foot + _lateral(quote, facts))


def later_lot(quote: Estimate, facts: Facts) -> None:
    by_the_foot = quote.measured("The applicant's lots", facts.front_feet, "front ft", "platted_front_foot")
    _difficulties(quote, facts, by_the_foot + _lateral(quote, facts))


def _rest_of_cost(quote: Estimate, facts: Facts, kept: Decimal, key: str) -> None:
    basis = f"{dollars(facts.cost)} less the {dollars(kept)} above"
    quote.add("Rest of the estimated cost", max(facts.cost - kept, ZERO), key, Pot.REFUNDABLE, basis)


def subdivision(quote: Estimate, facts: Facts) -> None:
    kept = quote.measured("Underground system, by lot frontage", facts.front_feet, "front ft", "subdivision_front_foot")
    kept += quote.measured("Trench in unplatted land", facts.trench_feet, "ft", "subdivision_trench_foot")
    _rest_of_cost(quote, facts, kept + _difficulties(quote, facts, kept), "charge_subdivisions")


def _trenches_and_transformers(quote: Estimate, facts: Facts, foot: str, kva: str) -> Decimal:
    by_the_foot = quote.measured("Primary and secondary trench", facts.trench_feet, "ft", foot)
    by_the_foot += quote.measured("Service laterals", facts.lateral_feet, "ft", foot)
    by_the_foot += quote.measured("Transformers", facts.kva, "kVA", kva)
    return by_the_foot + _difficulties(quote, facts, by_the_foot)


def _less_allowance(quote: Estimate, facts: Facts, description: str, key: str, pot: Pot) -> None:
    times = getattr(quote.rules.construction, key)
    quote.add(description, facts.cost, key, pot)
    basis = f"Up to {figure(times)} × annual revenue of {dollars(facts.annual_revenue)}"
    quote.add("Financed by the cooperative", -allowance(facts.cost, facts.annual_revenue, times), key, pot, basis)


def commercial(quote: Estimate, facts: Facts) -> None:
    _less_allowance(quote, facts, "Estimated cost, built overhead", "allowance_times", Pot.REFUNDABLE)
    _trenches_and_transformers(quote, facts, "commercial_trench_foot", "commercial_kva")


def lighting(quote: Estimate, facts: Facts) -> None:
    """A primary line that is not charged in full is part of the investment that the allowance is set against."""
    charged = quote.add("Extension of the primary line", facts.primary_line, "charge_lighting_primary")
    facts = replace(facts, cost=facts.cost + facts.primary_line - charged)
    _less_allowance(quote, facts, "Estimated cost of the lighting", "lighting_allowance_times", Pot.KEPT)


def park(quote: Estimate, facts: Facts) -> None:
    kept = _trenches_and_transformers(quote, facts, "park_trench_foot", "park_kva")
    _rest_of_cost(quote, facts, kept, "charge_parks")


def _up_and_down(quote: Estimate, facts: Facts, description: str, cost: Decimal, key: str, pot: Pot) -> None:
    quote.add(description, cost, key, pot)
    quote.add("Cost of removal", facts.removal, key, pot)
    quote.add("Less salvage", -min(facts.salvage, cost + facts.removal), key, pot)


def doubtful(quote: Estimate, facts: Facts) -> None:
    _up_and_down(quote, facts, "Estimated cost of construction", facts.cost, "charge_doubtful_loads", Pot.REFUNDABLE)


def temporary(quote: Estimate, facts: Facts) -> None:
    _up_and_down(quote, facts, "Cost of installing", facts.cost, "charge_temporary", Pot.REFUNDABLE)
    quote.add("Estimated bills for the service", facts.use, "charge_temporary", Pot.REFUNDABLE)


def replacement(quote: Estimate, facts: Facts) -> None:
    _up_and_down(
        quote, facts, "Depreciated cost of the overhead line", facts.depreciated, "charge_replacement", Pot.KEPT
    )
    quote.add("Cost of underground above new overhead", facts.cost, "charge_replacement")
    _lateral(quote, facts)
    quote.measured("Replacing an overhead secondary service", facts.lateral_feet, "ft", "replacement_foot")


def moving(quote: Estimate, facts: Facts) -> None:
    least = least_moving_charge(facts, quote.rules)
    basis = f"The least charge is {dollars(least)}"
    quote.add(
        "Estimated cost of assisting the move", max(facts.cost, least), "moving_least_hours", Pot.REFUNDABLE, basis
    )


def relocation(quote: Estimate, facts: Facts) -> None:
    why, charged = RELOCATIONS[facts.why]
    quote.add("Estimated cost of relocation", facts.cost, "charge_relocation", Pot.REFUNDABLE)
    if not charged:
        quote.add("Borne by the cooperative", -facts.cost, "charge_relocation", Pot.REFUNDABLE, why)
