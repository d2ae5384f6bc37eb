"""An account's supply over time, worked out from its valid requests.

Billing's supply statuses and the enrollments are rewritten from it whenever a request changes. A pending request is
therefore in them ahead of its date, and bills come out right whether or not the nightly job ran in between.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from itertools import zip_longest
from typing import Any

from django.db.models import QuerySet

from members.accounts.models import Account
from members.services.calendar import ReadCalendar
from members.services.models import Service, SupplyStatus
from retail_access.suppliers.models import Supplier
from retail_access.switching.models import Enrollment, Kind, SupplyRequest
from tariffs.common.compiled import compiled
from tariffs.common.remembering import remembered
from tariffs.rating.values import Supply

# Of requests for one read date, the later in this order has the last word.
_PRECEDENCE: list[str] = [Kind.DROP, Kind.SWITCH, Kind.EARLY_RETURN, Kind.RETURN]


def in_order(requests: Iterable[SupplyRequest]) -> list[SupplyRequest]:
    return sorted(requests, key=lambda each: (each.read_date, _PRECEDENCE.index(each.kind), each.pk))


@dataclass(frozen=True)
class Footing:
    """How an account is supplied from one request to the next. `left` and `returned` start the two stays."""

    supply: Supply = Supply.FULL
    supplier: Supplier | None = None
    services: tuple[Service, ...] = ()
    left: date | None = None
    returned: date | None = None
    request: SupplyRequest | None = None

    @property
    def is_home(self) -> bool:
        return self.supply in (Supply.FULL, Supply.EARLY_RETURN)

    @property
    def cycle_id(self) -> int:
        """The cycle whose reads date the next change, for an account that is not on plain full service."""
        return min(self.services, key=lambda service: (service.end is not None, service.pk)).cycle_id

    def __str__(self) -> str:
        names = {
            Supply.FULL: "Full service from the cooperative",
            Supply.DEFAULT: "Default service",
            Supply.EARLY_RETURN: "Full service at the early-return price",
        }
        return names.get(self.supply) or str(self.supplier)

    def after(self, request: SupplyRequest) -> "Footing | None":
        """None if the request changes nothing, such as a drop by a supplier that has lost the account by then."""
        if request.kind == Kind.SWITCH:
            left = request.date if self.is_home else self.left
            return Footing(Supply.CHOICE, request.supplier, tuple(request.services.all()), left, None, request)
        moved = replace(self, supplier=None, request=request)
        if request.kind == Kind.DROP:
            return replace(moved, supply=Supply.DEFAULT) if self.supplier == request.supplier else None
        if request.kind == Kind.EARLY_RETURN:
            return None if self.is_home else replace(moved, supply=Supply.EARLY_RETURN, returned=request.date)
        if self.supply == Supply.FULL:
            return None
        return replace(moved, supply=Supply.FULL, services=(), returned=self.returned or request.date)


@compiled
def _valid_requests(account_id: int) -> QuerySet[SupplyRequest]:
    requests = SupplyRequest.objects.filter(account=account_id).valid()
    return requests.select_related("supplier").prefetch_related("services")


class Course:
    def __init__(self, account: Account) -> None:
        self.account = account
        requests = _valid_requests(account.pk)
        for request in requests:
            request.account = account
        set_aside = {request.replaces_id for request in requests}
        self.stages: list[tuple[SupplyRequest, Footing]] = []
        footing = Footing()
        for request in in_order(requests):
            if request.pk not in set_aside and (changed := footing.after(request)):
                footing = changed
                self.stages.append((request, footing))

    def on(self, day: date) -> Footing:
        """By scheduled read dates, as billing goes."""
        return next((footing for request, footing in reversed(self.stages) if request.read_date <= day), Footing())

    def before(self, day: date) -> Footing:
        return next((footing for request, footing in reversed(self.stages) if request.read_date < day), Footing())

    @property
    def last(self) -> Footing:
        """Where the account ends up once everything pending has happened."""
        return self.on(date.max)

    def last_day_with(self, supplier: Supplier, on: date) -> date | None:
        """The read at which a supplier that has the account on `on` loses it, if one is set."""
        later = (request.read_date for request, _ in self.stages if request.read_date > on)
        return next((day for day in later if self.on(day).supplier != supplier), None)

    def spans(self) -> Iterator[tuple[Footing, SupplyRequest, SupplyRequest | None]]:
        for (request, footing), following in zip_longest(self.stages, [request for request, _ in self.stages[1:]]):
            if following is None or following.read_date > request.read_date:
                yield footing, request, following


@remembered
def course_of(account: Account) -> Course:
    return Course(account)


def replan(account: Account) -> Course:
    """Bring the supply statuses and enrollments into line with the requests. The account must be locked."""
    course, calendar = Course(account), cache(ReadCalendar)

    def when(request: SupplyRequest, service: Service, *, actual: bool) -> date:
        if service.cycle_id != request.cycle_id:
            return calendar().on_or_after(service.cycle_id, request.read_date)
        return request.date if actual else request.read_date

    statuses: list[dict[str, Any]] = []
    enrollments: list[dict[str, Any]] = []
    # Requests get their actual dates one at a time, so a later one may still have an earlier date.
    enrolled_to: dict[int, date] = {}
    for footing, first, following in course.spans():
        for service in footing.services:
            start = when(first, service, actual=False)
            end = when(following, service, actual=False) if following else None
            statuses.append({"service_id": service.pk, "start": start, "end": end, "supply": footing.supply.value})
            start = max(when(first, service, actual=True), enrolled_to.get(service.pk, date.min))
            end = when(following, service, actual=True) if following else None
            end = min(filter(None, (end, service.end)), default=None)
            if footing.supplier and (end is None or start < end):
                whose = {"account_id": account.pk, "supplier_id": footing.supplier.pk}
                enrollments.append({"service_id": service.pk, "start": start, "end": end, **whose})
                enrolled_to[service.pk] = end or date.max
    covered = SupplyRequest.services.through.objects.filter(supplyrequest__account=account).values("service")
    _rewrite(SupplyStatus.objects.filter(service__in=covered), statuses)
    _rewrite(Enrollment.objects.filter(account=account), enrollments)
    return course


def _rewrite(stored: QuerySet[Any], wanted: list[dict[str, Any]]) -> None:
    for row in stored:
        if same := next((each for each in wanted if each.items() <= vars(row).items()), None):
            wanted.remove(same)
        else:
            row.delete()
    stored.bulk_create(stored.model(**fields) for fields in wanted)
