"""Work that a member asks the crew for."""

from billing.service_orders.connections import complete_disconnect, request_disconnect
from billing.service_orders.special import complete_special_read, request_special_read
from members.connections.models import Ground
from tests.simulation.events.arrears import reconnect


def _is_settled(place):
    return not (place.moving or place.off) and place.fitted()


def special_read(world):
    place = world.pick(_is_settled)
    order = request_special_read(service=place.services()[0], day=world.today, bill=world.chance(70), **world.by)
    billed = complete_special_read(**world.visit(order))
    world.note("special read", f"with {len(billed.bills)} bills")
    yield from ()


def time_away(world):
    place = world.pick(lambda place: _is_settled(place) and not place.plant)
    first, *others = place.services()
    order = request_disconnect(service=first, along=others, ground=Ground.REQUEST, day=world.today, **world.by)
    complete_disconnect(**world.visit(order))
    place.off = True
    world.note("time away")
    yield world.workday(0, 100)
    reconnect(world, place, order)
