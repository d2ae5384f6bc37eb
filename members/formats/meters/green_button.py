"""Green Button (NAESB ESPI) usage feeds, as utilities really write them."""

import re
from collections import defaultdict
from decimal import Decimal
from statistics import median_low
from typing import NamedTuple

import numpy as np

from members.formats import limits
from members.formats.meters.collector import Collector
from members.formats.meters.espi_feed import Readings, fill_starts, read_feed
from members.formats.meters.espi_links import Links, Resource
from members.formats.meters.values import PER_KWH, Flow, Intervals, Register, within
from members.formats.moments import HOUR
from members.formats.problems import BadFile, OtherContent, quoted
from members.formats.source import Source

_FLOWS = {"": Flow.DELIVERED, "0": Flow.DELIVERED, "1": Flow.DELIVERED, "19": Flow.RECEIVED, "4": Flow.NET}
_TOTAL_FLOW = "20"
_CUMULATIVE = {"1", "2", "3", "9"}
_ELECTRIC_COMMODITIES = {"", "0", "1", "2", "26"}
_GAS_AND_WATER_UNITS = {"31", "42", "119", "120", "128", "132", "134", "169"}
_WATT_HOURS, _WATTS = "72", "38"
_NAMED_UNITS = {"wh": (_WATT_HOURS, 0), "kwh": (_WATT_HOURS, 3), "mwh": (_WATT_HOURS, 6), "kw": (_WATTS, 3)}


class _Meaning(NamedTuple):
    meter: str
    unit: str
    power: int
    direction: str
    accumulation: str
    seconds: int
    meter_reading: Resource | None


def read_green_button(source: Source, collector: Collector) -> None:
    feed = read_feed(source, collector)
    if not feed.resources:
        raise OtherContent("it is XML, but not Green Button usage data.")
    links = Links(feed.resources)
    series: dict[_Meaning, Readings] = defaultdict(Readings)
    meanings: dict[object, _Meaning | None] = {}
    for block, readings in feed.blocks:
        if not readings.values:
            continue
        owners = links.owners(block)
        kind = (owners, *(fact for fact in block.facts.items() if fact[0] not in ("start", "duration")))
        if kind not in meanings:
            meanings[kind] = _meaning(block, links, collector)
        if meaning := meanings[kind]:
            fill_starts(block, readings, meaning.seconds)
            series[meaning].starts += readings.starts
            series[meaning].seconds += readings.seconds
            series[meaning].values += readings.values
    alike: dict[_Meaning, list[Readings]] = defaultdict(list)
    for meaning, readings in series.items():
        before = alike[meaning._replace(meter_reading=None)]
        second_meter = any(_contradicts(readings, other) for other in before[-3:])
        before.append(readings)
        name = f"{meaning.meter} #{len(before)}".strip() if second_meter else meaning.meter
        _collect(meaning._replace(meter=name), readings, collector)


def _contradicts(one: Readings, other: Readings) -> bool:
    """Two MeterReadings of one usage point that mostly differ over the same intervals are two meters."""
    known = dict(zip(zip(other.starts, other.seconds, strict=True), other.values, strict=True))
    periods = zip(one.starts, one.seconds, strict=True)
    differing = sum(known.get(period, value) != value for period, value in zip(periods, one.values, strict=True))
    return differing * 2 > max(len(one.values), len(other.values))


