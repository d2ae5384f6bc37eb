"""What the meters truly measured. Meterbook learns of it only through readings and intervals."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

from members.metering.values import Reading

DAY = timedelta(1)
DIALS = 5
# Percent of the yearly average, January first.
_SEASONS = (125, 120, 105, 90, 80, 90, 110, 105, 85, 85, 95, 115)
_SUN = (20, 40, 80, 120, 150, 170, 170, 150, 110, 70, 30, 20)


@dataclass(eq=False)
class Meter:
    """`turned` has, for each day since it was set, how far the register had moved when that day began."""

    number: str
    kwh_a_day: int
    turned: dict[date, int]
    opening: int | None  # None for one that sends intervals.
    multiplier: int = 1
    kw: Decimal | None = None
    solar: bool = False
    removed: bool = False
    level: int = 100  # Percent of its usual use.
    reads_to_miss: int = 0
    sent_to: date | None = None
    misreads: set[date] = field(default_factory=set)
    # The last day on which it withheld or garbled its data.
    troubled: date = date.min

    def run_through(self, day, luck, *, powered):
        percent = _SEASONS[day.month - 1] * self.level * luck.randrange(80, 121) // 10_000
        percent -= _SUN[day.month - 1] * self.solar
        self.turned[day + DAY] = self.turned[day] + powered * (self.kwh_a_day * percent // 100 // self.multiplier)

    def kwh_until(self, day):
        return self.turned[day] * self.multiplier

    def reading(self, day, *, error=0):
        shown = (self.opening + self.turned[day] + error) % 10**DIALS
        return Reading(day, Decimal(shown), kw=self.kw and round(self.kw / self.multiplier, 2))

    def unsent_hours(self, until, zone):
        """Rows for an interval file. Each day's hours add up to its use."""
        day, self.sent_to = self.sent_to, max(until, self.sent_to)
        while day < until:
            first, last = (datetime.combine(each, time(), zone).astimezone(UTC) for each in (day, day + DAY))
            hours = (last - first) // timedelta(hours=1)
            wh, odd = divmod((self.kwh_until(day + DAY) - self.kwh_until(day)) * 1000, hours)
            for hour in range(hours):
                start = (first + timedelta(hours=hour)).astimezone(zone).isoformat()
                yield {"meter": self.number, "start": start, "kwh": Decimal(wh + (hour < odd)) / 1000}
            day += DAY
