"""Drawing pages into a PDF."""

from collections.abc import Iterable
from functools import lru_cache, partial
from io import BytesIO
from threading import Lock
from typing import IO

from reportlab import rl_config
from reportlab.lib.rl_accel import fp_str
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from billing.paper.page import HEIGHT, WIDTH, Box, Page, Rule, Shape, Text
from billing.paper.type import ALERT, BOLD, REGULAR, Style, embedded, printable, width
from members.cooperative.queries import Identity

rl_config.useA85 = 0  # Binary streams are a fifth smaller, and quicker to write.
_PAINT = {(False, False): "n", (True, False): "f", (False, True): "S", (True, True): "B"}  # by fill and stroke
_font_files = Lock()  # Saving reads each font through one shared file position.


def write_pdf(pages: Iterable[Page], out: IO[bytes], *, title: str, sender: Identity) -> None:
    embedded(REGULAR)
    embedded(BOLD)
    canvas = Canvas(out, pagesize=(WIDTH, HEIGHT), initialFontName=REGULAR, invariant=True, lang="en-US")
    canvas.setTitle(title)
    canvas.setAuthor(sender.name)
    canvas.setSubject("")
    canvas.setCreator("Meterbook")
    canvas.setViewerPreference("PrintScaling", "None")  # Shrinking to fit would move addresses out of their windows.
    if sender.logo:
        canvas.beginForm("logo", 0, 0, 1, 1)
        canvas.drawImage(ImageReader(BytesIO(sender.logo)), 0, 0, 1, 1)
        canvas.endForm()
    # Most of a page is the same as the last one, and encoding it is the slow part.
    operators = lru_cache(maxsize=4096)(partial(_text_operators, canvas))
    shapes = lru_cache(maxsize=1024)(partial(_shape_operators, canvas))
    for page in pages:
        canvas.addLiteral("\n".join([*map(_rule_operators, page.rules), "[] 0 d .7 w", *map(shapes, page.shapes)]))
        if page.logo:
            _draw_logo(canvas, page.logo)
        canvas.addLiteral("\n".join(map(operators, page.texts)))
        if page.stamp:
            _draw_stamp(canvas, printable(page.stamp))
        canvas.showPage()
    with _font_files:
        canvas.save()


@lru_cache(maxsize=1024)
def _rule_operators(rule: Rule) -> str:
    left, right, y, color, weight, dash = rule
    pen = f"{fp_str(color)} RG {fp_str(weight)} w [{' '.join(map(fp_str, dash))}] 0 d"
    return f"{pen} {fp_str(left, HEIGHT - y)} m {fp_str(right, HEIGHT - y)} l S"


def _shape_operators(canvas: Canvas, shape: Shape) -> str:
    box, fill, stroke, radius = shape
    place, path = (box.left, HEIGHT - box.bottom, box.width, box.height), canvas.beginPath()
    if radius:
        path.roundRect(*place, radius)
    else:
        path.rect(*place)
    colors = [f"{fp_str(color)} {operator}" for color, operator in ((fill, "rg"), (stroke, "RG")) if color]
    return " ".join([*colors, path.getCode(), _PAINT[bool(fill), bool(stroke)]])


def _draw_logo(canvas: Canvas, box: Box) -> None:
    canvas.saveState()
    canvas.transform(box.width, 0, 0, box.height, box.left, HEIGHT - box.bottom)
    canvas.doForm("logo")
    canvas.restoreState()


def _text_operators(canvas: Canvas, text: Text) -> str:
    pen = canvas.beginText(text.x, HEIGHT - text.y)
    pen.setFont(text.style.font, text.style.size)
    pen.setFillColor(text.style.color)
    pen.textLine(text.text)  # Unlike textOut, this does not measure the text again.
    return pen.getCode()


def _draw_stamp(canvas: Canvas, text: str) -> None:
    size = min(80, 420 / width(text, Style(1, BOLD)))
    half = width(text, Style(size, BOLD)) / 2 + 18
    canvas.translate(WIDTH / 2, HEIGHT / 2)
    canvas.rotate(22)
    canvas.setFillColor(ALERT, alpha=0.22)
    canvas.setStrokeColor(ALERT, alpha=0.22)
    canvas.setLineWidth(5)
    canvas.roundRect(-half, -size * 0.6, 2 * half, size * 1.2, 10)
    canvas.setFont(BOLD, size)
    canvas.drawCentredString(0, -size * 0.33, text)
