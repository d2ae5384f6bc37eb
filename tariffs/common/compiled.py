"""Queries that a busy page makes every time. Django takes longer to write their SQL than PostgreSQL takes to run it."""

from collections.abc import Callable
from copy import copy
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Aggregate, QuerySet, Value

from tariffs.common.lookups import array

P = ParamSpec("P")
R = TypeVar("R")

STAND_IN = 2**31 - 2  # Takes the place of an id while the SQL is written.
_KEPT = 8


class _Statement:
    def __init__(self, rows: QuerySet[Any, Any]) -> None:
        self.rows = rows
        self.compiler = rows.all().query.get_compiler(DEFAULT_DB_ALIAS)
        try:
            self.sql, self.parameters = self.compiler.as_sql()
        except EmptyResultSet:
            self.sql, self.parameters = "", ()

    def run(self, stand_in: object = None, value: object = None) -> list[Any]:
        if not self.sql:
            return []
        parameters = self.parameters
        if stand_in is not None:
            assert stand_in in parameters, "The query must use its id only as a value to filter by."
            parameters = tuple(value if each == stand_in else each for each in parameters)
        compiler: Any = copy(self.compiler)
        compiler.connection = connections[DEFAULT_DB_ALIAS]  # Each thread has its own.
        compiler.as_sql = lambda: (self.sql, parameters)
        rows: Any = self.rows.all()
        rows.query.get_compiler = lambda *arguments, **named: compiler
        return list(rows)


def compiled(query: Callable[P, QuerySet[Any, R]]) -> Callable[P, list[R]]:
    """Write the SQL once, and give fresh rows at each call. `query` must depend on its arguments alone.

    A first argument that is an id, or a list of ids for `__in`, may change freely. The others should be few, such as
    the day, since each set of them has a statement of its own.
    """

    @lru_cache(maxsize=_KEPT)
    def statement(*arguments: Any) -> _Statement:
        return _Statement(query(*arguments))  # type: ignore[call-arg]

    @wraps(query)
    def rows(*arguments: Any) -> list[R]:
        first, *others = arguments or [None]
        if isinstance(first, int):
            return statement(STAND_IN, *others).run(STAND_IN, first)
        if isinstance(first, list | tuple):
            ids = [pk for pk in first if pk is not None]
            return statement((STAND_IN,), *others).run(array([STAND_IN]), array(ids)) if ids else []
        return statement(*arguments).run()

    return rows  # type: ignore[return-value]


def totals(rows: QuerySet[Any], *aggregates: Aggregate) -> QuerySet[Any, tuple[Any, ...]]:
    """As `aggregate`, but as a query of one row that has yet to run."""
    named = {f"total_{place}": each for place, each in enumerate(aggregates)}
    return rows.order_by().values(whole=Value(1)).annotate(**named).values_list(*named)
