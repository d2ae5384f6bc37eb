"""Who is using the database, so that an upgrade or a restore never changes it under them.

Every command holds a shared lock, and those two take it for themselves. It is a file lock in the home and, where other
machines may share the database, an advisory lock too. Both are let go however a process ends.
"""

import fcntl
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from typing import IO

import psycopg
from django.conf import settings
from django.db import connection

from config.home import Home
from tariffs.common.errors import Refusal

PATIENCE_SECONDS = 3  # The workers of a command that has just been stopped may take a moment to go.
WATCH_SECONDS = 1


class ServerLock:
    """The advisory lock. It goes with its connection, so it is taken again after the server restarts."""

    def __init__(self) -> None:
        # A connection of its own, since Django's is closed before each fork.
        self._connect = partial(psycopg.connect, **connection.get_connection_params(), autocommit=True)
        self._session = self._connect()
        self._held: str | None = None
        self._done = threading.Event()
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()

    def take(self, function: str) -> bool:
        taken = self._session.execute(f"SELECT {function}(hashtext('meterbook in use'))").fetchone() == (True,)
        if taken:
            self._held = function
        return taken

    def close(self) -> None:
        self._done.set()
        self._watcher.join(PATIENCE_SECONDS)

    def _watch(self) -> None:
        while not self._done.wait(WATCH_SECONDS):
            with suppress(psycopg.OperationalError):  # The server is away, so try again.
                if self._session.closed:
                    self._session = self._connect()
                    if self._held and not self.take(self._held):
                        print("Stopping, because an upgrade or a restore has the database.", file=sys.stderr)
                        os.kill(os.getpid(), signal.SIGTERM)
                        break
                self._session.execute("SELECT")
        self._session.close()


class Presence:
    def __init__(self, file: IO[str], server: ServerLock | None) -> None:
        self._file, self._server = file, server

    def share(self) -> None:
        if not self._take(fcntl.LOCK_SH, "pg_try_advisory_lock_shared"):
            print("Waiting for an upgrade or a restore to finish.", file=sys.stderr)
            while not self._take(fcntl.LOCK_SH, "pg_try_advisory_lock_shared"):
                time.sleep(0.2)

    def keep_others_out(self, *, to: str) -> None:
        """Have the database alone until this command ends, or refuse."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self._take(fcntl.LOCK_EX, "pg_try_advisory_lock"):
            if time.monotonic() > deadline:
                raise Refusal(
                    f"Cannot {to} while the database is in use. Stop `meterbook serve` and every `meterbook worker`, "
                    "let any night or other command finish, and try again."
                )
            time.sleep(0.2)

    def _take(self, mode: int, function: str) -> bool:
        try:
            fcntl.flock(self._file, mode | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return self._server is None or self._server.take(function)


@contextmanager
def present(home: Home) -> Iterator[Presence]:
    with ExitStack() as stack:
        server = stack.enter_context(closing(ServerLock())) if settings.DATABASE_URL else None
        presence = Presence(stack.enter_context((home.servers / "database.users").open("a")), server)
        presence.share()
        yield presence
