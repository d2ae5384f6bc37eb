"""The rows under one header of an interval table, kept as columns until they are sorted into channels."""

from array import array
from itertools import pairwise
from operator import itemgetter
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from members.formats.cells import clean
from members.formats.meters.collector import Collector
from members.formats.meters.layout import Layout, Measure, words_of
from members.formats.meters.series import Series
from members.formats.meters.stamps import Picked, Stamps, as_tuple
from members.formats.meters.values import Flow, Integers


class _Numbering(dict[Picked, int]):
    def __missing__(self, key: Picked) -> int:
        self[key] = len(self)
        return self[key]


class Section:
    def __init__(self, layout: Layout, header: list[str], stamps: Stamps) -> None:
        self.layout, self.header, self.stamps = layout, header, stamps
        self._describing = [at for at in (layout.meter, layout.zone, *layout.kinds) if at is not None]
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._groups = _Numbering()  # rows with the same meter, zone, unit and direction
        self._group_of_row, self._times = array("q"), array("q")
        self._values = [array("q") for _ in self.layout.values]

    def add(self, rows: list[list[str]], times: list[int], values: list[list[int]]) -> None:
        described = map(itemgetter(*self._describing), rows) if self._describing else [()] * len(rows)
        self._group_of_row.fromlist(list(map(self._groups.__getitem__, described)))
        self._times.fromlist(times)
        for column, more in zip(self._values, values, strict=True):
            column.fromlist(more)

    def empty_into(
        self, series: dict[tuple[Any, ...], Series], collector: Collector, meter: str, above: Measure
    ) -> None:
        """`meter` and `above` are what the lines above the table said."""
        if not self._times:
            return
        order = np.argsort(self._group_of_row, kind="stable")
        times = self.stamps.table()[np.array(self._times)[order]]
        values = np.array(self._values)[:, order]
        bounds = pairwise([0, *np.cumsum(np.bincount(self._group_of_row)).tolist()])
        for described, (first, last) in zip(self._groups, bounds, strict=True):
            said: dict[int | None, str] = dict(zip(self._describing, map(clean, as_tuple(described)), strict=True))
            for key, columns in self._channels(said, collector, meter, above).items():
                found = series.setdefault((*key, self.layout.start, self.layout.end), Series(*key))
                found.blocks.append(self._block(times[first:last], values[columns, first:last], columns))
        self._start_afresh()

    def _block(self, times: Integers, values: Integers, columns: list[int]) -> Integers:
        block = np.concatenate([times.repeat(len(columns), axis=0), values.T.reshape(-1, 1)], axis=1)
        if self.layout.slot_seconds:
            block[:, 1] = np.tile([self.layout.values[column].clock or 0 for column in columns], len(times))
            block[:, 3] = self.layout.slot_seconds
        return block

    def _channels(
        self, said: dict[int | None, str], collector: Collector, meter: str, above: Measure
    ) -> dict[tuple[Any, ...], list[int]]:
        """The value columns that feed each channel, for rows whose describing cells say `said`."""
        layout = self.layout
        kind = Measure.of(frozenset().union(*(words_of(said[at]) for at in layout.kinds)))
        if layout.meter is not None and (not meter or "meter" in words_of(self.header[layout.meter])):
            meter = said[layout.meter][:40]
        zone = _named_zone(said.get(layout.zone, "")) or collector.zone
        channels: dict[tuple[Any, ...], list[int]] = {}
        for place, column in enumerate(layout.values):
            own = column.measure
            if own.not_electric or kind.not_electric or above.not_electric:
                collector.skip_not_electric()
            elif kind.reactive or own.reactive:
                collector.findings.note("Readings that are not real energy, such as kVARh, were skipped.")
            else:
                one_flow = len(layout.values) == 1 or layout.slot_seconds
                flow = (kind.flow if one_flow else None) or own.flow or Flow.DELIVERED
                unit = (own.unit if own.unit != "kw" else "") or kind.unit or own.unit or above.unit or "kwh"
                channels.setdefault((meter, flow, unit, zone, self.stamps.ending, column.may_be_register), []).append(
                    place
                )
        return channels


def _named_zone(name: str) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if "/" in name else None
    except (KeyError, ValueError, OSError):
        return None
