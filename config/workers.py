"""Starting Celery workers: lasting ones for `serve` and `worker`, and a command's own."""

import os
import socket
import sys
import time
import uuid
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from celery.exceptions import SecurityWarning
from django.conf import settings
from kombu.exceptions import OperationalError
from redis import Redis, RedisError

from config.celery import app, outlast_the_broker
from config.processes import Child
from tariffs.common.errors import Refusal

LASTING = "meterbook"


def broker() -> Redis:
    url = settings.CELERY_BROKER_URL.replace("redis+socket://", "unix://").replace("?virtual_host=", "?db=")
    return Redis.from_url(url, socket_connect_timeout=5)


def require_broker() -> None:
    try:
        with broker() as client:
            client.ping()
    except (RedisError, ValueError) as error:
        raise Refusal(f"Cannot connect to Redis: {error}") from error


def start_worker(name: str = LASTING) -> Child:
    def work() -> None:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Standard output is for the command's results.
        warnings.simplefilter("ignore", SecurityWarning)  # Celery's lecture on running as root, at every command.
        outlast_the_broker()
        app.Worker(
            hostname=f"{name}-{os.getpid()}@{socket.gethostname()}",
            concurrency=settings.METERBOOK_WORKERS,
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
            redirect_stdouts=False,
        ).start()

    return Child("Celery worker", work)


def lasting_workers_answer() -> bool:
    with broker() as client:
        if not client.pubsub_numpat():
            return False  # Every worker subscribes to control messages, so there is no need to wait for a reply.
    with suppress(OperationalError):
        return bool(app.control.ping(timeout=5, limit=1, pattern=f"{LASTING}-*", matcher="glob"))
    return False


@contextmanager
def command_workers() -> Iterator[None]:
    """Use the workers of `serve` or `worker` if any answer. Otherwise run some for the length of the block."""
    if lasting_workers_answer():
        yield
        return
    # On a queue of their own they never take, and then abandon, another command's tasks.
    queue = f"command-{uuid.uuid4().hex}"
    with _default_queue(queue):
        worker = start_worker("command")
        try:
            yield
            _drain(queue, worker)
        finally:
            worker.end()
            with suppress(RedisError), broker() as client:
                _forget(client, queue)


@contextmanager
def _default_queue(name: str) -> Iterator[None]:
    def switch(queue: str) -> None:
        app.conf.task_default_queue = queue
        app.__dict__.pop("amqp", None)  # Celery works out its routes once.

    usual = app.conf.task_default_queue
    switch(name)
    try:
        yield
    finally:
        switch(usual)


def _in_hand(client: Redis, queue: str) -> list[bytes]:
    """Tags of the queue's messages that a worker has taken and not finished."""
    return [tag for tag, message in client.hscan_iter("unacked") if queue.encode() in message]


def _drain(queue: str, worker: Child) -> None:
    """Let follow-up tasks finish. Celery's own warm shutdown would drop those still queued, and takes seconds."""
    quiet_looks = 0
    with suppress(RedisError), broker() as client:
        while worker.is_alive() and quiet_looks < 2:  # A message is briefly in neither place.
            quiet_looks = 0 if client.llen(queue) or _in_hand(client, queue) else quiet_looks + 1
            time.sleep(0.03)


def _forget(client: Redis, queue: str) -> None:
    for tag in _in_hand(client, queue):
        client.hdel("unacked", tag)
        client.zrem("unacked_index", tag)
    client.delete(queue, f"_kombu.binding.{queue}", f"_kombu.binding_permanent.{queue}")
