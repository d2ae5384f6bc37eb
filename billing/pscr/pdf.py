"""A month's statement on paper, ready to sign and file."""

from collections.abc import Sequence
from io import BytesIO

from billing.paper.document import write_pdf
from billing.paper.flow import Flow
from billing.paper.letterhead import letterhead
from billing.paper.page import HEIGHT, MARGIN, RIGHT, Box, Page
from billing.paper.type import ACCENT, BOLD, QUIET, Style
from billing.pscr.statements import Statement
from billing.pscr.wording import filing_state, summary
from members.cooperative.queries import identity
from tariffs.common.money import dollars, figure, price

_TEXT, _STRONG, _SMALL, _HEADING = Style(10), Style(10, BOLD), Style(8.5, color=QUIET), Style(12, BOLD, ACCENT)
_COLUMNS = ("Schedule", "Prices of", "kWh", "Factor", "Factor revenue", "Base", "Allowance")
# The right edge of each column but the first, and the room that it has.
_EDGES = ((160, 55), (255, 88), (325, 64), (415, 84), (480, 60), (RIGHT, 90))


def statement_pdf(statement: Statement, *, draft: bool) -> bytes:
    sender, page = identity(), Page(stamp="DRAFT" if draft else "")
    letterhead(page, sender)
    flow = Flow(page, Box(MARGIN, 120, RIGHT, HEIGHT - MARGIN))
    title = f"Power supply cost recovery statement, {statement.month:%B %Y}"
    flow.paragraph(title, Style(16, BOLD))
    source = statement.rules.source("pscr.statement_required")
    reference = statement.filing.reference if statement.filing else ""
    flow.paragraph("  ·  ".join(filter(None, (source, filing_state(statement), reference))), _SMALL)

    _heading(flow, "Recovery and cost")
    facts = summary(statement)
    for label, value in facts:
        style = _STRONG if label in ("Recovered", facts[-1][0]) else _TEXT
        y = flow.row(style, padding=6)
        flow.page.pair(MARGIN, RIGHT, y, label, value, (style, style))
        flow.page.rule(MARGIN, RIGHT, flow.y)

    _heading(flow, "Sales under the clause")
    _cells(flow, _COLUMNS, _SMALL)
    flow.on_new_page = lambda: _cells(flow, _COLUMNS, _SMALL)
    for row in statement.rows:
        sold = row.schedule, f"{row.priced_in:%b %Y}", figure(row.kwh)
        _cells(flow, (*sold, price(row.factor), dollars(row.revenue), price(row.base), dollars(row.allowance)), _TEXT)
    revenue, allowance = dollars(statement.revenue), dollars(statement.allowance)
    _cells(flow, ("Total", "", figure(statement.kwh), "", revenue, "", allowance), _STRONG)
    flow.on_new_page = None
    flow.y += 6
    flow.paragraph("Bills booked in the month, less bills cancelled in it. A rebill keeps its first prices.", _SMALL)

    flow.keep(70)
    flow.y += 50
    for left, right, label in ((MARGIN, 300, "Signature and title"), (340, 480, "Date")):
        flow.page.rule(left, right, flow.y, QUIET)
        flow.page.text(left, flow.y + 11, label, _SMALL)
    out = BytesIO()
    write_pdf(flow.pages, out, title=title, sender=sender)
    return out.getvalue()


def _heading(flow: Flow, text: str) -> None:
    flow.y += 18
    flow.paragraph(text, _HEADING)


def _cells(flow: Flow, cells: Sequence[str], style: Style) -> None:
    y = flow.row(style, padding=6)
    flow.page.text(MARGIN, y, cells[0], style, room=65)
    for cell, (edge, room) in zip(cells[1:], _EDGES, strict=True):
        flow.page.text(edge, y, cell, style, "right", room)
    flow.page.rule(MARGIN, RIGHT, flow.y)
