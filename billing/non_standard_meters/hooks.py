from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta

from django.contrib.auth.models import User

from billing.bills.drafts import Draft, Drafts, SectionDraft, before_issue
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry
from billing.non_standard_meters.models import NonStandardMeter
from billing.non_standard_meters.operations import INSTALL, MONTHLY, UP_FRONT
from billing.service_orders.kinds import after_cancellation
from billing.service_orders.models import ServiceOrder
from billing.special_charges.operations import refund_charge
from members.connections.queries import Off, days_off, times_off
from tariffs.common.lookups import id_array
from tariffs.common.money import cents
from tariffs.rating.book import Book
from tariffs.rating.values import BillKind


@before_issue(order=10)
def monthly_fee(book: Book, drafts: Drafts) -> None:
    """Early, so that a final bill settles a deposit against a balance that includes it."""
    services = id_array([section.service_id for section in drafts.sections])
    chosen = defaultdict(list)
    for meter in NonStandardMeter.objects.filter(service__in=services).order_by("pk"):
        chosen[meter.service_id].append(meter)
    if not chosen:
        return
    off = times_off(list(chosen))
    for draft in drafts:
        for section in draft.sections:
            pk = section.service_id
            fees = (_fee(book, draft, section, meter, off.get(pk, ())) for meter in chosen.get(pk, ()))
            draft.adjustments.extend(filter(None, fees))


def _fee(book: Book, draft: Draft, section: SectionDraft, meter: NonStandardMeter, off: Sequence[Off]) -> Entry | None:
    """For the days that the meter was in, counted in months as the book counts a service charge."""
    case = section.case
    start, end = max(case.start, meter.start), min(case.end, meter.end or case.end)
    if start >= end or (start := start + timedelta(days_off(off, start, end))) >= end:
        return None
    fee = book.rules.on(end - timedelta(1)).fee(MONTHLY)
    span = book.proration.span(start, end, kind=BillKind.REGULAR, by_the_day=False)
    if case.advance_months is not None:
        span = book.proration.whole_months(start, end)
    return Entry(
        draft.account.id,
        draft.bill_date,
        Kind.FEE,
        f"{fee.name} ({span.words})" if span.words else fee.name,
        GL.RECEIVABLE,
        GL.SERVICE_FEES,
        cents(fee.amount * span.numerator / span.denominator),
        service_id=meter.service_id,
    )


@after_cancellation()
def refund_up_front_fee(order: ServiceOrder, on: date, by: User | None) -> None:
    if order.kind == INSTALL.code:
        for charge in order.charges.filter(code=UP_FRONT):
            refund_charge(charge=charge, on=on, by=by)
