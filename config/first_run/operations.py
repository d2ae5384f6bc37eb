import time
from contextlib import closing, suppress

from django.contrib.auth.models import User
from django.db import connection, transaction

from members.cooperative.operations import describe_cooperative
from tariffs.books.loading import store_book
from tariffs.catalog.models import RateBook
from tariffs.common.database import CONNECTION_ERRORS
from tariffs.common.errors import Refusal
from tariffs.common.locks import lock_table
from tariffs.rating.book import Book


def has_staff() -> bool:
    return User.objects.exists()


def has_book() -> bool:
    return RateBook.objects.exists()


def await_book() -> None:
    """Return once there is a rate book, which in a new home comes from the set-up page."""
    while True:
        with suppress(*CONNECTION_ERRORS), closing(connection):
            if has_book():
                return
        time.sleep(1)


@transaction.atomic
def set_up(
    *, book: Book | None, username: str, email: str, password: str, logo: bytes | None, details: dict[str, str]
) -> None:
    """Do all of it or none, and only once. `book` is None where `init` has loaded one."""
    lock_table(User)
    if has_staff():
        raise Refusal("Meterbook has already been set up.")
    describe_cooperative(logo=logo, **details)
    if book:
        store_book(book)
    User.objects.create_superuser(username, email, password)
