"""Which circuit feeds each premises, from the mapping or outage system's export."""

from collections import defaultdict
from typing import Any

from members.accounts.models import Account
from members.formats import cells
from members.formats.problems import BadValue, quoted
from members.formats.table import Column, Row
from members.imports.columns import ACCOUNT, METER
from members.imports.kinds import Kind, Run, register
from members.imports.numbers import Directory
from members.load_shedding.circuits import circuit_key
from members.load_shedding.models import Category, Circuit, CircuitLink, EssentialService
from members.metering.models import Installation, Meter
from members.services.models import Service
from tariffs.common.bulk import copy_rows
from tariffs.queries import today

_NAMED = [category for category in Category if category != Category.OTHER]
_CATEGORIES: dict[str, str] = {
    **{word: each.value for each in _NAMED for word in (each.value, each.value.replace("_", " "), each.label.lower())},
    "jail": Category.DETENTION,
    "radio": Category.BROADCAST,
    "television": Category.BROADCAST,
    "no": "",
}
_NOTED = 20

COLUMNS = (
    ACCOUNT,
    METER,
    Column("circuit", cells.identifier, ("circuit number", "circuit id", "feeder", "feeder number", "feeder id"),
           required=True, max_length=30),
    Column("substation", synonyms=("substation name", "sub"), max_length=100),
    Column("circuit_kw", cells.whole(0, 1_000_000), ("feeder kw", "circuit load", "feeder load", "circuit load kw")),
    Column("essential", cells.one_of(_CATEGORIES, f"one of {', '.join(each.value for each in _NAMED)}"),
           ("essential service",)),
)  # fmt: skip


class _Places:
    """Finds the premises that a row is about: where its meter or account is served now, or else last was."""

    def __init__(self) -> None:
        self.accounts, self.meters = Directory(Account), Directory(Meter)
        self.ever: dict[int, set[int]] = defaultdict(set)
        self.served: dict[int, set[int]] = defaultdict(set)
        day = today()
        for account, premises, end in Service.objects.values_list("account", "premises", "end"):
            self.ever[account].add(premises)
            if end is None or end > day:
                self.served[account].add(premises)
        self.of_meter = dict(Installation.objects.order_by("start", "pk").values_list("meter", "service__premises"))

    def find(self, account: str | None, meter: str | None) -> int:
        owner = self.accounts.find(account) if account else None
        if meter:
            premises = self.of_meter.get(self.meters.find(meter))
            if premises is None or (owner and premises not in self.ever[owner]):
                raise BadValue(
                    f"meter {meter} is not at {f'a premises of account {account}' if owner else 'any premises'}"
                )
            return premises
        if owner is None:
            raise BadValue("it names neither an account nor a meter")
        places = self.served[owner] or self.ever[owner]
        if len(places) != 1:
            raise BadValue(f"account {account} has {len(places)} premises{'; name the meter' if places else ''}")
        return next(iter(places))


class _Agreement:
    """What the file has said so far. A row that contradicts an earlier one is bad, and none of it is kept."""

    def __init__(self) -> None:
        self.said: dict[str, dict[Any, tuple[Any, Row]]] = defaultdict(dict)

    def add(self, row: Row, premises: int) -> None:
        key = circuit_key(row["circuit"])
        claims = (
            ("circuit", premises, key, "this premises"),
            ("essential", premises, row["essential"] or None, "this premises"),
            ("substation", key, row["substation"] and row["substation"].casefold(), "this circuit"),
            ("circuit_kw", key, row["circuit_kw"], "this circuit"),
        )
        for column, subject, value, what in claims:
            earlier, first = self.said[column].get(subject, (value, row))
            if value is not None and earlier != value:
                raise BadValue(f"row {first.number} gives {what} the {column} {quoted(str(first[column]))}")
        for column, subject, value, _ in claims:
            if value is not None:
                self.said[column].setdefault(subject, (value, row))

    def values(self, column: str) -> dict[Any, Any]:
        return {subject: row[column] for subject, (_, row) in self.said[column].items()}


def load_circuits(run: Run) -> None:
    places, file, good = _Places(), _Agreement(), 0
    for row in run.rows(COLUMNS):
        try:
            file.add(row, places.find(row["account"], row["meter"]))
            good += 1
        except BadValue as problem:
            run.reject(row, problem)
    circuits = _store_circuits(run, file)
    wanted = {premises: circuits[circuit_key(number)].pk for premises, number in file.values("circuit").items()}
    linked = dict(CircuitLink.objects.values_list("premises", "circuit"))
    new = {premises for premises in wanted if premises not in linked}
    copy_rows(CircuitLink, ("premises_id", "circuit_id"), [(premises, wanted[premises]) for premises in sorted(new)])
    moves = defaultdict(list)
    for premises, circuit in wanted.items():
        if linked.get(premises, circuit) != circuit:
            moves[circuit].append(premises)
    for circuit, moved in moves.items():
        CircuitLink.objects.filter(premises__in=moved).update(circuit=circuit)
    changed = _store_flags(file).union(*moves.values()) - new
    run.added, run.corrected, run.unchanged = len(new), len(changed), good - len(new) - len(changed)


def _store_circuits(run: Run, file: _Agreement) -> dict[str, Circuit]:
    circuits, made = {circuit_key(each.number): each for each in Circuit.objects.all()}, []
    for number in file.values("circuit").values():
        if circuit_key(number) not in circuits:
            circuits[circuit_key(number)] = Circuit.objects.create(number=number)
            made.append(number)
    revised = set()
    for column, field in (("substation", "substation"), ("circuit_kw", "load_kw")):
        for key, value in file.values(column).items():
            if getattr(circuits[key], field) != value:
                Circuit.objects.filter(pk=circuits[key].pk).update(**{field: value})
                revised.add(circuits[key].number)
    for what, numbers in (("New circuits", made), ("Circuits with a new substation or load", revised - set(made))):
        if numbers:
            more = f" and {len(numbers) - _NOTED:,} more" if len(numbers) > _NOTED else ""
            run.findings.note(f"{what}: {', '.join(sorted(numbers)[:_NOTED])}{more}.")
    return circuits


def _store_flags(file: _Agreement) -> set[int]:
    """A file adds or changes a flag. Only a person takes one off."""
    flagged = dict(EssentialService.objects.values_list("premises", "category"))
    changes = {premises: kind for premises, kind in file.values("essential").items() if flagged.get(premises) != kind}
    for premises, category in changes.items():
        EssentialService.objects.update_or_create(premises_id=premises, defaults={"category": category})
    return set(changes)


register(
    Kind(
        name="circuits",
        title="Circuits",
        counts="premises",
        explanation="A table with the circuit and an account or meter, and perhaps the substation, the circuit's kW "
        "and the kind of essential service. New circuits are added. Good rows go in and bad ones are listed.",
        permission="members.change_circuit",
        load=load_circuits,
        results="circuits",
        order=85,
    )
)
