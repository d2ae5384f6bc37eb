"""Notices as letters for a window envelope."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from itertools import accumulate, zip_longest

from billing.bill_pdf.contents import statements
from billing.bill_pdf.layout import bill_pages
from billing.bill_pdf.printing import bill_wording
from billing.notices.markup import Block, groups
from billing.notices.models import Email, Notice
from billing.paper.document import write_pdf
from billing.paper.envelopes import BESIDE_WINDOW, FIRST_FOLD, NUMBER_10, address
from billing.paper.flow import Flow
from billing.paper.letterhead import letterhead
from billing.paper.page import HEIGHT, MARGIN, RIGHT, Box, Page
from billing.paper.type import ACCENT, BOLD, QUIET, Style, width, wrap
from members.cooperative.queries import Identity, identity
from tariffs.common.days import written

_COLUMN = Box(NUMBER_10.left, FIRST_FOLD - 14, RIGHT - MARGIN, HEIGHT - MARGIN - 18)
_BODY, _STRONG, _LABEL = Style(10.5), Style(10.5, BOLD), Style(9, color=QUIET)
_GAP, _INDENT = 8, 14


def notice_pdf(notice: Notice) -> bytes:
    sender, out = identity(), BytesIO()
    write_pdf(next(pieces([notice], sender)), out, title=str(notice), sender=sender)
    return out.getvalue()


def pieces(notices: Sequence[Notice], sender: Identity) -> Iterator[list[Page]]:
    """The pages of each notice in turn."""
    bill_ids = [notice.bill_id for notice in notices if notice.bill_id]
    bills = {statement.bill.pk: statement for statement in statements(bill_ids)} if bill_ids else {}
    say = bill_wording() if bills else None
    for notice in notices:
        if not (notice.bill_id and say):
            yield _letter(notice, sender)
            continue
        statement = bills[notice.bill_id]
        bill, pages = statement.bill, bill_pages(statement, sender, say)
        moved = (bill.name, bill.full_address) != (notice.name, notice.full_address)
        yield [_cover(notice, sender), *pages] if moved else pages


def _addressed(notice: Notice, sender: Identity) -> Flow:
    page = Page()
    letterhead(page, sender)
    address(page, NUMBER_10, (notice.name, notice.address, notice.town))
    page.pair(BESIDE_WINDOW, RIGHT, MARGIN + 13, "Account number", notice.account_number, (_LABEL, _STRONG))
    dated = notice.copy_of.date if notice.copy_of and not notice.bill_id else notice.date
    page.pair(BESIDE_WINDOW, RIGHT, MARGIN + 27, "Date", written(dated), (_LABEL, _BODY))
    if notice.copy_of_id:
        page.pair(BESIDE_WINDOW, RIGHT, MARGIN + 41, "Copy made", written(notice.date), (_LABEL, _BODY))
    return Flow(page, _COLUMN)


def _cover(notice: Notice, sender: Identity) -> Page:
    """A bill keeps the address that it was issued to, so a copy for a member who has moved needs this in front."""
    flow = _addressed(notice, sender)
    flow.paragraph("A copy of your bill is enclosed.", _BODY)
    return flow.page


def _letter(notice: Notice, sender: Identity) -> list[Page]:
    flow = _addressed(notice, sender)
    flow.on_new_page = lambda: setattr(flow, "column", _COLUMN._replace(top=flow.y))
    flow.paragraph(notice.subject, Style(15, BOLD, ACCENT))
    for group in groups(notice.body):
        flow.y += _GAP
        if group[0].shape == "row":
            _table(flow, group)
        else:
            for block in group:
                _prose(flow, block)
    for number, page in enumerate(flow.pages, 1):
        page.stamp = "WITHDRAWN" if notice.withdrawn_on and notice.by_email != Email.SENT else ""
        if len(flow.pages) > 1:
            foot = f"Account {notice.account_number}  ·  Page {number} of {len(flow.pages)}"
            page.text(RIGHT, HEIGHT - MARGIN + 4, foot, _LABEL, "right")
    return flow.pages


def _prose(flow: Flow, block: Block) -> None:
    style, bullet = _STRONG if block.bold else _BODY, block.shape == "bullet"
    flow.keep(style.leading * (3 if block.bold else 1))  # A heading stays with what follows it.
    if bullet:
        flow.page.text(flow.column.left + 3, flow.y + style.size * 0.95, "•", style)
    flow.paragraph(block.text, style, _INDENT if bullet else 0)


def _table(flow: Flow, rows: list[Block]) -> None:
    columns = list(zip(*(row.amounts for row in rows), strict=True))
    widest = _COLUMN.width * 0.62 / len(columns)
    widths = [min(max(width(cell, _STRONG) for cell in column) + _INDENT + 1, widest) for column in columns]
    rooms = [_COLUMN.width - sum(widths), *(wide - _INDENT for wide in widths)]
    edges = list(accumulate(widths, initial=_COLUMN.left + rooms[0]))[1:]
    flow.keep(min(len(rows), 3) * (_BODY.leading + _GAP))
    for row in rows:
        style = _STRONG if row.bold else _BODY
        cells = [
            wrap(cell, style, max(room, _INDENT)) for cell, room in zip((row.text, *row.amounts), rooms, strict=True)
        ]
        flow.keep(min(max(map(len, cells)), 4) * style.leading + _GAP)
        flow.y += 2.5
        for label, *amounts in zip_longest(*cells, fillvalue=""):
            y = flow.row(style)
            flow.page.text(_COLUMN.left, y, label, style)
            for edge, amount in zip(edges, amounts, strict=True):
                flow.page.text(edge, y, amount, style, "right")
        flow.y += 2.5
        flow.page.rule(_COLUMN.left, _COLUMN.right, flow.y)
    flow.y += 2
