"""Why an old bill may differ from ours. These are leads for a person to follow, not proof."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from billing.parallel_run.models import Finding, OldBill
from billing.rerating.rerate import Priced
from tariffs.common.days import written
from tariffs.common.money import ZERO, cents, dollars, figure
from tariffs.rating.values import TAXES, Line, Rated

_CENT = Decimal("0.01")


def likely_causes(old: OldBill, ours: Sequence[Priced], difference: Decimal) -> Iterator[tuple[Finding, str]]:
    """The likeliest first. `difference` is our total less the old one."""
    kwh = sum(priced.rated.kwh for priced in ours)
    # The old system may leave out the kWh of lights, or give the kWh delivered where we net them.
    metered = sum(priced.rated.kwh for priced in ours if priced.period.usage)
    delivered = sum(priced.period.usage.kwh or 0 for priced in ours if priced.period.usage)
    if old.kwh is not None and old.kwh not in (kwh, metered, delivered):
        yield Finding.KWH, f"The old bill has {figure(old.kwh)} kWh, and ours {figure(Decimal(metered or kwh))}."
    period = ours[0].period
    if old.start and old.end and (days := (old.end - old.start).days) != period.days:
        dates = f"{written(period.start)} to {written(period.end)}"
        yield Finding.DAYS, f"The old bill has {days} days, and ours {period.days}, from {dates}."
    equal = (
        f"The difference equals our {name}{taxed}, so the old bill may {'lack it' if sign > 0 else 'have it twice'}."
        for priced in ours
        for name, amount in _charges(priced.rated)
        for sign in (1, -1)
        for taxed, fits in (
            ("", sign * difference == amount),
            (" with its tax", abs(sign * difference - _with_tax(amount, priced.rated)) <= _CENT),
        )
        if fits
    )
    lines = sum(len(priced.rated.lines) for priced in ours)
    if abs(difference) <= lines * _CENT / 2:
        yield Finding.ROUNDING, "It is small enough to come from rounding the total in place of each line."
    elif found := next(equal, None):
        yield Finding.LINE, found


def _charges(rated: Rated) -> Iterator[tuple[str, Decimal]]:
    """Each line, then each charge that a price change or time periods have split into several."""
    by_code: dict[str, list[Line]] = {}
    for line in rated.lines:
        by_code.setdefault(line.code, []).append(line)
        yield f"line “{line.description}” ({dollars(line.amount)})", line.amount
    for code, lines in by_code.items():
        if len(lines) > 1:
            amount = sum((line.amount for line in lines), ZERO)
            yield f"{code.replace('_', ' ')} lines together ({dollars(amount)})", amount


def _with_tax(amount: Decimal, rated: Rated) -> Decimal:
    taxes = [line for line in rated.lines if line.category in TAXES]
    taxed = max((line.quantity for line in taxes), default=ZERO)
    return cents(amount * (1 + rated.tax / taxed)) if taxed > 0 else amount
