"""What every measurement is given, and what it reports."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from django.conf import settings
from django.db import connection

from config.home import Home
from config.servers.postgres import DATABASE, Postgres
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


def copy_database(source, target):
    import psycopg

    connection.close()
    address = Postgres(Home(settings.METERBOOK_HOME)).address
    with psycopg.connect(dbname="postgres", autocommit=True, **address) as admin:
        if not admin.execute("SELECT FROM pg_database WHERE datname = %s", [source]).rowcount:
            return False
        admin.execute(f"DROP DATABASE IF EXISTS {target} WITH (FORCE)")
        admin.execute(f"CREATE DATABASE {target} TEMPLATE {source} STRATEGY file_copy")
    return True


def restore(name):
    """Put a kept database in place of the one that is measured, if there is one of that name."""
    return copy_database(name, DATABASE)


def keep(name):
    copy_database(DATABASE, name)
