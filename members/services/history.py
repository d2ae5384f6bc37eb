"""A service's use in earlier periods. Most bills need only its bounds, so a run loads the periods where it must."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from msgspec import Struct

from tariffs.common.bulk import fetch
from tariffs.common.lookups import array
from tariffs.common.records import Record

_LATEST = 4  # Enough to cover what is usually meant by recent use. It only affects speed.
_BOUNDS = f"""
    SELECT service.id, bounds.* FROM unnest(%s::bigint[]) AS service (id), LATERAL (
        SELECT bool_or(estimated), CASE count(*) WHEN {_LATEST} THEN min(start) END, max("end"),
               min(kwh), max(kwh), min("end" - start), max("end" - start)
        FROM (
            SELECT * FROM members_usageperiod WHERE service_id = service.id AND "end" > %s
            ORDER BY start DESC LIMIT {_LATEST}
        ) AS latest HAVING count(*) > 0
    ) AS bounds
"""
_PERIODS = """
    SELECT service_id, start, "end", month, kwh, kw, on_peak_kw, estimated FROM members_usageperiod
    WHERE service_id = ANY(%s::bigint[]) AND "end" > %s ORDER BY start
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


class Bounds(Record, frozen=True):
    """Of the latest few periods. `start` is None if there are no earlier ones."""

    any_estimated: bool
    start: date | None
    end: date
    least_kwh: Decimal
    most_kwh: Decimal
    fewest_days: int
    most_days: int


class OlderUseNeeded(Exception):
    """Load the service's periods, and try again."""


class History(Struct, gc=False):
    """It has `bounds` only for as long as they stand in for the periods."""

    bounds: Bounds | None = None
    loaded: tuple[Past, ...] = ()

    @property
    def periods(self) -> tuple[Past, ...]:
        """Oldest first."""
        if self.bounds:
            raise OlderUseNeeded
        return self.loaded


def load_bounds(by_service: Mapping[int, History], since: date) -> None:
    for row in fetch(_BOUNDS, [array(by_service), since]):
        by_service[row[0]].bounds = Bounds(*row[1:])


def load_periods(by_service: Mapping[int, History], since: date) -> None:
    """Those that end after `since`."""
    for history in by_service.values():
        history.bounds, history.loaded = None, ()
    for row in fetch(_PERIODS, [array(by_service), since]):
        by_service[row[0]].loaded += (Past(*row[1:]),)
