"""A quicker `__in` for lists of ids, which set-based work passes by the thousand.

Django prepares and quotes each id by itself, which costs more than running the query. This sends one array.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models.expressions import RawSQL
from django.db.models.fields.related_lookups import RelatedIn
from django.db.models.lookups import In
from msgspec import json

_ENCODER = json.Encoder(decimal_format="number")


def array(values: Iterable[int | Decimal | date]) -> str:
    """An array literal, which is much quicker to make than psycopg's from a list."""
    return f"{{{_ENCODER.encode(list(values))[1:-1].decode()}}}"


def as_array(values: Iterable[int | Decimal], of: str) -> Any:
    """For saving in an `ArrayField`, which would prepare each element by itself."""
    return RawSQL(f"%s::{of}[]", [array(values)])


@dataclass(frozen=True)
class _Ids:
    array: str


def id_array(ids: Iterable[int]) -> Any:
    """For `__in`, in place of a list. Django looks through even a list that it sends as one array, but not this."""
    return _Ids(array(ids))


class _IdsAsArray(In):
    ids = ""

    def get_prep_lookup(self) -> Any:
        if isinstance(self.rhs, _Ids):
            self.ids = self.rhs.array
            return self.ids
        ids = list(self.rhs) if isinstance(self.rhs, list | tuple | set | frozenset | dict) else []
        field = getattr(self.lhs.output_field, "target_field", self.lhs.output_field)
        if set(map(type, ids)) == {int} and isinstance(field, models.BigAutoField) and max(ids) < 2**63:
            self.ids = array(ids)
            return ids
        return super().get_prep_lookup()

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        if not self.ids:
            return super().as_sql(compiler, connection)
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} = ANY(%s::bigint[])", [*parameters, self.ids]


class _RelatedIdsAsArray(_IdsAsArray, RelatedIn):
    pass


def register() -> None:
    models.BigAutoField.register_lookup(_IdsAsArray)
    models.ForeignKey.register_lookup(_RelatedIdsAsArray)
