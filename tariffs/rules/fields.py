"""The kinds of value that a service rule can hold, and how a group declares its rules."""

import calendar
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, time
from decimal import Decimal
from typing import Annotated, Any, ClassVar, Generic, Literal, NamedTuple, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, TypeAdapter, ValidationError

from tariffs.common.money import dollars, figure

T = TypeVar("T")

# Also the name of the database column that stores a value of the kind.
Kind = Literal["whole", "number", "flag", "clock", "annual", "wholes", "word"]


class MonthDay(NamedTuple):
    """A day that comes round every year."""

    month: int
    day: int

    @classmethod
    def of(cls, day: date) -> "MonthDay":
        return cls(day.month, day.day)

    def in_year(self, year: int) -> date:
        return date(year, self.month, self.day)

    def __str__(self) -> str:
        return f"{self.month:02}-{self.day:02}"


@dataclass
class Rule(Generic[T]):
    """One rule of a group. Read from a group it gives the value in force; `RULES` lists the declarations."""

    label: str
    kind: Kind
    type: TypeAdapter[Any]
    show: Callable[[T], str]
    unit: str = ""
    choices: dict[str, str] = field(default_factory=dict)
    name: str = field(init=False)

    def __set_name__(self, owner: object, name: str) -> None:
        self.name = name

    def __get__(self, group: "Group", owner: object = None) -> T:
        # Kept on the group, where Python finds it first from now on.
        value = group.__dict__[self.name] = group.lookup(f"{group.key}.{self.name}")
        return value

    def parse(self, raw: object) -> T:
        """Raises ValueError with the cause."""
        try:
            return self.type.validate_python(raw)
        except ValidationError as error:
            raise ValueError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None


class Group:
    title: ClassVar[str]

    def __init__(self, key: str, lookup: Callable[[str], Any]) -> None:
        self.key = key
        self.lookup = lookup


def count(label: str, unit: str = "", *, least: int = 0, most: int = 9999) -> Rule[int]:
    """A whole number of `unit`, which is given in the plural."""

    def show(value: int) -> str:
        return f"{value:,} {unit.removesuffix('s') if value == 1 else unit}".strip()

    return Rule(label, "whole", TypeAdapter(Annotated[int, Field(ge=least, le=most)]), show, unit)


def days(label: str, *, least: int = 0, most: int = 3660) -> Rule[int]:
    return count(label, "days", least=least, most=most)


def months(label: str, *, least: int = 0) -> Rule[int]:
    return count(label, "months", least=least, most=600)


def _decimal(label: str, unit: str, most: int, places: int, show: Callable[[Decimal], str]) -> Rule[Decimal]:
    return Rule(
        label, "number", TypeAdapter(Annotated[Decimal, Field(ge=0, le=most, decimal_places=places)]), show, unit
    )


def number(label: str, unit: str = "", *, most: int = 1_000_000) -> Rule[Decimal]:
    return _decimal(label, unit, most, 6, lambda value: f"{figure(value)} {unit}".strip())


def percent(label: str, *, most: int = 100) -> Rule[Decimal]:
    return _decimal(label, "percent", most, 6, lambda value: f"{figure(value)}%")


def money(label: str) -> Rule[Decimal]:
    return _decimal(label, "dollars", 100_000_000, 2, dollars)


def flag(label: str) -> Rule[bool]:
    return Rule(label, "flag", TypeAdapter(bool), lambda value: "Yes" if value else "No")


def choice(label: str, **choices: str) -> Rule[str]:
    def known(value: str) -> str:
        if value not in choices:
            raise ValueError(f"Choose one of {', '.join(choices)}")
        return value

    return Rule(label, "word", TypeAdapter(Annotated[str, AfterValidator(known)]), choices.__getitem__, choices=choices)


def counts(label: str, unit: str = "", *, most: int = 9999) -> Rule[tuple[int, ...]]:
    """One or more whole numbers, in rising order."""
    type_: TypeAdapter[Any] = TypeAdapter(
        Annotated[
            tuple[Annotated[int, Field(ge=1, le=most)], ...],
            Field(min_length=1),
            BeforeValidator(lambda raw: raw.replace(",", " ").split() if isinstance(raw, str) else raw),
            AfterValidator(lambda values: tuple(sorted(set(values)))),
        ]
    )
    return Rule(label, "wholes", type_, lambda values: f"{', '.join(map(str, values))} {unit}".strip(), unit)


def _clock(raw: object) -> time:
    # YAML reads an unquoted 16:00 as the number 960, which must not pass for a time.
    try:
        moment = time.fromisoformat(str(raw)) if ":" in str(raw) else None
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo or moment.second or moment.microsecond:
        raise ValueError('Write a time of day in quotes, like "16:30"')
    return moment


def clock(label: str) -> Rule[time]:
    def show(value: time) -> str:
        return f"{value.hour % 12 or 12}:{value.minute:02} {'a.m.' if value.hour < 12 else 'p.m.'}"

    return Rule(label, "clock", TypeAdapter(Annotated[time, BeforeValidator(_clock)]), show)


def _month_day(raw: object) -> MonthDay:
    try:
        month, day = map(int, str(raw).replace("/", "-").split("-"))
        return MonthDay.of(date(2001, month, day))
    except (ValueError, OverflowError):
        raise ValueError("Write a month and day that every year has, like 11-01") from None


def annual(label: str) -> Rule[MonthDay]:
    type_: TypeAdapter[Any] = TypeAdapter(Annotated[MonthDay, BeforeValidator(_month_day)])
    return Rule(label, "annual", type_, lambda value: f"{calendar.month_name[value.month]} {value.day}")


def plain(value: object) -> object:
    """A rule's value as a file holds it."""
    if isinstance(value, MonthDay):
        return str(value)
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return list(value) if isinstance(value, tuple) else value
