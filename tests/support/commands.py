"""Running the real `meterbook` command, with real servers and workers."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from config.home import Home

ROOT = Path(__file__).resolve().parents[2]


def eventually(condition, seconds=60, pause=0.05):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(pause)
    return result


class Meterbook:
    """Call it with a command's arguments. `env` holds the environment that the commands get."""

    def __init__(self, home):
        self.home = home
        own = ("METERBOOK_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        self.env |= {"METERBOOK_HOME": str(home), "METERBOOK_WORKERS": "2"}
        self.program = [sys.executable, ROOT / "manage.py"]
        self._started = []

    def __call__(self, *args, check=True, **options):
        process = self.start(*args, **options)
        stdout, stderr = process.communicate(timeout=300)
        assert "Traceback" not in stderr, stderr
        assert not (check and process.returncode), stderr
        return subprocess.CompletedProcess(args, process.returncode, stdout, stderr)

    def start(self, *args, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(
            [*self.program, *map(str, args)],
            env=self.env,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job inherits it ignored.
            **(pipes | options),
        )
        self._started.append(process)
        return process

    def processes(self):
        """Everything that runs for this home: commands and their children, and the servers."""
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                in_home = Path(process.cwd()).is_relative_to(self.home)
                if in_home or process.environ().get("METERBOOK_HOME") == str(self.home):
                    found.append(process)
        return found

    def close(self):
        for process in self._started:
            with process:
                process.terminate()
        eventually(lambda: not self.processes())
        if (link := Home(self.home).sockets).is_symlink():  # A killed command cannot remove it.
            link.unlink()
