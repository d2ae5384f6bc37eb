"""Changes in what members are billed: prices, plans, corrections and suppliers."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple
from unittest.mock import patch

from billing.bills.models import Bill, Section
from billing.budget import operations as budget_billing
from billing.corrections.models import Reason
from billing.corrections.rebill import rebill
from billing.deposits.operations import request_deposit
from billing.deposits.queries import average_bill
from billing.figures.operations import enter_service_figure
from billing.impact.operations import plan_preview
from billing.impact.tasks import queue_preview
from members.rate_changes.operations import change_rate
from members.services.calendar import ReadCalendar
from members.services.models import Service
from retail_access.consents.operations import authorize, record_agreement, record_interval_meters
from retail_access.leaving.operations import approve_early_return
from retail_access.leaving.slamming import reverse_slamming
from retail_access.suppliers.models import Supplier
from retail_access.switching.course import Course
from retail_access.switching.models import Status
from retail_access.switching.operations import submit_drop, submit_switch
from tariffs.catalog.models import Schedule
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tariffs.editing.approval import approve_revision
from tariffs.editing.drafts import revised, start_draft
from tariffs.queries import current_book
from tests.support.staff import staff_member


class Price(NamedTuple):
    schedule: str
    effective: date
    rate: Decimal


def rate_revision(world):
    """The energy price of the homes' schedule moves, from a day after any earlier revision's."""
    code = next(
        row["schedule"] for row in world.coop.population.rows if row["account"] in world.coop.population.spare_homes
    )
    latest = current_book().schedule(code).revisions[-1]
    effective = max(world.in_days(10, 40), latest.effective + timedelta(1))
    energy = next(charge for charge in latest.charges if charge.kind == "energy")
    rate = energy.rate + Decimal(world.luck.choice((-173, 211, 457))) / 100_000
    charges = [charge.model_copy(update={"rate": rate}) if charge is energy else charge for charge in latest.charges]
    sheet = revised(latest, effective=effective, charges=charges)
    draft = start_draft(tariff=Schedule.objects.get(code=code), sheet=sheet, by=world.staff)
    queue_preview(plan_preview(draft=draft, **world.by))
    with patch("billing.impact.admin.today", return_value=world.today):  # The check for a preview reads the clock.
        approve_revision(draft=draft, by=staff_member(Role.SUPERVISOR), on=world.today)
    world.prices.append(Price(code, effective, rate))
    world.note("rate revision", f"to {rate} from {effective}")
    yield from ()


def budget(world):
    homes = set(Service.objects.filter(residential=True).values_list("account", flat=True))
    account = world.pick(lambda place: place.account.pk in homes).account
    plan = budget_billing.enroll(account=account, arrears_installments=3, waiver="Sample", **world.by)
    world.note("budget", f"of {plan.amount}")
    if world.chance(30):
        yield world.workday(20, 400)
        budget_billing.leave(account=account, on=world.today)
        world.note("budget left")


def deposit(world):
    account = world.pick().account
    amount = (average_bill(account, world.today) or Decimal(100)) // 1
    if amount < 10:
        raise Refusal("Its bills are too small to need one.")
    terms = {"installments": world.luck.randint(1, 3), "first_due": world.luck.choice((None, world.in_days(5, 20)))}
    request_deposit(account=account, amount=amount, estimate=amount, waiver="Sample", **terms, **world.by)
    world.note("deposit", f"of {amount}")
    yield from ()


def needless_rebill(world):
    """Bills that are made again from the same real readings must come to the same."""
    billed = set(Bill.objects.values_list("account", flat=True))
    place = world.pick(lambda place: place.account.pk in billed)
    sections = Section.objects.filter(bill__account=place.account, cancelled=False).order_by("-pk")
    section = world.luck.choice(list(sections[:3]) or [None])
    if section is None or any(meter.troubled >= section.start for meter in place.meters):
        raise Refusal("Its readings have changed.")
    ends = set(sections.values_list("end", flat=True))
    correction = rebill(section=section, reason=Reason.BILLING_ERROR, **world.by)
    world.note("rebill", f"from {section.start}, with nothing changed")
    moved = ends - set(sections.values_list("end", flat=True))  # To a nearer reading.
    assert moved or not correction.amount, f"A rebill from the same facts changed the charges by {correction.amount}."
    yield from ()


def rate_change(world):
    """To a schedule that needs the same of the meter."""
    service, book = world.pick(lambda place: not place.plant and place.fitted()).services()[0], current_book()
    present = service.rates.latest("start").schedule.code
    needs = {each.code: book.needs(each.code, (), world.today) for each in book.schedules if each.in_force(world.today)}
    alike = [code for code in needs if needs[code] == needs[present] and code != present]
    schedule = Schedule.objects.get(code=world.luck.choice(alike or [present]))
    start = ReadCalendar().on_or_after(service.cycle_id, world.in_days(1, 1))
    change_rate(service=service, schedule=schedule, start=start, waiver="Sample", **world.by)
    world.note("rate change", f"to {schedule.code} from {start}")
    yield from ()


def _supplier_of(world, place):
    return Course(place.account).on(world.today).supplier if place.plant else None


def switch(world, place=None):
    place = place or world.pick(lambda place: place.plant and place.account.bills.exists())
    account, on = place.account, world.today
    name = world.luck.choice(
        [name for name in ("Sample North", "Sample South") if name != str(_supplier_of(world, place))]
    )
    ready = dict.fromkeys(("licensed_on", "agreement_on", "tested_on"), world.start)
    facts = {"license_number": name, "email": "supplier@example.com", **ready}
    supplier = Supplier.objects.get_or_create(name=name, defaults=facts)[0]
    if not account.retail_agreements.exists():
        record_agreement(account=account, signed=on, document="Sample", **world.by)
    record_interval_meters(account=account, on=on)
    if not account.supply_requests.filter(supplier=supplier).exists():
        authorize(account=account, supplier=supplier, signed=on, document="Sample", **world.by)
    signed = on - timedelta(world.book.rules.on(on).retail_access.rescission_days + 1)
    request = submit_switch(supplier=supplier, account_number=account.number, signed_on=signed, on=on)
    yield from _follow(world, request, "switch")
    if not world.happened["drop"] and place.account == account:
        yield from _drop(world, place)
    elif world.chance(25):
        yield world.workday(1, 70)
        reverse_slamming(request=request, cost=Decimal(50), note="Sample", **world.by)
        world.note("slamming", f"of the switch for {request.scheduled}")


def early_return(world):
    place = world.pick(lambda place: _supplier_of(world, place))
    request = approve_early_return(account=place.account, reason="Sample", **world.by)
    _enter_standby_costs(world, place, request.scheduled)
    yield from _follow(world, request, "early return")


def drop(world):
    yield from _drop(world, world.pick(lambda place: _supplier_of(world, place)))


def _drop(world, place):
    request = submit_drop(supplier=_supplier_of(world, place), account_number=place.account.number, on=world.today)
    if request.status == Status.PENDING:
        _enter_standby_costs(world, place, request.scheduled)
        if world.happened["drop"] and world.chance(50):
            world.begin(switch(world, place), subject=place.account)
    yield from _follow(world, request, "drop")


def _enter_standby_costs(world, place, month):
    entry = {"service": place.services()[0], "code": "standby_cost", "source": "Sample value", "by": world.staff}
    while month <= world.coop.today:
        enter_service_figure(month=month, value=Decimal(place.meters[0].kwh_a_day * 2), **entry)
        month = add_months(month, 1)


def _follow(world, request, kind):
    if request.status != Status.PENDING:
        raise Refusal(" ".join(f"{each} {each.detail}" for each in request.reasons.all()))
    world.note(f"{kind} request", f"for {request.scheduled}")
    yield request.scheduled + world.window + timedelta(1)
    request.refresh_from_db()
    assert request.status != Status.PENDING, f"The {kind} for {request.scheduled} is still pending."
    if request.status != Status.COMPLETED:
        raise Refusal("The request was cancelled.")
    world.note(kind, f"on {request.effective}")
