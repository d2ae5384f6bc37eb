"""CMEP (California Metering Exchange Protocol) MEPMD01 records, from AMI head ends.

A record is a header, then triplets of time, quality and value. Times are UTC and mark the end of an interval.
"""

import csv
import re
import struct
from collections import defaultdict
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal
from functools import lru_cache
from itertools import compress, dropwhile
from typing import NamedTuple

import numpy as np

from members.formats import limits
from members.formats.cells import clean
from members.formats.meters.collector import Collector
from members.formats.meters.stamps import Memo
from members.formats.meters.values import Flow, Intervals, Register, milliwatt_hours
from members.formats.moments import DAY, HOUR
from members.formats.problems import BadFile, BadRow, BadValue, quoted
from members.formats.source import Source
from tariffs.common.days import add_months

FIRST_RECORD = re.compile(r'^\s*"?MEP[A-Z]{2}0\d"?([,;\t])', re.M | re.I)

# G is generation, N is net, and S the sum of both directions, which stands in for a missing delivered channel.
_UNITS = re.compile(r"(?P<flow>[GNS]?)(?P<size>[KM]?)W(?P<energy>H?)(?P<register>REG)?")
_FLOWS = {"": Flow.DELIVERED, "S": Flow.DELIVERED, "G": Flow.RECEIVED, "N": Flow.NET}
_KILO = {"": Decimal("0.001"), "K": Decimal(1), "M": Decimal(1000)}
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,15}\.?[0-9]*|\.[0-9]+)(?:E[-+]?[0-9]{1,2})?")
_STAMP, _COUNT = re.compile(r"(?:19|20)\d{10}"), re.compile("[0-9]{1,6}")
_PACKED = struct.Struct("q")  # Numbers are gathered as bytes, which join far more quickly than they would convert.
_cleaned = lru_cache(maxsize=256)(clean)


class _Measure(NamedTuple):
    """What a record's readings are."""

    flow: Flow
    summed: bool
    energy: bool  # and otherwise demand
    register: bool
    constant: Decimal
    months: int
    seconds: int


def read_cmep(source: Source, collector: Collector) -> None:
    first = FIRST_RECORD.search(source.opening)
    records = _Records(collector)
    for number, line in dropwhile(lambda numbered: not FIRST_RECORD.match(numbered[1]), enumerate(source.lines(), 1)):
        if not any(map(str.isalnum, line)):
            continue
        try:
            fields = _fields(line.strip(), first[1] if first else ",")
        except csv.Error:
            raise BadFile(f"row {number} is not a CMEP record.") from None
        try:
            records.take(fields)
        except BadValue as problem:
            collector.findings.reject(BadRow(number, str(problem), fields))
    records.finish()


def _fields(line: str, delimiter: str) -> list[str]:
    if '"' in line or " " in line or len(line) > csv.field_size_limit():
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return line.split(delimiter)


class _Records:
    def __init__(self, collector: Collector) -> None:
        self.collector = collector
        self.intervals: dict[tuple[str, Flow, bool], list[tuple[bytes, bytes, bytes]]] = defaultdict(list)
        self.summed_registers: list[Register] = []
        self.count = 0

    def take(self, fields: list[str]) -> None:
        kind = fields[0].strip().upper()
        if kind != "MEPMD01":
            if not re.fullmatch(r"M[A-Z]{2,4}0\d", kind):
                raise BadValue("this is not a CMEP record")
            self.collector.findings.note(f"{kind} records were skipped: only MEPMD01 is read.")
            return
        header = list(map(_cleaned, fields[:16]))
        at = _commodity_position(header)
        commodity, units, constant, interval, count = map(str.upper, header[at : at + 5])
        if commodity != "E":
            self.collector.skip_not_electric()
            return
        if not (measure := _measure(units, constant, interval)):
            self.collector.findings.note(f"Records in {quoted(units)} were skipped: that is not kWh or kW.")
            return
        meter = self._meter(header[:at])
        starts, lengths, flags, values = _readings(fields, at + 5, int(count), measure)
        self.count += len(values)
        self.collector.check_count(self.count)
        if measure.register:
            ends = (np.frombuffer(starts, np.int64) + np.frombuffer(lengths, np.int64)).tolist()
            found = [
                Register(
                    meter, measure.flow if measure.energy else None, end, _number(value), measure.constant, "E" in flag
                )
                for end, flag, value in zip(ends, flags, values, strict=True)
            ]
            (self.summed_registers if measure.summed else self.collector.registers).extend(found)
        elif measure.months or measure.seconds:
            energy = b"".join(map(_energy_reader(measure), values))
            self.intervals[meter, measure.flow, measure.summed or not measure.energy].append((starts, lengths, energy))
        else:
            raise BadValue("the interval length is missing")

    def _meter(self, header: list[str]) -> str:
        """The meter ID follows the time stamp. Some head ends leave it blank and use the customer ID before it."""
        *before, _purpose = header
        stamp = len(before) - 2
        while stamp > 3 and not _STAMP.fullmatch(before[stamp]):
            stamp -= 1
        stamp = stamp if stamp > 3 else -2
        numbers = [number[:40] for number in (*before[stamp:][1:], before[stamp - 1]) if number]
        if numbers:
            self.collector.aliases[numbers[0]] = numbers[1:]
        return numbers[0] if numbers else ""

    def finish(self) -> None:
        for (meter, flow, stand_in), records in self.intervals.items():
            columns = [np.frombuffer(bytearray().join(column), np.int64) for column in zip(*records, strict=True)]
            records.clear()
            self.collector.add(meter, flow, Intervals(*columns), stand_in=stand_in)
        proper = {register.meter for register in self.collector.registers if register.measure}
        self.collector.registers += [register for register in self.summed_registers if register.meter not in proper]


