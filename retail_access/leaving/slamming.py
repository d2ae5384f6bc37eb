"""Undoing a switch that the member never agreed to."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from billing.bills.models import Section
from billing.corrections.models import BillCorrection, Reason
from billing.corrections.rebill import rebill
from billing.notices.operations import withdraw
from billing.special_charges.operations import fee_price, refund_charge
from members.accounts.locks import lock_account
from retail_access.feed.models import MessageKind
from retail_access.leaving.exits import drop_if_supplier_gone
from retail_access.supplier_billing.charges import void_charges
from retail_access.supplier_billing.ledger import charge_supplier
from retail_access.switching import notices
from retail_access.switching.course import Course, Footing, replan
from retail_access.switching.models import Kind, Status, SupplyRequest
from retail_access.switching.operations import void
from retail_access.switching.telling import account_of, log, tell_member, tell_supplier
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, dollars
from tariffs.queries import current_book


class Reversal(NamedTuple):
    restored: Footing
    correction: BillCorrection | None
    refunded: Decimal
    supplier_owes: Decimal
    voided: Decimal


@transaction.atomic
def reverse_slamming(*, request: SupplyRequest, cost: Decimal, note: str, on: date, by: User) -> Reversal:
    """As if the switch had never been, so no stay, notice or default service follows from it.

    `cost` is what putting it right cost the cooperative. The supplier pays that and the switching fees.
    """
    if request.account_id:
        lock_account(request.account_id)
    request.refresh_from_db()
    if not request.is_reversible:
        raise Refusal("Only a supplier's switch that is pending or completed can be reversed as slamming.")
    if cost < 0:
        raise Refusal("The administrative cost cannot be negative.")

    was, took_effect = Course(account_of(request)), request.status == Status.COMPLETED
    request.status, request.closed = Status.REVERSED, on
    request.save()
    log(request, f"Reversed, as the member never agreed to it. {note}".strip(), on, by)
    text = "The switch is reversed, because the member did not consent to it."
    tell_supplier(request.supplier, request, MessageKind.REVERSAL, text, effective=request.date, on=on)
    course = _restore(request, on, by)
    restored = course.on(request.read_date)
    text = f"Your service to this account is reinstated, without a break at {written(request.date)}."
    tell_supplier(restored.supplier, request, MessageKind.REINSTATEMENT, text, effective=request.date, on=on)

    refunded = request.fee.amount if request.fee and refund_charge(charge=request.fee, on=on, by=by) else ZERO
    voided = ZERO
    if request.supplier:
        voided = void_charges(supplier=request.supplier, account=account_of(request), since=request.date, on=on, by=by)
    correction = _rebill(request, was, course, on, by)
    # Going back to a supplier is a change too, and a further one if it falls in the same year.
    changes_back = took_effect and restored.supplier and request.date.year == on.year
    owed = cost + refunded + (fee_price("supplier_change", on=on)[1] if changes_back else ZERO)
    if owed and request.supplier:
        description = f"Switching fees and cost of reversing {request}, made without the member's consent"
        charge_supplier(supplier=request.supplier, amount=owed, description=description, on=on, by=by)
        log(request, f"Charged {request.supplier} {dollars(owed)}.", on, by)
    for kind in (notices.REQUEST_RECEIVED, notices.SUPPLY_CHANGED):
        withdraw(kind, [request.pk], on=on, reason="The switch was reversed.")
    facts = {"footing": str(restored), "rebilled": bool(correction), "fee": refunded, "voided": voided}
    tell_member(notices.SLAMMING_REVERSED, request, on, **facts)
    return Reversal(restored, correction, refunded, owed, voided)


def _restore(request: SupplyRequest, on: date, by: User) -> Course:
    account = account_of(request)
    requests = account.supply_requests
    notice = request.replaces
    since = requests.valid().filter(pk__gt=request.pk).exclude(kind=Kind.DROP)
    if notice and notice.status == Status.CANCELLED and not since.exists():
        notice.status, notice.closed = Status.PENDING, None
        notice.save()
        log(notice, f"Back in force, since {request} was reversed.", on, by)
    course = replan(account)
    in_force = {each for each, _ in course.stages}
    for moot in requests.pending().filter(pk__gt=request.pk).exclude(kind=Kind.SWITCH).order_by("-pk"):
        if moot not in in_force:
            void(
                moot, "The request was cancelled because the switch before it was reversed.", quietly=True, on=on, by=by
            )
    drop_if_supplier_gone(account, on, by)
    return Course(account)


def _rebill(request: SupplyRequest, was: Course, now: Course, on: date, by: User) -> BillCorrection | None:
    """From the first bill on the wrong footing. Which supplier it is makes no difference to the cooperative's bill."""
    window = timedelta(current_book().rules.on(on).billing.read_window_days)
    sections = Section.objects.filter(service__in=request.services.all(), cancelled=False, end__gt=request.read_date)
    for section in sections.order_by("bill", "pk"):
        if was.on(section.start + window).supply != now.on(section.start + window).supply:
            note = "The account was switched without the member's consent"
            correction = rebill(section=section, reason=Reason.BILLING_ERROR, note=note, on=on, by=by)
            log(request, f"Rebilled from {written(section.start)}, a change of {dollars(correction.amount)}.", on, by)
            return correction
    return None
