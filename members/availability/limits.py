"""A sheet's availability, set against a service's situation. Nothing here reads the database."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import chain

from members.availability.obstacles import Obstacle
from members.availability.programs import is_net_metering
from members.availability.situation import Situation, is_lighting, is_main
from tariffs.common.money import figure
from tariffs.rating.sheets import Availability, Revision, Rider, Schedule

_PHASES = {1: "single-phase", 3: "three-phase"}


def schedule_limits(at: Situation, schedule: Schedule, sheet: Revision) -> Iterator[Obstacle]:
    """What keeps the service off a schedule, including what the schedule would cost its riders and neighbours."""
    beside = [*chain.from_iterable(at.beside_schedules), *at.beside_riders]
    texts = [
        *_closed(at, schedule.code, sheet.availability),
        *_facts(at, sheet.availability),
        *_kind(at, schedule, sheet),
        *_base(at, sheet.availability),
    ]
    yield from _cited(at, schedule, sheet, texts)
    yield from _clashes(at, schedule, sheet, [*at.riders, *beside])
    for rider in map(at.book.rider, dict.fromkeys(at.riders)):
        if rider_sheet := rider.in_force(at.on):
            texts = [f"{text} End it first." for text in _rides_on(rider_sheet.availability, schedule.code, sheet)]
            yield from _cited(at, rider, rider_sheet, texts)
    yield from _stranded(at, schedule)
    if schedule.second_meter and at.schedules and is_main(at.book.schedule(at.schedules[0])):
        text = f"Schedule {schedule.code} is for a separately wired load, and this meter is a main service."
        yield Obstacle(text, at.book.cite(sheet.sheet), waivable=True)


def rider_limits(at: Situation, rider: Rider, sheet: Revision) -> Iterator[Obstacle]:
    limits = sheet.availability
    if is_net_metering(sheet) and at.generator_kw:
        at = replace(at, generator_kw=at.generator_kw + at.site_generator_kw)
    texts = [*_closed(at, rider.code, limits), *_facts(at, limits)]
    for code in dict.fromkeys(at.schedules):
        if base_sheet := at.book.schedule(code).in_force(at.on):
            texts += _rides_on(limits, code, base_sheet)
    yield from _cited(at, rider, sheet, texts)
    yield from _clashes(at, rider, sheet, [*at.schedules, *at.riders, *chain.from_iterable(at.beside_schedules)])


def _cited(at: Situation, tariff: Schedule | Rider, sheet: Revision, texts: Iterable[str]) -> Iterator[Obstacle]:
    return (Obstacle(f"{tariff.noun} {tariff.code} {text}", at.book.cite(sheet.sheet)) for text in texts)


def _closed(at: Situation, code: str, limits: Availability) -> Iterator[str]:
    if code in at.held_here:
        return
    if limits.non_transferable and (limits.closed or code in at.held_elsewhere):
        yield f"{'is closed and ' if limits.closed else ''}does not pass to another member or premises."
    elif limits.closed and code not in at.held_elsewhere:
        yield "is closed to members who are not on it already."


def _facts(at: Situation, limits: Availability) -> Iterator[str]:
    service = at.service
    yield from _within("a demand", "kW", at.kw, limits.min_kw, limits.max_kw)
    kva = service.transformer_kva
    yield from _within("a transformer", "kVA", kva, limits.min_transformer_kva, limits.max_transformer_kva)
    yield from _within("a generator", "kW", at.generator_kw, limits.min_generator_kw, limits.max_generator_kw)
    yield from _within("an average use", "kWh a month", at.monthly_kwh, limits.min_monthly_kwh, None)
    if limits.residential_only and not service.residential:
        yield "is for residential service only."
    if limits.phases and limits.phases != service.phases:
        yield f"is for {_PHASES[limits.phases]} service only."
    if limits.max_dwellings and service.dwellings > limits.max_dwellings:
        yield f"allows at most {limits.max_dwellings} dwellings on a meter, and this has {service.dwellings}."
    if limits.full_supply_only and not at.full_supply:
        yield "is only for members who buy all their power from the cooperative."


def _within(what: str, unit: str, value: Decimal | None, least: Decimal | None, most: Decimal | None) -> Iterator[str]:
    """An unknown figure is taken to be under any ceiling, but cannot show that a floor is reached."""
    has = "none is on record" if value is None else f"this service has {figure(Decimal(value))}"
    if least and (value is None or value < least):
        yield f"needs {what} of at least {figure(least)} {unit}, and {has}."
    if most is not None and value is not None and value > most:
        yield f"is for {what} of at most {figure(most)} {unit}, and {has}."


def _kind(at: Situation, schedule: Schedule, sheet: Revision) -> Iterator[str]:
    if schedule.full_schedule not in (None, schedule.code) and schedule.code not in at.held_here:
        yield f"comes with retail access. Put the service on {schedule.full_schedule}; a supplier switch does the rest."
    if not at.full_supply and not (schedule.choice_schedule or schedule.full_schedule):
        yield "is not open to a service that has an alternative supplier."
    if at.service.billed_annually and not sheet.annual:
        yield "cannot be billed annually."
    lit = [is_lighting(at.book.schedule(code)) for code in at.schedules]
    if lit and lit[0] != bool(sheet.fixtures):
        yield "is for lights, and this service is metered." if sheet.fixtures else "needs a meter, and this is a light."
    elif lacking := [at.book.light_names[code] for code in at.lights if code not in sheet.fixtures]:
        yield f"does not offer {lacking[0]}."


def _base(at: Situation, limits: Availability) -> Iterator[str]:
    elsewhere = [(at.service.base_schedule.code,)] if at.service.base_schedule else []
    if limits.needs_base and not _has_base(at, limits, [*at.beside_schedules, *elsewhere]):
        yield f"needs a main service at the same premises{_on(limits)}."


def _has_base(at: Situation, limits: Availability, services: Iterable[tuple[str, ...]]) -> bool:
    def serves(code: str) -> bool:
        return code in limits.base_schedules if limits.base_schedules else is_main(at.book.schedule(code))

    return any(codes and all(map(serves, codes)) for codes in services)


def _stranded(at: Situation, schedule: Schedule) -> Iterator[Obstacle]:
    """Second meters and lights that have this service as their base, and would be left without one."""
    for code in dict.fromkeys(chain.from_iterable(at.beside_schedules)):
        other = at.book.schedule(code)
        if (sheet := other.in_force(at.on)) and (limits := sheet.availability).needs_base:
            had_base = _has_base(at, limits, [at.schedules[:1]])
            if had_base and not _has_base(at, limits, [(schedule.code,), *at.beside_schedules]):
                yield from _cited(at, other, sheet, [f"at this premises needs a main service{_on(limits)}."])


def _on(limits: Availability) -> str:
    return f" on schedule {' or '.join(limits.base_schedules)}" if limits.base_schedules else ""


def _rides_on(limits: Availability, code: str, sheet: Revision) -> Iterator[str]:
    if not (code in limits.base_schedules if limits.base_schedules else sheet.metered):
        yield f"goes with a{'' if limits.base_schedules else ' metered'} service{_on(limits)}, not with {code}."


def _clashes(at: Situation, tariff: Schedule | Rider, sheet: Revision, held: list[str]) -> Iterator[Obstacle]:
    """Either sheet may be the one that rules out the pair."""
    every: list[Schedule | Rider] = [*at.book.schedules, *at.book.riders]
    for other in every:
        if other.code not in held or other is tariff:
            continue
        if other.code in sheet.availability.excludes:
            yield from _cited(at, tariff, sheet, [f"cannot be taken together with {other.code}."])
        elif (theirs := other.in_force(at.on)) and tariff.code in theirs.availability.excludes:
            yield from _cited(at, other, theirs, [f"cannot be taken together with {tariff.code}."])
