"""The typeface, and measuring and wrapping text in it. Sizes and widths are in points."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

REGULAR = "SourceSansPro-Regular"
BOLD = "SourceSansPro-Semibold"
FIXED_PITCH = "Courier"
MISSING = "☐"

Color = tuple[float, float, float]
BLACK: Color = (0, 0, 0)
INK: Color = (0.09, 0.13, 0.16)
QUIET: Color = (0.35, 0.40, 0.44)
RULE: Color = (0.80, 0.84, 0.86)
ACCENT: Color = (0.04, 0.35, 0.43)
TINT: Color = (0.60, 0.77, 0.81)
WASH: Color = (0.92, 0.96, 0.97)
ALERT: Color = (0.68, 0.14, 0.09)
WHITE: Color = (1, 1, 1)

_WORD = re.compile(r"[^ ]+")


class Style(NamedTuple):
    size: float
    font: str = REGULAR
    color: Color = INK

    @property
    def leading(self) -> float:
        return self.size * 1.25


@cache
def embedded(name: str) -> TTFont:
    """Register a font on first use, so that commands that print nothing do not parse it."""
    font = TTFont(name, str(files("font_source_sans_pro") / "files" / f"{name}.ttf"))
    pdfmetrics.registerFont(font)
    return font


def printable(text: str) -> str:
    """One line of characters that the font has. Any other shows as a box rather than vanishing."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_stand_in, unicodedata.normalize("NFC", text)))


@lru_cache(maxsize=4096)
def _stand_in(character: str) -> str:
    if character.isspace():
        return " "
    if unicodedata.category(character) in ("Cc", "Cf"):
        return ""
    glyphs = embedded(REGULAR).face.charToGlyph
    if ord(character) in glyphs:
        return character
    # A rare accented letter is built from its base letter and its marks.
    parts = unicodedata.normalize("NFKD", character)
    return "".join(part for part in parts if ord(part) in glyphs) if ord(parts[0]) in glyphs else MISSING


@lru_cache(maxsize=8192)
def _unit_width(text: str, font: str) -> float:
    if font == FIXED_PITCH:
        return pdfmetrics.stringWidth(text, font, 1)
    return embedded(font).stringWidth(printable(text), 1)


def width(text: str, style: Style) -> float:
    return _unit_width(text, style.font) * style.size


def first_line(text: str, style: Style, room: float) -> tuple[str, str]:
    """As much of a printable text as fits, and the rest. It breaks inside a word only if that is wider than a line."""
    if width(text, style) <= room:
        return text, ""
    end, used = 0, 0.0
    for word in _WORD.finditer(text):
        used += width(text[end : word.end()], style)
        if used > room:
            break
        end = word.end()
    if not end:
        end = 1
        while width(text[: end + 1], style) <= room:
            end += 1
    return text[:end], text[end:].lstrip()


def paragraphs(text: str) -> list[str]:
    return [line for raw in text.splitlines() if (line := printable(raw).strip())]


@lru_cache(maxsize=1024)
def wrap(text: str, style: Style, room: float) -> Sequence[str]:
    lines = []
    for rest in paragraphs(text):
        while rest:
            line, rest = first_line(rest, style, room)
            lines.append(line)
    return tuple(lines)


def fit(text: str, style: Style, room: float, height: float) -> tuple[Sequence[str], Style]:
    """Wrap a text into a box, in smaller type if it must be, so that none of it is lost."""
    while len(lines := wrap(text, style, room)) * style.leading > height:
        style = style._replace(size=style.size * 0.94)
    return lines, style
