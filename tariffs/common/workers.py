"""Handing work to Celery, and waiting for it."""

import logging
import socket
import time
from collections.abc import Callable, Sequence

from celery import Signature, current_app, current_task
from django.db import transaction
from kombu.exceptions import OperationalError
from redis import RedisError

from tariffs.common.errors import Refusal

log = logging.getLogger(__name__)

POLL_SECONDS = 0.05
SLOWEST_POLL_SECONDS = 0.5
ASK_EVERY_SECONDS = 4
STALE_SECONDS = 6 * 3600


def hand_out(tasks: Sequence[Signature]) -> None:
    """Queue the tasks once the transaction commits. Use it for work that the scheduler's sweep would pick up.

    If the broker is away they are left to the sweep, and so are any that it kept through a long outage.
    """

    def send() -> None:
        try:
            for task in tasks:
                task.apply_async(expires=STALE_SECONDS)
        except (OperationalError, RedisError) as error:
            log.warning("Work could not be queued, and waits in the database (%s).", type(error).__name__)

    transaction.on_commit(send)


def worker_name() -> str:
    return (current_task and current_task.request.hostname) or socket.gethostname()


def wait_until(done: Callable[[], bool], *, patience: float = 20) -> None:
    """Call `done` until it is true. Refuse once no worker has been seen at work for `patience` seconds."""
    started = last_busy = last_asked = time.monotonic()
    while not done():
        # Asking often would take time from the workers on a long job.
        time.sleep(min(POLL_SECONDS + (time.monotonic() - started) / 20, SLOWEST_POLL_SECONDS))
        if time.monotonic() - last_asked < min(ASK_EVERY_SECONDS, patience):
            continue
        tasks = _tasks_by_worker()
        last_asked = time.monotonic()
        if any(tasks.values()):
            last_busy = last_asked
        elif last_asked - last_busy >= patience and not done():
            cause = "The workers are idle but the work is unfinished" if tasks else "The workers have stopped"
            raise Refusal(f"{cause}. What was finished is saved; run the command again to do the rest.")


def _tasks_by_worker() -> dict[str, list[object]]:
    if current_app.conf.task_always_eager:
        return {}
    try:
        return current_app.control.inspect(timeout=0.5).active() or {}
    except (OperationalError, RedisError, OSError):
        return {}
