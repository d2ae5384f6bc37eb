"""Meter files: interval energy, and the register values that come with it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
from django import forms

from members.formats.meters.reader import read_meter_file, time_zone
from members.formats.meters.values import Channel, Flow, MeterFile, Register
from members.formats.problems import BadRow, BadValue, quoted
from members.imports.interval_store import store_intervals
from members.imports.kinds import FIRST_ROWS, Run
from members.imports.numbers import Directory
from members.imports.reads import save_reads
from members.imports.registers import daily_reads
from members.metering.models import Meter
from tariffs.common.errors import Refusal
from tariffs.common.money import figure, thousandths
from tariffs.queries import current_book

_VALUES_AT_A_TIME = 200_000


class IntervalOptions(forms.Form):
    meter = forms.CharField(
        required=False, max_length=40, help_text="For a file that names no meter, or calls it something else."
    )
    timezone = forms.CharField(
        label="Time zone", required=False, help_text="For clock times with no offset, if not the cooperative's own."
    )

    def clean_timezone(self) -> str:
        name = self.cleaned_data["timezone"]
        try:
            return time_zone(name).key if name else ""
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None


def load_intervals(run: Run) -> None:
    home_zone, options = current_book().zone, run.batch.options
    found = read_meter_file(run.source, time_zone(options.get("timezone", home_zone.key)), run.findings)
    run.first_rows = _summary(found, home_zone)
    meter_ids = _chosen_meter(found, options["meter"], run) if "meter" in options else _matched_meters(found, run)

    by_meter: dict[str, dict[Flow, Channel]] = defaultdict(dict)
    for channel in found.channels:
        by_meter[channel.meter][channel.flow] = channel
    channels = [(meter_ids[name], c) for name, flows in by_meter.items() if name in meter_ids for c in _to_keep(flows)]
    counts: Counter[str] = Counter()
    for done, chunk in _chunks(channels):
        counts += store_intervals(chunk)
        run.progress(done)
    run.added, run.corrected = counts["added"], counts["corrected"]
    run.unchanged = counts["unchanged"] + counts["superseded"] + counts["coarse"]
    if counts["superseded"]:
        run.findings.note(
            f"Values that came before and have since been corrected: {counts['superseded']:,}. Left alone."
        )
    if counts["coarse"]:
        run.findings.note(f"Values left out because shorter intervals already cover their time: {counts['coarse']:,}.")

    registers: dict[int, list[Register]] = defaultdict(list)
    for register in found.registers:
        if register.meter in meter_ids:
            registers[meter_ids[register.meter]].append(register)
    if reads := list(daily_reads(registers, home_zone, run.findings)):
        save_reads(run, reads)
        run.findings.note(f"Daily reads taken from the file's registers: {len(reads):,}.")


def _match(name: str, found: MeterFile, meters: Directory) -> int | None:
    by_alias = (meters.exact[alias] for alias in found.aliases.get(name, ()) if alias in meters.exact)
    return (meters.get(name) if name else None) or next(by_alias, None)


def _chosen_meter(found: MeterFile, number: str, run: Run) -> dict[str, int]:
    meters = Directory(Meter)
    meter_id, names = meters.find(number), found.meters
    if len(names) == 1:
        if names[0] not in ("", number):
            run.findings.note(f"The file calls its meter {quoted(names[0])}. It was taken as meter {number}.")
        return {names[0]: meter_id}
    if own := [name for name in names if _match(name, found, meters) == meter_id]:
        run.findings.note(f"Only meter {number} was taken, of the {len(names):,} in the file.")
        return dict.fromkeys(own, meter_id)
    listed = ", ".join(map(quoted, names[:6]))
    raise Refusal(f"it holds {len(names):,} meters ({listed}), and none is {number}. Give each its number in the file.")


def _matched_meters(found: MeterFile, run: Run) -> dict[str, int]:
    meters, names, matched = Directory(Meter), found.meters, {}
    for name in names:
        try:
            matched[name] = _match(name, found, meters) or meters.find(name or "(blank)")
        except BadValue as problem:
            if len(names) == 1:
                cause = problem if name else "it names no meter"
                raise Refusal(f"{cause}. Say which meter the file is for (--meter).") from None
            run.findings.reject(BadRow(0, f"{problem}, so its values were left out"))
    return matched


def _to_keep(flows: dict[Flow, Channel]) -> list[Channel]:
    """Both directions where the file gives or implies them, and otherwise net flow, which billing splits by sign."""
    delivered, received, net = map(flows.get, (Flow.DELIVERED, Flow.RECEIVED, Flow.NET))
    if delivered and not received and np.count_nonzero(delivered.intervals.energy < 0):
        return [net or replace(delivered, flow=Flow.NET)]
    given = delivered or received
    if not net or not given or (delivered and received):
        return [delivered, received] if delivered and received else list(flows.values())
    if np.array_equal(given.intervals.starts, net.intervals.starts):
        energy = given.intervals.energy + net.intervals.energy * (-1 if delivered else 1)
        if (energy >= 0).all():
            flow = Flow.RECEIVED if delivered else Flow.DELIVERED
            return [given, replace(given, flow=flow, intervals=given.intervals._replace(energy=energy))]
    return [net]


def _chunks(channels: list[tuple[int, Channel]]) -> Iterator[tuple[float, list[tuple[int, Channel]]]]:
    chunk, size = [], 0
    for place, (meter_id, channel) in enumerate(channels, 1):
        chunk.append((meter_id, channel))
        size += len(channel.intervals.starts)
        if size >= _VALUES_AT_A_TIME or place == len(channels):
            yield place / len(channels), chunk
            chunk, size = [], 0


def _summary(found: MeterFile, zone: ZoneInfo) -> list[list[str]]:
    rows = [
        [
            channel.meter,
            channel.flow,
            *(f"{datetime.fromtimestamp(at, zone):%Y-%m-%d %H:%M}" for at in (channel.start, channel.end)),
            f"{len(channel.intervals.starts):,}",
            *(figure(thousandths(quantity)) for quantity in (channel.kwh, channel.max_kw)),
        ]
        for channel in found.channels[:FIRST_ROWS]
    ]
    return [["meter", "flow", "from", "to", "intervals", "kWh", "max kW"], *rows] if rows else []
