from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from members.load_control.operations import log_control
from members.load_control.spans import Span

DETROIT = ZoneInfo("America/Detroit")


def at(text):
    return datetime.fromisoformat(text).replace(tzinfo=DETROIT).astimezone(UTC)


def span(start, end):
    """`end` may be a time alone, on the day of `start`."""
    return Span(at(start), at(end if "-" in end else f"{start[:10]} {end}"))


def logged(code, start, end, *, now="2030-01-01 00:00", **facts):
    return log_control(codes=[code], **span(start, end)._asdict(), **facts, now=at(now), by=None)[0]
