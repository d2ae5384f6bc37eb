from argparse import ArgumentParser
from typing import Any

from members.sign_in.operations import unlock
from members.sign_in.queries import user_named
from tariffs.common.commands import MeterbookCommand


class Command(MeterbookCommand):
    help = "Let a user who failed too many sign-ins try again at once."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *, username: str, **options: Any) -> None:
        unlock(user=user_named(username), by=None)
        self.stdout.write(f"{username} can sign in again.")
