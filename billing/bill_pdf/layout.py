"""Where things go on a bill.

The first page has the services on the left, the account and its use on the right, and the stub below. Whatever is too
long for the right-hand column joins the services, which carry on over further pages.
"""

from collections.abc import Iterable
from itertools import product

from billing.bill_pdf import usage
from billing.bill_pdf.contents import Item, Statement
from billing.bill_pdf.rows import amount_row, divider, heading
from billing.bill_pdf.services import draw_service
from billing.bill_pdf.stub import draw_stub
from billing.bill_pdf.styles import BODY, LABEL, NOTICE, SMALL, STRONG
from billing.paper.envelopes import BESIDE_WINDOW, FIRST_FOLD, NUMBER_10, STUB_TOP, address
from billing.paper.flow import Flow
from billing.paper.letterhead import letterhead
from billing.paper.page import HEIGHT, MARGIN, RIGHT, Box, Page
from billing.paper.type import ACCENT, ALERT, BOLD, WASH, WHITE, Style
from billing.paper.wording import Wording
from members.cooperative.queries import Identity
from tariffs.common.days import written
from tariffs.common.money import dollars

_MAIN = Box(MARGIN, FIRST_FOLD - 30, BESIDE_WINDOW - 20, STUB_TOP - 16)
_SIDE = Box(BESIDE_WINDOW, 184, RIGHT, _MAIN.bottom)
_CLOSE_SET = Style(8)


def bill_pages(statement: Statement, sender: Identity, say: Wording) -> list[Page]:
    bill, first = statement.bill, Page()
    letterhead(first, sender)
    address(first, NUMBER_10, (bill.name, bill.address, bill.town))
    _at_a_glance(first, statement, say)

    side = Flow(first, _SIDE)
    if not (itemized := _itemized_summary(side, statement, say)):
        _summary(side, statement, say, itemized=False)
    if statement.usage:
        usage.draw_usage(side, statement.usage, say)

    main = Flow(first, _MAIN)
    _notices(main, statement, say)
    for service in statement.services:
        draw_service(main, service, say)
    if not itemized:
        heading(main, say("activity"))
        _entries(main, [*statement.activity, *statement.adjustments])
    if bill.messages:
        _messages(main, side, say("messages"), bill.messages)

    draw_stub(first, statement, sender, say)
    _number(main.pages, statement, sender, say)
    return main.pages


def _at_a_glance(page: Page, statement: Statement, say: Wording) -> None:
    bill, left = statement.bill, _SIDE.left
    page.text(left, MARGIN + 13, say("title_final" if bill.final else "title"), Style(16, BOLD), room=_SIDE.width)
    page.pair(left, RIGHT, 66, say("account_number"), bill.account_number, (LABEL, STRONG))
    page.pair(left, RIGHT, 78, say("bill_date"), written(bill.bill_date), (LABEL, BODY))
    page.pair(left, RIGHT, 90, say("bill_number"), bill.number, (LABEL, BODY))

    fill, ink = WASH, ACCENT
    if statement.cancellation:
        ink = ALERT
        words = (say("cancelled", date=written(statement.cancellation.date)), say("do_not_pay"), "")
    elif bill.amount_due < 0:
        words = (say("credit_balance"), dollars(-bill.amount_due), say("do_not_pay"))
    elif not bill.amount_due:
        words = (say("amount_due"), dollars(bill.amount_due), say("nothing_due"))
    else:
        fill, ink = ACCENT, WHITE
        when = say("drafted_on" if statement.drafted else "due_on", date=written(bill.due_date))
        words = (say("amount_due"), dollars(bill.amount_due), when)
    page.box(Box(left, 100, RIGHT, 174), fill=fill, radius=4)
    styles = (Style(10, color=ink), Style(27, BOLD, ink), Style(11, BOLD, ink))
    for y, text, style in zip((117, 145, 163), words, styles, strict=True):
        page.text(left + 12, y, text, style, room=_SIDE.width - 24)


