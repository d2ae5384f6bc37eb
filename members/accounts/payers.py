"""An account as its bill names it. A run reads these by the thousand, for which model instances are too slow."""

from collections.abc import Iterable
from itertools import starmap
from typing import Any

from django.db.models import Case, QuerySet, TextField, Value, When

from members.accounts.locks import locking
from members.accounts.models import Delivery
from tariffs.common.compiled import compiled
from tariffs.common.records import Record


class Payer(Record, frozen=True):
    """`email` is blank unless bills go by email."""

    id: int
    number: str
    name: str
    address: str
    city: str
    state: str
    zip: str
    email: str


@compiled
def _locked(ids: list[int]) -> QuerySet[Any, Any]:
    email = Case(When(delivery=Delivery.EMAIL, then="member__email"), default=Value(""), output_field=TextField())
    return locking(ids).values_list("id", "number", "member__name", "address", "city", "state", "zip", email)


def lock_payers(ids: Iterable[int]) -> list[Payer]:
    return list(starmap(Payer, _locked(list(ids))))
