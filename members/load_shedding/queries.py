from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple

from django.db.models import F, Max, Q, QuerySet, Sum

from members.accounts.models import Premises
from members.load_control.spans import DAY, NO_TIME, Span, spoken
from members.load_shedding.models import Category, Circuit, EssentialService, Outage, Shortage
from members.load_shedding.rotation import Candidate, Limits, excesses, longest_outage
from members.protections.models import Kind, Protection
from members.services.models import Service
from tariffs.rating.book import Book


class Essential(NamedTuple):
    premises: Premises
    circuit_id: int | None
    category: str
    note: str


class Logged(NamedTuple):
    """An outage as it stands. `restore_by` is when it reaches a limit, and `over` what it has passed without notice."""

    outage: Outage
    length: str
    restore_by: datetime
    over: str


def essentials(day: date) -> list[Essential]:
    """The flagged premises, and those of accounts under critical care protection, which count as life support."""
    flagged = {row.premises_id: (str(row), row.note) for row in EssentialService.objects.all()}
    in_care = Protection.objects.on(day).filter(kind=Kind.CRITICAL_CARE).values("account")
    for pk in Service.objects.on(day).filter(account__in=in_care).values_list("premises", flat=True):
        flagged.setdefault(pk, (Category.LIFE_SUPPORT.label, "Under critical care protection"))
    places = Premises.objects.filter(pk__in=flagged).annotate(on_circuit=F("circuit_link__circuit")).order_by("address")
    return [Essential(place, place.on_circuit, *flagged[place.pk]) for place in places]


def by_circuit(services: Iterable[Essential]) -> dict[int | None, str]:
    """The kinds of essential service on each circuit."""
    kinds = defaultdict(set)
    for each in services:
        kinds[each.circuit_id].add(each.category)
    return defaultdict(str, {pk: "; ".join(sorted(names)) for pk, names in kinds.items()})


def standing_outages() -> QuerySet[Outage]:
    return Outage.objects.filter(struck_because="")


def open_shortage() -> Shortage | None:
    return Shortage.objects.filter(end=None).first()


def candidates(at: datetime, services: Iterable[Essential]) -> list[Candidate]:
    outages, essential, recent = standing_outages(), by_circuit(services), defaultdict(list)
    for outage in outages.filter(end__gt=at - DAY):
        recent[outage.circuit_id].append(outage.span(at))
    totals = outages.values_list("circuit").annotate(last=Max("end"), total=Sum(F("end") - F("start")))
    history: dict[int, tuple[datetime | None, timedelta]] = {pk: (last, total) for pk, last, total in totals}
    return [
        Candidate(circuit, essential[circuit.pk], *history.get(circuit.pk, (None, NO_TIME)), recent[circuit.pk])
        for circuit in Circuit.objects.exclude(pk__in=outages.filter(end=None).values("circuit"))
    ]


def judged(outages: QuerySet[Outage], now: datetime, book: Book) -> Sequence[Logged]:
    rows = list(outages.select_related("circuit", "shortage", "by"))
    if not rows:
        return []
    spans: dict[int, list[Span]] = defaultdict(list)
    near = Q(end__gt=min(row.start for row in rows) - DAY, circuit__in={row.circuit_id for row in rows})
    for other in standing_outages().filter(near):
        spans[other.circuit_id].append(other.span(now))
    logged = []
    for row in rows:
        span, limits = row.span(now), Limits.of(book.rules.on(row.start.astimezone(book.zone).date()))
        earlier = [other for other in spans[row.circuit_id] if span.start - DAY < other.end <= span.start]
        restore_by = span.start + longest_outage(span.start, earlier, limits)
        # The notice has to come before the limit is passed.
        excused = row.struck_because or (row.shortage.limits_lifted and row.shortage.limits_lifted <= restore_by)
        over = "" if excused else " ".join(excesses(span, earlier, limits))
        logged.append(Logged(row, spoken(span.length), restore_by, over))
    return logged
