"""Which month a row is booked in: that of its date, or the first open one if that month had closed when it was written.

No row stores its month. id_array only rise, so a close need only note each table's last id.
"""

from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, NamedTuple, TypeVar

from django.db.models import Case, Expression, F, Min, Model, Q, QuerySet, When
from django.db.models.functions import Greatest

from billing.bills.models import Bill, Cancellation
from billing.closing.models import MonthEnd
from billing.corrections.models import BillCorrection
from billing.deposits.models import DepositTransaction, Step
from billing.ledger.models import Posting
from billing.payments.models import Correction, DrawerCount, Payment
from tariffs.common.days import add_months
from tariffs.queries import today

M = TypeVar("M", bound=Model)

# The tables that are booked, each with its rows' date. Their rows are never deleted, and the date never changes.
BOOKED: dict[type[Model], F | Expression] = {
    Posting: F("date"),
    Bill: F("bill_date"),
    Cancellation: F("date"),
    BillCorrection: F("date"),
    Payment: F("date"),
    Correction: Greatest("date", "payment__date"),  # A lockbox may date a payment ahead.
    DrawerCount: F("drawer__closed_on"),
    # A converted deposit is dated when the member paid it, but entered these books with the account.
    DepositTransaction: Case(When(step=Step.CONVERTED, then="deposit__billed_to"), default="date"),
}


def dated(model: type[M]) -> QuerySet[M]:
    return QuerySet(model).alias(booking_date=BOOKED[model]).order_by()


class Edge(NamedTuple):
    """The line between two months. `close` is that of the month before it, once it has closed."""

    day: date
    close: MonthEnd | None = None

    def before(self, model: type[Model]) -> Q:
        earlier = Q(booking_date__lt=self.day)
        return earlier & Q(pk__lte=self.close.last_ids.get(model._meta.db_table, 0)) if self.close else earlier


BEGINNING = Edge(date.min)


@dataclass
class Period:
    """What is booked between two edges. `base` is the last close before it, and `found` remembers its figures."""

    books: "Books"
    month: date
    opening: Edge
    closing: Edge
    base: MonthEnd | None = None
    closed: MonthEnd | None = None
    found: dict[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.month:%B %Y}"

    @property
    def as_of(self) -> date:
        """Its last day, or today while it is still running."""
        last_day = add_months(self.month, 1) - timedelta(1)
        return last_day if self.closing.close else min(last_day, self.books.today)

    def booked(self, model: type[M]) -> QuerySet[M]:
        return self.since_close(model).exclude(self.opening.before(model))

    def to_date(self, model: type[M]) -> QuerySet[M]:
        """What is booked in this month or an earlier one."""
        return dated(model).filter(self.closing.before(model))

    def since_close(self, model: type[M]) -> QuerySet[M]:
        """What is booked after `base`, up to this month's end."""
        return booked_after(self.base, model).filter(self.closing.before(model))

    def open_months_before(self) -> "Period | None":
        """The open months between `base` and this one, as one period."""
        if self.month <= self.books.first_open:
            return None
        return Period(self.books, self.books.first_open, _end_of(self.base), self.opening, self.base)

    def with_earlier(self, months: int) -> list["Period"]:
        """Up to that many months that end with this one, the oldest first."""
        earlier = (add_months(self.month, -ago) for ago in range(months - 1, 0, -1))
        return [*(self.books.period(month) for month in earlier if month >= self.books.first), self]


class Books:
    """The months as they stand now. The books begin in the month of the earliest ledger row."""

    def __init__(self, on: date | None = None) -> None:
        self.today = on or today()
        self.closes = {close.month: close for close in MonthEnd.objects.select_related("by")}
        self.last_close = self.closes[max(self.closes)] if self.closes else None
        if self.closes:
            self.first, self.first_open = min(self.closes), add_months(max(self.closes), 1)
        else:
            earliest = Posting.objects.aggregate(day=Min("date", default=self.today))["day"]
            self.first = self.first_open = earliest.replace(day=1)
        self._periods: dict[date, Period] = {}

    def period(self, day: date) -> Period:
        """The month that the day is in."""
        month = day.replace(day=1)
        if month < self.first:
            return Period(self, month, BEGINNING, BEGINNING)
        if month not in self._periods:
            previous, close = self.closes.get(add_months(month, -1)), self.closes.get(month)
            opening = BEGINNING if month == self.first else Edge(month, previous)
            base = previous if close else self.last_close
            self._periods[month] = Period(self, month, opening, Edge(add_months(month, 1), close), base, close)
        return self._periods[month]

    def months(self) -> list[date]:
        """From the first to the present one."""
        found = [self.first]
        while (following := add_months(found[-1], 1)) <= self.today:
            found.append(following)
        return found


def booked_after(close: MonthEnd | None, model: type[M]) -> QuerySet[M]:
    """With no close, everything. The bound on ids spares reading earlier years."""
    if not close:
        return dated(model)
    later = dated(model).filter(pk__gt=close.settled_ids.get(model._meta.db_table, 0))
    return later.exclude(_end_of(close).before(model))


def _end_of(close: MonthEnd | None) -> Edge:
    return Edge(add_months(close.month, 1), close) if close else BEGINNING
