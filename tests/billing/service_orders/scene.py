"""Orders taken and carried out in a line each."""

from datetime import datetime

from billing.ledger.queries import balance
from billing.payments.operations import receive_payment
from billing.service_orders import connections, moves, start, stop
from billing.service_orders.accounts import address_of, open_account
from billing.service_orders.operations import release_order
from billing.service_orders.queries import beside
from members.accounts.models import Member
from members.metering.values import Reading
from tariffs.catalog.models import Schedule
from tariffs.common.roles import Role
from tests.builders import day, meter_of, number, service_of, user


def done(order, at, reading=None, **registers):
    """The arguments that every completion takes."""
    at = datetime.fromisoformat(at if " " in at else f"{at} 10:00")
    figures = {name: number(value) for name, value in registers.items()}
    taken = {} if reading is None else {meter_of(order.service).number: Reading(at.date(), number(reading), **figures)}
    return {"order": order, "at": at, "readings": taken, "on": at.date(), "by": None}


def charges(order):
    return [(charge.code, str(charge.amount)) for charge in order.charges.filter(waiver="")]


def ask_to_stop(account, on, *, told="2016-11-16", **more):
    service = service_of(account)
    along = list(beside(service).filter(end=None))
    return stop.request_stop(service=service, along=along, day=day(on), **{"on": day(told), "by": None, **more})


def stopped(account, on, reading=None):
    order = ask_to_stop(account, on)
    return moves.complete_move(**done(order, on, reading))


def paid_and_stopped(account, on, reading):
    stopped(account, on, reading)
    receive_payment(account=account, amount=balance(account.pk), on=day(on))


def application(previous, on, schedule=None, **more):
    code = schedule or previous.rates.latest("start").schedule.code
    place = {"premises": previous.premises, "meter": previous, "cycle": previous.cycle}
    return start.Application(schedule=Schedule.objects.get(code=code), day=day(on), **place, **more)


def apply_for(previous, on, member=None, **more):
    """An open start order for the meter of the service `previous`."""
    member = member or Member(name="Sample Newcomer")
    account = open_account(member=member, mailing=address_of(previous.premises), on=day(on), by=None)
    return start.request_start(account=account, application=application(previous, on, **more), on=day(on), by=None)


def disconnected(account, at, reading, ground="request", *, along=(), at_pole=False, **registers):
    on = day(at[:10])
    order = connections.request_disconnect(
        service=service_of(account), along=along, ground=ground, day=on, on=on, by=None
    )
    if order.status != "open":
        release_order(order=order, on=on, by=user(Role.SUPERVISOR))
    connections.complete_disconnect(at_pole=at_pole, **done(order, at, reading, **registers))
    return order


def reconnected(account, at, reading=None, *, service=None, along=()):
    on, service = day(at[:10]), service or service_of(account)
    order = connections.request_reconnect(service=service, along=along, day=on, cause_settled=True, on=on, by=None)
    connections.complete_reconnect(**done(order, at, reading))
    return order
