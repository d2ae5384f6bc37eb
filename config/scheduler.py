"""The scheduler, which queues periodic tasks and does no work of its own."""

from functools import partial
from typing import Any

from celery.schedules import crontab
from django.conf import settings

from config.celery import app
from config.processes import Child


def start_scheduler(zone: str) -> Child:
    return Child("scheduler", partial(_run, zone))


def nightly_schedule() -> dict[str, Any]:
    return {
        "nightly": {"task": "config.tasks.nightly", "schedule": crontab(hour=settings.METERBOOK_NIGHTLY_HOUR, minute=0)}
    }


def _run(zone: str) -> None:
    # The file remembers the last night, so one missed while Meterbook was down is queued at the next start.
    app.conf.update(timezone=zone, beat_schedule=nightly_schedule(), beat_sync_every=1)
    app.__dict__.pop("timezone", None)  # Celery reads it once.
    schedule = str(settings.METERBOOK_HOME / "servers" / "schedule")
    app.Beat(schedule=schedule, quiet=True, redirect_stdouts=False, socket_timeout=None).run()
