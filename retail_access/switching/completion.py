"""Completing a request once its meter read is known, and keeping pending ones true to the calendar and the account."""

from datetime import date, timedelta

from django.db import transaction
from django.db.models import Exists, F, Min, OuterRef, Q

from billing.bills.drafts import Drafts
from billing.bills.models import Section
from billing.special_charges.operations import charge_fee
from members.accounts.locks import lock_account
from members.metering.models import Installation, Read, ReadKind
from members.services.calendar import ReadCalendar
from members.services.models import Service
from retail_access.feed.models import MessageKind
from retail_access.feed.operations import post_message
from retail_access.switching import dates, notices
from retail_access.switching.course import Course, in_order, replan
from retail_access.switching.models import Enrollment, Kind, Origin, Status, SupplyRequest
from retail_access.switching.operations import void
from retail_access.switching.telling import account_of, changing, log, tell_member, tell_supplier
from tariffs.common.days import written
from tariffs.common.lookups import id_array
from tariffs.common.money import dollars
from tariffs.queries import current_book
from tariffs.rating.book import Book

_HALF_A_CYCLE = timedelta(15)


def complete_changes(on: date) -> str:
    """The nightly step. A request whose meter is not read yet waits for the reading or the estimate."""
    close_out(on)
    _follow_moved_reads(on)
    due = SupplyRequest.objects.pending().filter(scheduled__lte=on)
    window = timedelta(current_book().rules.on(on).billing.read_window_days)
    completed = 0
    for request in in_order(due):
        with transaction.atomic():
            lock_account(account_of(request).pk)
            request.refresh_from_db()
            if request.status == Status.PENDING and (day := _read_day(request, window, on)):
                _complete(request, day, on)
                completed += 1
    return f"{completed:,} changes of supply completed; {due.count():,} wait for a meter read."


def follow_bills(book: Book, drafts: Drafts) -> None:
    """The bill that closes the old footing has the last word on the date, be it an estimate or a rebill."""
    on = drafts.bill_date
    window = timedelta(book.rules.on(on).billing.read_window_days)
    requests = SupplyRequest.objects.valid().exclude(origin=Origin.CONVERSION)
    since = min(draft.start for draft in drafts)
    for request in in_order(requests.filter(account__in=id_array(drafts.account_ids), scheduled__gt=since)):
        lead = _lead_service(request)
        sections = drafts.by_account[lead.account_id].sections if lead else []
        for case in (each.case for each in sections if lead and each.service_id == lead.pk and not each.closes_service):
            request.refresh_from_db()
            if case.start < request.read_date - window <= case.end != request.effective:
                if request.status == Status.PENDING:
                    _complete(request, case.end, on)
                elif request.status == Status.COMPLETED:
                    _take_effect(request, case.end, "Correction: the change", on)


def close_out(on: date) -> None:
    """Where a service has stopped, tell its supplier and cancel what was pending."""
    stopped = Enrollment.objects.filter(Q(end=None) | Q(end__gt=F("service__end")), service__end__lte=on)
    for account_id in set(stopped.values_list("account", flat=True)):
        with transaction.atomic():
            account = lock_account(account_id)
            begun = stopped.filter(account=account, start__lt=F("service__end"))
            for enrollment in begun.select_related("service", "supplier"):
                end = enrollment.service.end
                assert end
                post_message(
                    supplier=enrollment.supplier,
                    kind=MessageKind.TERMINATION,
                    text=f"The service at {enrollment.service} stopped on {written(end)}.",
                    account=account,
                    effective=end,
                    on=on,
                )
            replan(account)

    covered = SupplyRequest.services.through.objects.values("service")
    lasting = Q(end=None) | Q(end__gt=on) | Q(end__gt=OuterRef("scheduled"))
    remains = Service.objects.filter(lasting, pk__in=covered, account=OuterRef("account"))
    for request in in_order(SupplyRequest.objects.pending().filter(~Exists(remains))):
        with transaction.atomic():
            lock_account(account_of(request).pk)
            request.refresh_from_db()
            if request.status == Status.PENDING:
                void(request, "The request was cancelled because the service has stopped.", quietly=True, on=on)


