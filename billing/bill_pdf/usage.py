"""The bill's chart of 13 months, and its daily averages."""

from collections.abc import Sequence
from decimal import Decimal

from billing.bill_pdf.rows import heading
from billing.bill_pdf.styles import SMALL
from billing.bills.queries import UsageMonth
from billing.paper.flow import Flow
from billing.paper.page import Box
from billing.paper.type import ACCENT, BOLD, INK, QUIET, TINT, Style, width
from billing.paper.wording import Wording
from tariffs.common.money import figure

HEIGHT = 164
_INITIALS = "JFMAMJJASOND"
_PLOT = 66
_TICK = Style(6.5, color=QUIET)


def draw_usage(flow: Flow, usage: Sequence[UsageMonth], say: Wording) -> None:
    heading(flow, say("usage"))
    page, column = flow.page, flow.column
    base = flow.y + 6 + _PLOT
    top = axis_top(max(used.kwh for used in usage))
    left = column.left + width(figure(top), _TICK) + 4
    for halves in range(3):
        y = base - _PLOT * halves / 2
        page.rule(left, column.right, y, weight=0.3 if halves else 0.6)
        page.text(left - 4, y + 2, figure(top * halves / 2), _TICK, "right")
    step = (column.right - left) / len(usage)
    for place, used in enumerate(usage):
        x, current = left + place * step, used is usage[-1]
        if used.kwh > 0:
            bar = Box(x + step * 0.16, base - max(_PLOT * float(used.kwh / top), 0.6), x + step * 0.84, base)
            color = ACCENT if current else TINT
            page.box(bar, fill=None if used.estimated else color, stroke=color if used.estimated else None)
        page.text(
            x + step / 2, base + 8, _INITIALS[used.month.month - 1], Style(6.5, BOLD) if current else _TICK, "center"
        )
    page.text(left + 1, base + 16, f"{usage[0].month:%b %Y}", _TICK)
    page.text(column.right, base + 16, f"{usage[-1].month:%b %Y}", _TICK, "right")
    if any(used.estimated for used in usage):
        room = column.right - left - 64
        page.text((left + column.right) / 2, base + 16, say("usage_estimated"), _TICK, "center", room=room)

    panel = Box(column.left, base + 24, column.right, base + 62)
    page.text(panel.left, panel.top + 7, say("per_day"), Style(8, BOLD), room=panel.width)
    third = panel.width / 3
    for place, (label, back) in enumerate((("this_month", -1), ("last_month", -2), ("last_year", 0))):
        used = usage[back]
        average = f"{used.kwh / used.days:,.1f}" if used.days else "–"
        x = panel.left + place * third
        page.text(x, panel.top + 22.5, average, Style(13, BOLD, INK if place else ACCENT), room=third - 6)
        page.text(x, panel.top + 32, say(label), SMALL, room=third - 6)
    flow.y = panel.bottom - 4


def axis_top(highest: Decimal) -> Decimal:
    """The least round figure that is no lower than `highest` and has a round half."""
    power = Decimal(10) ** max(highest.adjusted() - 1, 0)
    return next(step * power for step in (10, 12, 16, 20, 30, 40, 50, 60, 80, 100) if step * power >= highest)
