import json
import socket
from datetime import timedelta

import pytest
import time_machine
from django.db import connections
from django.utils import timezone

from billing.nightly.models import Night
from config import health

pytestmark = pytest.mark.slow

PARTS = ("database", "broker", "worker", "nightly")


def test_the_last_night_must_be_recent_and_whole(db):
    now = timezone.now()
    assert health.last_night() == {"ok": True, "age_hours": None, "failed_steps": 0}
    with time_machine.travel(now + timedelta(hours=31)):
        assert not health.last_night()["ok"]

    night = Night.objects.create(date=now.date(), finished_at=now - timedelta(hours=29))
    Night.objects.create(date=now.date())  # One that has not finished, or was given up, proves nothing.
    Night.objects.create(date=now.date(), finished_at=now, overtaken=True)
    assert health.last_night() == {"ok": True, "age_hours": 29.0, "failed_steps": 0}
    with time_machine.travel(now + timedelta(hours=2)):
        assert health.last_night() == {"ok": False, "age_hours": 31.0, "failed_steps": 0}
    night.steps.create(name="Billing", succeeded=False, report="Sample Member is held.", took=timedelta(0))
    assert health.last_night() == {"ok": False, "age_hours": 29.0, "failed_steps": 1}


def test_servers_that_accept_and_never_reply_are_reported_and_not_waited_for(db, settings, monkeypatch):
    monkeypatch.setattr(health, "PATIENCE_SECONDS", 1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        port = silent.getsockname()[1]
        settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{port}/0"
        stalled = connections.settings["default"] | {"HOST": "127.0.0.1", "PORT": port, "OPTIONS": {}}
        monkeypatch.setitem(connections.settings, "default", stalled)
        statuses = []
        request = {"PATH_INFO": "/healthz", "REQUEST_METHOD": "GET"}
        (body,) = health.with_health(None)(request, lambda status, headers: statuses.append(status))
    assert statuses == ["503 Service Unavailable"]
    assert json.loads(body) == {"ok": False} | {name: {"ok": False} for name in PARTS}
