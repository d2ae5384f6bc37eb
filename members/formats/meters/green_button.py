"""Green Button (NAESB ESPI) usage feeds, as utilities really write them."""

import re
from array import array
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from statistics import median_low
from typing import NamedTuple

import numpy as np

from members.formats import limits
from members.formats.meters import xml
from members.formats.meters.collector import Collector
from members.formats.meters.espi_links import Links, Resource, normal_address
from members.formats.meters.espi_runs import Run, Runs
from members.formats.meters.values import PER_KWH, Flow, Intervals, Register, within
from members.formats.moments import HOUR
from members.formats.problems import BadFile, BadRow, OtherContent, quoted
from members.formats.source import Source

_RESOURCES = ("UsagePoint", "MeterReading", "ReadingType", "IntervalBlock")
_FLOWS = {"": Flow.DELIVERED, "0": Flow.DELIVERED, "1": Flow.DELIVERED, "19": Flow.RECEIVED, "4": Flow.NET}
_TOTAL_FLOW = "20"
_CUMULATIVE = {"1", "2", "3", "9"}
_ELECTRIC_COMMODITIES = {"", "0", "1", "2", "26"}
_GAS_AND_WATER_UNITS = {"31", "42", "119", "120", "128", "132", "134", "169"}
_WATT_HOURS, _WATTS = "72", "38"
_NAMED_UNITS = {"wh": (_WATT_HOURS, 0), "kwh": (_WATT_HOURS, 3), "mwh": (_WATT_HOURS, 6), "kw": (_WATTS, 3)}
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,18}\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")


@dataclass
class _Readings:
    starts: "array[int]" = field(default_factory=lambda: array("q"))
    seconds: "array[int]" = field(default_factory=lambda: array("q"))
    values: list[int | Decimal] = field(default_factory=list)


class _Meaning(NamedTuple):
    meter: str
    unit: str
    power: int
    direction: str
    accumulation: str
    seconds: int
    meter_reading: Resource | None


def read_green_button(source: Source, collector: Collector) -> None:
    feed = _Feed(collector)
    for element in xml.finished_elements(source, ("IntervalReading", "entry", *_RESOURCES), feed.runs.take_out):
        feed.take(element)
    if not feed.resources:
        raise OtherContent("it is XML, but not Green Button usage data.")
    links = Links(feed.resources)
    series: dict[_Meaning, _Readings] = defaultdict(_Readings)
    meanings: dict[object, _Meaning | None] = {}
    for block, readings in feed.blocks:
        if not readings.values:
            continue
        owners = links.owners(block)
        kind = (owners, *(fact for fact in block.facts.items() if fact[0] not in ("start", "duration")))
        if kind not in meanings:
            meanings[kind] = _meaning(block, links, collector)
        if meaning := meanings[kind]:
            _fill_starts(block, readings, meaning.seconds)
            series[meaning].starts += readings.starts
            series[meaning].seconds += readings.seconds
            series[meaning].values += readings.values
    alike: dict[_Meaning, list[_Readings]] = defaultdict(list)
    for meaning, readings in series.items():
        before = alike[meaning._replace(meter_reading=None)]
        second_meter = any(_contradicts(readings, other) for other in before[-3:])
        before.append(readings)
        name = f"{meaning.meter} #{len(before)}".strip() if second_meter else meaning.meter
        _collect(meaning._replace(meter=name), readings, collector)


def _contradicts(one: _Readings, other: _Readings) -> bool:
    """Two MeterReadings of one usage point that mostly differ over the same intervals are two meters."""
    known = dict(zip(zip(other.starts, other.seconds, strict=True), other.values, strict=True))
    periods = zip(one.starts, one.seconds, strict=True)
    differing = sum(known.get(period, value) != value for period, value in zip(periods, one.values, strict=True))
    return differing * 2 > max(len(one.values), len(other.values))


