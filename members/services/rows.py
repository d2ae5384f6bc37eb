"""A service as rating sees it. A run reads these by the thousand, for which model instances are too slow."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from members.services.models import Service
from tariffs.common.compiled import compiled
from tariffs.common.records import Record
from tariffs.rating.values import Feed, ServiceFacts


class ServiceRow(Record, frozen=True):
    """`facts` are as entered. A bill's also depend on the site's other meters and on the supply."""

    facts: ServiceFacts
    id: int
    account_id: int
    premises_id: int
    cycle_id: int
    read_day: int
    start: date
    end: date | None
    label: str
    address: str
    city: str
    converted: bool
    temporary: bool
    billed_annually: bool

    def holds_on(self, day: date) -> bool:
        return self.start <= day and (self.end is None or day < self.end)


_COLUMNS = ServiceRow.__struct_fields__[1:]
_PLAIN_FACTS = (
    "residential",
    "phases",
    "dwellings",
    "second_meter",
    "base_schedule",
    "primary_voltage",
    "primary_metering",
    "feed",
    "member_owned",
    "tax_district",
)
_FIGURES = (
    "transformer_kva",
    "contract_kva",
    "contract_kw",
    "contract_minimum",
    "facility_charge",
    "tax_exempt_percent",
)
_PATHS = {
    "read_day": "cycle__read_day",
    "address": "premises__address",
    "city": "premises__city",
    "base_schedule": "base_schedule__code",
    "tax_district": "premises__tax_district__code",
}


@compiled
def _rows(account_ids: list[int]) -> QuerySet[Service, Any]:
    columns = (_PATHS.get(name, name) for name in (*_COLUMNS, *_PLAIN_FACTS))
    figures = (Cast(name, TextField()) for name in _FIGURES)  # Text is much quicker to hash than a decimal.
    return Service.objects.filter(account__in=account_ids).order_by("pk").values_list(*columns, *figures)


@lru_cache(maxsize=1024)
def _facts(cells: tuple[Any, ...]) -> ServiceFacts:
    """Most services are alike, and share one."""
    facts = dict(zip((*_PLAIN_FACTS, *_FIGURES), cells, strict=True))
    facts |= {name: Decimal(facts[name]) for name in _FIGURES if facts[name]}
    facts["feed"] = Feed(facts["feed"] or Feed.SUBSTATION)
    return ServiceFacts(**facts)


def service_rows(account_ids: Iterable[int]) -> list[ServiceRow]:
    """In id order."""
    own = len(_COLUMNS)
    return [ServiceRow(_facts(row[own:]), *row[:own]) for row in _rows(list(account_ids))]
