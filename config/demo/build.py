"""Live through the sample cooperative's months: situations by day, then meter data, payments and the nightly job."""

import heapq
import logging
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from importlib import import_module
from pkgutil import iter_modules

from django.contrib.auth.models import User
from django.db import connection, transaction

from billing.collections.nightly import collect
from billing.nightly.models import Night
from billing.nightly.operations import Step, run_night
from billing.notices.tasks import deliver_notices
from config.demo import situations
from config.demo.coop import MONTHS, SITUATIONS, Coop, describe_sample_cooperative, latest_read, read_dates
from config.demo.figures import enter_sample_figures
from config.demo.files import import_rows
from config.demo.mailing import mail_letters
from config.demo.meters import send_meter_data
from config.demo.paying import pay_bills
from config.demo.population import READ_DAYS, Population
from config.demo.tour import mark_situations
from config.nightly import STEPS
from members.checks.inactive import find_use_on_inactive_meters
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.queries import current_book

log = logging.getLogger(__name__)

SIZE = 300
_RECENT = timedelta(120)


def build(*, today: date, staff: User, size: int = SIZE, progress: Callable[[int, int], object] | None = None) -> None:
    coop = _found(today, staff, size)
    waiting: list[tuple[date, int, Iterator[date]]] = []
    for module in iter_modules(situations.__path__):
        import_module(f"{situations.__name__}.{module.name}")
    for order, story in enumerate(SITUATIONS):
        _advance(waiting, order, story(coop))

    reads = read_dates(today)
    window = timedelta(coop.book.rules.on(today).billing.read_window_days)
    paid_to = day = add_months(reads[0], -1)
    while day <= today:
        while waiting and waiting[0][0] <= day:
            _advance(waiting, *heapq.heappop(waiting)[1:])
        if day in reads:
            send_meter_data(coop, day)
        # The job catches up on nights that were skipped, so it runs only on those that matter.
        if day in reads or day == today or day in coop.nights or any(read + window == day for _, read in coop.misreads):
            pay_bills(coop, paid_to, day)
            paid_to = day
            _night(day, _steps(day, today))
            if day < reads[-1]:
                mail_letters(coop, day)
            if day in reads[2::12]:
                connection.cursor().execute("ANALYZE")  # The tables grow faster than autovacuum notices.
            if progress:
                progress(sum(read <= day for read in reads), len(reads))
        day += timedelta(1)
    mark_situations(coop)


def _found(today: date, staff: User, size: int) -> Coop:
    def started(read_day: int) -> date:
        return add_months(latest_read(read_day, today), -MONTHS)

    describe_sample_cooperative()
    book = current_book()
    coop = Coop(book, today, staff, Population(book, today, started, size))
    import_rows(coop, "accounts", "sample-accounts.csv", coop.population.rows)
    enter_sample_figures(book, add_months(today, -MONTHS - 1), add_months(today, 2))
    coop.book = current_book()
    return coop


def _advance(waiting: list[tuple[date, int, Iterator[date]]], order: int, story: Iterator[date]) -> None:
    try:
        with transaction.atomic():
            until = next(story, None)
    except Refusal as refusal:
        # The rules depend on the calendar, and one situation that today rules out should not cost the whole demo.
        log.warning("A sample situation was left out: %s", refusal)
        return
    if until:
        heapq.heappush(waiting, (until, order, story))


def _steps(day: date, today: date) -> list[Step]:
    """To save time, past nights leave their mail to `mail_letters`, and early ones collect only once a month."""
    left_out: list[object] = [] if day == today else [deliver_notices, find_use_on_inactive_meters]
    if day < today - _RECENT and day.day != READ_DAYS[0]:
        left_out.append(collect)
    return [step for step in STEPS if step.run not in left_out]


def _night(day: date, steps: Sequence[Step]) -> None:
    night = Night.objects.create(date=day)
    run_night(night, steps)
    if failed := night.steps.filter(succeeded=False).first():
        raise Refusal(f"The sample night of {day} failed. {failed}")
