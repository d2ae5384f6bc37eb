"""Where the quantities on a bill came from, in words."""

from billing.bills.models import MeterUse, Section
from tariffs.common.money import figure
from tariffs.rating.values import Line


def meter_working(use: MeterUse) -> str:
    if use.start_reading is None or use.end_reading is None:
        return f"The sum of its intervals = {figure(use.kwh)} kWh"
    turned = f"{figure(use.end_reading)} − {figure(use.start_reading)}"
    if (use.end_reading - use.start_reading) * use.multiplier == use.kwh:
        return f"({turned}) × {figure(use.multiplier)} = {figure(use.kwh)} kWh"
    # The dials rolled over, or an estimate was trued up: the meter's note says which.
    readings = f"From {figure(use.start_reading)} to {figure(use.end_reading)}"
    return f"{readings}, × {figure(use.multiplier)}: {figure(use.kwh)} kWh"


def quantity_origin(line: Line, section: Section, metered: list[MeterUse]) -> str:
    if line.basis:
        return line.basis
    if line.unit == "kWh":
        return _energy_origin(line, section, metered)
    if line.unit == "kW":
        measured = {section.on_peak_kw: "The highest on-peak demand", section.kw: "The highest demand"}
        return f"{measured[line.quantity]} metered" if line.quantity in measured else ""
    if line.unit == "fixture":
        return "Lights in service"
    if line.unit in ("month", "day", "year"):
        return f"{(section.end - section.start).days} days of service"
    return ""


def _energy_origin(line: Line, section: Section, metered: list[MeterUse]) -> str:
    for received, kwh in ((False, section.kwh), (True, section.kwh_received)):
        uses = [use for use in metered if use.received == received]
        if uses and line.quantity == kwh:
            how = "Intervals" if all(use.end_reading is None for use in uses) else "Readings"
            meters = " and ".join(dict.fromkeys(use.meter for use in uses))
            return f"{how} of meter {meters}{', estimated' if section.estimated else ''}"
    for name, kwh in zip(section.period_names, section.period_kwh, strict=True):
        if line.quantity == kwh:
            return f"Metered in {name.replace('_', '-')} hours"
    return f"Part of the {figure(section.kwh)} kWh metered" if section.kwh else ""
