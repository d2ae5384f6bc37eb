"""Rows in the text format of PostgreSQL's COPY.

Working a column at a time lets C loops do nearly all of it, which is several times as quick as psycopg's `write_row`.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from types import NoneType
from typing import Any

_NULL = r"\N"
_SPECIAL = {"\\": r"\\", "\t": r"\t", "\n": r"\n", "\r": r"\r"}
_ESCAPES = str.maketrans(_SPECIAL)
_IN_QUOTES = str.maketrans({"\\": r"\\", '"': r"\""})
_NUMBERS = {int, Decimal}
_FEW_VALUES = {date, bool, NoneType}


def copy_text(rows: Iterable[Iterable[Any]]) -> str:
    """Values may be None, text, whole numbers, decimals, dates, times, booleans, and lists of those."""
    columns = map(_column, zip(*rows, strict=True))
    lines = "\n".join(map("\t".join, zip(*columns, strict=True)))
    return lines and f"{lines}\n"


def _column(values: Sequence[Any]) -> Iterable[str]:
    kinds = set(map(type, values))
    if kinds <= _NUMBERS:
        return map(str, values)
    if kinds <= _FEW_VALUES:
        return map({value: _cell(value) for value in set(values)}.__getitem__, values)
    if kinds - {NoneType} <= _NUMBERS:
        return [_NULL if value is None else str(value) for value in values]
    if all(issubclass(kind, str) for kind in kinds):
        together = "".join(values)
        if not any(special in together for special in _SPECIAL):
            return values
    return ["{}" if value == [] else _cell(value) for value in values]


def _cell(value: Any) -> str:
    if value is None:
        return _NULL
    text = _text(value)
    return text.translate(_ESCAPES) if "\\" in text or not text.isprintable() else text


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"{{{','.join(map(_element, value))}}}"
    if isinstance(value, str | int | Decimal | date):
        return str(value)
    raise TypeError(f"A {type(value).__name__} cannot be copied into the database.")


def _element(value: Any) -> str:
    if value is None:
        return "NULL"
    text = _text(value)
    return f'"{text.translate(_IN_QUOTES)}"' if "\\" in text or '"' in text else f'"{text}"'
