"""Rows for PostgreSQL's COPY.

A JSON array without its brackets is all but a line of CSV, and msgspec writes those far quicker than Python could.
"""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from msgspec import json, structs

from tariffs.common.records import Record

Row = Sequence[object] | Record

FORMAT = r"(FORMAT csv, NULL 'null', ESCAPE E'\\')"
EMPTY_ARRAY = "{}"
_ESCAPE = re.compile(rb"\\(?:u....|.)")
_SHARED_ESCAPES = (rb"\"", rb"\\")


def _plain(value: object) -> str:
    if isinstance(value, str):
        return str.__str__(value)  # A subclass, such as Django's safe strings.
    raise TypeError(f"A {type(value).__name__} cannot be copied into the database.")


_ENCODER = json.Encoder(enc_hook=_plain)


def copy_csv(rows: Sequence[Row]) -> bytes:
    """Cells may be None, text, whole numbers, decimals, dates, times and booleans."""
    if rows:
        _check_types(rows[0])
    lines = _ENCODER.encode_lines(rows)[1:-2].replace(b"]\n[", b"\n")
    if b"\\" in lines and lines.count(b"\\") != lines.count(rb"\""):
        lines = _ESCAPE.sub(_unescaped, lines)
    return lines and lines + b"\n"


def _check_types(row: Row) -> None:
    """JSON would take a float or a list without a word."""
    for value in structs.astuple(row) if isinstance(row, Record) else row:
        if not isinstance(value, int | Decimal | date | None):
            _plain(value)


def _unescaped(found: re.Match[bytes]) -> bytes:
    """CSV takes a line break or a tab as it is."""
    return found[0] if found[0] in _SHARED_ESCAPES else json.decode(b'"%s"' % found[0]).encode()


def text_array(values: Iterable[object]) -> str:
    """The cell for an array column."""
    quoted = [str(value).replace("\\", r"\\").replace('"', r"\"") for value in values]
    return '{"' + '","'.join(quoted) + '"}' if quoted else EMPTY_ARRAY
