"""Reading and writing many rows at once."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection
from django.db.models import Model, QuerySet
from django.db.models.base import ModelState

M = TypeVar("M", bound=Model)


def instances(rows: QuerySet[M], *related: str) -> list[M]:
    """`rows.select_related(*related)`, for keys that are never null, without the cost of `Model.__init__`."""
    names = _columns(rows.model)
    joined = [(name, model := rows.model._meta.get_field(name).related_model, _columns(model)) for name in related]
    found = []
    for row in rows.values_list(*names, *(f"{name}__{column}" for name, _, its in joined for column in its)):
        values = iter(row)
        found.append(instance := _instance(rows.model, names, values))
        instance._state.fields_cache = {name: _instance(model, its, values) for name, model, its in joined}
    return found


def _columns(model: Any) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields]


def _instance(model: Any, names: list[str], values: Iterator[Any]) -> Any:
    instance, state = model.__new__(model), ModelState()
    state.adding, state.db = False, DEFAULT_DB_ALIAS
    instance.__dict__.update(zip(names, values, strict=False), _state=state)
    return instance


def copy_rows(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert `rows`, whose values are in the order of the database `columns`."""
    names = ", ".join(map(connection.ops.quote_name, columns))
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {model._meta.db_table} ({names}) FROM STDIN") as copy,
    ):
        for row in rows:
            copy.write_row(row)


def next_ids(model: type[Model], count: int) -> list[int]:
    """Reserve ids, so that rows written with COPY can refer to one another."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id')::regclass)) FROM generate_series(1, %s)",
            [model._meta.db_table, count],
        )
        return [pk for (pk,) in cursor.fetchall()]


def copy_records(model: type[Model], records: Sequence[dict[str, Any]]) -> None:
    """Insert dictionaries that all have the same column names in the same order."""
    if records:
        copy_rows(model, list(records[0]), map(tuple, map(dict.values, records)))
