"""A page as a list of marks, so that pages can be counted before they are drawn.

Positions are in points from the top left corner, and a text's `y` is its baseline.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

from billing.paper.type import RULE, Color, Style, fit, printable, width

WIDTH, HEIGHT = 612, 792
MARGIN = 36
RIGHT = WIDTH - MARGIN

Align = Literal["left", "center", "right"]
_SHIFT = {"left": 0, "center": 0.5, "right": 1}


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top


class Text(NamedTuple):
    x: float
    y: float
    text: str
    style: Style


class Shape(NamedTuple):
    box: Box
    fill: Color | None
    stroke: Color | None
    radius: float


class Rule(NamedTuple):
    left: float
    right: float
    y: float
    color: Color
    weight: float
    dash: tuple[float, ...]


@lru_cache(maxsize=2048)  # Most lines are on every bill, in the same place.
def _set(x: float, y: float, text: str, style: Style, align: Align, room: float) -> tuple[Text, float]:
    wide = width(text, style)
    if wide > room:
        style, wide = style._replace(size=style.size * room / wide), room
    return Text(x - wide * _SHIFT[align], y, printable(text), style), wide


@dataclass
class Page:
    texts: list[Text] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    logo: Box | None = None
    stamp: str = ""

    def text(self, x: float, y: float, text: str, style: Style, align: Align = "left", room: float = WIDTH) -> float:
        """Write one line, in smaller type if it is wider than `room`, and return its width."""
        if not text:
            return 0
        mark, wide = _set(x, y, text, style, align, room)
        self.texts.append(mark)
        return wide

    def pair(self, left: float, right: float, y: float, label: str, value: str, styles: tuple[Style, Style]) -> None:
        """A label, and its value against the right edge."""
        taken = self.text(right, y, value, styles[1], "right", room=(right - left) * 0.65)
        self.text(left, y, label, styles[0], room=right - left - taken - 6)

    def block(self, box: Box, text: str, style: Style, *, at_bottom: bool = False) -> float:
        """Write the whole of a text inside a box, and return where it ends."""
        lines, style = fit(text, style, box.width, box.height)
        y = box.bottom - len(lines) * style.leading if at_bottom else box.top
        for line in lines:
            self.text(box.left, y + style.size * 0.95, line, style)
            y += style.leading
        return y

    def box(self, box: Box, *, fill: Color | None = None, stroke: Color | None = None, radius: float = 0) -> None:
        self.shapes.append(Shape(box, fill, stroke, radius))

    def rule(
        self, left: float, right: float, y: float, color: Color = RULE, weight: float = 0.5, dash: Sequence[float] = ()
    ) -> None:
        self.rules.append(Rule(left, right, y, color, weight, tuple(dash)))
