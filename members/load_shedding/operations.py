"""The load-shedding log. It records what was switched, so no limit makes it refuse an entry."""

from collections.abc import Iterable
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max, Min, Q

from members.load_control.clock import day_and_time
from members.load_shedding.models import Circuit, Nature, Outage, Shortage
from members.load_shedding.queries import by_circuit, essentials, open_shortage, standing_outages
from tariffs.common.errors import Refusal
from tariffs.common.locks import lock_named
from tariffs.queries import current_book

_LOG = "load shedding"


@transaction.atomic
def switch(
    *,
    off: Iterable[Circuit] = (),
    restore: Iterable[Outage] = (),
    nature: str = Nature.ANTICIPATED,
    at: datetime,
    by: User | None,
) -> tuple[list[Outage], int]:
    """Log circuits as off, and outages as over. Gives the new outages and how many ended.

    The first outage opens a shortage. A circuit that is already as asked is left alone, so a second click, or a second
    dispatcher, does no harm.
    """
    lock_named(_LOG)
    running = standing_outages().filter(end=None)
    restored = running.filter(pk__in=[outage.pk for outage in restore], start__lte=at).update(end=at)
    already = set(running.values_list("circuit", flat=True))
    if not (circuits := [circuit for circuit in off if circuit.pk not in already]):
        return [], restored
    shortage, essential = open_shortage() or Shortage.objects.create(nature=nature, start=at), _essential_at(at)
    outages = [
        Outage(shortage=shortage, circuit=each, start=at, load_kw=each.load_kw, essential=essential[each.pk], by=by)
        for each in circuits
    ]
    return [_store(outage) for outage in outages], restored


@transaction.atomic
def log_past_outage(
    *,
    circuit: Circuit,
    start: datetime,
    end: datetime | None,
    shortage: Shortage | None,
    nature: str = Nature.SUDDEN,
    now: datetime,
    by: User | None,
) -> Outage:
    """With no `shortage` it opens one, which is over too if the circuit is back on."""
    lock_named(_LOG)
    _check_times(start, end, now)
    if shortage is None:
        if end is None and open_shortage():
            raise Refusal("A shortage is under way. Log the outage under that one.")
        shortage = Shortage.objects.create(nature=nature, start=start, end=end)
    facts = {"load_kw": circuit.load_kw, "essential": _essential_at(start)[circuit.pk], "by": by}
    return _store(Outage(shortage=shortage, circuit=circuit, start=start, end=end, **facts))


@transaction.atomic
def correct_outage(
    *, outage: Outage, start: datetime, end: datetime | None, struck_because: str = "", now: datetime
) -> Outage:
    """An outage that never happened is struck. It stays in the log, and is not counted as the circuit's turn."""
    lock_named(_LOG)
    _check_times(start, end, now)
    outage.start, outage.end, outage.struck_because = start, end, struck_because.strip()
    return _store(outage)


@transaction.atomic
def update_shortage(
    *,
    shortage: Shortage,
    nature: str,
    end: datetime | None,
    advised: datetime | None,
    limits_lifted: datetime | None,
    note: str = "",
    now: datetime,
) -> None:
    """Telling the Commission of longer outages also advises it of the shortage."""
    lock_named(_LOG)
    shortage.refresh_from_db()
    if any(moment and moment > now for moment in (end, advised, limits_lifted)):
        raise Refusal("Those times are for what has been done, so none can be in the future.")
    outages = standing_outages().filter(shortage=shortage)
    if end and (off := outages.filter(end=None).select_related("circuit").first()):
        raise Refusal(f"Circuit {off.circuit} is still logged as off. Restore it before ending the shortage.")
    if end and end < (last := outages.aggregate(last=Max("end"))["last"] or shortage.start):
        raise Refusal(f"The shortage lasted until {day_and_time(last, current_book().zone)} at least.")
    if not end and open_shortage() not in (None, shortage):
        raise Refusal("Another shortage is under way, so this one needs its end.")
    shortage.nature, shortage.end, shortage.note = nature, end, note
    shortage.advised, shortage.limits_lifted = advised or limits_lifted, limits_lifted
    shortage.save()


def _essential_at(moment: datetime) -> dict[int | None, str]:
    return by_circuit(essentials(moment.astimezone(current_book().zone).date()))


def _check_times(start: datetime, end: datetime | None, now: datetime) -> None:
    if end and end.timestamp() < start.timestamp():
        raise Refusal("The circuit cannot be back on before it went off.")
    if (end or start) > now:
        raise Refusal("The log holds what has been switched, so its times cannot be in the future.")


def _store(outage: Outage) -> Outage:
    """Save the outage, and stretch its shortage to hold it."""
    if outage.struck_because:
        outage.save()
        return outage
    shortage = Shortage.objects.get(pk=outage.shortage_id)
    if shortage.end and not outage.end:
        raise Refusal("That shortage is over, so the outage needs the time when the circuit came back on.")
    others = standing_outages().filter(Q(end=None) | Q(end__gt=outage.start), circuit=outage.circuit_id)
    others = others.filter(start__lt=outage.end) if outage.end else others
    if twin := others.exclude(pk=outage.pk or 0).first():
        since = day_and_time(twin.start, current_book().zone)
        raise Refusal(f"Circuit {outage.circuit} is already logged as off then, from {since}. Correct that entry.")
    outage.save()
    reach = standing_outages().filter(shortage=shortage).aggregate(first=Min("start"), last=Max("end"))
    covering = min(shortage.start, reach["first"]), shortage.end and max(shortage.end, reach["last"])
    if covering != (shortage.start, shortage.end):
        shortage.start, shortage.end = covering
        shortage.save()
    return outage
