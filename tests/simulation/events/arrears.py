"""Members who fall behind, and what comes of it."""

from datetime import timedelta

from billing.agreements.operations import make_agreement
from billing.bills.models import Bill
from billing.collections.queries import open_notices
from billing.collections.timing import next_shutoff_day
from billing.ledger.queries import balance, balances
from billing.payments.corrections import return_payment
from billing.service_orders.connections import complete_disconnect, complete_reconnect, request_reconnect
from billing.service_orders.operations import release_order
from members.protections.operations import certify_medical_emergency, hold_collection
from tariffs.common.money import cents
from tests.simulation.meters import DAY


def hard_times(world):
    account = world.pick(lambda place: not place.plant or world.happened["drop"]).account
    until = world.pays_nothing_until[account.pk] = world.in_days(80, 160)
    world.note("hard times", f"until {until}")
    yield from ()


def returned_check(world):
    recent = [check for check in world.checks if check.date > world.today - timedelta(35)]
    paid = {check.account_id: check for check in recent}
    check = paid[world.pick(lambda place: place.account.pk in paid).account.pk]
    return_payment(payment=check, reason="Insufficient funds", **world.by)
    world.checks.remove(check)
    world.cash[check.account_id] -= check.amount
    world.note("returned check", f"of {check.amount}")
    yield from ()


def agreement(world):
    owing = balances(place.account.pk for place in world.places if place.account)
    account = world.pick(lambda place: owing[place.account.pk] > 50 and _is_behind(world, place.account)).account
    owed = balance(account.pk)
    down = cents(owed * world.luck.choice((0, 20)) / 100)
    make_agreement(account=account, amount=owed, down_payment=down, installments=world.luck.randint(2, 6), **world.by)
    world.note("agreement", f"for {owed}, with {down} down")
    world.take([(account, world.today, down)])
    if world.chance(60):
        world.pays_nothing_until[account.pk] = world.today
    yield from ()


def _is_behind(world, account):
    return Bill.objects.filter(account=account, due_date__lt=world.today).exists() and overdue(world, account) > 0


def overdue(world, account):
    """The balance, less the bills that are not yet due. A budget bill asks for another amount, so it stays in."""
    current = Bill.objects.standing().filter(account=account, due_date__gte=world.today, budget=None)
    return balance(account.pk) - sum(bill.total for bill in current if bill.total > 0)


def protection(world):
    noticed = set(open_notices().values_list("account", flat=True)) if world.happened["shutoff"] else ()
    _protect(world, world.pick(lambda place: not noticed or place.account.pk in noticed).account)
    yield from ()


def _protect(world, account):
    days = world.luck.randint(5, 21)
    last_day = world.today + timedelta(days - 1)
    if account.services.filter(residential=True, end=None).exists() and world.chance(60):
        certify_medical_emergency(account=account, person="Sample Patient", days=days, waiver="Sample", **world.by)
    else:
        hold_collection(account=account, through=last_day, note="An agency has pledged to pay.", **world.by)
    world.protected[account.pk].append((world.today, last_day))
    world.note("protection", f"through {last_day}")


def shutoff(world, order):
    """The crew never asks whether the order is fair, so only Meterbook stands between it and the member."""
    account, place = order.account, next(each for each in world.places if each.premises == order.premises)
    yield next_shutoff_day(world.today + DAY, world.book.rules.on(world.today))
    release_order(order=order, **world.by)
    if world.happened["shutoff"] and world.chance(15):
        _protect(world, account)
    elif world.happened["shutoff"] and world.chance(15):
        world.take([(account, world.today, overdue(world, account))])
    owed = overdue(world, account)
    complete_disconnect(**world.visit(order))
    place.off = True
    world.note("shutoff", f"owing {owed}")
    assert place.account == account, "The member who was shut off no longer lives there."
    assert owed > 0, "A member who was paid up was shut off."
    assert not any(first <= world.today <= last for first, last in world.protected[account.pk]), "It was protected."

    yield world.workday(0, 70 if world.happened["reconnection"] and world.chance(50) else 6)
    world.take([(account, world.today, balance(account.pk))])
    world.pays_nothing_until[account.pk] = world.today
    reconnect(world, place, order)


def reconnect(world, place, order):
    first, *others = order.services
    back = request_reconnect(service=first, along=others, day=world.today, cause_settled=True, **world.by)
    complete_reconnect(**world.visit(back))
    place.off = False
    world.note("reconnection")
