"""Child processes that start at once and never outlive the command that started them."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from django.db import connections

from config.logs import print_uncaught

ORPHAN_GRACE_SECONDS = 3


class Child:
    """A fork of this process, so Django is already loaded, which leads a process group of its own."""

    def __init__(self, name: str, run: Callable[[], object]) -> None:
        self.name = name
        connections.close_all()  # Two processes cannot share one connection.
        self._process = multiprocessing.get_context("fork").Process(target=_lead_group, args=(run, os.getpid()))
        self._process.start()
        self.pid = self._process.pid or 0
        with suppress(OSError):
            os.setpgid(self.pid, self.pid)  # Both sides do this, since either may run first.

    def is_alive(self) -> bool:
        return self._process.is_alive()

    def ask_to_stop(self) -> None:
        self._process.terminate()

    def end(self, *, grace: float = 0) -> None:
        """Give the child `grace` seconds to exit, then kill whatever is left of its group."""
        deadline = time.monotonic() + grace
        try:
            while self.is_alive() and time.monotonic() < deadline:
                time.sleep(0.02)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.pid, signal.SIGKILL)
            self._process.join()


def _lead_group(run: Callable[[], object], parent: int) -> None:
    os.setpgid(0, 0)  # Ctrl-C then reaches the command alone, which stops its children in order.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    threading.Thread(target=_follow, args=(parent,), daemon=True).start()
    try:
        run()
    except Exception as error:  # Left alone, multiprocessing would print it with nothing redacted.
        print_uncaught(type(error), error, error.__traceback__)
        sys.exit(1)


def _follow(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.25)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(ORPHAN_GRACE_SECONDS)
    os.killpg(0, signal.SIGKILL)
