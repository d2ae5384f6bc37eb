"""A whole rate book."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import cached_property
from typing import Any, Self, TypeVar
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from tariffs.rating.base import Code, Frozen, Name
from tariffs.rating.charges import Demand, Energy, GenerationCredit, NetMetering
from tariffs.rating.figures import Figure
from tariffs.rating.references import faulty_references
from tariffs.rating.sheets import Clause, District, Light, Rider, Schedule
from tariffs.rating.timing import Proration, Season, TimePeriods
from tariffs.rating.values import Needs, RatingError, RiderChoice, Supply
from tariffs.rules.ruleset import RuleSet

T = TypeVar("T")
_MEMO_LIMIT = 2048


class Book(Frozen):
    name: Code
    utility: Name
    short_name: Name
    time_zone: Name
    proration: Proration
    rules: RuleSet = Field(default_factory=RuleSet)
    seasons: tuple[Season, ...] = ()
    time_periods: tuple[TimePeriods, ...] = ()
    lights: tuple[Light, ...] = ()
    schedules: tuple[Schedule, ...]
    riders: tuple[Rider, ...] = ()
    clauses: tuple[Clause, ...] = ()
    districts: tuple[District, ...] = ()
    figures: tuple[Figure, ...] = ()

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name} is not a time zone, such as America/Detroit") from None
        return name

    @field_validator("time_periods")
    @classmethod
    def _one_a_date(cls, versions: tuple[TimePeriods, ...]) -> tuple[TimePeriods, ...]:
        if len({version.effective for version in versions}) < len(versions):
            raise ValueError("two sets of time periods take effect on one date")
        return tuple(sorted(versions, key=lambda version: version.effective))

    @model_validator(mode="after")
    def _references_hold(self) -> Self:
        if fault := next(faulty_references(self), None):
            raise fault
        return self

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @cached_property
    def figures_by_code(self) -> dict[str, Figure]:
        return {figure.code: figure for figure in self.figures}

    @cached_property
    def light_names(self) -> dict[str, str]:
        return {light.code: light.name for light in self.lights}

    @cached_property
    def revision_dates(self) -> frozenset[date]:
        tariffs = (*self.schedules, *self.riders, *self.clauses, *self.districts)
        return frozenset(revision.effective for tariff in tariffs for revision in tariff.revisions)

    @cached_property
    def _schedules(self) -> dict[str, Schedule]:
        return {schedule.code: schedule for schedule in self.schedules}

    @cached_property
    def memo(self) -> dict[tuple[object, ...], Any]:
        """Results worked out from this book alone, which last as long as it does. See `remember`."""
        return {}

    def remember(self, key: tuple[object, ...], value: T) -> T:
        if len(self.memo) >= _MEMO_LIMIT:
            self.memo.clear()
        self.memo[key] = value
        return value

    def _find(self, noun: str, code: str, among: Mapping[str, T]) -> T:
        if code not in among:
            known = f" It has {', '.join(among)}." if among else ""
            raise RatingError(f"The {self.short_name} book has no {noun} {code}.{known}")
        return among[code]

    def schedule(self, code: str) -> Schedule:
        return self._find("schedule", code, self._schedules)

    def rider(self, code: str) -> Rider:
        return self._find("rider", code, {rider.code: rider for rider in self.riders})

    def district(self, code: str) -> District:
        return self._find("tax district", code, {district.code: district for district in self.districts})

    def figure(self, code: str) -> Figure:
        return self._find("monthly figure", code, self.figures_by_code)

    def cite(self, sheet: str) -> str:
        """A bare sheet number is this utility's. Anything longer is a citation already."""
        return sheet if " " in sheet else f"{self.short_name}, Sheet {sheet}"

    def time_periods_on(self, day: date) -> TimePeriods | None:
        return next((version for version in reversed(self.time_periods) if version.effective <= day), None)

    def pricings(self, code: str, supply: Supply | str) -> tuple[tuple[Schedule, Supply], ...]:
        """The schedule that prices a service, and as what supply. An early return has two, and pays the dearer."""
        schedule = self.schedule(code)
        if supply == Supply.FULL:
            return ((schedule, Supply.CHOICE if schedule.full_schedule not in (None, code) else Supply.FULL),)
        if not schedule.choice_schedule and not schedule.full_schedule:
            raise RatingError(f"Schedule {code} is not open to retail access, so its supply cannot be {supply}.")
        choice = self.schedule(schedule.choice_schedule or code)
        if supply != Supply.EARLY_RETURN:
            return ((choice, Supply(supply)),)
        return (choice, Supply.DEFAULT), (self.schedule(schedule.full_schedule or code), Supply.EARLY_RETURN)

    def needs(
        self, schedule: str, riders: Iterable[RiderChoice | str], on: date, supply: Supply | str = Supply.FULL
    ) -> Needs:
        """What a service on this schedule and these riders must supply to be billed on a day."""
        codes = tuple([rider if isinstance(rider, str) else rider.code for rider in riders]) if riders else ()
        key = ("needs", schedule, codes, on, supply)
        return self.memo.get(key) or self.remember(key, self._needs(schedule, codes, on, supply))

    def _needs(self, code: str, riders: tuple[str, ...], on: date, supply: Supply | str) -> Needs:
        charges = []
        for schedule, priced_as in reversed(self.pricings(code, supply)):
            sheet = schedule.on(on)
            laid_over = [*map(self.rider, riders), *(clause for clause in self.clauses if clause.binds(sheet))]
            charges += [
                charge
                for revision in (sheet, *(tariff.in_force(on) for tariff in laid_over))
                for charge in (revision.charges if revision else ())
                if charge.when.covers(schedule.code, metered=sheet.metered, supply=priced_as)
            ]
        energy = [charge for charge in charges if isinstance(charge, Energy)]
        demand = [charge for charge in charges if isinstance(charge, Demand)]
        figures = [self.figure(code) for code in dict.fromkeys(getattr(c, "figure", None) for c in charges) if code]
        return Needs(
            metered=sheet.metered,
            lights=bool(sheet.fixtures),
            periods=tuple(dict.fromkeys(charge.period for charge in energy if charge.period)),
            demand=bool(demand),
            demand_minutes=sheet.demand_minutes,
            on_peak_demand=any(charge.on_peak for charge in demand),
            received=any(charge.received for charge in energy)
            or any(isinstance(charge, NetMetering | GenerationCredit) for charge in charges),
            history_months=max((charge.ratchet_lookback or 0 for charge in demand), default=0),
            contract_demand=any(charge.contract for charge in demand),
            seasonal=sheet.seasonal,
            annual=sheet.annual,
            figures=tuple(figure.code for figure in figures if not figure.per_service),
            service_figures=tuple(figure.code for figure in figures if figure.per_service),
        )
