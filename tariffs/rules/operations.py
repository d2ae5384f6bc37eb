"""Changes to service rules, fees and holidays. Each holds from a date until the next one."""

from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from django.db import transaction
from django.utils.text import slugify
from pydantic import BaseModel, ValidationError

from tariffs.catalog.locks import lock_book
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.rules.calendar import Holiday
from tariffs.rules.entries import Fee, Sourced, Value, in_force
from tariffs.rules.groups import RULES
from tariffs.rules.models import FeePrice, HolidayRule, RuleSources, RuleValue
from tariffs.rules.sources import bundled_source
from tariffs.rules.store import Table, columns, held_rows, stored_rules, subjects_for, write_rows

M = TypeVar("M", bound=BaseModel)


@transaction.atomic
def change_rule(*, key: str, value: object, start: date, source: str) -> None:
    try:
        parsed = RULES[key].parse(value)
    except ValueError as error:
        raise Refusal(f"{RULES[key].label}: {error}.") from None
    _enter(RuleValue, key, _checked(Value, value=parsed, start=start, source=source))


@transaction.atomic
def change_fee(
    *, code: str, name: str, amount: Decimal, after_hours: Decimal | None = None, start: date, source: str
) -> None:
    _enter(FeePrice, code, _checked(Fee, name=name, amount=amount, after_hours=after_hours, start=start, source=source))


@transaction.atomic
def add_fee(*, name: str, amount: Decimal, after_hours: Decimal | None = None, start: date, source: str) -> str:
    """Returns the code that the new fee goes by."""
    _lock()
    code = slugify(name).replace("-", "_")[:56]
    code = code if code[:1].isalpha() else f"fee_{code}"
    fees = stored_rules().fees
    if code in fees or any(timeline[-1].name.casefold() == name.casefold() for timeline in fees.values()):
        raise Refusal(f"There is already a fee called {name}. Change that one from a date instead.")
    change_fee(code=code, name=name, amount=amount, after_hours=after_hours, start=start, source=source)
    return code


@transaction.atomic
def adopt_fees(*, source_code: str, start: date) -> None:
    """Take a bundled source's fees from `start`. A fee that the source does not have stays as it is."""
    source = bundled_source(source_code)
    lender = "" if source_code == _lock().own else source.name
    if not any(in_force(timeline, start) for timeline in source.fees.values()):
        raise Refusal(f"{source.name}: there are no fees on {written(start)}.")
    for code, timeline in source.fees.items():
        current = in_force(timeline, start)
        for fee in timeline:
            if fee is current or fee.start > start:
                _enter(FeePrice, code, fee.model_copy(update={"start": max(fee.start, start), "borrowed_from": lender}))


@transaction.atomic
def withdraw_change(*, table: Table, key: str, start: date, on: date) -> None:
    """Take back a change that has not taken effect. What held before it goes on holding."""
    _lock()
    held = held_rows(table, [key])[key]
    if start not in held or not held[start]["edited"]:
        raise Refusal(f"No change was entered for {written(start)}.")
    if start <= on:
        raise Refusal(
            f"This change took effect on {written(start)}, so it may have been used. Enter a new one instead."
        )
    write_rows(table, subjects_for([key])[key], held, {day: row for day, row in held.items() if day != start})


@transaction.atomic
def add_holiday(*, name: str, start: date, source: str, **falls: Any) -> Holiday:
    """`falls` holds the fields of Holiday that place it in the year."""
    _lock()
    holiday = _checked(Holiday, name=name, start=start, source=source, **falls)
    kept = HolidayRule.objects.during(start, holiday.end or date.max).filter(subject__key__iexact=holiday.name)
    if kept.exists():
        raise Refusal(f"{holiday.name} is already kept then. End it first, and add it again from that date.")
    _enter(HolidayRule, holiday.name, holiday)
    return holiday


@transaction.atomic
def end_holiday(*, holiday: HolidayRule, end: date) -> None:
    _lock()
    holiday.refresh_from_db()
    if holiday.end and holiday.end <= end:
        raise Refusal(f"{holiday} already ended on {written(holiday.end)}.")
    if end > holiday.start:
        HolidayRule.objects.filter(id=holiday.id).update(end=end, edited=True)
    else:
        holiday.delete()


def _checked(model: type[M], **fields: Any) -> M:
    try:
        return model(**fields)
    except ValidationError as error:
        fault = error.errors()[0]
        place = "".join(f"{part}: ".replace("_", " ").capitalize() for part in fault["loc"])
        raise Refusal(f"{place}{fault['msg'].removeprefix('Value error, ')}.") from None


def _lock() -> RuleSources:
    lock_book()
    sources = RuleSources.objects.first()
    if sources is None:
        raise Refusal("No rate book is loaded yet.")
    return sources


def _enter(table: Table, key: str, entry: Sourced) -> None:
    _lock()
    held = held_rows(table, [key])[key]
    write_rows(table, subjects_for([key])[key], held, held | {entry.start: columns(key, entry) | {"edited": True}})
