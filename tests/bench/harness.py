"""What every measurement is given, and what it reports."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from tests.support.commands import ROOT


@dataclass
class Figure:
    """`met` is None for a figure that has no target."""

    work: str
    measured: str
    baseline: str = ""
    target: str = ""
    met: bool | None = None


@dataclass
class Bench:
    """A cooperative of `accounts` accounts, all due today. `results` is shared by the sizes of one run."""

    accounts: int
    today: date
    folder: Path
    results: dict = field(default_factory=dict)

    def start(self, *arguments, **environment):
        """The real `meterbook` command, on this cooperative."""
        return subprocess.Popen(
            [sys.executable, ROOT / "manage.py", *map(str, arguments)],
            env=os.environ | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def command(self, *arguments):
        """Run it to the end, and give the seconds that it took, with its start-up."""
        started = time.perf_counter()
        process = self.start(*arguments)
        output, _ = process.communicate()
        assert not process.returncode, output
        return time.perf_counter() - started
