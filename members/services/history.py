"""A service's use in earlier periods. Most bills need only the last few, so a run loads the rest where it must."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from msgspec import Struct

from tariffs.common.bulk import fetch
from tariffs.common.lookups import array
from tariffs.common.records import Record

_LATEST = """
    SELECT service.id, past.* FROM unnest(%s::bigint[]) AS service (id), LATERAL (
        SELECT start, "end", month, kwh, kw, on_peak_kw, estimated FROM members_usageperiod
        WHERE service_id = service.id AND "end" > %s ORDER BY start DESC LIMIT %s
    ) AS past ORDER BY start
"""


class Past(Record, frozen=True):
    start: date
    end: date
    month: date
    kwh: Decimal
    kw: Decimal | None
    on_peak_kw: Decimal | None
    estimated: bool

    @property
    def days(self) -> int:
        return (self.end - self.start).days


class OlderUseNeeded(Exception):
    """Load the service's whole history, and try again."""


class History(Struct):
    loaded: list[Past] = []
    whole: bool = True

    def reaching(self, day: date) -> list[Past]:
        """Oldest first. They include every period that ends after `day`."""
        if self.whole or self.loaded[0].start <= day:
            return self.loaded
        raise OlderUseNeeded


def load_histories(by_service: Mapping[int, History], since: date, latest: int | None = None) -> None:
    """Fill them with the periods that end after `since`, or with only so many of the `latest`."""
    for history in by_service.values():
        history.loaded = []
    for row in fetch(_LATEST, [array(by_service), since, latest]):
        by_service[row[0]].loaded.append(Past(*row[1:]))
    for history in by_service.values():
        history.whole = len(history.loaded) != latest
