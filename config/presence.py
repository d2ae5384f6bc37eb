"""Who is using the database, so that an upgrade or a restore never changes it under them.

Every command holds a shared lock, and those two take it for themselves. It is a file lock in the home and, where other
machines may share the database, an advisory lock too. Both are let go however a process ends.
"""

import fcntl
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

import psycopg
from django.conf import settings
from django.db import connection

from config.home import Home
from tariffs.common.errors import Refusal

PATIENCE_SECONDS = 3  # The workers of a command that has just been stopped may take a moment to go.


class Presence:
    def __init__(self, file: IO[str], session: psycopg.Connection | None) -> None:
        self._file, self._session = file, session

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
        if self._session is None:
            return True
        return self._session.execute(f"SELECT {function}(hashtext('meterbook in use'))").fetchone() == (True,)


@contextmanager
def present(home: Home) -> Iterator[Presence]:
    with ExitStack() as stack:
        session = None
        if settings.DATABASE_URL:  # A connection of its own, since Django's is closed before each fork.
            session = psycopg.connect(**connection.get_connection_params(), autocommit=True)
            stack.callback(session.close)
        presence = Presence(stack.enter_context((home.servers / "database.users").open("a")), session)
        presence.share()
        yield presence
