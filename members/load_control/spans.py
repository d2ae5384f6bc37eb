"""Stretches of elapsed time. They are held in UTC, where subtraction is right across a clock change."""

from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

NO_TIME = timedelta()
MINUTE = timedelta(minutes=1)
HOUR = timedelta(hours=1)
DAY = timedelta(hours=24)


class Span(NamedTuple):
    start: datetime
    end: datetime

    @classmethod
    def of(cls, start: datetime, end: datetime) -> "Span":
        return cls(start.astimezone(UTC), end.astimezone(UTC))

    @classmethod
    def of_days(cls, start: date, end: date, zone: ZoneInfo) -> "Span":
        return cls.of(datetime.combine(start, time(), zone), datetime.combine(end, time(), zone))

    @property
    def length(self) -> timedelta:
        return self.end - self.start

    def shared_with(self, other: "Span") -> timedelta:
        return max(min(self.end, other.end) - max(self.start, other.start), NO_TIME)


def time_within(spans: Iterable[Span], window: Span) -> timedelta:
    return sum((span.shared_with(window) for span in spans), NO_TIME)


def windows_ending_in(span: Span, length: timedelta, others: Sequence[Span]) -> list[Span]:
    """A sliding total peaks only where an edge of its window meets an edge of a span, so these include the fullest."""
    ends = {span.end, *(edge + length for other in others for edge in other)}
    return [Span(end - length, end) for end in ends if span.start < end <= span.end]


def spoken(length: timedelta) -> str:
    """Such as "2 h 05 min". A part of a minute counts as a whole one, so that an excess never reads as the limit."""
    hours, minutes = divmod(-(-length // MINUTE), 60)
    if not hours:
        return f"{minutes} min"
    return f"{hours:,} h {minutes:02} min" if minutes else f"{hours:,} h"
