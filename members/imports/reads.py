"""Register readings from a table."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import repeat

from members.formats import cells
from members.formats.conventions import Conventions
from members.formats.problems import BadValue, quoted
from members.formats.table import Block, Column
from members.imports.columns import KW, METER, ON_PEAK_KW, READING, required
from members.imports.kinds import Run
from members.imports.numbers import Directory
from members.imports.read_store import NewRead, store_reads
from members.metering.models import Meter, ReadKind

_MEASURES = ("date", "reading", "received", "kw", "on_peak_kw", "power_factor")
_KINDS = {
    ReadKind.ACTUAL: "actual a act regular normal ami amr manual remote",
    ReadKind.MEMBER: "member customer self c",
    ReadKind.ESTIMATE: "estimate estimated e est",
}


def _power_factor(cell: str, conventions: Conventions) -> Decimal:
    value = cells.number(cell, conventions)
    share = round(value / 100 if value > 1 or cell.endswith("%") else value, 4)
    if not 0 < share <= 1:
        raise BadValue(f"{quoted(cell)} is not a power factor, such as 0.92 or 92%")
    return share


COLUMNS = (
    required(METER),
    Column("date", cells.day, ("read date", "reading date", "date read", "date of reading", "meter read date",
                               "read on", "current read date", "present read date", "read date time", "date time",
                               "timestamp", "read time", "day"), required=True),
    Column("reading", READING, ("read", "meter reading", "meter read", "kwh reading", "kwh read", "reading kwh",
                                "current reading", "current read", "present reading", "present read", "new reading",
                                "end reading", "end read", "register reading", "register read", "register",
                                "read value", "index", "kwh"), required=True),
    Column("received", READING, ("received reading", "reading received", "kwh received", "received kwh", "export",
                                 "export reading", "outflow", "generation reading")),
    KW,
    ON_PEAK_KW,
    Column("power_factor", _power_factor, ("pf",)),
    Column("kind", cells.one_of({word: kind.value for kind, words in _KINDS.items() for word in words.split()},
                                "actual, member or estimate"), ("read type", "reading type", "read kind")),
)  # fmt: skip


def check_fits(reading: Decimal | None, dials: int | None) -> None:
    if dials and reading and reading >= 10**dials:
        raise BadValue(f"the reading {reading} has more digits than the meter's {dials} dials")


def load_reads(run: Run) -> None:
    meters = Directory(Meter)
    dials = dict(Meter.objects.values_list("pk", "dials"))
    reads: dict[tuple[int, date], tuple[NewRead, Block, int]] = {}
    disputed: dict[tuple[int, date], int] = {}
    for block in run.blocks(COLUMNS):
        for place, read in enumerate(_as_given(block, meters)):
            try:
                if not read.meter_id:
                    read = read._replace(meter_id=meters.find(block["meter"][place]))
                check_fits(read.reading, dials.get(read.meter_id))
            except BadValue as problem:
                run.reject(block.row(place), problem)
                continue
            first, its_block, its_place = reads.setdefault(read[:2], (read, block, place))
            if first is read:
                continue
            if first == read:
                run.unchanged += 1
            else:
                disputed[read[:2]] = block.first + place
                run.reject(block.row(place), _disagrees(its_block.first + its_place))
    for key, number in disputed.items():
        _, block, place = reads.pop(key)
        run.reject(block.row(place), _disagrees(number))
    save_reads(run, [read for read, _, _ in reads.values()])


def _as_given(block: Block, meters: Directory) -> Iterator[NewRead]:
    """A meter whose number is not exactly as stored is left as None."""
    kinds = [kind or "actual" for kind in block["kind"]]
    columns = (map(meters.exact.get, block["meter"]), *(block[name] for name in _MEASURES), kinds, repeat(True))
    return map(NewRead._make, zip(*columns, strict=False))


def _disagrees(other_row: int) -> str:
    return f"row {other_row} gives this meter another reading on the same day; keep the right one"


def save_reads(run: Run, reads: Sequence[NewRead]) -> None:
    stored = store_reads(reads, origin=run.batch.name)
    run.added += stored.added
    run.corrected += stored.corrected
    run.unchanged += len(reads) - stored.added - stored.corrected
    if stored.superseded:
        run.findings.note(f"Reads that came before and have since been corrected: {stored.superseded:,}. Left alone.")
    if stored.billed:
        run.findings.note(f"Corrected reads that were already billed: {stored.billed:,}. Their bills have not changed.")
