from datetime import UTC, datetime, time, timedelta, tzinfo


def latest_start(now: datetime, *, hour: int, zone: tzinfo) -> datetime:
    """The last time that the nightly job fell due.

    Each local day has exactly one: the first of an hour that comes twice, or the moment that clocks jump over it.
    """
    today = now.astimezone(zone).date()
    starts = (datetime.combine(day, time(hour), zone).astimezone(UTC) for day in (today, today - timedelta(1)))
    return next(start for start in starts if start <= now)
