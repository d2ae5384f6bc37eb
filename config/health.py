"""`/healthz`, for a monitor. It is answered in front of Django's middleware, which needs the database."""

import json
import logging
import threading
import time
from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from billing.nightly.models import Night
from config.celery import app
from config.workers import LASTING, broker

log = logging.getLogger(__name__)

PATIENCE_SECONDS = 3
REUSE_SECONDS = 2  # Anyone may ask, so a flood of questions must cost no more than one.
OLDEST_NIGHT = timedelta(hours=30)  # A day, the hour that the clocks go back, and time for a long run.
Finding = dict[str, Any]


def with_health(site: WSGIApplication) -> WSGIApplication:
    lock = threading.Lock()
    latest: Finding = {}
    expires = 0.0

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        nonlocal latest, expires
        if environ["PATH_INFO"] not in ("/healthz", "/healthz/"):
            return site(environ, start_response)
        with lock:
            if time.monotonic() >= expires:
                latest, expires = health(), time.monotonic() + REUSE_SECONDS
            report = latest
        body = f"{json.dumps(report)}\n".encode()
        headers = {"Content-Type": "application/json", "Content-Length": str(len(body)), "Cache-Control": "no-store"}
        start_response("200 OK" if report["ok"] else "503 Service Unavailable", list(headers.items()))
        return [] if environ["REQUEST_METHOD"] == "HEAD" else [body]

    return respond


def health() -> Finding:
    """Ask the servers side by side. Whatever has not answered in time counts as unwell."""
    found: dict[str, Finding] = {name: {"ok": False} for name in ("database", "broker", "worker", "nightly")}
    threads = [threading.Thread(target=_ask, args=(check, found), daemon=True) for check in (_database, _queue)]
    deadline = time.monotonic() + PATIENCE_SECONDS
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(0, deadline - time.monotonic()))
    parts = dict(found)
    return {"ok": all(part["ok"] for part in parts.values()), **parts}


def _ask(check: Callable[[dict[str, Finding]], None], found: dict[str, Finding]) -> None:
    try:
        check(found)
    except Exception as error:  # The cause may name a server, so it goes to the log and not to the caller.
        log.warning("A health check failed: %s", str(error).partition("\n")[0])


def _database(found: dict[str, Finding]) -> None:
    # This thread has a connection of its own, which must give up by itself if the server has stalled.
    options = connection.settings_dict["OPTIONS"] | {"connect_timeout": PATIENCE_SECONDS}
    connection.settings_dict = connection.settings_dict | {"OPTIONS": options}
    try:
        with connection.cursor() as cursor:
            cursor.execute(f"SET statement_timeout = '{PATIENCE_SECONDS}s'")
        found["database"] = {"ok": True}
        found["nightly"] = last_night()
    finally:
        connection.close()


def last_night() -> Finding:
    night = Night.objects.filter(overtaken=False).exclude(finished_at=None).order_by("finished_at").last()
    if night is None or night.finished_at is None:
        installed = MigrationRecorder(connection).migration_qs.earliest("applied").applied
        return {"ok": timezone.now() - installed <= OLDEST_NIGHT, "age_hours": None, "failed_steps": 0}
    age, failed = timezone.now() - night.finished_at, night.steps.filter(succeeded=False).count()
    hours = round(age / timedelta(hours=1), 1)
    return {"ok": age <= OLDEST_NIGHT and not failed, "age_hours": hours, "failed_steps": failed}


def _queue(found: dict[str, Finding]) -> None:
    with broker() as client:
        client.connection_pool.connection_kwargs["socket_timeout"] = PATIENCE_SECONDS
        found["broker"] = {"ok": bool(client.ping())}
    # A new connection, since a pooled one may date from before the broker was restarted.
    with app.connection_for_write() as link:
        replies = app.control.ping(
            timeout=PATIENCE_SECONDS, limit=1, pattern=f"{LASTING}-*", matcher="glob", connection=link
        )
    found["worker"] = {"ok": bool(replies)}
