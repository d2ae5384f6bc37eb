from datetime import date, timedelta
from typing import Any

from django.db.models import Max, Q, QuerySet
from django.db.models.functions import Coalesce

from billing.purchases.models import Option, SalesContract
from members.services.calendar import PeriodCalendar
from tariffs.common.days import add_months
from tariffs.rating.book import Book
from tariffs.rules.ruleset import Rules


def options_offered(rules: Rules) -> list[Option]:
    return [Option.WHOLESALER] if rules.generation.buyer == "wholesaler" else [Option.ENERGY, Option.CAPACITY]


def with_position() -> QuerySet[Any]:
    """Contracts, each with the day that it is `settled_to`."""
    standing = Max("purchases__end", filter=Q(purchases__cancelled=None))
    return SalesContract.objects.select_related("service").annotate(settled_to=Coalesce(standing, "start"))


def settled_to(contract: SalesContract) -> date:
    return contract.purchases.filter(cancelled=None).aggregate(end=Max("end"))["end"] or contract.start


def latest_end(contract: SalesContract, start: date) -> date:
    """No period runs past the contract, or past its test period."""
    days = (contract.effective_end, contract.capacity_from)
    return min((day for day in days if day and day > start), default=date.max)


def period_end(contract: SalesContract, start: date, calendar: PeriodCalendar, book: Book) -> date | None:
    """Capacity goes by calendar months, as the system peaks do, and other sales by the service's read dates."""
    if contract.effective_end and start >= contract.effective_end:
        return None
    if contract.option == Option.CAPACITY:
        early = timedelta(book.rules.on(start).billing.read_window_days)
        due = add_months((start + early).replace(day=1), 1)
    else:
        due = calendar.period_end(contract.service.cycle_id, start)
    return min(due, latest_end(contract, start))


def priced_month(start: date, end: date) -> date:
    """The month that holds the middle of the period."""
    return (start + (end - start) // 2).replace(day=1)


def sells_itself(book: Book, contract: SalesContract, day: date) -> bool:
    """Whether the service's own bills already credit the energy received, as net metering does."""
    rate = contract.service.rates.on(day).values_list("schedule__code", flat=True).first()
    riders = contract.service.riders.on(day).values_list("rider__code", flat=True)
    return bool(rate and book.needs(rate, riders, day).received)
