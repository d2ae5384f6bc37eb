"""The rate book that this cooperative bills under."""

from datetime import date
from uuid import UUID

from django.db import connection
from django.utils import timezone

from tariffs.books.stored import stored_book
from tariffs.catalog.models import RateBook
from tariffs.common.errors import Refusal
from tariffs.common.remembering import remembered
from tariffs.rating.book import Book
from tariffs.revisions.models import Revision

_NO_BOOK = "No rate book is loaded. Run `meterbook init --book NAME` with the name or file of yours."
_built: tuple[UUID, Book] | None = None


def _heading() -> RateBook:
    heading = RateBook.objects.first()
    if heading is None:
        raise Refusal(_NO_BOOK)
    return heading


def _stamp() -> UUID | None:
    """In plain SQL, since one request may ask a dozen times."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT stamp FROM {RateBook._meta.db_table}")
        return next((stamp for (stamp,) in cursor), None)


@remembered
def current_book() -> Book:
    """The approved book. It is built once in each process, and again only after it has changed."""
    global _built
    if (built := _built) and built[0] == _stamp():
        return built[1]
    heading = _heading()
    while built is None or built[0] != heading.stamp:
        built = (heading.stamp, stored_book(heading))
        # A change that committed while the tables were being read could have left half of itself in the book.
        heading = _heading()
    _built = built
    return built[1]


def book_with_draft(draft: Revision) -> Book:
    """The book as it would be if the draft were approved. A draft that does not fit the book is refused."""
    return stored_book(_heading(), draft)


def today() -> date:
    return timezone.localdate(timezone=current_book().zone)
