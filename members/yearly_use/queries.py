"""Services whose use in the last calendar year does not fit the schedule that they are on."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Exists, Expression, F, Func, IntegerField, OuterRef, Q, QuerySet, Sum, Value
from django.db.models.functions import Greatest, Least

from members.metering.models import UsagePeriod
from members.services.models import RateAssignment
from members.yearly_use.models import UseReview
from tariffs.common.money import figure
from tariffs.queries import current_book


class Misfit(NamedTuple):
    service_id: int
    schedule: str
    kwh: Decimal
    finding: str
    source: str


def misfits(on: date) -> list[Misfit]:
    """Those that nobody has reviewed for that year."""
    book = current_book()
    rules, year = book.rules.on(on), on.year - 1
    low, high = rules.rates.low_use_kwh, rules.rates.seasonal_home_kwh
    seasonal = [each for each in book.schedules if (sheet := each.in_force(on)) and sheet.seasonal]
    homes = [each.code for each in seasonal if each.residential]
    businesses = [each.code for each in seasonal if not each.residential]
    year_round = [each.code for each in book.schedules if each.residential and each.code not in homes]
    reviewed = UseReview.objects.filter(service=OuterRef("service"), year=year)
    # A change of rate that is on its way settles the matter.
    rates = RateAssignment.objects.filter(end=None, service__end=None).exclude(Exists(reviewed))
    found: list[Misfit] = []

    def add(among: QuerySet[RateAssignment], test: Q, finding: str, rule: str) -> None:
        found.extend(Misfit(*row, finding, rules.source(f"rates.{rule}")) for row in _used(among, year, test))

    if low:
        finding = f"Not under {figure(low)} kWh. It may stay only if it is used part of the year, or is a school."
        add(rates.filter(schedule__code__in=businesses), Q(used__gte=low), finding, "low_use_kwh")
    if high:
        finding = f"Over {figure(high)} kWh, so this seasonal home may take the year-round schedule."
        add(rates.filter(schedule__code__in=homes), Q(used__gt=high), finding, "seasonal_home_kwh")
        was_seasonal = RateAssignment.objects.filter(service=OuterRef("service"), schedule__code__in=homes)
        finding = f"Not over {figure(high)} kWh. It was seasonal, and may stay only if it is now lived in all year."
        too_little = Q(used__lte=high, days=(date(on.year, 1, 1) - date(year, 1, 1)).days)
        add(rates.filter(Exists(was_seasonal), schedule__code__in=year_round), too_little, finding, "seasonal_home_kwh")
    return found


def _days(start: Expression | F, end: Expression | F) -> Func:
    return Func(end, start, template="(%(expressions)s)", arg_joiner=" - ", output_field=IntegerField())


def _used(rates: QuerySet[RateAssignment], year: int, test: Q) -> Iterator[tuple[int, str, Decimal]]:
    """A period that crosses New Year's Day is split by days. `test` may ask about `used` and the `days` billed."""
    first, after = date(year, 1, 1), date(year + 1, 1, 1)
    inside = _days(Greatest("start", Value(first)), Least("end", Value(after)))
    periods = UsagePeriod.objects.filter(service__in=rates.values("service"), start__lt=after, end__gt=first)
    years = periods.values("service").annotate(
        used=Sum(F("kwh") * inside / _days(F("start"), F("end"))), days=Sum(inside)
    )
    schedules = dict(rates.values_list("service", "schedule__code"))
    for service_id, kwh in years.filter(test).order_by("service").values_list("service", "used"):
        yield service_id, schedules[service_id], round(kwh, 0)
