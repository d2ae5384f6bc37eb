"""What every meter format is read into. Times are Unix seconds; energy is whole milliwatt-hours."""

from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from members.formats import limits
from members.formats.moments import HOUR
from members.formats.problems import BadValue

Integers = NDArray[np.int64]
PER_KWH = 1_000_000


class Flow(StrEnum):
    DELIVERED = "delivered"
    RECEIVED = "received"
    NET = "net"


class Intervals(NamedTuple):
    starts: Integers
    seconds: Integers
    energy: Integers

    @classmethod
    def joined(cls, parts: "list[Intervals]") -> "Intervals":
        return parts[0] if len(parts) == 1 else cls(*map(np.concatenate, zip(*parts, strict=True)))

    def at(self, index: Integers | NDArray[np.bool_]) -> "Intervals":
        return Intervals(self.starts[index], self.seconds[index], self.energy[index])


@dataclass(frozen=True)
class Channel:
    """One meter's energy in one direction. Intervals are in order and never overlap; what is absent is a gap."""

    meter: str  # empty when the file names none
    flow: Flow
    intervals: Intervals
    length_guessed: bool = False  # too few rows to show how long an interval is

    @property
    def start(self) -> int:
        return int(self.intervals.starts[0])

    @property
    def end(self) -> int:
        return int(self.intervals.starts[-1] + self.intervals.seconds[-1])

    @property
    def kwh(self) -> Decimal:
        return in_kwh(sum(self.intervals.energy.tolist()))

    @property
    def max_kw(self) -> Decimal:
        """The highest average demand over one interval."""
        _, seconds, energy = self.intervals
        peak = int(np.argmax(energy / seconds))
        return in_kwh(round(Decimal(int(energy[peak]) * HOUR) / int(seconds[peak])))


class Register(NamedTuple):
    """What a cumulative register, or a demand register, showed at one instant."""

    meter: str
    measure: Flow | None  # None for demand, in kW
    at: int
    value: Decimal
    constant: Decimal = Decimal(1)  # turns `value` into kWh or kW
    estimated: bool = False


@dataclass
class MeterFile:
    channels: list[Channel]
    registers: list[Register]
    aliases: dict[str, list[str]] = field(default_factory=dict)  # other numbers that the file gives a meter

    @property
    def meters(self) -> list[str]:
        return list(dict.fromkeys([*(c.meter for c in self.channels), *(r.meter for r in self.registers)]))


def within(values: Integers, lowest: int, highest: int) -> bool:
    """On short arrays, `argmin` and `argmax` are several times as quick as `min` and `max`."""
    return lowest <= values.item(values.argmin()) and values.item(values.argmax()) <= highest


def milliwatt_hours(kwh: Decimal) -> int:
    if abs(kwh) > limits.INTERVAL_KWH:
        raise BadValue(f"a value is over the limit of {limits.INTERVAL_KWH:,} kWh for one interval")
    return int((kwh * PER_KWH).to_integral_value(ROUND_HALF_UP))


def in_kwh(energy: int) -> Decimal:
    """Exact, with at least three decimals."""
    kwh = Decimal(energy).scaleb(-6)
    return round(kwh, 3) if energy % 1000 == 0 else kwh.normalize()
