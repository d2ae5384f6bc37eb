import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from django.db import connection, transaction
from django.utils import timezone

from config.backups import dumps
from config.backups.archive import Archive, write_archive
from config.backups.swap import COVERED, Swap, covered_files, kept_backups
from config.home import Home
from config.schema import applied_migrations
from tariffs.common.errors import Refusal


def back_up(*, home: Home, to: Path, replace: bool = False, prefix: str = "meterbook") -> Path:
    """Write a backup to a file, or under a dated name in a folder, and return its path."""
    try:
        path = to / f"{prefix}-{timezone.now():%Y%m%dT%H%M%SZ}.zip" if to.is_dir() else to
        if any(path.resolve().is_relative_to((home.path / name).resolve()) for name in COVERED):
            raise Refusal(f"{path} is among the files that a backup holds. Choose another place.")
        if path.exists() and not path.is_file():
            raise Refusal(f"{path} is not an ordinary file. Name a file or a folder.")
        if path.exists() and not replace:
            raise Refusal(f"{path} already exists. Choose another name, or add --replace.")
        write_archive(path.resolve(), home)
    except OSError as error:
        raise Refusal(f"Cannot back up to {to}: {_cause(error)}.") from error
    return path


def back_up_before(change: str, *, home: Home) -> Path:
    try:
        return back_up(home=home, to=kept_backups(home), prefix=f"before-{change}")
    except Refusal as refusal:
        raise Refusal(f"{refusal}\nThe {change} was not begun. To go on without a backup, add --no-backup.") from None


def holds_data(home: Home) -> bool:
    """Whether a restore would replace anything but the secret key that every new home is given."""
    return bool(connection.introspection.table_names()) or any(file != home.key_file for file in covered_files(home))


def restore(*, home: Home, archive: Archive) -> None:
    """Replace the database, files and keys together, or leave them all as they were. Nobody else may be using them."""
    swap = Swap(home)
    try:
        # The stack ends after the transaction, so a commit that fails puts the old files back.
        with swap.staging() as folder, ExitStack() as around_commit, transaction.atomic():
            archive.unpack_files(folder)
            with archive.sql() as sql:
                dumps.load(sql)
            if applied_migrations() != archive.manifest.migrations:
                raise Refusal("The backup's tables are not in the schema that this database uses.")
            with connection.cursor() as cursor:
                cursor.execute("ANALYZE")
            around_commit.enter_context(_uninterrupted())
            around_commit.enter_context(swap.exchanged())
    except OSError as error:
        raise Refusal(f"Cannot restore into {home.path}: {_cause(error)}.") from error
    home.create()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """A signal during the commit would leave it unknown which files belong with the database."""
    usual = {number: signal.signal(number, signal.SIG_IGN) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)


def _cause(error: OSError) -> str:
    return f"{error.strerror} ({error.filename})" if error.filename else str(error.strerror)
