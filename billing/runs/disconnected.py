"""How days of disconnection show on a bill."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from billing.bills.drafts import SectionDraft
from members.connections.queries import Off, days_off
from tariffs.common.days import written
from tariffs.common.money import ZERO
from tariffs.rating.values import Case, Rated


def days_on(case: Case, off: Sequence[Off]) -> Case:
    """The case that prices all of a period's energy, and its monthly charges for the days that had power."""
    if idle := min(days_off(off, case.start, case.end), (case.end - case.start).days - 1):
        usage = case.usage and case.usage._replace(start=case.usage.start or case.start)
        return case._replace(start=case.start + timedelta(idle), usage=usage)
    return case


def nothing(case: Case) -> Rated:
    """The final bill of a service that is stopped while disconnected."""
    return Rated(
        schedule=case.schedule,
        lines=(),
        total=ZERO,
        tax=ZERO,
        kwh=ZERO,
        billing_kw=None,
        contract_kw=None,
        credit_earned=ZERO,
        credit_used=ZERO,
        credit_carried=case.credit_brought,
        revisions=frozenset(),
    )


def messages(section: SectionDraft, times: Sequence[Off]) -> Iterator[str]:
    service = section.profile.service
    for off in times:
        if off.start <= section.case.end:
            back = "" if off.end == date.max else f" and reconnected on {written(off.end)}"
            yield f"Service at {service.address} was disconnected on {written(off.start)}{back}."
