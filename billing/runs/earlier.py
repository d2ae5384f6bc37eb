"""What a service's earlier bills, standing or cancelled, mean for its next one."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from billing.bills.models import Section
from billing.runs.periods import LAST_SECTION, Period
from members.metering.data import MeterData
from members.metering.models import ReadKind
from members.metering.values import Reading
from members.services.profiles import Installed, Profile
from tariffs.common.bulk import fetch
from tariffs.common.lookups import array, id_array
from tariffs.rating.values import BillKind


class LastMetered(Struct):
    """Where the last bill with energy on it left a service's meters."""

    end: date
    contract_kw: Decimal | None = None
    estimated: bool = False
    readings: dict[str, Reading] = {}

    def resumed(self, day: date) -> "LastMetered":
        """The same readings open the period after a disconnection, so whatever was used meanwhile is billed."""
        return replace(
            self, end=day, readings={meter: read._replace(date=day) for meter, read in self.readings.items()}
        )

    def meters(self, profile: Profile) -> Iterator[tuple[Installed, date]]:
        """The meters on that bill and since, each with the day from which its data matters."""
        for meter in profile.installations:
            if meter.end is None or meter.end > self.end or meter.number in self.readings:
                yield meter, min(self.end, meter.end or self.end)

    def has_moved(self, profile: Profile, data: MeterData, day: date) -> bool:
        """Whether a register shows something else on `day` than it was billed to."""
        for meter in profile.installed(self.end, day):
            reads = {read.date: read for read in data.reads[meter.meter_id]}
            billed, closing = self.readings.get(meter.number) or reads.get(self.end), reads.get(day)
            if billed and closing and billed.reading != closing.reading:
                return True
        return False


class LastBilled(Struct, gc=False):
    """A service's last standing section, and the last that had energy on it."""

    end: date | None = None
    advance_months: int | None = None
    metered: LastMetered | None = None


_LAST_BILLED = f"""
    SELECT service.id, last."end", last.advance_months, metered.contract_kw,
           meter, received, use."end", end_reading, estimated
    FROM unnest(%s::bigint[], %s::boolean[]) AS service (id, has_meter)
    CROSS JOIN LATERAL {LAST_SECTION.format("true")} AS last
    LEFT JOIN LATERAL (
        SELECT last.id, last.contract_kw WHERE last.usage_end IS NOT NULL
        UNION ALL SELECT id, contract_kw FROM {LAST_SECTION.format("has_meter AND usage_end IS NOT NULL")} AS earlier
        LIMIT 1
    ) AS metered ON true
    LEFT JOIN LATERAL (SELECT * FROM billing_meteruse WHERE section_id = metered.id OFFSET 0) AS use ON true
    ORDER BY use.id
"""
_ACTUAL, _ESTIMATE = ReadKind.ACTUAL.value, ReadKind.ESTIMATE.value


def last_billed(profiles: Mapping[int, Profile]) -> dict[int, LastBilled]:
    """By service id, for those that have a standing bill."""
    found: dict[int, LastBilled] = {}
    rows = fetch(_LAST_BILLED, [array(profiles), array([bool(each.installations) for each in profiles.values()])])
    for pk, billed_to, advance_months, contract_kw, meter, received, end, reading, estimated in rows:
        billed = found.get(pk) or found.setdefault(pk, LastBilled(billed_to, advance_months))
        if meter is None:
            continue
        if last := billed.metered:
            last.end, last.estimated = max(last.end, end), last.estimated or estimated
        else:
            last = billed.metered = LastMetered(end, contract_kw, estimated)
        if reading is not None and not received:
            last.readings[meter] = Reading(end, reading, kind=_ESTIMATE if estimated else _ACTUAL)
        elif reading is not None:
            last.readings[meter] = last.readings[meter]._replace(received=reading)
    return found


class _Was(NamedTuple):
    start: date
    end: date
    priced_on: date
    kind: str


class Cancelled(list[_Was]):
    """The periods of a service's cancelled bills, oldest first."""

    def priced_on(self, period: Period) -> date | None:
        """The pricing date of the cancelled bill that this period was on, if any."""
        start, end = period.start, period.read_date
        if start == end:
            return next((was.priced_on for was in self if was.start == was.end == start), None)
        middle = start + (end - start) // 2
        return next((was.priced_on for was in self if was.start <= middle < was.end), None)

    def off_cycle_end(self, period: Period, window: timedelta) -> date | None:
        """Where a cancelled bill cut this period short, as its replacement must too."""
        was = next((was for was in reversed(self) if was.start == period.start), None)
        if was and was.kind in (BillKind.REGULAR, BillKind.INITIAL) and was.start < was.end < period.read_date - window:
            return was.end
        return None


def cancelled_periods(service_ids: Iterable[int]) -> dict[int, Cancelled]:
    found: dict[int, Cancelled] = {}
    sections = Section.objects.filter(service__in=id_array(service_ids), cancelled=True)
    for row in sections.order_by("pk").values_list("service", *_Was._fields):
        found.setdefault(row[0], Cancelled()).append(_Was._make(row[1:]))
    return found
