from argparse import ArgumentParser
from typing import Any

from members.sign_in.operations import reset_two_step
from members.sign_in.queries import user_named
from tariffs.common.commands import MeterbookCommand


class Command(MeterbookCommand):
    help = "Forget a user's lost phone and recovery codes, and sign them out."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *, username: str, **options: Any) -> None:
        reset_two_step(user=user_named(username), by=None)
        self.stdout.write(f"{username} can set up a new phone after signing in.")
