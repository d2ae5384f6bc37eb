"""How features, here and in higher apps, add to the account page and the home page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic, NamedTuple, TypeVar

from django.contrib.auth.models import User

F = TypeVar("F", bound=Callable[..., Iterable[Any]])
T = TypeVar("T")


@dataclass(frozen=True)
class Tile:
    """A headline figure. `tone` is "", "good", "warn" or "bad", here and below."""

    label: str
    value: str
    detail: str = ""
    url: str = ""
    tone: str = ""


@dataclass(frozen=True)
class Flag:
    """One sentence that whoever opens the page should see."""

    text: str
    tone: str = "warn"
    url: str = ""


@dataclass(frozen=True)
class Panel:
    """A card. Its template sees `account`, `perms` and, as `panel`, this context."""

    template: str
    context: dict[str, Any] = field(default_factory=dict)
    side: bool = False


@dataclass(frozen=True)
class Event:
    date: date
    kind: str
    text: str
    url: str = ""
    by: str = ""


class _Source(NamedTuple):
    order: int
    permission: str
    when: Callable[..., bool] | None
    items: Callable[..., Iterable[Any]]


class Slot(Generic[T]):
    """A place on a page. Its sources are generators, so one with nothing to say yields nothing."""

    def __init__(self) -> None:
        self._sources: list[_Source] = []

    def __call__(
        self, *, permission: str, order: int = 50, when: Callable[..., bool] | None = None
    ) -> Callable[[F], F]:
        """`when` is a probe (see probes.py) without which the source has nothing to say. It spares the page a query."""

        def register(source: F) -> F:
            self._sources.append(_Source(order, permission, when, source))
            self._sources.sort(key=lambda each: each.order)
            return source

        return register

    def gather(self, user: User, *arguments: Any) -> list[T]:
        allowed = (source for source in self._sources if user.has_perm(source.permission))
        wanted = (source for source in allowed if not source.when or source.when(*arguments))
        return [item for source in wanted for item in source.items(*arguments)]


# Sources for the account page take (account, today).
account_tiles: Slot[Tile] = Slot()
account_flags: Slot[Flag] = Slot()
account_panels: Slot[Panel] = Slot()
account_events: Slot[Event] = Slot()

# Sources for the home page take (today).
home_tiles: Slot[Tile] = Slot()
home_flags: Slot[Flag] = Slot()
home_panels: Slot[Panel] = Slot()
