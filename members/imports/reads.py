"""Register readings from a table."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from members.formats import cells
from members.formats.conventions import Conventions
from members.formats.problems import BadValue, quoted
from members.formats.table import Column, Row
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
    reads: dict[tuple[int, date], tuple[NewRead, Row]] = {}
    disputed: dict[tuple[int, date], int] = {}
    for row in run.rows(COLUMNS):
        given = row.values.get
        try:
            meter_id = meters.exact.get(given("meter", "")) or meters.find(row["meter"])
            check_fits(given("reading"), dials.get(meter_id))
        except BadValue as problem:
            run.reject(row, problem)
            continue
        read = NewRead._make((meter_id, *map(given, _MEASURES), given("kind") or "actual", True))
        first, first_row = reads.setdefault(read[:2], (read, row))
        if first != read:
            disputed[read[:2]] = row.number
            run.reject(row, _disagrees(first_row.number))
        elif first is not read:
            run.unchanged += 1
    for key, number in disputed.items():
        run.reject(reads.pop(key)[1], _disagrees(number))
    save_reads(run, [read for read, _ in reads.values()])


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
