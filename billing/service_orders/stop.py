"""Stopping service: notice, final reading, final bill."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q

from billing.runs.billing import Billed, bill_accounts
from billing.service_orders import kinds, notices
from billing.service_orders.charges import appointment, post_dues, stop_dues
from billing.service_orders.dates import dated_rows, set_end
from billing.service_orders.models import ServiceOrder
from billing.service_orders.operations import cancel_order, completing, open_order
from billing.service_orders.queries import pending_orders
from billing.service_orders.readings import Readings, take_readings
from members.accounts.operations import change_mailing
from members.connections.models import Disconnection
from members.overrides.operations import override
from members.rate_changes.operations import end_row
from members.services.models import Service
from tariffs.common.dated import not_ended
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.queries import current_book


def earliest_stop(told: date) -> date:
    rules = current_book().rules.on(told)
    return rules.calendar.add_business_days(told, rules.service.stop_notice_days)


def is_short_notice(order: ServiceOrder, day: date) -> bool:
    """A service that is disconnected already needs no notice."""
    off = Disconnection.objects.filter(service=order.service, end=None)
    return day < earliest_stop(order.taken) and not off.exists()


def check_notice(*, order: ServiceOrder, day: date, waiver: str, on: date, by: User | None) -> None:
    if is_short_notice(order, day):
        rules, earliest = current_book().rules.on(order.taken), earliest_stop(order.taken)
        notice = f"Stopping service takes {rules.service.stop_notice_days} working days' notice"
        rule = f"{notice}, so the earliest day is {written(earliest)}."
        override(
            account=order.account,
            rule=rule,
            source=rules.source("service.stop_notice_days"),
            reason=waiver,
            on=on,
            by=by,
        )


@transaction.atomic
def request_stop(
    *,
    service: Service,
    along: Sequence[Service] = (),
    day: date,
    time: time | None = None,
    forwarding: Mapping[str, str] | None = None,
    instructions: str = "",
    taken_over: bool = False,
    waiver: str = "",
    on: date,
    by: User | None,
) -> ServiceOrder:
    """Notice is not needed for a service that is `taken_over` by a new occupant, or has been disconnected."""
    details = {"forwarding": dict(forwarding)} if forwarding else {}
    order = open_order(
        kinds.STOP,
        service=service,
        along=along,
        wanted=day,
        time=time,
        instructions=instructions,
        details=details,
        on=on,
        by=by,
    )
    order.refresh_from_db()
    if not taken_over:
        check_notice(order=order, day=day, waiver=waiver, on=on, by=by)
    for each in order.services:
        if each.end and each.end <= day:
            raise Refusal(f"Service at {each} ends on {written(each.end)} already.")
        if start := pending_orders([each]).filter(kind=kinds.START.code).first():
            raise Refusal(f"Service at {each} has not started. Complete or cancel {str(start).lower()} first.")
        if off := each.disconnections.filter(Q(start__gt=day) | Q(end__gt=day)).order_by("start").last():
            raise Refusal(f"The service was disconnected on {written(off.start)}, so it cannot stop on {written(day)}.")
        set_end(each, day)
    notices.confirm(order, stop_dues(order, appointment(order)), on=on, by=by)
    return order


def complete_stop(
    *,
    order: ServiceOrder,
    at: datetime,
    readings: Readings,
    result: str = "",
    waiver: str = "",
    on: date,
    by: User | None,
) -> Billed:
    """End the services with all that they are on, and bill them. Without a reading, billing waits, then estimates."""
    day = at.date()
    with completing(order, at=at, result=result, on=on, by=by):
        for service in order.services:
            set_end(service, day)
        take_readings(order, readings, day, by)
        post_dues(order, stop_dues(order, at), waiver=waiver, on=on, by=by)
        for service in order.services:
            for rows in dated_rows(service):
                for row in rows.filter(not_ended(day)):
                    end_row(row, day)
        for other in pending_orders(order.services).exclude(pk=order.pk):
            cancel_order(order=other, reason=f"The service stopped on {written(day)}.", on=on, by=by)
        if forwarding := order.details.get("forwarding"):
            change_mailing(account=order.account, delivery=order.account.delivery, **forwarding)
        return bill_accounts([order.account_id], on=on)