def _meaning(block: Resource, links: Links, collector: Collector) -> _Meaning | None:
    point, reading, reading_type = links.owners(block)
    facts = block.facts | (reading_type.facts if reading_type else {})
    service = point.facts.get("kind", "") if point else ""
    unit_name = facts.get("unitOfMeasure", facts.get("uom", "")).lower()
    unit, power = _NAMED_UNITS.get(unit_name, (unit_name, 0))
    # Some utilities leave the service kind or the commodity at a wrong default, so one alone does not outweigh Wh.
    other_commodity = facts.get("commodity", "") not in _ELECTRIC_COMMODITIES
    if (
        unit in _GAS_AND_WATER_UNITS
        or re.search("gas|water|therm|cf|gal", f"{facts.get('serviceType', '')} {unit}", re.I)
        or (other_commodity and not (service == "0" and unit == _WATT_HOURS))
        or (service in ("1", "2") and not (facts.get("commodity") in ("1", "2") and unit == _WATT_HOURS))
    ):
        collector.skip_not_electric()
        return None
    if not unit:
        collector.findings.note("The file gives no unit, so its values were read as watt-hours.")
    direction = facts.get("flowDirection", "")
    if unit not in ("", _WATT_HOURS, _WATTS) or direction not in (*_FLOWS, _TOTAL_FLOW):
        collector.findings.note("Readings that are not real energy, such as kVARh or voltage, were skipped.")
        return None
    multiplier = facts.get("powerOfTenMultiplier") or "0"
    if not re.fullmatch(r"[-+]?(?:[0-9]|1[0-2])", multiplier):
        raise BadFile(f"its powerOfTenMultiplier, {quoted(multiplier)}, is not a number from -12 to 12.")
    own = [facts[name][:40] for name in ("meterSerialNumber", "servicePointId") if facts.get(name)]
    meter, *aliases = [*own, *(links.meter_numbers(point) if point else [""])]
    collector.aliases[meter] = [alias for alias in aliases if alias]
    length = facts.get("secondsPerInterval") or facts.get("intervalLength", "")
    seconds = int(length) if re.fullmatch("[0-9]{2,8}", length) and int(length) >= 60 else 0
    accumulation = facts.get("accumulationBehaviour", "")
    return _Meaning(meter, unit or _WATT_HOURS, power + int(multiplier), direction, accumulation, seconds, reading)


def _collect(meaning: _Meaning, readings: Readings, collector: Collector) -> None:
    starts, seconds = np.array(readings.starts, np.int64), np.array(readings.seconds, np.int64)
    flow = _FLOWS.get(meaning.direction, Flow.DELIVERED)
    if meaning.accumulation in _CUMULATIVE and meaning.unit == _WATT_HOURS and _is_register(readings, flow):
        if meaning.direction != _TOTAL_FLOW:
            collector.registers += [
                Register(meaning.meter, flow, at, Decimal(value).scaleb(meaning.power - 3))
                for at, value in zip((starts + seconds).tolist(), readings.values, strict=True)
            ]
        return
    if not seconds.all():
        steps = np.diff(np.unique(starts)).tolist()
        seconds[seconds == 0] = meaning.seconds or (median_low(steps) if steps else HOUR)
    scale = 10 ** (meaning.power + 3) if meaning.power >= -3 else Decimal(1).scaleb(meaning.power + 3)
    energy = np.array(readings.values)
    if energy.dtype == np.int64 and -3 <= meaning.power <= 3 and within(energy, -(10**9), 10**9):
        energy *= scale
    else:  # Python's own numbers keep decimals exact, and cannot overflow.
        energy = np.array([round(value * scale) for value in readings.values], object)
    if meaning.unit == _WATTS:
        if seconds.max() > HOUR:
            collector.findings.note("Peak demands for days or billing periods were skipped.")
            return
        energy = energy * seconds // HOUR
    if abs(energy).max() > limits.INTERVAL_KWH * PER_KWH:
        raise BadFile(f"a reading is over the limit of {limits.INTERVAL_KWH:,} kWh. Check its multiplier.")
    stand_in = meaning.unit == _WATTS or meaning.direction == _TOTAL_FLOW
    collector.add(meaning.meter, flow, Intervals(starts, seconds, energy.astype(np.int64)), stand_in=stand_in)


def _is_register(readings: Readings, flow: Flow) -> bool:
    """Some utilities mark plain intervals as cumulative. A true register hardly ever falls, or moves by much."""
    values = np.array(readings.values, float)[np.argsort(readings.starts, kind="stable")]
    steps = np.diff(values)
    if flow == Flow.NET and len(steps):
        return bool(np.median(np.abs(steps)) * 20 < np.median(np.abs(values)))
    return not any(readings.seconds) or (steps < 0).sum() <= (len(steps) + 7) // 10