def _itemized_summary(flow: Flow, statement: Statement, say: Wording) -> bool:
    """List each entry if that still leaves room for the chart, and say whether it did."""
    trial = Flow(Page(), _SIDE._replace(bottom=_SIDE.bottom - usage.HEIGHT))
    _summary(trial, statement, say, itemized=True)
    if len(trial.pages) > 1:
        return False
    flow.page.texts += trial.page.texts
    flow.page.rules += trial.page.rules
    flow.y = trial.y
    return True


def _summary(flow: Flow, statement: Statement, say: Wording, *, itemized: bool) -> None:
    bill = statement.bill
    heading(flow, say("summary"))
    amount_row(flow, say("previous_balance"), bill.previous_balance)
    if itemized:
        _entries(flow, statement.activity)
    else:
        amount_row(flow, say("payments"), bill.payments)
        amount_row(flow, say("other_charges"), bill.other_charges)
    if statement.activity:
        divider(flow)
        amount_row(flow, say("balance_forward"), statement.balance_forward)
    amount_row(flow, say("new_charges"), bill.total)
    if itemized:
        _entries(flow, statement.adjustments)
    elif statement.adjustments:
        amount_row(flow, say("adjustments"), bill.adjustments)
    divider(flow)
    amount_row(flow, say("credit_balance" if bill.amount_due < 0 else "amount_due"), bill.amount_due, STRONG)


def _entries(flow: Flow, items: Iterable[Item]) -> None:
    for item in items:
        amount_row(flow, f"{item.description}, {item.date:%b} {item.date.day}", item.amount)


def _notices(flow: Flow, statement: Statement, say: Wording) -> None:
    if cancellation := statement.cancellation:
        flow.paragraph(say("notice_cancelled", date=written(cancellation.date), reason=cancellation.reason), NOTICE)
        return
    if statement.bill.final:
        flow.paragraph(say("notice_final"), STRONG)
    if statement.bill.estimated:
        flow.paragraph(say("notice_estimated_final" if statement.bill.final else "notice_estimated"), NOTICE)


def _messages(main: Flow, side: Flow, title: str, messages: list[str]) -> None:
    """Messages follow the services. To stay on the first page they spill into the right-hand column, then shrink."""
    for style, count in product((BODY, _CLOSE_SET), (len(messages), 0, *range(len(messages) - 1, 0, -1))):
        columns = (main, messages[:count]), (side, messages[count:])
        if all(_has_room(flow, title, share, style) for flow, share in columns):
            for flow, share in columns:
                _write_messages(flow, title, share, style)
            return
    _write_messages(main, title, messages, BODY)


def _has_room(flow: Flow, title: str, messages: list[str], style: Style) -> bool:
    trial = Flow(Page(), flow.column)
    trial.y = flow.y
    _write_messages(trial, title, messages, style)
    return not messages or len(flow.pages) == len(trial.pages) == 1


def _write_messages(flow: Flow, title: str, messages: list[str], style: Style) -> None:
    if messages:
        heading(flow, title, keep=style.leading)
    for message in messages:
        flow.paragraph(message, style)
        flow.y += 4


def _number(pages: list[Page], statement: Statement, sender: Identity, say: Wording) -> None:
    bill = statement.bill
    for number, page in enumerate(pages, 1):
        page.stamp = say("stamp") if statement.cancellation else ""
        y = STUB_TOP - 6 if number == 1 else HEIGHT - MARGIN + 4
        page.text(RIGHT, y, say("page", page=number, pages=len(pages)), SMALL, "right", room=_SIDE.width)
        if number < len(pages):
            page.text(MARGIN, y, say("continues"), Style(7.5, BOLD, ACCENT), room=_MAIN.width)
        if number > 1:
            page.text(MARGIN, MARGIN + 11, sender.name, Style(12, BOLD, ACCENT), room=_MAIN.width)
            page.block(Box(MARGIN, MARGIN + 15, _MAIN.right, MARGIN + 40), bill.name, LABEL)
            page.pair(_SIDE.left, RIGHT, MARGIN + 11, say("account_number"), bill.account_number, (LABEL, STRONG))
            page.pair(_SIDE.left, RIGHT, MARGIN + 23.5, say("bill_date"), written(bill.bill_date), (LABEL, BODY))
