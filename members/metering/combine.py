"""Several meters' parts as one service's use: after an exchange, or where meters are summed."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from members.metering.series import summed
from members.metering.values import Part
from tariffs.rating.book import Book
from tariffs.rating.intervals import determinants
from tariffs.rating.values import Needs, Usage


def combine(book: Book, parts: Sequence[Part], needs: Needs) -> Usage:
    if len(parts) == 1:
        return parts[0].usage
    usages = [part.usage for part in parts]
    usage = Usage(
        kwh=_sum(each.kwh for each in usages),
        kwh_received=_sum(each.kwh_received for each in usages),
        kwh_by_period=_sum_periods([each.kwh_by_period for each in usages]),
        kwh_received_by_period=_sum_periods([each.kwh_received_by_period for each in usages]),
        kw=_peak(parts, "kw"),
        on_peak_kw=_peak(parts, "on_peak_kw"),
        power_factor=min((each.power_factor for each in usages if each.power_factor), default=None),
    )
    if needs.demand and all(part.runs for part in parts):
        together = summed([run for part in parts for run in part.runs])
        start, end = min(part.start for part in parts), max(part.end for part in parts)
        found = determinants(book, [together], start, end, demand_minutes=needs.demand_minutes)
        return usage._replace(kw=found.kw, on_peak_kw=found.on_peak_kw)
    return usage


def _sum(figures: Iterable[Decimal | None]) -> Decimal | None:
    known = [each for each in figures if each is not None]
    return sum(known, Decimal(0)) if known else None


def _sum_periods(splits: Sequence[Mapping[str, Decimal] | None]) -> dict[str, Decimal] | None:
    total: dict[str, Decimal] = {}
    for split in filter(None, splits):
        for period, kwh in split.items():
            total[period] = total.get(period, Decimal(0)) + kwh
    return total or None


def _peak(parts: Sequence[Part], name: str) -> Decimal | None:
    """Meters that are on together add up; of meters that follow one another, the highest counts."""
    sums = (
        _sum(getattr(part.usage, name) for part in parts if part.start <= first.start < part.end) for first in parts
    )
    return max((each for each in sums if each is not None), default=None)
