"""A quote as a letter for a window envelope."""

from decimal import Decimal
from io import BytesIO

from billing.construction.models import ConstructionJob, QuoteLine
from billing.construction.terms import terms
from billing.paper.document import write_pdf
from billing.paper.envelopes import BESIDE_WINDOW, FIRST_FOLD, NUMBER_10, address
from billing.paper.flow import Flow
from billing.paper.letterhead import letterhead
from billing.paper.page import HEIGHT, MARGIN, RIGHT, Box, Page
from billing.paper.type import ACCENT, BOLD, INK, QUIET, Style
from members.accounts.models import Premises
from members.cooperative.queries import identity
from tariffs.common.days import written
from tariffs.common.money import dollars

_COLUMN = Box(NUMBER_10.left, FIRST_FOLD - 30, RIGHT - MARGIN, HEIGHT - MARGIN - 12)
_BODY, _STRONG, _SMALL, _LABEL = Style(10), Style(10, BOLD), Style(9), Style(8.5, color=QUIET)
_GAP = 9


def quote_pdf(job: ConstructionJob) -> bytes:
    sender, page, out = identity(), Page(), BytesIO()
    letterhead(page, sender)
    mail = job.account or (Premises(**job.mailing) if job.mailing else job)
    address(page, NUMBER_10, (job.applicant, mail.address, mail.town))
    references = {
        "Job number": str(job.pk),
        "Quoted": written(job.quoted_on),
        "Good through": written(job.good_through),
        "Account": job.account.number if job.account else "",
        "Work order": job.work_order,
    }
    for row, (label, value) in enumerate(each for each in references.items() if each[1]):
        page.pair(BESIDE_WINDOW, RIGHT, MARGIN + 13 + 14 * row, label, value, (_LABEL, _BODY))

    flow = Flow(page, _COLUMN)
    flow.on_new_page = lambda: setattr(flow, "column", _COLUMN._replace(top=flow.y))
    flow.paragraph(f"Construction quote: {job.type.title.lower()}", Style(15, BOLD, ACCENT))
    wanted = f", wanted by {written(job.wanted_by)}" if job.wanted_by else ""
    flow.paragraph(f"At {job.full_address}{wanted}. {job.note}", _BODY)
    lines = list(job.lines.all())
    _part(flow, "Refundable", [line for line in lines if line.is_refundable], job.all_refundable)
    _part(flow, "Not refundable", [line for line in lines if not line.is_refundable], job.kept)
    flow.y += _GAP
    _pair(flow, "To pay before work starts", job.total, Style(12, BOLD, ACCENT))
    flow.y += _GAP
    for term in terms(job):
        flow.paragraph(term, _SMALL)
        flow.y += 3
    _signature(flow)
    for number, each in enumerate(flow.pages, 1):
        each.stamp = "CANCELLED" if job.cancelled_on else ""
        if len(flow.pages) > 1:
            each.text(RIGHT, HEIGHT - MARGIN + 4, f"{job}  ·  Page {number} of {len(flow.pages)}", _LABEL, "right")
    write_pdf(flow.pages, out, title=f"Construction quote {job.pk}", sender=sender)
    return out.getvalue()


def _pair(flow: Flow, label: str, amount: Decimal, style: Style) -> None:
    y = flow.row(style, 2)
    flow.page.pair(_COLUMN.left, _COLUMN.right, y, label, dollars(amount), (style, style))


def _part(flow: Flow, title: str, lines: list[QuoteLine], total: Decimal) -> None:
    if not lines:
        return
    flow.y += _GAP
    flow.keep(_BODY.leading * 4)
    _pair(flow, title, total, _STRONG)
    flow.page.rule(_COLUMN.left, _COLUMN.right, flow.y, INK)
    for line in lines:
        flow.keep(_BODY.leading * 2.5)
        _pair(flow, line.description, line.amount, _BODY)
        flow.paragraph("  ·  ".join(filter(None, (line.basis, line.source))), _LABEL)
        flow.y += 2
        flow.page.rule(_COLUMN.left, _COLUMN.right, flow.y)


def _signature(flow: Flow) -> None:
    flow.keep(44)
    flow.y += 28
    split = _COLUMN.right - 120
    for left, right, label in ((_COLUMN.left, split - 20, "Accepted by"), (split, _COLUMN.right, "Date")):
        flow.page.rule(left, right, flow.y, INK)
        flow.page.text(left, flow.y + 11, label, _LABEL)
