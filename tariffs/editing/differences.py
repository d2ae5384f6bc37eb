"""What differs between two revisions of a sheet."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from tariffs.editing import wording
from tariffs.editing.labels import label, shown
from tariffs.rating.book import Book
from tariffs.rating.charges import BaseCharge
from tariffs.rating.sheets import Revision

HEADING = ("sheet", "authority", "effective", "basis")


@dataclass(frozen=True)
class Difference:
    subject: str
    was: str
    now: str
    percent: Decimal | None = None

    def __str__(self) -> str:
        return ": ".join(self.effect)

    @property
    def effect(self) -> tuple[str, str]:
        return self.subject, f"{self.was} → {self.now}"


def values_of(spec: BaseModel) -> dict[str, Any]:
    """Unlike `dict(spec)`, this leaves out cached properties."""
    return {name: getattr(spec, name) for name in type(spec).model_fields}


def flattened(spec: BaseModel, prefix: str = "") -> dict[str, Any]:
    """A model's values by dotted path."""
    values: dict[str, Any] = {}
    for name, value in values_of(spec).items():
        values |= flattened(value, f"{prefix}{name}.") if isinstance(value, BaseModel) else {prefix + name: value}
    return values


def field_differences(
    old: BaseModel, new: BaseModel, subject: str = "", skip: Iterable[str] = ()
) -> Iterator[Difference]:
    before = flattened(old)
    for path, value in flattened(new).items():
        was = before[path]
        if path in skip or was == value:
            continue
        moved = isinstance(was, Decimal) and isinstance(value, Decimal) and was and path in ("rate", "annual_rate")
        name = subject if subject and path == "rate" else ": ".join(filter(None, (subject, label(path))))
        yield Difference(name, shown(path, was), shown(path, value), (value - was) / abs(was) * 100 if moved else None)


def charge_name(charge: BaseCharge, book: Book) -> str:
    when = wording.conditions(charge.when, book)
    return wording.title(charge, book) + (f" ({when[0].lower()}{when[1:]})" if when else "")


def paired(old: Iterable[BaseCharge], new: Iterable[BaseCharge]) -> list[tuple[BaseCharge | None, BaseCharge | None]]:
    """Match each new charge with the old one that it continues. Those that were dropped come last."""
    left, right = list(old), list(new)
    matches: dict[int, BaseCharge] = {}
    for likeness in (lambda c: c, lambda c: (c.identity(), c.when), lambda c: (c.kind, c.code, c.description)):
        for index, charge in enumerate(right):
            if index not in matches and (match := next((c for c in left if likeness(c) == likeness(charge)), None)):
                matches[index] = match
                left.remove(match)
    return [*((matches.get(index), charge) for index, charge in enumerate(right)), *((gone, None) for gone in left)]


def differences(old: Revision, new: Revision, book: Book, *, heading: bool = False) -> list[Difference]:
    found = list(field_differences(old, new, skip=("id", "charges", "options", *(() if heading else HEADING))))
    for was, now in paired(old.charges, new.charges):
        if was and now:
            found += field_differences(was, now, charge_name(now, book))
        elif now:
            found.append(Difference(charge_name(now, book), "None", wording.amount(now, new, book)))
        elif was:
            found.append(Difference(charge_name(was, book), wording.amount(was, old, book), "Removed"))
    before, after = ({option.code: option for option in sheet.options} for sheet in (old, new))
    for code in before | after:
        if code in before and code in after:
            found += field_differences(before[code], after[code], f"Option {code}")
        else:
            names = before[code].name if code in before else "None", after[code].name if code in after else "Removed"
            found.append(Difference(f"Option {code}", *names))
    return found
