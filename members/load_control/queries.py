from collections import defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple

from dateutil.relativedelta import relativedelta
from django.db.models import QuerySet

from members.load_control.limits import Allowance, Program, daily_allowance, programs, yearly_allowance
from members.load_control.models import ControlPeriod
from members.load_control.spans import NO_TIME, Span, spoken, time_within
from tariffs.rating.book import Book


class Use(NamedTuple):
    allowance: Allowance
    used: timedelta

    @property
    def left(self) -> timedelta:
        return max(self.allowance.limit - self.used, NO_TIME)

    @property
    def is_over(self) -> bool:
        return self.used > self.allowance.limit

    @property
    def rest(self) -> str:
        return f"{spoken(self.used - self.allowance.limit)} over" if self.is_over else f"{spoken(self.left)} left"

    def __str__(self) -> str:
        return f"{spoken(self.used)} of {spoken(self.allowance.limit)} {self.allowance.name}"


class Standing(NamedTuple):
    program: Program
    day: Use | None
    year: Use | None


def standing_periods() -> QuerySet[ControlPeriod]:
    return ControlPeriod.objects.filter(struck_because="")


def counted_with(span: Span) -> QuerySet[ControlPeriod]:
    """Every period that can count toward a limit that the span does. The longest limits are yearly."""
    year = relativedelta(years=1)
    return standing_periods().filter(end__gt=span.start - year, start__lt=span.end + year)


def standings(book: Book, moment: datetime) -> list[Standing]:
    """Each program's hours, in the day and year that the moment is in. Planned periods count as used."""
    day, spans = moment.astimezone(book.zone).date(), defaultdict(list)
    for code, start, end in counted_with(Span.of(moment, moment)).values_list("program", "start", "end"):
        spans[code].append(Span(start, end))
    found = []
    for code, program in programs(book, day).items():
        allowances = daily_allowance(program, moment, book.zone), yearly_allowance(program, day, book)
        daily, yearly = (Use(each, time_within(spans[code], each.window)) if each else None for each in allowances)
        found.append(Standing(program, daily, yearly))
    return found
