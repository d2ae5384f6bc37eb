from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from config.environment import words
from config.first_run.link import issue_link
from config.first_run.operations import has_book, has_staff
from config.runtime import migrate, provide, require_schema
from config.schema import Schema
from config.serving import listen, serve
from tariffs.common.commands import MeterbookCommand, Needs
from tariffs.queries import current_book


class Command(MeterbookCommand):
    help = "Run the web server, a Celery worker and the nightly scheduler. A new home is set up from a link it prints."
    needs = Needs.NOTHING  # The port is claimed before anything is made.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on; default: 127.0.0.1")

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        with listen(host=host, port=port) as listener, provide(Needs.BROKER, new_database=True):
            if require_schema(Schema.EMPTY, Schema.CURRENT) == Schema.EMPTY or not has_book():
                self.stderr.write(f"Setting up a new database for the home {settings.METERBOOK_HOME}", str)
                migrate()
            if has_staff():
                current_book()  # With the set-up page closed, only `init` can load a missing one.
            link = "" if has_staff() else issue_link()
            serve(listener, on_ready=lambda address: self.announce(address, link))

    def announce(self, address: str, link: str) -> None:
        self.stdout.write(f"Meterbook is at {address} (Ctrl-C stops it)")
        if link:
            self.stdout.write(f"Finish setting up at this link, which works once:\n  {_public(address)}{link}")
        self.stdout.flush()


def _public(address: str) -> str:
    """The site as a browser reaches it, which behind a proxy is not where it listens."""
    if settings.CSRF_TRUSTED_ORIGINS and "*" not in (origin := settings.CSRF_TRUSTED_ORIGINS[0]):
        return origin
    names = [name.lstrip(".") for name in words("METERBOOK_ALLOWED_HOSTS") if name != "*"]
    return f"https://{names[0]}" if names and settings.SECURE_SSL_REDIRECT else address.rstrip("/")
