"""Whose turn is next, and for how long. Nothing here touches the database."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from members.load_control.spans import DAY, HOUR, MINUTE, NO_TIME, Span, spoken, time_within
from members.load_shedding.models import Circuit
from tariffs.rules.ruleset import Rules

_NEVER = datetime.min.replace(tzinfo=UTC)


class Limits(NamedTuple):
    at_a_time: timedelta
    in_24_hours: timedelta
    rest: timedelta

    @classmethod
    def of(cls, rules: Rules) -> "Limits":
        stated = rules.load_shedding
        return cls(stated.longest_hours * HOUR, stated.daily_hours * HOUR, stated.rest_minutes * MINUTE)


def excesses(span: Span, earlier: Sequence[Span], limits: Limits) -> list[str]:
    """A sentence for each limit that an outage has passed by its end. Outages with no break between them are one."""
    began = span.start
    for other in sorted(earlier, reverse=True):
        began = other.start if other.end == began else began
    counted = (
        (span.end - began, "at a time", limits.at_a_time),
        (time_within([*earlier, span], Span(span.end - DAY, span.end)), "in 24 hours", limits.in_24_hours),
    )
    return [
        f"{spoken(used)} {name}, against a limit of {spoken(limit)}." for used, name, limit in counted if used > limit
    ]


def longest_outage(start: datetime, earlier: Sequence[Span], limits: Limits) -> timedelta:
    """How long a circuit may be off from `start`. Old outages leave the 24 hours while the new one runs."""

    def too_long(minutes: int) -> bool:
        return bool(excesses(Span(start, start + minutes * MINUTE), earlier, limits))

    return bisect_right(range(1, limits.at_a_time // MINUTE + 1), False, key=too_long) * MINUTE


@dataclass(frozen=True)
class Candidate:
    """A circuit that is on. `last_on` is when it last came back, and `total` all the time that it has been shed."""

    circuit: Circuit
    essential: str = ""
    last_on: datetime | None = None
    total: timedelta = NO_TIME
    recent: Sequence[Span] = ()


class Turn(NamedTuple):
    """`obstacle` says why the circuit is passed over."""

    candidate: Candidate
    longest: timedelta
    obstacle: str
    proposed: bool


def rotation(
    candidates: Sequence[Candidate], *, kw: int, length: timedelta, at: datetime, limits: Limits, lifted: bool = False
) -> list[Turn]:
    """Every circuit in its order, with enough proposed to shed `kw`, and at least one if any can be.

    The one that has been on for longest goes first, so the rotation carries on from one shortage to the next.
    """
    turns, wanted = [], max(kw, 1)
    for each in sorted(candidates, key=lambda each: (each.last_on or _NEVER, each.total, each.circuit.number)):
        longest = longest_outage(at, each.recent, limits)
        if each.essential:
            obstacle = f"Essential: {each.essential}"
        elif not each.circuit.in_rotation:
            obstacle = "Kept out of the rotation"
        elif longest < length and not lifted:
            obstacle = f"May be off for only {spoken(longest)}" if longest else "Has had its hours"
        elif each.last_on and at - each.last_on < limits.rest:
            obstacle = f"Back on for under {spoken(limits.rest)}"
        else:
            obstacle = ""
        if proposed := wanted > 0 and not obstacle:
            # Past a circuit of unknown load, nobody can say whether more are needed.
            wanted -= wanted if each.circuit.load_kw is None else each.circuit.load_kw
        turns.append(Turn(each, longest, obstacle, proposed))
    return sorted(turns, key=lambda turn: (bool(turn.candidate.essential), bool(turn.obstacle)))
