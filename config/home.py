"""The folder that holds one cooperative's data."""

import fcntl
import hashlib
import os
import re
import secrets
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from config.servers.keeper import try_lock
from tariffs.common.errors import Refusal

# A socket's whole path is limited to about 100 bytes, and this one is also written into URLs.
SOCKET_SAFE = re.compile(r"[\w./-]{1,70}", re.ASCII)
PRIVATE = ("servers", "media", "mail", "backups", "secret_key", "bank_key")
CONTENTS = {*PRIVATE, "templates", "demo", "sample-book", "sample-book.lock"}


@dataclass(frozen=True)
class Home:
    path: Path

    @classmethod
    def from_environment(cls) -> "Home":
        return cls(Path(os.environ.get("METERBOOK_HOME") or user_data_path("meterbook")).expanduser().resolve())

    @property
    def servers(self) -> Path:
        """The embedded servers' data, sockets, locks and logs."""
        return self.path / "servers"

    @property
    def media(self) -> Path:
        return self.path / "media"

    @property
    def mail(self) -> Path:
        return self.path / "mail"

    @property
    def key_file(self) -> Path:
        return self.path / "secret_key"

    @property
    def sockets(self) -> Path:
        """The path by which clients reach `servers`: the folder itself, or a short link to it."""
        if SOCKET_SAFE.fullmatch(str(self.servers)):
            return self.servers
        digest = hashlib.sha256(os.fsencode(self.path)).hexdigest()[:20]
        return Path("/tmp", f"meterbook-{os.geteuid()}-{digest}")

    def create(self) -> None:
        """Make whatever is missing, and leave it all readable by this user alone."""
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            for folder in (self.servers, self.media, self.mail):
                folder.mkdir(mode=0o700, exist_ok=True)
            if self.servers.stat().st_uid != os.geteuid():
                raise Refusal(f"The home {self.path} belongs to another user. Run Meterbook as that user.")
            if not self.key_file.exists():
                self._create_key()
            self._tighten()
        except OSError as error:
            raise Refusal(f"Cannot use {self.path} as Meterbook's home: {error.strerror}.") from error

    def secret_key(self) -> str | None:
        try:
            return self.key_file.read_text().strip()
        except OSError:
            return None

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Create the home if need be, and keep the way to its sockets open until the last command leaves."""
        self.create()
        with (self.servers / "home.users").open("a") as users:
            fcntl.flock(users, fcntl.LOCK_SH)
            self._link_sockets()
            try:
                yield
            finally:
                if self.sockets != self.servers and try_lock(users):
                    self.sockets.unlink(missing_ok=True)

    def _link_sockets(self) -> None:
        link = self.sockets
        if link == self.servers:
            return
        try:
            link.symlink_to(self.servers)
        except FileExistsError:
            if link.lstat().st_uid != os.geteuid() or link.resolve() != self.servers.resolve():
                raise Refusal(f"{link} is in the way of Meterbook's sockets. Remove it and try again.") from None

    def _tighten(self) -> None:
        """Undo a careless copy or `mkdir`. A home that holds other things too, such as /srv, keeps its own mode."""
        paths = [self.path / name for name in PRIVATE]
        if {entry.name for entry in self.path.iterdir()} <= CONTENTS:
            paths.append(self.path)
        for path in filter(Path.exists, paths):
            found = path.stat()
            if found.st_mode & 0o077 and found.st_uid == os.geteuid() and not found.st_mode & stat.S_ISVTX:
                path.chmod(found.st_mode & 0o700)

    def _create_key(self) -> None:
        # Linking a finished file into place means that, of two commands at once, both end up with the same key.
        with tempfile.NamedTemporaryFile("w", dir=self.path) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, self.key_file)
            except FileExistsError:
                return
