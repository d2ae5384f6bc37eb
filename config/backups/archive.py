"""A backup's file: a ZIP archive of `manifest.json`, `database.sql` and `home/`."""

import io
import json
import lzma
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.utils import timezone
from pydantic import AwareDatetime, BaseModel

from config import __version__
from config.backups import dumps
from config.backups.swap import COVERED, covered_files, sync_to_disk
from config.home import Home
from config.schema import Migrations, Schema, applied_migrations, schema_of
from tariffs.common.errors import Refusal

MANIFEST, DATABASE, HOME = "manifest.json", "database.sql", "home/"
_DAMAGE = (BadZipFile, EOFError, KeyError, ValueError, RuntimeError, zlib.error, lzma.LZMAError)


class Manifest(BaseModel):
    release: str
    made_at: AwareDatetime
    migrations: Migrations
    files: list[str]


def write_archive(path: Path, home: Home) -> Manifest:
    """The file appears whole or not at all, and only its owner can read it."""
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".meterbook-", suffix=".partial", delete=False) as draft:
        try:
            with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
                manifest = _fill(archive, home)
            draft.flush()
            os.fsync(draft.fileno())
            os.replace(draft.name, path)
        finally:
            Path(draft.name).unlink(missing_ok=True)
    sync_to_disk(path.parent)
    return manifest


def _fill(archive: ZipFile, home: Home) -> Manifest:
    manifest = Manifest(release=__version__, made_at=timezone.now(), migrations=applied_migrations(), files=[])
    with archive.open(DATABASE, "w", force_zip64=True) as sql:
        dumps.dump(sql)
    # A file is stored before the row that names it, so copying the files second misses none that the dump needs.
    for file in covered_files(home):
        name = file.relative_to(home.path).as_posix()
        with suppress(FileNotFoundError):  # It has just been discarded.
            archive.write(file, HOME + name)
            manifest.files.append(name)
    archive.writestr(MANIFEST, manifest.model_dump_json())
    return manifest


@dataclass(frozen=True)
class Archive:
    contents: ZipFile
    manifest: Manifest

    def sql(self) -> IO[bytes]:
        return io.BufferedReader(self.contents.open(DATABASE), dumps.BLOCK)  # type: ignore[type-var]

    def unpack_files(self, folder: Path) -> None:
        for name in self.manifest.files:
            (target := folder / name).parent.mkdir(parents=True, exist_ok=True)
            with self.contents.open(HOME + name) as source, target.open("wb") as copy:
                shutil.copyfileobj(source, copy)


@contextmanager
def checked_archive(path: Path) -> Iterator[Archive]:
    """Open a backup once all of it has been read against its checksums, and this release can use it."""
    try:
        contents = ZipFile(path)
    except OSError as error:
        raise Refusal(f"Cannot read {path}: {error.strerror}.") from None
    except _DAMAGE:
        raise Refusal(f"{path} is not a Meterbook backup, or it has been cut short.") from None
    with contents:
        manifest = _manifest(path, contents)
        _check_contents(path, contents, manifest)
        yield Archive(contents, manifest)


def _manifest(path: Path, contents: ZipFile) -> Manifest:
    try:
        data = json.loads(contents.read(MANIFEST))
        # The release is looked at first, since a later one may write the rest differently.
        if _numbers(data["release"]) <= _numbers(__version__):
            manifest = Manifest.model_validate(data)
            if schema_of(manifest.migrations) != Schema.NEWER:
                return manifest
    except (*_DAMAGE, OSError, TypeError):
        raise Refusal(f"{path} is not a Meterbook backup, or its {MANIFEST} is damaged.") from None
    raise Refusal(f"{path} was made by a newer release of Meterbook ({data['release']}). Install that to restore it.")


def _numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", release)[:3]]


def _check_contents(path: Path, contents: ZipFile, manifest: Manifest) -> None:
    for name in manifest.files:
        parts = PurePosixPath(name).parts
        if not parts or parts[0] not in COVERED or ".." in parts:
            raise Refusal(f"{path} names the file {name!r}, which has no place in a backup.")
    for name in (DATABASE, *(HOME + name for name in manifest.files)):
        try:
            with contents.open(name) as member:
                while member.read(dumps.BLOCK):
                    pass
        except (*_DAMAGE, OSError):
            raise Refusal(f"{path} is damaged: its {name} is missing or fails its checksum.") from None
