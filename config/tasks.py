"""The nightly job's tasks, and the sweep that starts it and picks up whatever has stalled."""

import logging
from contextlib import suppress
from datetime import datetime

from celery import shared_task
from django.conf import settings
from django.utils import timezone

from billing.nightly import operations
from billing.nightly.alerts import tell_of_failures
from billing.nightly.clock import latest_start
from billing.nightly.models import Night
from billing.nightly.tasks import RUN_NIGHT, queue_night, resume_night
from billing.notices.printing import undrawn
from billing.notices.tasks import hand_out_parts
from billing.runs.models import BillingRun
from billing.runs.tasks import resume_run
from config.nightly import STEPS
from tariffs.common.database import CONNECTION_ERRORS
from tariffs.common.errors import Refusal
from tariffs.queries import current_book, today

log = logging.getLogger(__name__)


@shared_task(name=RUN_NIGHT, autoretry_for=CONNECTION_ERRORS, retry_backoff=True, max_retries=8)
def run_night(night_id: int) -> None:
    operations.run_night(Night.objects.get(pk=night_id), STEPS)
    tell_of_failures()


@shared_task
def sweep(scheduled_since: str) -> None:
    """What the scheduler queues, over and over. All that it knows is in the database, so a lost one costs nothing."""
    try:
        _start_night_if_due(datetime.fromisoformat(scheduled_since))
        _resume_stalled()
        hand_out_parts(undrawn().filter(error=""))
        tell_of_failures()
    except CONNECTION_ERRORS as error:
        log.warning("The sweep could not use the database: %s", str(error).partition("\n")[0])


def _start_night_if_due(since: datetime) -> None:
    moment = latest_start(timezone.now(), hour=settings.METERBOOK_NIGHTLY_HOUR, zone=current_book().zone)
    if moment > since and (night := operations.start_scheduled_night(moment=moment, on=today())):
        queue_night(night)


def _resume_stalled() -> None:
    with suppress(Refusal):  # Someone else has just resumed it.
        for night in Night.objects.stalled().order_by("pk"):
            resume_night(night)
            log.warning("%s had stalled, and is resumed.", night)
        if Night.objects.unfinished().exists():
            return  # Its billing step finishes or overtakes them.
        for run in BillingRun.objects.stalled().order_by("pk"):
            resume_run(run)
            log.warning("%s had stalled, and is resumed.", run)
