"""Typed values from the text of a cell. Each parser takes the cleaned text and the file's conventions."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from members.formats.conventions import Conventions
from members.formats.moments import parse_moment
from members.formats.problems import BadValue, quoted

T = TypeVar("T")
Parser = Callable[[str, Conventions], Any]

_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,2})?")
_DRESSED_NUMBER = re.compile(
    r"(?P<before>[-+(]?) ?\$? ?(?P<inside>[-+(]?)(?P<digits>[0-9.,][0-9.,' ]*?)(?P<exponent>e[-+]?[0-9]{1,2})?"
    r" ?(?:kwh?|kva|%)? ?(?P<after>\)|-|cr|dr)?"
)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|[A-Z/0]+!|##+)")
_YES = {"yes", "y", "true", "t", "1", "1.0", "x"}
_NO = {"no", "n", "false", "f", "0", "0.0"}


def clean(cell: str) -> str:
    """Undo what spreadsheets and web pages add: odd spaces, ="007" and a leading apostrophe."""
    if cell.isalnum() and cell.isascii():
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("’", "'")
    cell = " ".join(cell.split())
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1].strip()
    return cell.strip("'").strip() if cell.startswith("'") and re.match(r"'(?:[-+=@]|\S*\d|$)", cell) else cell


def text(cell: str, conventions: Conventions) -> str:
    if _SPREADSHEET_ERROR.fullmatch(cell):
        raise BadValue(f"{quoted(cell)} is a spreadsheet error")
    return cell


def identifier(cell: str, conventions: Conventions) -> str:
    """An account or meter number, which is text even when it is all digits."""
    if cell.isalnum() and cell.isascii():
        return cell
    cell = unicodedata.normalize("NFKC", text(cell, conventions))
    if re.fullmatch(r"\d[.,]\d+E\+?\d+|\dE\+\d+", cell, re.I):
        raise BadValue(f"a spreadsheet has shortened this number to {quoted(cell)}; format the column as text")
    return cell.partition(".")[0] if re.fullmatch(r"\d+\.0", cell) else cell


def number(cell: str, conventions: Conventions, *, usually_whole: bool = False) -> Decimal:
    """`usually_whole` is for figures that seldom have three decimals, so that 52,740 is plainly thousands."""
    if _PLAIN_NUMBER.fullmatch(cell):
        return Decimal(cell)
    plain = unicodedata.normalize("NFKC", cell).lower().replace("−", "-").replace("–", "-")
    parts = _DRESSED_NUMBER.fullmatch(plain)
    signs = parts["before"] + parts["inside"] + (parts["after"] or "") if parts else ""
    if not parts or signs not in ("", "+", "dr", "-", "()", "cr"):
        raise BadValue(f"{quoted(cell)} is not a number")
    digits = conventions.plain_digits(parts["digits"].strip(), usually_whole=usually_whole or bool(parts["exponent"]))
    value = Decimal(digits + (parts["exponent"] or ""))
    if value >= 10**15:
        raise BadValue(f"{quoted(cell)} is too large")
    return -value if signs in ("-", "()", "cr") else value


def amount(cell: str, conventions: Conventions) -> Decimal:
    """Dollars and cents. A credit is written -12.30, (12.30), 12.30- or 12.30 CR."""
    if re.fullmatch(r"\$ ?-", cell):  # zero in a spreadsheet's accounting format
        return Decimal("0.00")
    value = number(cell, conventions, usually_whole=True)
    if abs(value) >= 10**9:
        raise BadValue(f"{quoted(cell)} is too large")
    return _to_places(value, 2, f"{quoted(cell)} has a fraction of a cent")


def quantity(*, places: int = 3, below: int = 10**10, signed: bool = False, usually_whole: bool = False) -> Parser:
    digits = min(len(str(below)), 16)

    def parse(cell: str, conventions: Conventions) -> Decimal:
        if len(cell) < digits and cell.isdigit() and cell.isascii():
            return Decimal(cell)
        value = number(cell, conventions, usually_whole=usually_whole)
        if value < 0 and not signed:
            raise BadValue(f"{quoted(cell)} is negative")
        if abs(value) >= below:
            raise BadValue(f"{quoted(cell)} is too large")
        return value if cell.isdigit() else _to_places(value, places, f"{quoted(cell)} has over {places} decimals")

    return parse


def _to_places(value: Decimal, places: int, complaint: str) -> Decimal:
    exact = round(value, places)
    if abs(exact - value) > Decimal("1e-8"):  # anything less is binary noise from a spreadsheet
        raise BadValue(complaint)
    return exact + 0


def whole(lowest: int, highest: int) -> Parser:
    def parse(cell: str, conventions: Conventions) -> int:
        value = number(cell, conventions, usually_whole=True)
        if value != int(value) or not lowest <= value <= highest:
            raise BadValue(f"{quoted(cell)} is not a whole number from {lowest} to {highest}")
        return int(value)

    return parse


def day(cell: str, conventions: Conventions) -> date:
    """A date. A time of day beside it is dropped."""
    found = parse_moment(cell, conventions).day
    if found is None:
        raise BadValue(f"{quoted(cell)} is not a date; write it like 2016-12-15")
    return found


def one_of(choices: Mapping[str, T], expected: str) -> Callable[[str, Conventions], T]:
    def parse(cell: str, conventions: Conventions) -> T:
        try:
            return choices[unicodedata.normalize("NFKC", cell).lower().rstrip(".")]
        except KeyError:
            raise BadValue(f"{quoted(cell)} is not {expected}") from None

    return parse


YES_NO = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
yes_no = one_of(YES_NO, "yes or no")
