import signal
import threading
import time
from contextlib import closing

import psycopg
import pytest
from django.db import connection

from config import presence

pytestmark = [pytest.mark.django_db, pytest.mark.slow]

KEY = "hashtext('meterbook in use')"
HOLDERS = (
    "SELECT pid FROM pg_locks JOIN pg_database ON oid = database "
    "WHERE datname = current_database() AND locktype = 'advisory' AND mode = 'ShareLock'"
)


def test_the_lock_is_taken_again_after_a_lost_connection_unless_an_upgrade_got_in_first(monkeypatch, capsys):
    monkeypatch.setattr(presence, "WATCH_SECONDS", 0.2)
    signals, stopped = [], threading.Event()
    monkeypatch.setattr(presence.os, "kill", lambda pid, number: (signals.append(number), stopped.set()))
    other = psycopg.connect(**connection.get_connection_params(), autocommit=True)
    with other, closing(presence.ServerLock()) as lock:
        assert lock.take("pg_try_advisory_lock_shared")
        [first] = other.execute(HOLDERS).fetchall()
        other.execute("SELECT pg_terminate_backend(%s)", first)
        deadline = time.monotonic() + 60
        while (holders := other.execute(HOLDERS).fetchall()) in ([], [first]):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        assert other.execute(f"SELECT pg_try_advisory_lock({KEY})").fetchone() == (False,)
        assert not signals

        other.execute(f"SELECT pg_terminate_backend(%s), pg_advisory_lock({KEY})", holders[0])
        assert stopped.wait(60)
    assert signals == [signal.SIGTERM]
    assert "an upgrade or a restore has the database" in capsys.readouterr().err
