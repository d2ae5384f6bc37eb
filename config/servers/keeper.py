"""Runs one server, restarts it if it dies, and stops it if every command that used it has been killed.

This is a script with no imports beyond the standard library, so that it starts at once.
`config.servers.shared` describes the locks.
"""

import fcntl
import json
import signal
import subprocess
import sys
import time
from typing import IO, Any

POLL_SECONDS = 0.25
STARTING_SECONDS = 60


def try_lock(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def abandoned(gate: IO[str], users: IO[str]) -> bool:
    """Whether nobody uses the server. If so the gate stays shut until this process ends."""
    if not try_lock(gate):
        return False
    if try_lock(users):
        return True
    fcntl.flock(gate, fcntl.LOCK_UN)
    return False


def keep(gate: IO[str], users: IO[str], launch: dict[str, Any]) -> None:
    server = subprocess.Popen(**launch)
    restarted, started_by = False, time.monotonic() + STARTING_SECONDS
    try:
        while not abandoned(gate, users):
            time.sleep(POLL_SECONDS)
            if (status := server.poll()) is None:
                continue
            if status > 0 and not restarted and time.monotonic() < started_by:
                return  # It cannot start, which the waiting command reports.
            time.sleep(1)
            server, restarted = subprocess.Popen(**launch), True
    except KeyboardInterrupt:
        pass
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        server.send_signal(signal.SIGINT)  # Both servers take this as: drop the clients, finish writing, stop.
        server.wait()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with open(sys.argv[1]) as gate_file, open(sys.argv[2]) as users_file:
        keep(gate_file, users_file, json.loads(sys.argv[3]))
