"""How days of disconnection show on a bill."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from billing.bills.drafts import SectionDraft
from members.connections.queries import Off, days_off
from tariffs.common.days import written
from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.engine import rate
from tariffs.rating.values import BillKind, Case, Rated


def rate_days_on(book: Book, case: Case, off: Sequence[Off]) -> Rated:
    """Price all of a period's energy, and its monthly charges as for a period of the days that had power."""
    if case.start == case.end and case.kind == BillKind.FINAL:
        return _nothing(case)
    if off and (idle := min(days_off(off, case.start, case.end), (case.end - case.start).days - 1)):
        usage = case.usage and case.usage._replace(start=case.usage.start or case.start)
        case = case._replace(start=case.start + timedelta(idle), usage=usage)
    return rate(book, case)


def _nothing(case: Case) -> Rated:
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
