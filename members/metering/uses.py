"""Meters that are at work without being on a service, such as one that measures a generator's sales."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from tariffs.common.hooks import Hooks


class OtherUse(NamedTuple):
    """Each of the `rows` has `meter`, `start`, `until` (blank while it lasts) and `account_number`."""

    purpose: str
    rows: QuerySet[Any]

    def lasting_after(self, day: date) -> QuerySet[Any]:
        return self.rows.filter(Q(until=None) | Q(until__gt=day))


other_uses: Hooks[Callable[[], OtherUse]] = Hooks()
