"""CMEP (California Metering Exchange Protocol) MEPMD01 records, from AMI head ends.

A record is a header, then triplets of time, quality and value. Times are UTC and mark the end of an interval.
"""

import csv
import re
import struct
from array import array
from collections import defaultdict
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal
from functools import lru_cache
from itertools import compress, dropwhile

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
_cleaned = lru_cache(maxsize=256)(clean)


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
        self.intervals: dict[tuple[str, Flow, bool], list[array[int]]] = defaultdict(
            lambda: [array("q") for _ in Intervals._fields]
        )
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
        commodity, units, constant_text, interval, count = map(str.upper, header[at : at + 5])
        if commodity != "E":
            self.collector.skip_not_electric()
            return
        unit = _UNITS.fullmatch(units)
        if not unit:
            self.collector.findings.note(f"Records in {quoted(units)} were skipped: that is not kWh or kW.")
            return
        meter = self._meter(header[:at])
        constant = _constant(constant_text, unit["size"])
        months, seconds = _interval(interval)
        ends, flags, values = _readings(fields[at + 5 :], int(count), months, seconds)
        self.count += len(ends)
        self.collector.check_count(self.count)
        flow = _FLOWS[unit["flow"]]
        if unit["register"] or not (unit["energy"] or 0 < seconds <= HOUR):
            measure = flow if unit["energy"] else None
            found = [
                Register(meter, measure, end, _number(value), constant, "E" in flag)
                for end, flag, value in zip(ends, flags, values, strict=True)
            ]
            (self.summed_registers if unit["flow"] == "S" else self.collector.registers).extend(found)
            return
        if not months and not seconds:
            raise BadValue("the interval length is missing")
        energy = list(map(_energy_reader(constant if unit["energy"] else constant * seconds / HOUR), values))
        lengths = [end - _shifted(end, -months) + seconds for end in ends] if months else [seconds] * len(ends)
        columns = self.intervals[meter, flow, unit["flow"] == "S" or not unit["energy"]]
        for column, more in zip(columns, (ends, lengths, energy), strict=True):
            column.frombytes(struct.pack(f"{len(more)}q", *more))  # Several times as quick as fromlist.

    def _meter(self, header: list[str]) -> str:
        """The meter ID follows the time stamp. Some head ends leave it blank and use the customer ID before it."""
        *before, _purpose = header
        stamp = next((at for at in range(len(before) - 2, 3, -1) if _STAMP.fullmatch(before[at])), -2)
        numbers = [number[:40] for number in (*before[stamp:][1:], before[stamp - 1]) if number]
        if numbers:
            self.collector.aliases[numbers[0]] = numbers[1:]
        return numbers[0] if numbers else ""

    def finish(self) -> None:
        for (meter, flow, stand_in), columns in self.intervals.items():
            ends, lengths, energy = (np.frombuffer(column, np.int64) for column in columns)
            self.collector.add(meter, flow, Intervals(ends - lengths, lengths, energy), stand_in=stand_in)
        proper = {register.meter for register in self.collector.registers if register.measure}
        self.collector.registers += [register for register in self.summed_registers if register.meter not in proper]


def _commodity_position(header: list[str]) -> int:
    """Versions and vendors differ in how many identifiers come first."""
    for at in range(6, len(header) - 4):
        if header[at].upper() in ("E", "G", "W", "S") and _COUNT.fullmatch(header[at + 4]):
            return at
    raise BadValue("the record's header is incomplete")


@lru_cache(maxsize=32)
def _constant(text: str, size: str) -> Decimal:
    if (constant := _number(text or "1") * _KILO[size]) <= 0:
        raise BadValue("the calculation constant is not above zero")
    return constant


@lru_cache(maxsize=32)
def _interval(text: str) -> tuple[int, int]:
    """MMDDHHMM as months and seconds."""
    if not re.fullmatch("[0-9]{0,8}", text):
        raise BadValue(f"the interval {quoted(text)} is not in the form MMDDHHMM")
    months, days, hours, minutes = map(int, re.findall("..", text.zfill(8)))
    if months * 31 + days > limits.INTERVAL_DAYS:
        raise BadValue(f"the interval {quoted(text)} is too long")
    return months, days * DAY + hours * HOUR + minutes * 60


def _readings(fields: list[str], count: int, months: int, seconds: int) -> tuple[list[int], list[str], list[str]]:
    """The times, qualities and values of the readings that have a value."""
    if len(fields) < 3 * count:
        raise BadValue(f"the record is cut short: it promises {count} readings and holds {len(fields) // 3}")
    if sum(map(bool, fields[3 * count :])) > 1:  # one more field may be a checksum
        raise BadValue(f"the record holds more than the {count} readings that it promises")
    stamps, flags, values = (fields[place : 3 * count : 3] for place in range(3))
    ends = list(map(_INSTANTS.__getitem__, stamps)) if all(stamps) else _following_on(stamps, months, seconds)
    no_value = {flag for flag in set(flags) if flag.startswith(("N", "n"))}
    if no_value or not all(values):
        kept = [bool(value) and flag not in no_value for flag, value in zip(flags, values, strict=True)]
        return list(compress(ends, kept)), list(compress(flags, kept)), list(compress(values, kept))
    return ends, flags, values


def _following_on(stamps: list[str], months: int, seconds: int) -> list[int]:
    """A blank time is one interval after the time before."""
    if not stamps[0] or not (months or seconds):
        raise BadValue("a reading has no time")
    ends: list[int] = []
    for stamp in stamps:
        ends.append(_INSTANTS[stamp] if stamp else _shifted(ends[-1], months) + seconds)
    return ends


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
def _energy_reader(scale: Decimal) -> Callable[[str], int]:
    return Memo[str, int](lambda text: milliwatt_hours(_number(text) * scale)).__getitem__
