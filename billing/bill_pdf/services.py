"""One service's part of the bill: its readings and its charges."""

from collections.abc import Iterator
from datetime import date
from textwrap import shorten

from billing.bill_pdf.contents import Served, arithmetic
from billing.bill_pdf.rows import amount_row, divider, heading
from billing.bill_pdf.styles import BODY, LABEL, NOTICE, SMALL, STRONG
from billing.bills.models import MeterUse, Section
from billing.paper.flow import LATER_PAGES, Flow
from billing.paper.page import Box
from billing.paper.type import WASH, Style
from billing.paper.wording import Wording
from tariffs.common.days import written
from tariffs.common.money import figure
from tariffs.rating.values import BillKind

_DOT = "  ·  "
# Shares of the column's width. Meter and dates are set from the left, and the figures from the right.
_METER_COLUMNS = (0.18, 0.26, 0.14, 0.14, 0.13, 0.15)
_MOST_KEPT_TOGETHER = 170


def draw_service(flow: Flow, service: Served, say: Wording) -> None:
    section, meters, lines = service
    rows = len(lines) + len(meters) + 2 * bool(meters) + 2
    heading(flow, section.title, keep=min(BODY.leading * rows + 7, _MOST_KEPT_TOGETHER))

    def continued() -> None:
        text = say("service_continued", title=shorten(section.title, 90, placeholder="…"))
        flow.page.text(flow.column.left, flow.row(LABEL, 4), text, LABEL, room=LATER_PAGES.width)

    flow.on_new_page = continued
    flow.paragraph(_DOT.join(_terms(section, say)), Style(8.5, color=LABEL.color))
    flow.y += 2
    if meters:
        _meter_table(flow, meters, say)
    if section.estimated and not any(meter.estimated for meter in meters):
        flow.paragraph(say("estimated"), NOTICE)
    flow.paragraph(_DOT.join(_measures(section, meters, say)), Style(8.5))
    flow.y += 2
    for line in lines:
        if line is lines[-1]:
            flow.keep(2 * BODY.leading + 3)  # A total is not left alone on a page.
        amount_row(flow, line.description, line.amount, arithmetic=arithmetic(line), note=line.basis)
    divider(flow)
    amount_row(flow, say("service_total"), section.total, STRONG)
    if section.credit_brought or section.credit_carried:
        amount_row(flow, say("credit_brought"), section.credit_brought, LABEL)
        left = "credit_refunded" if section.kind == BillKind.FINAL else "credit_carried"
        amount_row(flow, say(left), section.credit_carried, LABEL)
    flow.on_new_page = None


def _terms(section: Section, say: Wording) -> Iterator[str]:
    yield say("schedule", name=section.schedule_name, code=section.schedule)
    if days := (section.end - section.start).days:
        start = _short(section.start) if section.start.year == section.end.year else written(section.start)
        yield say("period_one_day" if days == 1 else "period", start=start, end=written(section.end), days=days)
    if section.kind == BillKind.FINAL:
        yield say("service_final")


def _short(day: date) -> str:
    return f"{day:%b} {day.day}"


def _meter_table(flow: Flow, meters: list[MeterUse], say: Wording) -> None:
    flow.keep(SMALL.leading + BODY.leading + 6)
    flow.page.box(Box(flow.column.left, flow.y, flow.column.right, flow.y + SMALL.leading + 3), fill=WASH)
    titles = ("meter", "dates", "previous_reading", "present_reading", "multiplier", "kwh")
    _meter_row(flow, [say(title) for title in titles], SMALL)
    for meter in meters:
        if meter.start_reading is None or meter.end_reading is None:
            readings = ["", say("intervals")]
        else:
            readings = [f"{reading.normalize():f}" for reading in (meter.start_reading, meter.end_reading)]
        dates = f"{_short(meter.start)} to {_short(meter.end)}"
        _meter_row(flow, [meter.meter, dates, *readings, figure(meter.multiplier), figure(meter.kwh)], BODY)
        remarks = (
            meter.estimated and not meter.note.startswith(say("estimated")) and say("estimated"),
            meter.received and say("received"),
            len(meters) > 1 and meter.kw is not None and say("meter_demand", kw=figure(meter.kw)),
            meter.note,
        )
        style = NOTICE._replace(size=8) if meter.estimated else SMALL
        flow.paragraph(_DOT.join(remark for remark in remarks if remark), style, indent=8)
    flow.page.rule(flow.column.left, flow.column.right, flow.y + 0.5)
    flow.y += 2


def _meter_row(flow: Flow, cells: list[str], style: Style) -> None:
    y = flow.row(style, 3)
    left = flow.column.left
    for place, (cell, share) in enumerate(zip(cells, _METER_COLUMNS, strict=True)):
        wide = flow.column.width * share
        if place < 2:
            flow.page.text(left + 3, y, cell, style, room=wide - 6)
        else:
            flow.page.text(left + wide - 3, y, cell, style, "right", room=wide - 6)
        left += wide


def _measures(section: Section, meters: list[MeterUse], say: Wording) -> Iterator[str]:
    """The quantities that were rated, where the meters' own rows do not already give them."""
    received = [meter.received for meter in meters]
    if received.count(False) > 1 and section.kwh is not None:
        yield say("all_meters", kwh=figure(section.kwh))
    if received.count(True) != 1 and section.kwh_received:
        yield say("all_received", kwh=figure(section.kwh_received))
    for name, kwh in zip(section.period_names, section.period_kwh, strict=True):
        yield say("period_kwh", period=name.replace("_", "-").capitalize(), kwh=figure(kwh))
    if section.kw is not None:
        yield say("demand", kw=figure(section.kw))
    if section.on_peak_kw is not None:
        yield say("on_peak_demand", kw=figure(section.on_peak_kw))
    if section.power_factor is not None:
        yield say("power_factor", percent=figure(section.power_factor * 100))
