"""How a program has its say when one of its riders is added."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date

from members.availability.obstacles import Obstacle
from members.availability.situation import Expected
from members.services.models import Service
from tariffs.common.hooks import Hooks
from tariffs.rating.book import Book


@dataclass(frozen=True)
class RiderRequest:
    book: Book
    service: Service
    code: str
    count: int
    expected: Expected
    start: date
    on: date


# Called for every rider, with the account locked. A check that shares out something scarce takes its own lock.
rider_checks: Hooks[Callable[[RiderRequest], Iterable[Obstacle]]] = Hooks()
