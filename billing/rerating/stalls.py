"""Previews and parallel runs are queued in chunks, and a chunk is lost if its worker dies."""

from datetime import datetime, timedelta

from django.utils import timezone

# Many times what a chunk takes.
PATIENCE = timedelta(minutes=5)


def has_stalled(active_at: datetime) -> bool:
    """For unfinished work. It may also be waiting behind a billing run, so queuing it again must do no harm."""
    return timezone.now() - active_at > PATIENCE
