"""The resources and readings of a Green Button feed, before it is known what they measure."""

import re
from array import array
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

import numpy as np

from members.formats.meters import xml
from members.formats.meters.collector import Collector
from members.formats.meters.espi_links import Resource, normal_address
from members.formats.meters.espi_runs import Run, Runs
from members.formats.problems import BadFile, BadRow, quoted
from members.formats.source import Source

_RESOURCES = ("UsagePoint", "MeterReading", "ReadingType", "IntervalBlock")
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,18}\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")


@dataclass
class Readings:
    starts: "array[int]" = field(default_factory=lambda: array("q"))
    seconds: "array[int]" = field(default_factory=lambda: array("q"))
    values: list[int | Decimal] = field(default_factory=list)


class Feed:
    """Keeps what matters from each element, since a block may come before the ReadingType that explains it."""

    def __init__(self, collector: Collector) -> None:
        self.collector = collector
        self.runs = Runs()
        self.resources: list[Resource] = []
        self.blocks: list[tuple[Resource, Readings]] = []
        self._in_entry: list[Resource] = []
        self._readings = Readings()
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
                self._readings = Readings()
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


def read_feed(source: Source, collector: Collector) -> Feed:
    feed = Feed(collector)
    for element in xml.finished_elements(source, ("IntervalReading", "entry", *_RESOURCES), feed.runs.take_out):
        feed.take(element)
    return feed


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


def fill_starts(block: Resource, readings: Readings, seconds: int) -> None:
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
