"""The scheduler, which queues periodic tasks and does no work of its own."""

from datetime import UTC, datetime

from django.conf import settings
from django.utils import timezone

from config.celery import app, outlast_the_broker
from config.first_run.operations import await_book
from config.processes import Child

SWEEP_SECONDS = 10
SWEEP_EXPIRES_SECONDS = 60  # So that they do not pile up behind busy workers.


def start_scheduler() -> Child:
    return Child("scheduler", _run)


def _first_started() -> datetime:
    """Nights are owed from then on, so a new home is not billed the moment that it is first served."""
    record = settings.METERBOOK_HOME / "servers" / "scheduled_since"
    try:
        return datetime.fromisoformat(record.read_text())
    except (FileNotFoundError, ValueError):
        now = timezone.now()
        record.write_text(now.isoformat())
        return now


def _run() -> None:
    await_book()
    # Not a crontab entry, whose one message a day could be lost with the broker. The sweep tells the time itself.
    sweep = {
        "task": "config.tasks.sweep",
        "args": [_first_started().isoformat()],
        "schedule": SWEEP_SECONDS,
        "last_run_at": datetime.fromtimestamp(0, UTC),  # The first goes at once.
        "options": {"expires": SWEEP_EXPIRES_SECONDS},
    }
    app.conf.beat_schedule = {"sweep": sweep}
    outlast_the_broker()
    app.Beat(scheduler="celery.beat:Scheduler", quiet=True, redirect_stdouts=False, socket_timeout=None).run()
