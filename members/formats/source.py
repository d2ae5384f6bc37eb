"""Opening a file as it was saved: zipped or not, in whichever encoding."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, cast

from members.formats import limits
from members.formats.problems import BadFile

_BLOCK = 64 * 1024
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\xd0\xcf\x11\xe0": "an old-style (.xls) or password-protected workbook",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_PAPERWORK = {".xsl", ".xslt", ".xsd", ".pdf", ".htm", ".html", ".css", ".png", ".jpg", ".gif", ".md"}
_WESTERN_SIGNS = set("‘’“”–—…•€£¢°§©®™½¼¾×·´²³±«»¿¡\xa0\xad")
# Shift JIS spells a character as a byte that is a sign in Windows-1252, then a letter. Katakana begin with 0x83.
_JAPANESE = re.compile(rb"[\x83\x88]|(?:([\x81-\x9f])(?!\1)[\x40-\xfc]){3}|[\x81-\x9f][\x40-\x7a][\x93\x95][\x40-\xfc]")
_UNKNOWN_ENCODING = "its text is not UTF-8, UTF-16 or Windows-1252. Save it as CSV UTF-8."


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Read bytes that are not UTF-8 as Windows-1252, unless the result looks like another code page misread."""
    assert isinstance(error, UnicodeDecodeError)
    run = re.match(rb"[\x80-\xff]*", error.object[error.start : error.start + 5])
    if _JAPANESE.match(error.object, error.start):
        raise BadFile(_UNKNOWN_ENCODING)
    text = run[0].decode("cp1252", "replace") if run else ""
    crowded = sum(map(str.isalpha, text)) > (3 if len(text) < 5 else 1)
    if not text or crowded or not all(c.isalpha() or c in _WESTERN_SIGNS for c in text):
        raise BadFile(_UNKNOWN_ENCODING)
    return text, error.start + len(text)


codecs.register_error("meterbook-windows-1252", _as_windows_1252)


@dataclass
class Source:
    """A file that can be read from its start any number of times."""

    name: str
    opener: Callable[[], IO[bytes]]
    size: int
    on_progress: Callable[[float], None] = lambda share: None

    @classmethod
    def at(cls, path: Path, name: str = "") -> "Source":
        if not path.is_file():
            raise BadFile("this is a folder, not a file." if path.is_dir() else "there is no such file.")
        size = path.stat().st_size
        check_size(size)
        return cls(name or path.name, lambda: path.open("rb"), size)

    @contextmanager
    def binary(self) -> Iterator[IO[bytes]]:
        try:
            with self.opener() as stream:
                yield stream
        except PermissionError:
            raise BadFile("you do not have permission to read it.") from None
        except UnicodeError:
            raise BadFile(_UNKNOWN_ENCODING) from None
        except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError):
            raise BadFile("it is damaged or cut short. Fetch or save it again.") from None

    @contextmanager
    def text(self) -> Iterator[io.TextIOWrapper]:
        encoding = self._encoding()
        errors = "meterbook-windows-1252" if encoding.startswith("utf-8") else "strict"
        with self.binary() as stream:
            yield io.TextIOWrapper(stream, encoding, errors, newline="")

    def lines(self) -> Iterator[str]:
        return chain.from_iterable(self._blocks_of_lines())

    def _blocks_of_lines(self) -> Iterator[io.StringIO]:
        with self.text() as text:
            while block := text.read(_BLOCK):
                rest_of_line = text.readline(limits.LINE_CHARACTERS)
                if len(rest_of_line) == limits.LINE_CHARACTERS:
                    raise BadFile(f"a line is longer than the limit of {limits.LINE_CHARACTERS:,} characters.")
                yield io.StringIO(block + rest_of_line, newline="")
                self.report_position(text)

    def report_position(self, text: io.TextIOWrapper) -> None:
        self.on_progress(min(cast(IO[bytes], text.buffer).tell() / self.size, 1))

    @cached_property
    def head(self) -> bytes:
        with self.binary() as stream:
            return stream.read(4096)

    @cached_property
    def opening(self) -> str:
        """The first few thousand characters, which tell one format from another."""
        return self.head.decode(self._encoding(), "ignore").lstrip("\ufeff \t\r\n")

    @property
    def is_zip(self) -> bool:
        return self.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    def _encoding(self) -> str:
        head = self.head
        for mark, encoding in _MARKS:
            if head.startswith(mark):
                return encoding
        for mark, what in _OTHER_FORMATS.items():
            if head.startswith(mark):
                raise BadFile(f"it is {what}. Save the data as CSV or xlsx.")
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 3 and min(even, odd) < len(head) / 20:
            return "utf-16-le" if odd > even else "utf-16-be"
        if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50:
            raise BadFile("it is not text. Save the data as CSV or xlsx.")
        declared = re.match(
            rb"""\s*<\?xml[^>]*encoding=["']((?:windows|iso|cp|gb|euc|shift|big|koi)[\w-]*)""", head, re.I
        )
        try:
            return codecs.lookup(declared[1].decode()).name if declared else "utf-8"
        except LookupError:
            raise BadFile(_UNKNOWN_ENCODING) from None


