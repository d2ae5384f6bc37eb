"""The `meterbook` command, on a clock that the test sets by writing the file CLOCK, and with quicker sweeps."""

import os
from datetime import datetime
from pathlib import Path

import django
from django.utils import timezone

if __name__ == "__main__":
    timezone.now = lambda: datetime.fromisoformat(Path(os.environ["CLOCK"]).read_text())
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()

    from config import cli, scheduler

    scheduler.SWEEP_SECONDS = 1
    cli.main()
