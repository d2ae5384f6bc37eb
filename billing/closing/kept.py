"""Figures that are worked out afresh while a month is open, and kept as they stood once it has closed."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any, TypeVar, get_type_hints

from django.db import connection
from django.db.models import QuerySet

from billing.closing.models import KeptRow
from billing.closing.periods import Period
from tariffs.common.bulk import copy_rows
from tariffs.common.copy_csv import text_array
from tariffs.common.money import ZERO

R = TypeVar("R", bound=tuple[Any, ...])

_topics: dict[str, Callable[[Period], list[Any]]] = {}


def kept(
    topic: str, row: type[R]
) -> Callable[[Callable[[Period], Iterable[Iterable[Any]]]], Callable[[Period], list[R]]]:
    """`row` is a named tuple of str, int and Decimal fields."""
    kinds = list(get_type_hints(row).values())

    def register(work_out: Callable[[Period], Iterable[Iterable[Any]]]) -> Callable[[Period], list[R]]:
        def read(period: Period) -> list[R]:
            if topic not in period.found:
                stored = KeptRow.objects.filter(month_end=period.month, topic=topic).order_by("pk")
                rows = stored.values_list("cells", flat=True) if period.closed else work_out(period)
                period.found[topic] = [
                    row(*(kind(cell) for kind, cell in zip(kinds, cells, strict=True))) for cells in rows
                ]
            return period.found[topic]

        _topics[topic] = read
        return read

    return register


def keep_figures(period: Period) -> None:
    rows = [(period.month, topic, text_array(row)) for topic, read in _topics.items() for row in read(period)]
    copy_rows(KeptRow, ("month_end_id", "topic", "cells"), rows)


def select(sql: str, values: dict[str, Any] | None = None, **tables: QuerySet[Any]) -> Iterator[tuple[Any, ...]]:
    """Run `sql`, in which `{name}` stands for the rows of that queryset."""
    with connection.cursor() as cursor:
        inlined = {name: f"({cursor.mogrify(*rows.query.sql_with_params())})" for name, rows in tables.items()}
        cursor.execute(sql.format(**inlined), values or {})
        return iter(cursor.fetchall())


def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)
