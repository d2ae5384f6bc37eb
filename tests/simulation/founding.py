"""A few dozen of the demo's accounts, on one read cycle. The seed chooses the cycle and the first month."""

from datetime import date
from decimal import Decimal
from random import Random

from config.demo.coop import Coop, describe_sample_cooperative
from config.demo.figures import enter_sample_figures
from config.demo.files import import_rows
from config.demo.population import Population
from members.accounts.models import Account
from tariffs.common.days import add_months
from tariffs.common.roles import Role
from tariffs.queries import current_book
from tests.builders import service_of, user
from tests.simulation.meters import Meter
from tests.simulation.world import Place, World

_HOMES, _BUSINESSES, _PLANTS = 8, 2, 3
_FULL_LOAD_HOURS = 14


def found(seed, months):
    luck, book = Random(seed), current_book()
    start = date(2022, luck.randint(1, 12), luck.randint(1, 28))
    end = add_months(start, months + 2)
    describe_sample_cooperative()
    people = Population(book, end, lambda _: start, size=1)
    coop = Coop(book, end, user(Role.SUPERVISOR), people)
    unwanted = {*people.spare_homes[_HOMES:], *people.spare_businesses[_BUSINESSES:], *people.spare_plants[_PLANTS:]}
    rows = [row | {"read_day": start.day} for row in people.rows if row["account"] not in unwanted]
    import_rows(coop, "accounts", "accounts.csv", rows)
    enter_sample_figures(book, start, end)
    coop.book = current_book()

    places = {
        account.number: Place(service_of(account).premises, account, plant=account.number in people.spare_plants)
        for account in Account.objects.order_by("number")
    }
    for row in rows:
        place, needs = (
            places[row["account"]],
            book.needs(row["schedule"], row["riders"].split(":")[:1] if row["riders"] else (), on=start),
        )
        place.can_change_hands &= not needs.service_figures
        if row["meter"]:
            place.meters.append(_meter(row, needs, place, book, start, luck))
    return World(coop, luck, start, list(places.values()))


def _meter(row, needs, place, book, start, luck):
    kw = None
    if place.plant:
        terms = book.rules.on(start).retail_access
        kw = max(terms.minimum_kw, terms.cap_below_kw) * Decimal("1.2")
    elif needs.demand:
        kw = (book.schedule(row["schedule"]).on(start).availability.min_kw or Decimal(80)) * Decimal("1.2")
    has_register = row["start_read"] != ""
    return Meter(
        number=row["meter"],
        kwh_a_day=int(kw * _FULL_LOAD_HOURS) if kw else luck.randrange(18, 60),
        turned={start: 0},
        opening=row["start_read"] if has_register else None,
        multiplier=row["multiplier"] if has_register else 1,
        kw=kw,
        solar=needs.received and has_register and not needs.demand,
        sent_to=start,
    )
