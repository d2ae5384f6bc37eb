"""Rules as one utility or authority states them, and the bundled sources that a book can borrow from."""

from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import yaml
from pydantic import Field, field_validator

from tariffs.rules.calendar import Holiday
from tariffs.rules.entries import Fee, Frozen, S, Timeline, Value
from tariffs.rules.groups import RULES

FOLDER = Path(__file__).resolve().parent.parent / "books" / "rules"

FeeCode = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,59}$")]


def _in_order(key: str, timeline: tuple[S, ...]) -> tuple[S, ...]:
    ordered = tuple(sorted(timeline, key=lambda entry: entry.start))
    for earlier, later in pairwise(ordered):
        if earlier.start == later.start:
            raise ValueError(f"{key} has two entries with the same start")
    return ordered


def _typed(key: str, entry: Value) -> Value:
    if key not in RULES:
        raise ValueError(f"There is no service rule called {key}")
    try:
        return entry.model_copy(update={"value": RULES[key].parse(entry.value)})
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None


class Stated(Frozen):
    values: dict[str, Timeline[Value]] = {}
    fees: dict[FeeCode, Timeline[Fee]] = {}
    holidays: tuple[Holiday, ...] | None = None

    @field_validator("values")
    @classmethod
    def _check_values(cls, values: dict[str, tuple[Value, ...]]) -> dict[str, tuple[Value, ...]]:
        return {key: _in_order(key, tuple(_typed(key, entry) for entry in line)) for key, line in values.items()}

    @field_validator("fees")
    @classmethod
    def _check_fees(cls, fees: dict[str, tuple[Fee, ...]]) -> dict[str, tuple[Fee, ...]]:
        return {code: _in_order(code, timeline) for code, timeline in fees.items()}

    @field_validator("holidays")
    @classmethod
    def _check_holidays(cls, holidays: tuple[Holiday, ...] | None) -> tuple[Holiday, ...] | None:
        if holidays is None:
            return None
        ordered = tuple(sorted(holidays, key=lambda holiday: (holiday.name, holiday.start)))
        for earlier, later in pairwise(ordered):
            if earlier.name == later.name and earlier.kept_on(later.start):
                raise ValueError(f"{later.name} is listed twice for the same dates")
        return ordered


class Source(Stated):
    name: str


def source_codes() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.yaml"))


@cache
def bundled_source(code: str) -> Source:
    """A source is one file, with further subjects in a folder of the same name."""
    if code not in source_codes():
        raise ValueError(f"There are no bundled rules called {code}. Choose from {', '.join(source_codes())}")
    stated = _read(FOLDER / f"{code}.yaml")
    for subject in sorted(FOLDER.glob(f"{code}/*.yaml")):
        for part, entries in _read(subject).items():
            stated.setdefault(part, {}).update(entries)
    return Source.model_validate(stated)


def _read(path: Path) -> dict[str, Any]:
    # The base loader leaves every scalar as text, so no amount passes through a float.
    return yaml.load(path.read_text(encoding="utf-8"), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
