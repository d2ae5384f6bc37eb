"""What the pages that show rerated bills share."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.http import HttpRequest
from kombu.exceptions import OperationalError

from billing.rerating.prices import latest_entry
from tariffs.common.errors import Refusal
from tariffs.common.money import price
from tariffs.rating.book import Book


def figures_used(book: Book, day: date) -> list[str]:
    """The monthly figures that stand for "today's prices", in words."""
    return [
        f"{entry.month:%B %Y}'s {figure.name} of {price(entry.value)}"
        for figure in book.figures
        if (entry := latest_entry(figure, day)) and entry.value is not None
    ]


def parse_month(text: str) -> date | None:
    """The first day of a month that is written like 2016-12."""
    return date.fromisoformat(f"{text}-01") if re.fullmatch(r"(19|2[01])[0-9]{2}-(0[1-9]|1[0-2])", text) else None


def month_asked(request: HttpRequest) -> date | None:
    return parse_month(request.GET.get("month", ""))


@contextmanager
def needing_workers() -> Iterator[None]:
    try:
        yield
    except OperationalError:
        raise Refusal("The background workers cannot be reached. Start them, then try again.") from None
