"""The `meterbook` command: Django's command line, with servers started around each command that needs them."""

import gc
import os
import signal
import sys
from types import FrameType
from typing import Any

from django.core.management import BaseCommand, ManagementUtility
from django.db import OperationalError

from config.home import Home
from config.servers.postgres import installation
from tariffs.common.commands import MeterbookCommand, Needs, plain_refusals
from tariffs.common.errors import Refusal

# Commands of Django and of installed packages, which cannot say what they need.
USES_DATABASE = {
    *("changepassword", "clearsessions", "createsuperuser", "dbshell", "dumpdata", "flush", "inspectdb"),
    *("loaddata", "pgtrigger", "remove_stale_contenttypes", "showmigrations", "sqlmigrate", "migrate"),
}
USES_BROKER = {"shell", "runserver"}
ANY_SCHEMA = {"migrate", "showmigrations", "sqlmigrate", "dbshell"}


class Utility(ManagementUtility):
    def fetch_command(self, subcommand: str) -> BaseCommand:
        try:
            command = super().fetch_command(subcommand)
        finally:
            # What has been imported lives to the end, so neither the collector nor a fork need touch it again.
            gc.freeze()
            gc.enable()
        execute = command.execute

        # Wrapping `execute` means that --help and mistyped arguments start nothing.
        def execute_with_servers(*args: Any, **options: Any) -> Any:
            if not (needs := _needs(subcommand, command, options)):
                return execute(*args, **options)
            from config.runtime import provide  # Commands that need nothing are spared its imports.

            with provide(needs, new_database=subcommand in ANY_SCHEMA):
                return execute(*args, **options)

        command.execute = execute_with_servers  # type: ignore[method-assign]
        return command


def _needs(name: str, command: BaseCommand, options: dict[str, Any]) -> Needs:
    if isinstance(command, MeterbookCommand):
        return command.needs_for(options)
    if name in USES_BROKER:
        return Needs.BROKER
    return Needs.DATABASE if name in USES_DATABASE else Needs.NOTHING


def _exit_on_signal(number: int, frame: FrameType | None) -> None:
    sys.exit(128 + number)


def _prepare_environment(subcommand: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's idle threads spin, and nothing here would use them.
    if subcommand == "demo":  # Sample data must never reach a real cooperative's database, queue or members.
        os.environ["METERBOOK_HOME"] = str(Home.from_environment().path / "demo")
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
            os.environ.pop(name, None)
    if subcommand == "dbshell":
        os.environ["PATH"] = os.pathsep.join([str(installation() / "bin"), *os.get_exec_path()])


def main() -> None:
    gc.disable()  # Until the command is loaded: importing leaves next to no garbage.
    os.umask(0o077)  # Nearly every file written holds members' details.
    signal.signal(signal.SIGTERM, _exit_on_signal)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, _exit_on_signal)
    try:
        with plain_refusals():
            _run()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)


def _run() -> None:
    _prepare_environment(sys.argv[1] if len(sys.argv) > 1 else "")
    try:
        Utility(["meterbook", *sys.argv[1:]]).execute()
        sys.stdout.flush()
    except OperationalError as error:
        raise Refusal(f"The database could not finish the work: {str(error).splitlines()[0]}") from error
