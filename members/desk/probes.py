"""Yes-or-no questions that a page asks all together.

Most features have nothing to show for most accounts. Django takes longer to build a query than PostgreSQL takes to find
nothing, so these are built once a day as one statement, which each connection prepares and plans once.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple
from uuid import uuid4
from weakref import WeakKeyDictionary

from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Model, QuerySet

from members.accounts.models import Account
from tariffs.common.compiled import STAND_IN
from tariffs.common.lookups import array
from tariffs.common.remembering import is_remembering, remembered
from tariffs.queries import current_book
from tariffs.rating.book import Book

Rows = Callable[..., QuerySet[Any]]


@dataclass(frozen=True, eq=False)
class Probe:
    """Call it with the arguments of `rows`, to learn whether there are any."""

    page: "Probes"
    rows: Rows

    def __call__(self, *arguments: Any, **named: Any) -> bool:
        if named or not is_remembering():
            return self.rows(*arguments, **named).exists()
        return self.page.answers(*arguments)[self]


class _Statement(NamedTuple):
    """`places` has the place of each probe's answer. Those that ask the same share one."""

    book: Book
    day: date
    name: str
    sql: str
    places: list[int]


class Probes:
    """One page's questions. Each gives a queryset, which may depend on the day, the book and the account's id alone."""

    def __init__(self) -> None:
        self.asked: list[Probe] = []
        self._built: _Statement | None = None
        self._prepared: WeakKeyDictionary[Any, str] = WeakKeyDictionary()  # By connection, its statement's name.

    def __call__(self, rows: Rows) -> Probe:
        self.asked.append(probe := Probe(self, rows))
        return probe

    @remembered
    def answers(self, *arguments: Any) -> dict[Probe, bool]:
        *accounts, day = arguments
        statement = self._statement([Account(pk=STAND_IN) for _ in accounts], day)
        with connection.cursor() as cursor:
            self._prepare(cursor, statement)
            # Left to itself, PostgreSQL would plan afresh for each of a connection's first five accounts.
            cursor.execute(
                f"SET LOCAL plan_cache_mode = force_generic_plan; EXECUTE {statement.name}(%s)",
                [accounts[0].pk if accounts else None],
            )
            while cursor.nextset():
                pass
            (found,) = cursor.fetchone()
        return {probe: found[place] for probe, place in zip(self.asked, statement.places, strict=True)}

    def _prepare(self, cursor: Any, statement: _Statement) -> None:
        if self._prepared.get(cursor.connection) != statement.name:
            if outdated := self._prepared.pop(cursor.connection, None):
                cursor.execute(f"DEALLOCATE {outdated}")
            cursor.execute(f"PREPARE {statement.name}(bigint) AS {statement.sql.replace('%', '%%')}", ())
            self._prepared[cursor.connection] = statement.name

    def _statement(self, stand_ins: list[Account], day: date) -> _Statement:
        built, book = self._built, current_book()
        if not built or built.book is not book or built.day != day or len(built.places) != len(self.asked):
            tests: dict[str, int] = {}
            places = [tests.setdefault(_test(probe.rows(*stand_ins, day)), len(tests)) for probe in self.asked]
            sql = f"SELECT ARRAY[{', '.join(tests)}]".replace(f"'{array([STAND_IN])}'", "ARRAY[$1]")
            sql = sql.replace(str(STAND_IN), "$1")
            built = self._built = _Statement(book, day, f"probes_{uuid4().hex}", sql, places)
        return built


def _test(rows: QuerySet[Any]) -> str:
    try:
        sql, parameters = rows.query.exists(limit=False).sql_with_params()
    except EmptyResultSet:
        return "false"
    with connection.cursor() as cursor:
        return f"EXISTS ({cursor.mogrify(sql, parameters)})"


account_probe = Probes()  # Of (account, today).
home_probe = Probes()  # Of (today).


def has(related: str, **filters: Any) -> Probe:
    """Whether the account has any such rows, as in `has("notes", pinned=True)`."""
    return account_probe(lambda account, today: getattr(account, related).filter(**filters))


def has_any(model: type[Model], through: str, **filters: Any) -> Probe:
    """The same for rows that belong to it through others, as in `has_any(Light, "service__account")`."""
    return account_probe(lambda account, today: model._default_manager.filter(**{through: account}, **filters))


def anywhere(model: type[Model], **filters: Any) -> Probe:
    """For the home page: whether the cooperative has any such rows."""
    return home_probe(lambda today: model._default_manager.filter(**filters))
