"""The refunds that a job has earned by a day, from its connections, its bills and its later lots."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from billing.construction import formulas, kinds
from billing.construction.books import REFUNDABLE_POTS, Funds
from billing.construction.estimate import Pot, allowance
from billing.construction.formulas import Worked
from billing.construction.kinds import Back
from billing.construction.models import ConstructionJob, years_after
from billing.construction.revenue import Revenue
from billing.construction.terms import ACTUAL_COST_RULES
from billing.service_orders.kinds import START
from billing.service_orders.queries import pending_orders
from members.services.models import Service
from tariffs.common.days import add_months, written
from tariffs.common.money import ZERO, dollars


class Earned(NamedTuple):
    day: date
    key: str
    title: str
    worked: Worked
    pot: Pot = Pot.REFUNDABLE


@dataclass
class Earnings:
    """`awaited` are the days from which something more may be earned. A past one waits for a bill or a crew."""

    job: ConstructionJob
    on: date
    earned: list[Earned] = field(default_factory=list)
    awaited: list[date] = field(default_factory=list)

    def has_come(self, day: date, *, ready: bool = True) -> bool:
        if day > self.on or not ready:
            self.awaited.append(day)
        return day <= self.on and ready


def earnings(job: ConstructionJob, on: date) -> Earnings:
    found, back = Earnings(job, on), job.type.back
    if job.cancelled_on:
        _cancellation(found, job.cancelled_on)
    elif job.accepted_on:
        connections = list(job.connections.select_related("service__premises"))
        own = [each.service for each in connections if not each.later]
        _later_services(found, [each.service for each in connections if each.later])
        if own and Back.FIRST_YEAR in back:
            _first_year(found, own, job.accepted_on)
        if own and Back.YEARLY in back:
            _yearly(found, own, job.accepted_on)
        _later_lots(found)
        _actual_cost(found)
    found.earned.sort(key=lambda each: (each.day, each.key))
    return found


def _later_services(found: Earnings, services: list[Service]) -> None:
    rules, end = found.job.rules, found.job.refunds_end(Pot.REFUNDABLE) or date.max
    key = "per_subdivision_home" if Back.HOMES in found.job.type.back else "per_service"
    amount = getattr(rules.advances, key)
    starting = set(pending_orders(services).filter(kind=START.code).values_list("service", flat=True))
    for service in services:
        if service.start < end and found.has_come(service.start, ready=service.pk not in starting):
            working = f"{dollars(amount)} for a permanent service, connected on {written(service.start)}."
            worked = Worked(amount, working, rules.source(f"advances.{key}"))
            found.earned.append(Earned(service.start, f"service:{service.pk}", f"New service at {service}", worked))


def _span(start: date, end: date) -> str:
    return f"{written(start)} to {written(end - timedelta(1))}"


def _first_year(found: Earnings, own: list[Service], paid_on: date) -> None:
    job, rules, revenue = found.job, found.job.rules, Revenue(own, net=False)
    start = min(service.start for service in own)
    if start < paid_on:  # An older service takes its first power from the new work when that is complete.
        if job.completed_on is None:
            return
        start = job.completed_on
    end = add_months(start, rules.advances.review_months)
    if found.has_come(end, ready=revenue.is_known_to(end)):
        financed = allowance(job.facts.cost, job.facts.annual_revenue, rules.construction.allowance_times)
        worked = formulas.first_year(revenue.between(start, end), financed, rules)
        found.earned.append(Earned(end, "year:first", f"Review of revenue, {_span(start, end)}", worked))


def _yearly(found: Earnings, own: list[Service], paid_on: date) -> None:
    job, revenue, revenues = found.job, Revenue(own, net=True), []
    anniversaries = [years_after(paid_on, years) for years in range(job.rules.advances.doubtful_years + 1)]
    for year, (start, end) in enumerate(pairwise(anniversaries), 1):
        if not found.has_come(end, ready=revenue.is_known_to(end)):
            return
        revenues.append(revenue.between(start, end))
        worked = formulas.yearly(job.refundable, revenues, job.rules)
        found.earned.append(Earned(end, f"year:{year}", f"Year {year}, {_span(start, end)}", worked))


def _later_lots(found: Earnings) -> None:
    job = found.job
    if not job.frontage:
        return
    lots = job.later_lots.filter(cancelled_on=None, accepted_on__lt=job.refunds_end(Pot.FRONTAGE) or date.max)
    for lot in lots.prefetch_related("entries"):
        if lot.accepted_on and not Funds(lot).owed:
            then, now = (each.rules.construction.platted_front_foot for each in (job, lot))
            worked = formulas.frontage(lot.facts.front_feet, then, now, job.rules)
            title = f"Frontage of {lot.address}"
            found.earned.append(Earned(lot.accepted_on, f"lot:{lot.pk}", title, worked, Pot.FRONTAGE))


def _actual_cost(found: Earnings) -> None:
    job = found.job
    if job.settled_on is None or job.actual_cost is None:
        return
    if job.type is kinds.SUBDIVISION:
        worked = formulas.overestimate(job.facts.cost, job.actual_cost, job.rules)
    else:
        working = f"The advance of {dollars(job.refundable)}, less the charge of {dollars(job.actual_cost)}."
        source = job.rules.source(ACTUAL_COST_RULES[job.kind])
        worked = Worked(max(job.refundable - job.actual_cost, ZERO), working, source)
    found.earned.append(Earned(job.settled_on, "actual-cost", "True-up to the actual cost", worked))


def _cancellation(found: Earnings, day: date) -> None:
    job, funds = found.job, Funds(found.job)
    source = job.rules.source("construction.moving_cancelled_percent") if job.type is kinds.MOVING else ""
    working = f"The refundable advance, less {dollars(job.actual_cost or ZERO)} kept."
    for pot in REFUNDABLE_POTS:
        if left := funds.left(pot):
            title = "Cancellation, frontage" if pot == Pot.FRONTAGE else "Cancellation"
            found.earned.append(Earned(day, f"cancelled:{pot}", title, Worked(left, working, source), pot))
