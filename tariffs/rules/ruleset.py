"""A book's service rules, fees and holidays, with the gaps filled from the sources that it borrows."""

from collections.abc import Callable
from datetime import date, datetime
from functools import cached_property, lru_cache, partial
from typing import Any, Self

from pydantic import model_validator

from tariffs.common.errors import Refusal
from tariffs.rules.calendar import Calendar
from tariffs.rules.entries import Fee, S, Value, in_force
from tariffs.rules.groups import GROUPS, RULES, Groups
from tariffs.rules.sources import Stated, bundled_source

USUAL_LENDERS = ("upper-peninsula", "thumb", "michigan", "meterbook")


def _lent(entries: tuple[S, ...], lender: str) -> tuple[S, ...]:
    return tuple(entry.model_copy(update={"borrowed_from": lender}) for entry in entries)


def _fill(held: dict[str, tuple[S, ...]], offered: dict[str, tuple[S, ...]], lender: str) -> dict[str, tuple[S, ...]]:
    """Add what `offered` says about the days before `held` has anything to say."""
    filled = dict(held)
    for key, timeline in offered.items():
        ours = held.get(key, ())
        filled[key] = (
            _lent(tuple(entry for entry in timeline if not ours or entry.start < ours[0].start), lender) + ours
        )
    return filled


class RuleSet(Stated):
    """Inline entries come first, then those of the bundled source `own`, then each of `borrows` in order."""

    own: str = ""
    borrows: tuple[str, ...] = USUAL_LENDERS

    @model_validator(mode="after")
    def _borrow(self) -> Self:
        values, fees, holidays = self.values, self.fees, self.holidays
        for code in filter(None, (self.own, *self.borrows)):
            source = bundled_source(code)
            lender = "" if code == self.own else source.name
            values = _fill(values, source.values, lender)
            fees = _fill(fees, source.fees, lender)
            if holidays is None and source.holidays is not None:
                holidays = _lent(source.holidays, lender)
        # The model is frozen for its users; this completes it before any of them sees it.
        ordered = {key: values[key] for key in RULES if key in values}
        self.__dict__.update(values=ordered, fees=dict(sorted(fees.items())), holidays=holidays or ())
        self.__pydantic_fields_set__.update(("values", "fees", "holidays"))
        return self

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.holidays or ())

    @cached_property
    def on(self) -> Callable[[date], "Rules"]:
        return lru_cache(maxsize=64)(partial(Rules, self))

    def in_regular_hours(self, moment: datetime) -> bool:
        """Whether regular rather than after-hours fees apply. `moment` is in the cooperative's local time."""
        office = self.on(moment.date()).office
        return self.calendar.is_business_day(moment.date()) and office.opens <= moment.time() < office.closes


class Rules(Groups):
    """The rules in force on one day: `rules.billing.due_days`."""

    def __init__(self, ruleset: RuleSet, day: date) -> None:
        self._ruleset = ruleset
        self.day = day
        self.calendar = ruleset.calendar
        for key, group in GROUPS.items():
            setattr(self, key, group(key, self._value))

    def entry(self, key: str) -> Value:
        label = RULES[key].label
        entry = in_force(self._ruleset.values.get(key, ()), self.day)
        if entry is None:
            raise Refusal(
                f'The service rule {key} ("{label}") has no value on {self.day}. Enter one under Service rules.'
            )
        return entry

    def source(self, key: str) -> str:
        return self.entry(key).source

    def fee(self, code: str) -> Fee:
        fee = in_force(self._ruleset.fees.get(code, ()), self.day)
        if fee is None:
            raise Refusal(f"The fee {code} has no amount on {self.day}. Enter one under Fees.")
        return fee

    def fees(self) -> dict[str, Fee]:
        return {code: fee for code, line in self._ruleset.fees.items() if (fee := in_force(line, self.day))}

    def _value(self, key: str) -> Any:
        return self.entry(key).value