def _follow_moved_reads(on: date) -> None:
    calendar, book = ReadCalendar(), current_book()
    for request in SupplyRequest.objects.ahead(on):
        assert request.cycle_id
        if calendar.on_or_after(request.cycle_id, request.read_date) == request.read_date:
            continue
        next_read = dates.reads_of(request.cycle_id)
        day = next_read(max(request.read_date - _HALF_A_CYCLE, on))
        if request.origin == Origin.SUPPLIER:
            day = max(day, dates.switch_date(book.rules.on(request.received), next_read, request.received))
        with transaction.atomic():
            lock_account(account_of(request).pk)
            request.refresh_from_db()
            if request.status != Status.PENDING:
                continue
            with changing(request, on):
                request.scheduled = day
                request.save()
                text = f"The meter read has moved, so the change is now scheduled for {written(day)}."
                log(request, text, on)
                tell_supplier(request.supplier, request, MessageKind.RESCHEDULE, text, effective=day, on=on)


def _lead_service(request: SupplyRequest) -> Service | None:
    """The service whose read dates the request. None if the request has come to change nothing."""
    services = request.services.all() or Course(account_of(request)).before(request.read_date).services
    live = (each for each in services if each.cycle_id == request.cycle_id and each.holds_on(request.read_date))
    return min(live, key=lambda service: service.id, default=None)


def _read_day(request: SupplyRequest, window: timedelta, on: date) -> date | None:
    """It needs no bill, since an account may be held for a cause that has nothing to do with its reading."""
    scheduled, service = request.read_date, _lead_service(request)
    if service is None:
        return scheduled
    billed = Section.objects.filter(service=service, cancelled=False, end__gte=scheduled - window)
    if closed := billed.aggregate(first=Min("end"))["first"]:
        return closed
    meters = Installation.objects.on(scheduled - dates.DAY).filter(service=service).values("meter")
    reads = Read.objects.filter(meter__in=meters, date__range=(scheduled - window, min(scheduled + window, on)))
    days = reads.exclude(kind=ReadKind.ESTIMATE).values_list("date", flat=True)
    estimated = scheduled if on >= scheduled + window else None
    return min(days, key=lambda day: (abs(day - scheduled), day), default=estimated)


def _complete(request: SupplyRequest, day: date, on: date) -> None:
    account = account_of(request)
    request.status, request.closed = Status.COMPLETED, on
    footing = _take_effect(request, day, "The change", on).on(request.read_date)
    if request.kind == Kind.SWITCH:
        if (notice := request.replaces) and notice.status == Status.PENDING:
            notice.status, notice.closed = Status.CANCELLED, on
            notice.save()
            log(notice, f"Set aside by {request}.", on)
        switches = account.supply_requests.filter(kind=Kind.SWITCH, status=Status.COMPLETED)
        if switches.filter(effective__year=day.year).count() > 1:
            request.fee = charge_fee(account=account, code="supplier_change", on=on, by=None)
            request.save()
            log(request, f"Charged {dollars(request.fee.amount)} for a further change in {day.year}.", on)
    if footing.request == request:
        fee = request.fee.amount if request.fee else None
        tell_member(notices.SUPPLY_CHANGED, request, on, footing=str(footing), supply=footing.supply.value, fee=fee)


def _take_effect(request: SupplyRequest, day: date, what: str, on: date) -> Course:
    request.effective = day
    request.save()
    course = replan(account_of(request))
    text = f"{what} took effect at the start of {written(day)}."
    log(request, text, on)
    before, after = course.before(request.read_date), course.on(request.read_date)
    told = [request.supplier]
    if after.request == request and before.supplier != request.supplier:
        told.append(before.supplier)
    for supplier in told:
        data = {"serving": supplier == after.supplier}
        tell_supplier(supplier, request, MessageKind.COMPLETION, text, effective=day, data=data, on=on)
    return course
