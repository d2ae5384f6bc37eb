from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from config.backups.operations import back_up
from config.home import Home
from config.runtime import database, require_database, require_schema
from config.schema import Schema
from tariffs.common.commands import MeterbookCommand, Needs


class Command(MeterbookCommand):
    help = "Write the database, stored files, templates and keys to one archive. Meterbook may be running."
    needs = Needs.NOTHING  # It opens the database itself, since one of any release can be backed up.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="the archive, or a folder for a dated one")
        parser.add_argument("--replace", action="store_true", help="overwrite FILE if it exists")

    def handle(self, *, file: Path, replace: bool, **options: Any) -> None:
        require_database()
        with database():
            require_schema(Schema.OLDER, Schema.CURRENT, Schema.NEWER)
            path = back_up(home=Home(settings.METERBOOK_HOME), to=file, replace=replace)
        self.stdout.write(f"Backed up to {path} ({path.stat().st_size / 10**6:,.1f} MB).")