def _commodity_position(header: list[str]) -> int:
    """Versions and vendors differ in how many identifiers come first."""
    for at in range(6, len(header) - 4):
        if header[at].upper() in ("E", "G", "W", "S") and _COUNT.fullmatch(header[at + 4]):
            return at
    raise BadValue("the record's header is incomplete")


@lru_cache(maxsize=256)
def _measure(units: str, constant_text: str, interval: str) -> _Measure | None:
    if not (unit := _UNITS.fullmatch(units)):
        return None
    if (constant := _number(constant_text or "1") * _KILO[unit["size"]]) <= 0:
        raise BadValue("the calculation constant is not above zero")
    months, seconds = _interval(interval)
    register = bool(unit["register"]) or not (unit["energy"] or 0 < seconds <= HOUR)
    return _Measure(
        _FLOWS[unit["flow"]], unit["flow"] == "S", bool(unit["energy"]), register, constant, months, seconds
    )


def _interval(text: str) -> tuple[int, int]:
    """MMDDHHMM as months and seconds."""
    if not re.fullmatch("[0-9]{0,8}", text):
        raise BadValue(f"the interval {quoted(text)} is not in the form MMDDHHMM")
    months, days, hours, minutes = map(int, re.findall("..", text.zfill(8)))
    if months * 31 + days > limits.INTERVAL_DAYS:
        raise BadValue(f"the interval {quoted(text)} is too long")
    return months, days * DAY + hours * HOUR + minutes * 60


def _readings(
    fields: list[str], first: int, count: int, measure: _Measure
) -> tuple[bytes, bytes, list[str], list[str]]:
    """The starts, lengths, qualities and values of the readings that have a value."""
    last = first + 3 * count
    if len(fields) < last:
        raise BadValue(f"the record is cut short: it promises {count} readings and holds {(len(fields) - first) // 3}")
    if len(fields) > last and sum(map(bool, fields[last:])) > 1:  # one more field may be a checksum
        raise BadValue(f"the record holds more than the {count} readings that it promises")
    starts, lengths = _times("\n".join(fields[first:last:3]), count, measure.months, measure.seconds)
    flags, values = fields[first + 1 : last : 3], fields[first + 2 : last : 3]
    if "N" in "".join(flags).upper() or not all(values):
        kept = [bool(value) and not flag.startswith(("N", "n")) for flag, value in zip(flags, values, strict=True)]
        starts, lengths = (np.frombuffer(column, np.int64).compress(kept).tobytes() for column in (starts, lengths))
        return starts, lengths, list(compress(flags, kept)), list(compress(values, kept))
    return starts, lengths, flags, values


@lru_cache(maxsize=1024)
def _times(stamps: str, count: int, months: int, seconds: int) -> tuple[bytes, bytes]:
    """Starts and lengths, from a line for each end. Most meters' records share theirs."""
    ends: list[int] = []
    for stamp in stamps.split("\n")[:count]:
        if not stamp and not (ends and (months or seconds)):
            raise BadValue("a reading has no time")
        # A blank time is one interval after the time before.
        ends.append(_INSTANTS[stamp] if stamp else _shifted(ends[-1], months) + seconds)
    starts = np.array([_shifted(end, -months) for end in ends] if months else ends, np.int64) - seconds
    return starts.tobytes(), (np.array(ends, np.int64) - starts).tobytes()


def _instant(stamp: str) -> int:
    try:
        if not re.fullmatch(r"(?:19[7-9]|20\d)\d{5}(?:(?:[01]\d|2[0-3])[0-5]\d|2400)(?:\d\d)?", stamp.strip()):
            raise ValueError(stamp)
        midnight = datetime.strptime(stamp[:8], "%Y%m%d").replace(tzinfo=UTC)
    except ValueError:
        raise BadValue(f"{quoted(stamp)} is not a time in the form CCYYMMDDHHMM") from None
    return int(midnight.timestamp()) + int(stamp[8:10]) * HOUR + int(stamp[10:12]) * 60


_INSTANTS = Memo(_instant)


def _shifted(instant: int, months: int) -> int:
    if not months:
        return instant
    day = datetime.fromtimestamp(instant, UTC).date()
    if day.year not in limits.YEARS:
        raise BadValue("its readings run on too far into the future")
    return instant + (add_months(day, months) - day).days * DAY


def _number(text: str) -> Decimal:
    if not _NUMBER.fullmatch(text.strip().upper()) or abs(Decimal(text)) >= 10**15:
        raise BadValue(f"{quoted(text)} is not a number")
    return Decimal(text)


@lru_cache(maxsize=32)
def _energy_reader(measure: _Measure) -> Callable[[str], bytes]:
    scale = measure.constant if measure.energy else measure.constant * measure.seconds / HOUR
    return Memo[str, bytes](lambda text: _PACKED.pack(milliwatt_hours(_number(text) * scale))).__getitem__
