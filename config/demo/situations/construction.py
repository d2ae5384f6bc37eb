from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from billing.construction import kinds
from billing.construction.connections import attach_service, start_service
from billing.construction.facts import Facts
from billing.construction.kinds import JobKind
from billing.construction.models import ConstructionJob
from billing.construction.operations import accept_quote, complete_job, settle_job
from billing.construction.quotes import Request, quote_job
from billing.service_orders.accounts import address_of
from billing.service_orders.moves import complete_move
from billing.service_orders.start import Application, NewMeter
from config.demo.coop import Coop, situation
from members.accounts.models import Account, Premises
from members.metering.values import Reading
from members.services.models import Service


def _quote(coop: Coop, kind: JobKind, who: Account | str, on: date, address: str = "", **facts: Any) -> ConstructionJob:
    account, name = (who, "") if isinstance(who, Account) else (None, who)
    site = address_of(account) if account else {"address": address, "city": "Sampleton", "state": "MI", "zip": "48400"}
    request = Request(site=site, applicant=name, facts=Facts.of(facts))
    return quote_job(kind=kind, account=account, request=request, on=on, by=coop.staff)


def _build(coop: Coop, job: ConstructionJob, on: date) -> ConstructionJob:
    accept_quote(job=job, reference="1001", on=on, by=coop.staff)
    complete_job(job=job, day=on, on=on)
    return job


def _move_in(coop: Coop, job: ConstructionJob, like: Service, meter: str, on: date) -> Service:
    application = Application(
        premises=Premises(tax_district=like.premises.tax_district, **address_of(job)),
        meter=NewMeter(meter, 5),
        schedule=like.rates.latest("start").schedule,
        cycle=like.cycle,
        day=on,
    )
    order = start_service(job=job, application=application, unused=False, on=on, by=coop.staff)
    readings = {meter: Reading(on, Decimal(0))}
    complete_move(order=order, at=datetime.combine(on, time(10)), readings=readings, on=on, by=coop.staff)
    return order.services[0]


@situation
def an_extension_and_its_neighbor(coop: Coop) -> Iterator[date]:
    member = coop.home()
    yield (on := coop.read_date(member, ago=4) - timedelta(20))
    facts = {"connections": 1, "overhead_feet": 900, "right_of_way": 350, "lateral_feet": 80, "from_overhead": True}
    line = _build(coop, _quote(coop, kinds.HOME, "Sample Homebuilder", on, "900 Sample Lane", **facts), on)
    _move_in(coop, line, coop.service(member), "M90101", on)

    yield (on := coop.read_date(member, ago=1) - timedelta(20))
    drop = _build(coop, _quote(coop, kinds.HOME, "Sample Neighbor", on, "640 Sample Lane", connections=1), on)
    neighbor = _move_in(coop, drop, coop.service(member), "M90102", on)
    attach_service(job=line, service=neighbor, later=True, on=on, by=coop.staff)
    coop.show(line.contributor, "A line extension, with a refund proposed for a neighbor's connection")

    pole = _build(coop, _quote(coop, kinds.RELOCATION, member, on, cost=1800), on)
    settle_job(job=pole, cost=Decimal("2045.60"), on=on, by=coop.staff)
    coop.show(member, "A pole moved, at more than the advance")


@situation
def a_commercial_allowance(coop: Coop) -> Iterator[date]:
    account = coop.business()
    yield (on := coop.read_date(account, ago=13))
    job = _quote(coop, kinds.COMMERCIAL, account, on, cost=9000, annual_revenue=1000, trench_feet=220, kva=75)
    attach_service(job=_build(coop, job, on), service=coop.service(account), later=False, on=on, by=coop.staff)
    coop.show(account, "A commercial extension, reviewed on its first year's revenue")


@situation
def an_unused_extension_and_a_quote(coop: Coop) -> Iterator[date]:
    yield (on := coop.days_ago(75))
    job = _quote(
        coop, kinds.DOUBTFUL, "Sample Hunting Club", on, "1 Sample Trail", connections=1, cost=4200, removal=600
    )
    coop.show(_build(coop, job, on).contributor, "An extension unused for two months, which may now be billed")
    yield (on := coop.today)
    _quote(
        coop, kinds.SUBDIVISION, "Sample Acres LLC", on, "Sample Acres", cost=48000, front_feet=3200, trench_feet=400
    )
