"""A meter's use over a period, from its register readings."""

from collections.abc import Iterable
from decimal import Decimal
from functools import cache

from members.metering.models import ReadKind
from members.metering.values import Fault, Part, Problem, Reading
from members.services.profiles import Installed
from tariffs.common.days import written
from tariffs.common.money import figure, thousandths
from tariffs.rating.values import Needs, Usage

_NONE, _HUNDRED = Decimal(0), Decimal(100)
_BY_MEMBER = ReadKind.MEMBER.value


@cache
def _span(dials: int) -> Decimal:
    return Decimal(10**dials)


def advance(opening: Decimal, closing: Decimal, dials: int | None, limit_percent: Decimal) -> Decimal:
    """How far a register moved. It rolls over past its last dial; a move beyond the limit was really backwards."""
    if not dials:
        return closing - opening
    span = _span(dials)
    if (forward := (closing - opening) % span) < _NONE:
        forward += span
    return forward if forward * _HUNDRED <= span * limit_percent else forward - span


def register_part(
    meter: Installed, opening: Reading, closing: Reading, reads: Iterable[Reading], needs: Needs, limit: Decimal
) -> Part:
    """`reads` may hold others within the period; the highest demand among them counts."""
    if closing.received is None and opening.received is not None:
        closing = closing._replace(received=opening.received)  # Its next reading makes up for this one.
    one_register = opening.received is None
    moved = moved_kwh(
        meter, opening.reading, closing.reading, closing, limit, may_reverse=needs.received and one_register
    )
    received = None
    if needs.received and opening.received is not None and closing.received is not None:
        received = moved_kwh(meter, opening.received, closing.received, closing, limit)
    elif needs.received:
        moved, received = max(moved, _NONE), max(-moved, _NONE)

    kw, on_peak_kw = closing.kw, closing.on_peak_kw
    for read in reads:
        if opening.date < read.date < closing.date and not read.estimated:
            kw, on_peak_kw = _higher(kw, read.kw), _higher(on_peak_kw, read.on_peak_kw)
    usage = Usage(
        kwh=moved,
        kwh_received=received,
        kw=None if kw is None else thousandths(kw * meter.multiplier),
        on_peak_kw=None if on_peak_kw is None else thousandths(on_peak_kw * meter.multiplier),
        power_factor=closing.power_factor,
    )
    notes: tuple[str, ...] = ()
    if moved and closing.reading < opening.reading:
        notes += ("The register rolled over past its last dial.",)
    if closing.kind == _BY_MEMBER:
        notes += ("Read by the member.",)
    span = opening.date, closing.date
    return Part(
        meter.meter_id, meter.number, *span, meter.multiplier, usage, opening, closing, closing.estimated, notes
    )


def moved_kwh(
    meter: Installed, opening: Decimal, closing: Decimal, read: Reading, limit: Decimal, *, may_reverse: bool = False
) -> Decimal:
    moved = advance(opening, closing, meter.dials, limit)
    if meter.dials and closing >= _span(meter.dials):
        cause = f"more digits than its {meter.dials} dials"
    elif moved >= _NONE or may_reverse:
        return thousandths(moved * meter.multiplier)
    elif closing < opening:
        cause = f"below the previous {figure(opening)}"
    else:
        cause = f"more than {figure(limit)}% of its dials' range above the previous {figure(opening)}"
    message = f"Meter {meter.number} read {figure(closing)} on {written(read.date)}, {cause}."
    raise Fault(Problem.BACKWARDS, message, meter_id=meter.meter_id, day=read.date)


def _higher(one: Decimal | None, other: Decimal | None) -> Decimal | None:
    return other if one is None or (other is not None and other > one) else one
