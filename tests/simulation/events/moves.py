"""People come and go, and so do meters."""

from decimal import Decimal

from django.db import transaction

from billing.service_orders.accounts import address_of, open_account
from billing.service_orders.moves import complete_move
from billing.service_orders.start import Application, request_start
from billing.service_orders.stop import earliest_stop, request_stop
from members.accounts.models import Member
from members.metering.models import Installation
from members.metering.operations import exchange_meter
from tests.simulation.meters import DIALS, Meter


def _may_move(world):
    return lambda place: place.can_change_hands and not place.moving and (not place.plant or world.happened["drop"])


def change_of_occupant(world):
    place = world.pick(_may_move(world))
    leaving, order = place.account, _apply(world, place, world.workday(1, 10))
    yield order.wanted
    _change_hands(world, place, order.account)
    world.note("move out", f"for account {order.account.number}", leaving)
    world.note("move in", f"after account {leaving.number}", order.account)
    yield from _report(world, place, order)


def vacancy(world):
    place = world.pick(_may_move(world))
    first, *others = place.services()
    day = max(earliest_stop(world.today), world.workday(0, 20))
    order = request_stop(service=first, along=others, day=day, **world.by)
    place.moving = True
    yield day
    world.note("move out")
    if world.chance(30):
        world.pays_nothing_until[order.account_id] = world.in_days(200, 700)
    _change_hands(world, place, None)
    yield from _report(world, place, order)

    yield world.workday(1, 50)
    order = _apply(world, place, world.workday(0, 5))
    yield order.wanted
    _change_hands(world, place, order.account)
    world.note("move in", f"after account {first.account.number}")
    place.moving = False
    complete_move(**world.visit(order))


@transaction.atomic
def _apply(world, place, day):
    main, *others = place.services()
    account = open_account(member=Member(name="Sample Newcomer"), mailing=address_of(place.premises), **world.by)
    application = Application(
        premises=place.premises,
        meter=main,
        also=others,
        schedule=main.rates.earliest("start").schedule,
        cycle=main.cycle,
        day=day,
        facts={"contract_kva": main.contract_kva, "contract_kw": main.contract_kw},
        occupant_leaves=True,
    )
    order = request_start(account=account, application=application, waiver="The place keeps its rate.", **world.by)
    place.moving, world.subject = True, account
    return order


def _change_hands(world, place, account):
    place.account, place.off = account, False
    for meter in place.meters:
        meter.solar = False


def _report(world, place, order):
    """Some crews never report. The nightly job then completes the order, and the day's readings come late."""
    day, meters = world.today, place.fitted()
    if world.chance(70):
        complete_move(**world.visit(order))
        yield world.in_days(1, 1)
    else:
        world.note("unreported move")
        for meter in meters:
            meter.misreads.add(day)
            meter.troubled = day
        yield world.workday(2, 45)
        world.send(meters, day)
        world.note("late final reading")
        for meter in meters:
            meter.misreads.discard(day)
            meter.troubled = world.today
    place.moving = not place.account


def meter_exchange(world):
    place = world.pick(lambda place: not place.moving and any(each.opening is not None for each in place.fitted()))
    old = next(meter for meter in place.fitted() if meter.opening is not None)
    number = f"X{len(world.meters):05d}"
    new = Meter(number, old.kwh_a_day, {world.today: 0}, 99_900, old.multiplier, old.kw, old.solar)
    exchange_meter(
        installation=Installation.objects.filter(meter__number=old.number).latest("start"),
        on=world.today,
        closing=old.reading(world.today),
        number=number,
        multiplier=Decimal(new.multiplier),
        dials=DIALS,
        opening=new.reading(world.today),
        origin="Sample",
    )
    old.removed, world.meters[number] = True, (place, new)
    place.meters.append(new)
    world.note("meter exchange", f"{old.number} for {number}")
    yield from ()


def silent_meter(world):
    meter = world.luck.choice(world.pick(lambda place: place.fitted()).fitted())
    meter.reads_to_miss = world.luck.choice((1, 1, 2, 3))
    yield from ()
