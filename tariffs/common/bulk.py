"""Reading and writing many rows at once."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from operator import attrgetter, itemgetter
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection
from django.db.models import Model, QuerySet
from django.db.models.base import ModelState

from tariffs.common.copy_csv import FORMAT, Row, copy_csv

M = TypeVar("M", bound=Model)
_ROWS_AT_A_TIME = 150  # Few enough to stay in the processor's cache between making and writing them.


def instances(rows: QuerySet[M], *related: str) -> list[M]:
    """`rows.select_related(*related)`, for keys that are never null, without the cost of `Model.__init__`."""
    names = _columns(rows.model)
    joined = [(name, model := rows.model._meta.get_field(name).related_model, _columns(model)) for name in related]
    table = list(rows.values_list(*names, *(f"{name}__{column}" for name, _, its in joined for column in its)))
    found, first = _build(rows.model, names, table), len(names)
    for name, model, its in joined:
        keys = list(map(itemgetter(first + its.index("id")), table))
        distinct = dict(zip(keys, map(itemgetter(slice(first, first + len(its))), table), strict=True))
        by_key = dict(zip(distinct, _build(model, its, distinct.values()), strict=True))
        for instance, key in zip(found, keys, strict=True):
            instance._state.fields_cache[name] = by_key[key]
        first += len(its)
    return found


def _columns(model: Any) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields]


def _build(model: Any, names: list[str], table: Iterable[Sequence[Any]]) -> list[Any]:
    built, blank = [], dict.fromkeys([*names, "_state"])
    for values in table:
        instance, state = object.__new__(model), ModelState()
        state.adding, state.db, state.fields_cache = False, DEFAULT_DB_ALIAS, {}
        instance.__dict__ = fields = blank.copy()  # Already of the right size.
        fields.update(zip(names, values))  # noqa: B905 - the keyword would double its cost
        instance._state = state
        built.append(instance)
    return built


def fetch(sql: str, parameters: Sequence[Any] | Mapping[str, Any]) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchall()


def copy_rows(model: type[Model], columns: Sequence[str], rows: Iterable[Row]) -> None:
    """Insert `rows`, whose values are in the order of the database `columns`."""
    names, rows = ", ".join(map(connection.ops.quote_name, columns)), iter(rows)
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {model._meta.db_table} ({names}) FROM STDIN {FORMAT}") as copy,
    ):
        while some := list(islice(rows, _ROWS_AT_A_TIME)):
            copy.write(copy_csv(some))


def next_ids(model: type[Model], count: int) -> list[int]:
    """Reserve ids, so that rows written with COPY can refer to one another."""
    sql = "SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass)) FROM generate_series(1, %s)"
    return [pk for (pk,) in fetch(sql, [model._meta.db_table, count])]


def copy_instances(model: type[M], rows: Sequence[M]) -> None:
    """A quicker `bulk_create`, for plain columns. The instances are not given their ids."""
    if rows:
        columns = [name for name in _columns(model) if name != "id"]
        copy_rows(model, columns, map(attrgetter(*columns), rows))
