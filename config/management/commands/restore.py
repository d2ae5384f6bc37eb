from argparse import ArgumentParser
from datetime import UTC
from pathlib import Path
from typing import Any

from django.conf import settings

from config.backups.archive import checked_archive
from config.backups.operations import back_up_before, holds_data, restore
from config.home import Home
from config.runtime import database
from config.schema import Schema, schema_of
from tariffs.common.commands import MeterbookCommand, Needs
from tariffs.common.errors import Refusal


class Command(MeterbookCommand):
    help = "Put back the database, stored files, templates and keys from a backup."
    needs = Needs.NOTHING  # The archive is checked before anything is made.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="an archive that `backup` wrote")
        parser.add_argument("--check", action="store_true", help="only check the archive")
        parser.add_argument("--replace", action="store_true", help="replace what the home and database hold")
        parser.add_argument("--no-backup", action="store_true", help="do not first back up what is replaced")

    def handle(self, *, file: Path, check: bool, replace: bool, no_backup: bool, **options: Any) -> None:
        home = Home(settings.METERBOOK_HOME)
        with checked_archive(file) as archive:
            made = f"{archive.manifest.made_at.astimezone(UTC):%Y-%m-%d %H:%M} UTC"
            if check:
                self.stdout.write(f"The backup of {made} is whole, and this release can restore it.")
                return
            with database() as presence:
                presence.keep_others_out(to="restore")
                if holds_data(home):
                    if not replace:
                        raise Refusal(
                            f"The home {home.path} or its database already holds data. "
                            "Restore into a new home and an empty database, or add --replace."
                        )
                    if not no_backup:
                        self.stdout.write(f"What is there now is kept in {back_up_before('restore', home=home)}.")
                restore(home=home, archive=archive)
        self.stdout.write(f"Restored the backup of {made}.")
        if schema_of(archive.manifest.migrations) == Schema.OLDER:
            self.stdout.write("It is from an earlier release. Run `meterbook init` to upgrade it.")