class _Feed:
    """Keeps what matters from each element, since a block may come before the ReadingType that explains it."""

    def __init__(self, collector: Collector) -> None:
        self.collector = collector
        self.runs = Runs()
        self.resources: list[Resource] = []
        self.blocks: list[tuple[Resource, _Readings]] = []
        self._in_entry: list[Resource] = []
        self._readings = _Readings()
        self._last_bucket: tuple[str | None, str | None] = (None, None)
        self._count = 0

    def take(self, element: xml.Element) -> None:
        name = xml.local_name(element)
        if name == "IntervalReading":
            if run := self.runs.marked_by(element):
                self._run(run)
            else:
                facts = {xml.local_name(leaf): leaf.text for leaf in element.iterdescendants()}
                self._reading(facts, element.sourceline or 0)
        elif name == "entry":
            self._entry(element)
        else:
            resource = Resource(name, len(self.resources), xml.leaves(element))
            self.resources.append(resource)
            self._in_entry.append(resource)
            if name == "IntervalBlock":
                self.blocks.append((resource, self._readings))
                self._count += len(self._readings.values) + 1
                self.collector.check_count(self._count)
                self._readings = _Readings()
        xml.discard(element)

    def _entry(self, entry: xml.Element) -> None:
        links = [(link.get("rel"), normal_address(link.get("href", ""))) for link in entry.iterchildren("{*}link")]
        title = next(entry.iterchildren("{*}title"), None)
        for resource in self._in_entry:
            resource.title = "" if title is None else (title.text or "").strip()
            resource.address = next((href for rel, href in links if rel == "self"), "")
            resource.links = [href for rel, href in links if rel != "self" and href]
        self._in_entry = []

    def _run(self, run: Run) -> None:
        readings, starts = self._readings, _distinct_starts(" ".join(run.start))
        if not starts or starts[0] in readings.starts[-1:]:  # A period may be split.
            for start, value in zip(run.start, run.value, strict=True):
                self._reading({**run.steady, "start": start, "value": value}, 0)
            return
        readings.starts += starts
        readings.seconds += array("q", [int(run.steady.get("duration", 0))]) * len(starts)
        text = " ".join(run.value)
        readings.values += map(Decimal, run.value) if "." in text else np.fromstring(text, np.int64, sep=" ").tolist()
        self._last_bucket = run.steady.get("tou"), run.steady.get("consumptionTier")

    def _reading(self, facts: dict[str, str | None], line: int) -> None:
        text = (facts.get("value") or "").strip()
        if not text:
            return
        readings = self._readings
        try:
            start, seconds = self._instant(facts.get("start")), _whole(facts.get("duration") or "0")
            if not _NUMBER.fullmatch(text):
                raise ValueError(text)
        except ValueError:
            given = ", ".join(f"{name} {quoted(facts.get(name) or '')}" for name in ("start", "duration", "value"))
            self.collector.findings.reject(BadRow(line, f"a reading is garbled: {given}"))
            return
        value = int(text) if text.isdigit() else Decimal(text)
        bucket = facts.get("tou"), facts.get("consumptionTier")
        if bucket != self._last_bucket and start >= 0 and readings.starts and readings.starts[-1] == start:
            readings.values[-1] += value  # one period, split by time of use or by tier
        else:
            readings.starts.append(start)
            readings.seconds.append(seconds)
            readings.values.append(value)
        self._last_bucket = bucket

    def _instant(self, text: str | None) -> int:
        """Unix seconds, or -1 for a reading that simply follows the one before."""
        if text is None:
            return -1
        if "-" in text:
            moment = datetime.fromisoformat(text.strip())
            return _whole(str(moment.replace(tzinfo=moment.tzinfo or self.collector.zone).timestamp()))
        return _whole(text[:-3] if len(text) == 13 and text.isdigit() else text)


@lru_cache(maxsize=512)
def _distinct_starts(text: str) -> "array[int] | None":
    """None if one start repeats the one before. Most meters' runs share their times."""
    starts = np.fromstring(text, np.int64, sep=" ")
    return None if np.count_nonzero(starts[1:] == starts[:-1]) else array("q", starts.tobytes())


def _whole(text: str) -> int:
    number = int(text.partition(".")[0])
    if not 0 <= number < 4 * 10**9:
        raise ValueError(text)
    return number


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


def _fill_starts(block: Resource, readings: _Readings, seconds: int) -> None:
    """The standard lets readings leave out their time: they then run on from the start of the block."""
    if -1 not in readings.starts:
        return
    try:
        start, length = _whole(block.facts["start"]), seconds or _whole(block.facts["duration"]) // len(readings.starts)
    except (KeyError, ValueError):
        raise BadFile("some of its readings have no start time.") from None
    for index, given in enumerate(readings.starts):
        readings.starts[index] = start = start if given == -1 else given
        start += readings.seconds[index] or length


def _collect(meaning: _Meaning, readings: _Readings, collector: Collector) -> None:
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


def _is_register(readings: _Readings, flow: Flow) -> bool:
    """Some utilities mark plain intervals as cumulative. A true register hardly ever falls, or moves by much."""
    values = np.array(readings.values, float)[np.argsort(readings.starts, kind="stable")]
    steps = np.diff(values)
    if flow == Flow.NET and len(steps):
        return bool(np.median(np.abs(steps)) * 20 < np.median(np.abs(values)))
    return not any(readings.seconds) or (steps < 0).sum() <= (len(steps) + 7) // 10
