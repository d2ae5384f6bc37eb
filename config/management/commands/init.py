from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User

from config.backups.operations import back_up_before
from config.home import Home
from config.runtime import database, migrate, require_database, require_schema, take_turn_to_migrate
from config.schema import Schema
from tariffs.books import BUNDLED, find_book
from tariffs.books.loading import load_book
from tariffs.common.commands import MeterbookCommand, Needs
from tariffs.queries import current_book


class Command(MeterbookCommand):
    help = "Create or upgrade the database, and load a rate book. An upgrade takes a backup first."
    needs = Needs.NOTHING  # The book is checked before anything is made.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--book", metavar="NAME|FILE", help=f"{', '.join(BUNDLED)}, or a rate-book file")
        parser.add_argument("--no-backup", action="store_true", help="upgrade without taking a backup first")

    def handle(self, *, book: str | None, no_backup: bool, **options: Any) -> None:
        if book is None:
            require_database()
        else:
            find_book(book)
        with database() as presence:
            take_turn_to_migrate()
            if require_schema(Schema.EMPTY, Schema.OLDER, Schema.CURRENT) == Schema.OLDER:
                presence.keep_others_out(to="upgrade")
                if not no_backup:
                    kept = back_up_before("upgrade", home=Home(settings.METERBOOK_HOME))
                    self.stdout.write(f"The database as it was before the upgrade is kept in {kept}.")
            migrate()
            if book is not None:
                self.stdout.write(f"Loaded the rate book of {load_book(book).utility}.")
            else:
                self.stdout.write(f"The database of {current_book().utility} is up to date.")
            if not User.objects.exists():
                hint = "Create the first administrator at the link that `meterbook serve` prints, or with"
                self.stderr.write(f"{hint} `meterbook createsuperuser`.", str)
