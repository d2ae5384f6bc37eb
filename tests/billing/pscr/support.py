from decimal import Decimal

from django.contrib.auth.models import User

from billing.pscr.operations import enter_cost
from billing.pscr.statements import statement
from tariffs.queries import current_book
from tests.builders import bill, day, open_account


def clerk():
    return User.objects.get_or_create(username="sample-clerk")[0]


def book_cost(month, cost, kwh, *, on="2030-01-01", **more):
    return enter_cost(month=day(f"{month}-01"), cost=Decimal(cost), kwh=Decimal(kwh), on=day(on), by=clerk(), **more)


def statement_of(month):
    return statement(current_book(), day(f"{month}-01"))


def december_home(kwh, **service):
    """A Thumb home with one bill, of December 15, 2016."""
    account = open_account(**service)
    bill(account, "2016-12-15", kwh)
    return account
