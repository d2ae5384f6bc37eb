"""Whether a service may take a schedule, rider or light. An empty list means that it may.

The service need not be saved, and neither need its account or premises, so start service can ask before it writes.
"""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from members.availability.limits import rider_limits, schedule_limits
from members.availability.obstacles import Obstacle
from members.availability.programs import is_net_metering
from members.availability.situation import Expected, Situation, situation_of
from members.availability.tenure import rate_change_obstacles
from members.services.models import Service
from tariffs.common.days import written
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.rating.sheets import Rider, Schedule


def schedule_obstacles(
    service: Service, code: str, on: date, *, expected: Expected | None = None, moving_from: Service | None = None
) -> list[Obstacle]:
    """`moving_from` is the service that the member is leaving, in a transfer between premises."""
    book = current_book()
    at = situation_of(book, service, on, expected, moving_from)
    return [*_schedule_limits(at, book.schedule(code)), *rate_change_obstacles(book, service, code, on)]


def open_schedules(service: Service, on: date, *, expected: Expected | None = None) -> list[Schedule]:
    """The schedule that the service is on and those that it qualifies for, even if it must wait to change."""
    book = current_book()
    at = situation_of(book, service, on, expected)
    in_force = (schedule for schedule in book.schedules if schedule.in_force(on))
    return [one for one in in_force if one.code in at.schedules[:1] or not _schedule_limits(at, one)]


def rider_obstacles(
    service: Service,
    code: str,
    on: date,
    *,
    option: str = "",
    schedule: str = "",
    expected: Expected | None = None,
    moving_from: Service | None = None,
    replacing: Collection[str] = (),
) -> list[Obstacle]:
    """For a service that is not saved yet, `schedule` names the one that it will take. `replacing` are riders to go."""
    book = current_book()
    rider = book.rider(code)
    if not (sheet := rider.in_force(on)):
        return [_not_in_force(book, rider, on)]
    at = situation_of(book, service, on, expected, moving_from)
    at = replace(at, schedules=(schedule,)) if schedule else at
    own_riders, beside = (
        tuple(held for held in each if held not in replacing) for each in (at.riders, at.beside_riders)
    )
    at = replace(at, riders=own_riders, beside_riders=beside)
    texts = []
    options = {one.code: one for one in sheet.options}
    if option not in options and (option or options):
        texts.append(f"needs one of the options {', '.join(options)}." if options else "has no options.")
    elif option and options[option].closed:
        texts.append(f"has closed option {option} to new members.")
    if is_net_metering(sheet) and not at.generator_kw:
        texts.append("needs the size of the generator.")
    own = [Obstacle(f"Rider {code} {text}", book.cite(sheet.sheet)) for text in texts]
    return [*rider_limits(at, rider, sheet), *own]


def light_obstacles(service: Service, schedule: str, light: str, on: date) -> list[Obstacle]:
    book = current_book()
    tariff = book.schedule(schedule)
    found = _schedule_limits(replace(situation_of(book, service, on), lights=(light,)), tariff)
    if (sheet := tariff.in_force(on)) and light in sheet.fixtures and sheet.fixtures[light].closed:
        found.append(Obstacle(f"{book.light_names[light]} is closed to new installations.", book.cite(sheet.sheet)))
    return found


def standing_obstacles(service: Service, on: date) -> list[Obstacle]:
    """Where the service, as it is in memory, falls outside the schedules and riders that it has or is due to have."""
    book = current_book()
    at = situation_of(book, service, on)
    at = replace(at, held_here=frozenset([*at.schedules, *at.riders]))
    found = [obstacle for code in at.schedules for obstacle in _schedule_limits(at, book.schedule(code))]
    for rider in map(book.rider, at.riders):
        if sheet := rider.in_force(on):
            found += rider_limits(at, rider, sheet)
    return list(dict.fromkeys(found))


def _schedule_limits(at: Situation, schedule: Schedule) -> list[Obstacle]:
    sheet = schedule.in_force(at.on)
    return list(schedule_limits(at, schedule, sheet)) if sheet else [_not_in_force(at.book, schedule, at.on)]


def _not_in_force(book: Book, tariff: Schedule | Rider, on: date) -> Obstacle:
    title = f"{tariff.noun} {tariff.code}"
    if past := [revision for revision in tariff.revisions if revision.effective <= on]:
        return Obstacle(f"{title} was cancelled on {written(past[-1].effective)}.", book.cite(past[-1].sheet))
    if not tariff.revisions:
        return Obstacle(f"{title} has no approved sheet.", f"{book.short_name} rate book")
    first = tariff.revisions[0]
    return Obstacle(f"{title} does not start until {written(first.effective)}.", book.cite(first.sheet))
