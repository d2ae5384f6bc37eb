"""What a sample situation can see and steer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from django.contrib.auth.models import User

from config.demo.population import READ_DAYS, Population
from members.accounts.models import Account
from members.cooperative.operations import describe_cooperative
from members.services.models import Service
from tariffs.common.days import add_months
from tariffs.rating.book import Book

MONTHS = 13


def describe_sample_cooperative() -> None:
    describe_cooperative(
        name="Sample Electric Cooperative",
        address="1 Example Rd",
        city="Sampleton",
        state="MI",
        zip="48400",
        phone="989-555-0100",
        website="coop.example.com",
    )


@dataclass
class Coop:
    book: Book
    today: date
    staff: User
    population: Population
    # By account id and read date: what the meter seems to have used, as a multiple of the truth. None is no reading.
    misreads: dict[tuple[int, date], Decimal | None] = field(default_factory=dict)
    # By account id: from when it pays only what its situation has it pay.
    stops_paying: dict[int, date] = field(default_factory=dict)
    # Further dates on which the nightly job must run.
    nights: set[date] = field(default_factory=set)
    shown: list[tuple[Account, str]] = field(default_factory=list)

    def home(self) -> Account:
        """An ordinary year-round home that no other situation has."""
        return Account.objects.select_related("member").get(number=self.population.spare_homes.pop())

    def business(self) -> Account:
        return Account.objects.select_related("member").get(number=self.population.spare_businesses.pop())

    def service(self, account: Account) -> Service:
        return account.services.earliest("pk")

    def days_ago(self, days: int) -> date:
        """A business day, that many days back or a little more."""
        return self.book.rules.calendar.add_business_days(self.today - timedelta(days - 1), -1)

    def read_date(self, account: Account, ago: int = 0) -> date:
        """The account's latest read date, or the one `ago` months before it."""
        return add_months(latest_read(self.service(account).cycle.read_day, self.today), -ago)

    def show(self, account: Account, what: str) -> None:
        """List the account on the demo's home page."""
        self.shown.append((account, what))


def latest_read(read_day: int, today: date) -> date:
    day = today.replace(day=read_day)
    return day if day <= today else add_months(day, -1)


def read_dates(today: date) -> list[date]:
    return sorted(add_months(latest_read(day, today), -ago) for day in READ_DAYS for ago in range(MONTHS))


# A situation yields each date that it wants to wait for. It goes on by day on that date, before that night's job.
Situation = Callable[[Coop], Iterator[date]]
SITUATIONS: list[Situation] = []


def situation(story: Situation) -> Situation:
    SITUATIONS.append(story)
    return story
