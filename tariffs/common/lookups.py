"""A quicker `__in` for lists of ids, which set-based work passes by the thousand.

Django prepares and quotes each id by itself, which costs more than running the query. This sends one array.
"""

from typing import Any

from django.db import models
from django.db.models.fields.related_lookups import RelatedIn
from django.db.models.lookups import In


class _IdsAsArray(In):
    array = ""

    def get_prep_lookup(self) -> Any:
        ids = list(self.rhs) if isinstance(self.rhs, list | tuple | set | frozenset | dict) else []
        field = getattr(self.lhs.output_field, "target_field", self.lhs.output_field)
        if set(map(type, ids)) == {int} and isinstance(field, models.BigAutoField) and max(map(abs, ids)) < 2**63:
            self.array = f"{{{','.join(map(str, ids))}}}"
            return ids
        return super().get_prep_lookup()

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        if not self.array:
            return super().as_sql(compiler, connection)
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} = ANY(%s::bigint[])", [*parameters, self.array]


class _RelatedIdsAsArray(_IdsAsArray, RelatedIn):
    pass


def register() -> None:
    models.BigAutoField.register_lookup(_IdsAsArray)
    models.ForeignKey.register_lookup(_RelatedIdsAsArray)
