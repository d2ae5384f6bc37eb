"""Live through the months: random events by day, a few nights a month, and an audit on the eve of each read."""

from datetime import timedelta

from django.db import connection

from tariffs.common.days import add_months
from tests.billing.closing.support import assert_reports_tie
from tests.simulation import audit
from tests.simulation.events import arrears, moves, terms, visits
from tests.simulation.meters import DAY
from tests.simulation.office import Office

# Each story, how many begin in 100 months, and what must come of it. Until that has happened, more of them begin.
STORIES = (
    (moves.change_of_occupant, 60, "move in"),
    (moves.vacancy, 50, "move out"),
    (moves.meter_exchange, 40, "meter exchange"),
    (moves.silent_meter, 200, "estimate"),
    (arrears.hard_times, 130, "shutoff notice"),
    (arrears.returned_check, 100, "returned check"),
    (arrears.agreement, 50, "agreement"),
    (arrears.protection, 40, "protection"),
    (terms.rate_revision, 20, "rate revision"),
    (terms.budget, 80, "budget"),
    (terms.deposit, 80, "deposit"),
    (terms.needless_rebill, 130, "rebill"),
    (terms.switch, 50, "switch request"),
    (terms.drop, 15, None),
    (terms.early_return, 10, None),
    (terms.rate_change, 30, None),
    (visits.special_read, 50, "special read"),
    (visits.time_away, 30, "time away"),
)
KINDS = {kind for *_, kind in STORIES if kind} | {
    "missed reading",
    "late payer",
    "shutoff",
    "reconnection",
    "switch",
    "drop",
    "close",
}


def live(world, months, pace):
    """The first read comes a month after the start, so the first audit is a month after that."""
    office = Office(world)
    for month in range(months + 1):
        read = add_months(world.start, month)
        eve = add_months(world.start, month + 1) - DAY
        _plan_stories(world, (eve - read).days, pace, has_bills=month > 0)
        nights = {read, read + world.window, world.in_days(9, 18), eve} if month else set()
        while True:
            world.run_stories()
            if month and world.today == read:
                office.read_meters()
            if world.today in nights:
                office.run_night(draws_mail=month == months and world.today == read)
            if world.today == eve:
                break
            world.tomorrow()
        if month:
            for fault in audit.faults(world):
                world.fault(fault)
            office.close_months()
            assert_reports_tie(world.today, since=add_months(world.today, -1) if month < months else None)
        if month % 6 == 1:
            connection.cursor().execute("ANALYZE")
        world.tomorrow()


def _plan_stories(world, days, pace, *, has_bills):
    for story, rate, kind in STORIES:
        certain, percent = divmod(rate * pace, 100)
        overdue = has_bills and kind and not world.happened[kind]
        for _ in range(certain + world.chance(percent) + bool(overdue)):
            world.begin(story(world), world.today + timedelta(world.luck.randint(1, days)))
