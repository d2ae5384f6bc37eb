"""How long a member must keep a schedule, rider or light."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from members.availability.obstacles import Obstacle
from members.availability.programs import green_riders
from members.availability.situation import earlier_services, is_lighting
from members.services.models import Light, RateAssignment, RiderEnrollment, Service
from tariffs.common.days import add_months, written
from tariffs.rating.book import Book
from tariffs.rating.sheets import Rider, Schedule


@dataclass(frozen=True)
class Term:
    """A minimum term that has yet to run out. With `charges_due`, a member may leave by paying for the rest."""

    subject: str
    months: int
    end: date
    source: str
    charges_due: bool

    @property
    def obstacle(self) -> Obstacle:
        text = f"{self.subject} has a minimum term of {self.months} months, which runs until {written(self.end)}."
        return Obstacle(text, self.source, waivable=True)


def rate_change_obstacles(book: Book, service: Service, code: str, on: date) -> Iterator[Obstacle]:
    """What keeps the member on the schedule held before `on`, here or before service was stopped and started again."""
    held = _rate_before(book, service, code, on)
    if held is None or held.schedule.code == code or (chosen := _chosen_on(book, held)) is None:
        return
    rules = book.rules.on(on)
    months = rules.rates.months_between_changes
    if on < (free := add_months(chosen, months)):
        restart = "" if held.service_id == service.pk else " Stopping and restarting service does not shorten that."
        yield Obstacle(
            f"The member took schedule {held.schedule.code} on {written(chosen)} and must keep it for {months} months, "
            f"until {written(free)}.{restart}",
            rules.source("rates.months_between_changes"),
            waivable=True,
        )
    if term := _term(book, book.schedule(held.schedule.code), f"Schedule {held.schedule.code}", chosen, on):
        yield term.obstacle


def rider_term(book: Book, enrollment: RiderEnrollment, end: date) -> Term | None:
    if _brought_over(enrollment.service, enrollment.start) or end <= enrollment.start:
        return None
    return _term(book, book.rider(enrollment.rider.code), enrollment.rider.name, enrollment.start, end)


def notice_obstacles(book: Book, code: str, day: date, on: date) -> Iterator[Obstacle]:
    """Green power asked for on `on` cannot start or stop on `day` without the notice that its sheet asks."""
    if code in green_riders(book) and day < (earliest := after_notice(book, on)):
        rules = book.rules.on(on)
        days, name = rules.green_power.notice_days, book.rider(code).name
        text = f"{name} needs {days} business days' notice, so cannot start or stop before {written(earliest)}."
        yield Obstacle(text, rules.source("green_power.notice_days"), waivable=True)


def after_notice(book: Book, on: date) -> date:
    return book.rules.calendar.add_business_days(on, book.rules.on(on).green_power.notice_days)


def light_term(book: Book, light: Light, end: date) -> Term | None:
    """A light's term runs from the start of its service, since each new light is a service of its own."""
    service = light.service
    if service.converted:
        return None
    schedule = book.schedule(service.rates.earliest("start").schedule.code)
    return _term(book, schedule, f"A light on schedule {schedule.code}", service.start, end)


def _term(book: Book, tariff: Schedule | Rider, subject: str, start: date, end: date) -> Term | None:
    """The term is the one on the sheet when the member signed."""
    revision = tariff.in_force(start)
    months = revision.availability.minimum_term_months if revision else None
    if not revision or not months or end >= add_months(start, months):
        return None
    due = revision.availability.term_charges_due
    return Term(subject, months, add_months(start, months), book.cite(revision.sheet), due)


def _brought_over(service: Service, start: date) -> bool:
    """What came from the previous system began on a day that nobody here knows."""
    return service.converted and start <= service.start


def _rate_before(book: Book, service: Service, code: str, on: date) -> RateAssignment | None:
    if service.pk and on > service.start:
        return service.rates.filter(start__lt=on).select_related("schedule").order_by("start").last()
    if service.converted:
        return None
    months = book.rules.on(on).rates.months_between_changes
    for earlier in earlier_services(service).filter(end__gt=add_months(on, -months)):
        last = earlier.rates.filter(start__lt=earlier.end).select_related("schedule").order_by("start").last()
        if last and _role(book, last.schedule.code) == _role(book, code):
            return last
    return None


def _chosen_on(book: Book, rate: RateAssignment) -> date | None:
    service, code = rate.service, rate.schedule.code
    if _brought_over(service, rate.start):
        return rate.start if service.elections.filter(rate_from=rate.start).exists() else None
    before = _rate_before(book, service, code, rate.start)
    return _chosen_on(book, before) if before and before.schedule_id == rate.schedule_id else rate.start


def _role(book: Book, code: str) -> tuple[bool, bool]:
    """A house, its heating meter and its yard light each have a history of their own."""
    schedule = book.schedule(code)
    return schedule.second_meter, is_lighting(schedule)
