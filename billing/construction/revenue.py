"""What a job's own services have been billed, from the bills that stand."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.db.models import Max

from billing.bills.models import Section
from billing.construction.formulas import share_of_bill
from members.services.models import Service
from tariffs.common.money import ZERO
from tariffs.rating.values import Category

_FUEL_ADJUSTMENT = "pscr"


class Revenue:
    """Taxes and the surcharges that are collected for others are never revenue. `net` leaves out PSCR too."""

    def __init__(self, services: Sequence[Service], *, net: bool) -> None:
        sections = Section.objects.filter(service__in=services, cancelled=False)
        self._bills: dict[tuple[date, date], Decimal] = defaultdict(Decimal)
        for start, end, lines in sections.values_list("start", "end", "lines"):
            for line in lines:
                if line.category == Category.REVENUE and not (net and line.code == _FUEL_ADJUSTMENT):
                    self._bills[start, end] += line.amount
        self._billed_to = dict(sections.order_by().values_list("service").annotate(Max("end")))
        self._services = services

    def is_known_to(self, day: date) -> bool:
        return all(
            self._billed_to.get(service.pk, service.start) >= min(day, service.end or day) for service in self._services
        )

    def between(self, start: date, end: date) -> Decimal:
        return sum((share_of_bill(amount, days, (start, end)) for days, amount in self._bills.items()), ZERO)
