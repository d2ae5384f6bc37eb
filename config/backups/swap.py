"""The files and keys that a backup covers, and exchanging them for restored ones without losing either."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from config.home import Home
from tariffs.common.errors import Refusal

COVERED = ("secret_key", "bank_key", "media", "templates", "mail")


def covered_files(home: Home) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise error

    for path in (home.path / name for name in COVERED):
        if path.is_dir():
            for folder, _, names in os.walk(path, onerror=fail, followlinks=True):
                yield from (file for name in sorted(names) if (file := Path(folder, name)).is_file())
        elif path.exists():
            yield path


def kept_backups(home: Home) -> Path:
    """The folder for what Meterbook saves by itself before an upgrade or a restore."""
    (folder := home.path / "backups").mkdir(mode=0o700, exist_ok=True)
    return folder


def sync_to_disk(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def refuse_if_cut_off(home: Home) -> None:
    if Swap(home).was_cut_off():
        raise Refusal(
            "A restore was cut off, so the files in the home may not match the database. "
            "Run `meterbook restore FILE --replace` again."
        )


class Swap:
    """Restored files wait in `new`. The folder `old` exists only while the home holds a mixture."""

    def __init__(self, home: Home) -> None:
        self.home = home
        self.new, self.old = home.path / "restoring.new", home.path / "restoring.old"

    def was_cut_off(self) -> bool:
        return self.old.exists()

    @contextmanager
    def staging(self) -> Iterator[Path]:
        shutil.rmtree(self.new, ignore_errors=True)
        self.new.mkdir(mode=0o700)
        try:
            yield self.new
        finally:
            shutil.rmtree(self.new, ignore_errors=True)

    @contextmanager
    def exchanged(self) -> Iterator[None]:
        """Put the staged files in place for good, unless the block fails."""
        for path in self.new.rglob("*"):
            sync_to_disk(path)
        cut_off_before = self.was_cut_off()
        self.old.mkdir(mode=0o700, exist_ok=True)
        aside = Path(tempfile.mkdtemp(dir=self.old))
        moves: list[tuple[Path, Path]] = []
        try:
            for name in COVERED:
                place = self.home.path / name
                for source, target in ((place, aside / name), (self.new / name, place)):
                    if os.path.lexists(source):
                        moves.append((source, source.rename(target)))
            sync_to_disk(self.home.path)
            yield
        except BaseException:
            for source, target in reversed(moves):
                target.rename(source)
            aside.rmdir()
            if not cut_off_before:
                self.old.rmdir()
            raise
        shutil.rmtree(self.old)
