"""A supplier's switch and drop requests, which are answered at once, and the cancelling of any request."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from billing.notices.operations import withdraw
from billing.service_orders.operations import cancel_order
from members.accounts.locks import lock_account
from members.accounts.models import Account
from members.services.models import Service
from retail_access.feed.models import MessageKind
from retail_access.locks import Lock, hold
from retail_access.suppliers.locks import lock_supplier
from retail_access.suppliers.models import Supplier
from retail_access.switching import dates, notices
from retail_access.switching.course import Course, course_of
from retail_access.switching.eligibility import Reason, cite, obstacles, open_services_of
from retail_access.switching.models import Code, DenialReason, Kind, Origin, Status, SupplyRequest
from retail_access.switching.telling import account_of, changing, log, tell_member, tell_supplier
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.remembering import remembering
from tariffs.queries import current_book
from tariffs.rules.ruleset import Rules

_NO_ACCOUNT = Reason(Code.NOT_FOUND, "No account has that number.")
_NOT_YOURS = Reason(Code.NOT_FOUND, "You supply no account with that number.")
_RESPONSES: dict[str, MessageKind] = {Kind.SWITCH: MessageKind.SWITCH_RESPONSE, Kind.DROP: MessageKind.DROP_RESPONSE}


@transaction.atomic
def submit_switch(
    *,
    supplier: Supplier,
    account_number: str,
    signed_on: date | None,
    not_before: date | None = None,
    reference: str = "",
    on: date,
) -> SupplyRequest:
    """`signed_on` is the day the member signed the enrollment. The request comes back pending or denied."""
    supplier, rules = lock_supplier(supplier.pk), current_book().rules.on(on)
    request = _received(Kind.SWITCH, supplier, account_number, not_before, reference, on)
    request.signed_on = signed_on
    unfit = [Reason(Code.NOT_LICENSED, text) for text in supplier.shortcomings(on)]
    reasons = unfit + _faults(request, on) + _rescission(signed_on, rules)
    # A supplier that may not enroll anyone is not told whether the account exists.
    if unfit or not request.account_number:
        return _deny(request, reasons, on)
    if not (account := _find(request)):
        return _deny(request, [*reasons, _NO_ACCOUNT], on)
    services = open_services_of(account, on)
    lead = services[0] if services else account.services.on(on).order_by("pk").first()
    if lead is None:
        return _deny(request, [*reasons, Reason(Code.NOT_ACTIVE, "The account is not active.")], on)

    scheduled = _read_date(request, lead.cycle_id, rules)
    if lead.end and lead.end <= scheduled:
        reasons.append(Reason(Code.NOT_ACTIVE, "The account will not be active on the switch date."))
    hold(Lock.CAP)
    with remembering():
        reasons += _rivals(account, supplier, rules) + obstacles(account, rules, scheduled)
    if reasons:
        return _deny(request, reasons, on)
    request.replaces = account.supply_requests.pending().filter(kind=Kind.RETURN, scheduled__gte=scheduled).first()
    _accept(request, lead.cycle_id, scheduled, rules, services)
    call_off_disconnection(account, on)
    return request


@transaction.atomic
def submit_drop(
    *, supplier: Supplier, account_number: str, not_before: date | None = None, reference: str = "", on: date
) -> SupplyRequest:
    """The request comes back pending or denied. A suspended supplier may still drop its members."""
    supplier, rules = lock_supplier(supplier.pk), current_book().rules.on(on)
    request = _received(Kind.DROP, supplier, account_number, not_before, reference, on)
    reasons = _faults(request, on)
    if not request.account_number:
        return _deny(request, reasons, on)
    account = _find(request)
    footing = Course(account).on(on) if account else None
    if not account or not footing or footing.supplier != supplier:
        return _deny(request, [*reasons, _NOT_YOURS], on)
    if not any(service.end is None or service.end > on for service in footing.services):
        reasons.append(Reason(Code.NOT_ACTIVE, "The account is not active."))
    if account.supply_requests.ahead(on).filter(kind=Kind.DROP, supplier=supplier).exists():
        reasons.append(Reason(Code.DUPLICATE, "Your drop of this account is pending already."))
    if reasons:
        return _deny(request, reasons, on)
    _accept(request, footing.cycle_id, _read_date(request, footing.cycle_id, rules), rules)
    return request


@transaction.atomic
def cancel_request(*, request: SupplyRequest, reason: str = "", on: date, by: User | None = None) -> SupplyRequest:
    """Before its read date. Without `by` it is the supplier that cancels; with it, staff do so for the member."""
    if request.account_id:
        lock_account(request.account_id)
    request.refresh_from_db()
    rules = current_book().rules.on(on)
    if request.status != Status.PENDING:
        raise Refusal(f"Only a pending request can be cancelled, and this is {request.get_status_display().lower()}.")
    if request.read_date <= on:
        text = f"A request can be cancelled only before its date, which was {written(request.read_date)}."
        raise RuleViolation(text, source=rules.source("retail_access.lead_days"))
    if not request.is_voluntary:
        raise Refusal("The cooperative made this change, so it cannot be cancelled.")
    if by and request.kind == Kind.DROP:
        raise Refusal("Only the supplier can take back its drop.")
    others = account_of(request).supply_requests.valid()
    early = others.filter(kind=Kind.EARLY_RETURN, pk__gt=request.pk)
    if request.kind == Kind.RETURN and early.exists():
        raise Refusal("An early return rests on this notice, so the notice cannot be withdrawn.")
    who = "for the member" if by else "by the supplier"
    void(request, f"Cancelled {who}. {reason}".strip(), told=f"The request was cancelled {who}.", on=on, by=by)
    return request


def void(
    request: SupplyRequest, why: str, *, told: str = "", quietly: bool = False, on: date, by: User | None = None
) -> None:
    """Cancel a request of a locked account, whatever its date.

    Its supplier is `told` that, or else `why`. Done `quietly`, the member gets no letter about it.
    """
    with changing(request, on):
        request.status, request.closed = Status.CANCELLED, on
        request.save()
        SupplyRequest.objects.filter(replaces=request).update(replaces=None)
        log(request, why, on, by)
        tell_supplier(request.supplier, request, MessageKind.CANCELLATION, told or why, on=on)
    for kind in (notices.REQUEST_RECEIVED, notices.RETURN_CONFIRMED):
        withdraw(kind, [request.pk], on=on, reason="The request was cancelled.")
    if not quietly:
        footing = Course(account_of(request)).on(request.read_date)
        tell_member(notices.REQUEST_CANCELLED, request, on, footing=str(footing))


def schedule(
    account: Account, kind: Kind, origin: Origin, day: date, why: str, *, on: date, by: User | None, **fields: Any
) -> SupplyRequest:
    """Set a drop or return that staff make, for a locked account that is away from full service."""
    request = SupplyRequest(
        kind=kind,
        origin=origin,
        status=Status.PENDING,
        account=account,
        account_number=account.number,
        cycle_id=Course(account).on(on).cycle_id,
        confirmed=on,
        scheduled=day,
        **{"received": on, **fields},
    )
    with changing(request, on):
        request.save()
        log(request, f"{why} Scheduled for {written(day)}.", on, by)
    text = f"The cooperative is ending your service to this account with the meter read of {written(day)}."
    tell_supplier(request.supplier, request, MessageKind.TERMINATION, text, effective=day, on=on)
    return request


def call_off_disconnection(account: Account, on: date) -> None:
    """A member whose supplier is gone has made arrangements, so an order raised for the lack of any is cancelled."""
    for drop in account.supply_requests.filter(order__isnull=False, order__closed=None):
        assert drop.order
        cancel_order(order=drop.order, reason="The member has arranged for supply.", on=on, by=None)
        log(drop, f"{drop.order} was cancelled, as the member has arranged for supply.", on)


def _received(
    kind: Kind, supplier: Supplier, number: str, not_before: date | None, reference: str, on: date
) -> SupplyRequest:
    return SupplyRequest(
        kind=kind,
        supplier=supplier,
        account_number=number.strip(),
        not_before=not_before,
        reference=reference,
        received=on,
    )


def _find(request: SupplyRequest) -> Account | None:
    if pk := Account.objects.filter(number=request.account_number).values_list("pk", flat=True).first():
        request.account = lock_account(pk)
    return request.account


def _furthest(request: SupplyRequest) -> date:
    return add_months(request.received, current_book().rules.on(request.received).retail_access.furthest_months)


def _too_far(request: SupplyRequest) -> bool:
    return bool(request.not_before and request.not_before > _furthest(request))


def _faults(request: SupplyRequest, on: date) -> list[Reason]:
    found = []
    if not request.account_number:
        found.append(Reason(Code.INCOMPLETE, "The account number is missing."))
    if request.not_before and request.not_before < on:
        found.append(Reason(Code.BAD_DATE, "The earliest date asked for has passed."))
    if _too_far(request):
        found.append(Reason(Code.BAD_DATE, f"The earliest date asked for is after {written(_furthest(request))}."))
    return found


def _rescission(signed_on: date | None, rules: Rules) -> list[Reason]:
    if signed_on is None:
        return [Reason(Code.INCOMPLETE, "The date on which the member signed the enrollment is missing.")]
    if signed_on > rules.day:
        return [Reason(Code.BAD_DATE, "The enrollment is dated in the future.")]
    if rules.day < (first := dates.first_request_day(rules, signed_on)):
        text = f"The member may still rescind the enrollment. Send the request from {written(first)}"
        return [Reason(Code.BAD_DATE, cite(rules, text, "rescission_days"))]
    return []


def _rivals(account: Account, supplier: Supplier, rules: Rules) -> list[Reason]:
    if first := account.supply_requests.valid().filter(kind=Kind.SWITCH, scheduled__gt=rules.day).first():
        if first.supplier == supplier:
            return [Reason(Code.DUPLICATE, "Your switch of this account is pending already.")]
        text = cite(rules, "Only the first valid switch request in a read cycle is processed", "lead_days")
        return [Reason(Code.NOT_FIRST, text, f"{first}, to {first.supplier}, came first.")]
    if course_of(account).on(rules.day).supplier == supplier:
        return [Reason(Code.DUPLICATE, "You supply this account already.")]
    return []


def _read_date(request: SupplyRequest, cycle_id: int, rules: Rules) -> date:
    not_before = None if _too_far(request) else request.not_before
    return dates.switch_date(rules, dates.reads_of(cycle_id), request.received, not_before)


def _deny(request: SupplyRequest, reasons: Sequence[Reason], on: date) -> SupplyRequest:
    request.status, request.closed = Status.DENIED, on
    request.save()
    DenialReason.objects.bulk_create(DenialReason(request=request, **reason._asdict()) for reason in reasons)
    log(request, f"Received from {request.supplier} and denied.", on)
    told = [{"code": reason.code.value, "text": reason.text} for reason in reasons]
    data = {"status": request.status, "reasons": told}
    tell_supplier(request.supplier, request, _RESPONSES[request.kind], "The request is denied.", data=data, on=on)
    return request


def _accept(
    request: SupplyRequest, cycle_id: int, scheduled: date, rules: Rules, services: Sequence[Service] = ()
) -> None:
    on = rules.day
    with changing(request, on):
        request.status, request.cycle_id, request.scheduled = Status.PENDING, cycle_id, scheduled
        request.confirmed = rules.calendar.next_business_day(on)
        request.save()
        request.services.set(services)
        log(request, f"Received from {request.supplier} and confirmed as of {written(request.confirmed)}.", on)
        text = f"The request is pending for the meter read of {written(scheduled)}."
        kind, data = _RESPONSES[request.kind], {"status": request.status}
        tell_supplier(request.supplier, request, kind, text, effective=scheduled, data=data, on=on)
    course = Course(account_of(request))
    tell_member(
        notices.REQUEST_RECEIVED,
        request,
        on,
        footing=str(course.on(scheduled)),
        leaving_home=course.before(scheduled).is_home,
        stay_months=rules.retail_access.stay_away_months,
        sets_aside_return=request.replaces is not None,
        to_default=course.on(scheduled).request == request and request.kind == Kind.DROP,
    )