def check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise BadFile(f"it is larger than the limit of {limits.FILE_BYTES // limits.MEGABYTE:,} MB. Split it.")
    if not size:
        raise BadFile("it is empty.")


def _check_unpacked(size: int, packed: int) -> None:
    if size > min(limits.FILE_BYTES, max(limits.ZIP_RATIO_FROM_BYTES, packed * limits.ZIP_RATIO)):
        raise BadFile(
            f"it unpacks to more than the limit ({limits.ZIP_RATIO} times its size, "
            f"and at most {limits.FILE_BYTES // limits.MEGABYTE:,} MB)."
        )


@contextmanager
def open_zip(source: Source) -> Iterator[zipfile.ZipFile]:
    """Open an archive once its index passes the limits. `zipfile` never unpacks more than the index declares."""
    with source.binary() as stream:
        try:
            archive = zipfile.ZipFile(stream)
            members = archive.infolist()
            if len(members) > limits.ZIP_MEMBERS:
                raise BadFile(f"it holds more than the limit of {limits.ZIP_MEMBERS:,} files.")
            if any(member.flag_bits & 1 for member in members):
                raise BadFile("it is protected by a password. Unpack it first.")
            if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
                raise BadFile("it is packed in an unusual way. Unpack it first.")
            _check_unpacked(sum(member.file_size for member in members), source.size)
            for member in members:
                archive.open(member).close()
        except _DAMAGE:
            raise zipfile.BadZipFile from None
        yield archive


@contextmanager
def unpacked(source: Source) -> Iterator[list[Source]]:
    """The data files inside a zip or gzip download, or else the file itself. A workbook counts as one file."""
    if source.head.startswith(b"\x1f\x8b"):
        with source.binary() as packed:
            yield [_gunzipped(source, packed)]
    elif source.is_zip:
        with open_zip(source) as archive:
            yield [source] if "xl/workbook.xml" in archive.namelist() else _members(source, archive)
    else:
        yield [source]


def _gunzipped(source: Source, packed: IO[bytes]) -> Source:
    size = 0
    with gzip.open(packed) as stream:
        while chunk := stream.read(limits.MEGABYTE):
            size += len(chunk)
            _check_unpacked(size, source.size)
    check_size(size)
    return Source(source.name, lambda: _ClosingGzip.over(source), size, source.on_progress)


class _ClosingGzip(gzip.GzipFile):
    @classmethod
    def over(cls, source: Source) -> IO[bytes]:
        stream = cls(fileobj=(packed := source.opener()))
        stream.myfileobj = cast(io.FileIO, packed)  # the attribute through which GzipFile closes what it reads
        return cast(IO[bytes], stream)


def _members(source: Source, archive: zipfile.ZipFile) -> list[Source]:
    if {"mimetype", "word/document.xml", "xl/workbook.bin"} & set(archive.namelist()):
        raise BadFile("this kind of office document cannot be read. Save the data as CSV or xlsx.")
    members = [
        Source(path.name, partial(archive.open, member), member.file_size, source.on_progress)
        for member in archive.infolist()
        if member.file_size
        and not (path := PurePosixPath(member.filename)).name.lower().startswith((".", "readme"))
        and path.suffix.lower() not in _PAPERWORK
    ]
    if not members:
        raise BadFile("this zip holds no data file.")
    return members
