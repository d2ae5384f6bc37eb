"""Where orders show: the menu, the home page and the account page."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.urls import reverse

from billing.service_orders import apply_pages, effects, stop_pages, visit_pages  # noqa: F401  (they register pages)
from billing.service_orders.completion import RELEASE, TAKE, VIEW, WORK
from billing.service_orders.kinds import KINDS
from billing.service_orders.models import ServiceOrder, Status, Trip
from billing.service_orders.order_pages import LIST
from members.accounts.models import Account
from members.connections.models import ASKED_FOR, Disconnection
from members.connections.queries import disconnected
from members.desk import registry
from members.desk.probes import anywhere, has, has_any
from tariffs.common import menu, roles
from tariffs.common.compiled import compiled, totals
from tariffs.common.days import written
from tariffs.common.roles import Role

roles.grant(VIEW, to=(Role.CSR, Role.CASHIER, Role.BILLING_CLERK))
roles.grant(TAKE, WORK, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(RELEASE)
menu.add("Members", "Start service", icon="person_add", url_name="start_service", permission=TAKE, order=10)
menu.add("Members", "Service orders", icon="assignment", url_name=LIST, permission=VIEW, order=20)


@compiled
def _due_and_late(today: date) -> QuerySet[Any, Any]:
    orders = ServiceOrder.objects.filter(status=Status.OPEN, wanted__lte=today)
    return totals(orders, Count("pk"), Count("pk", filter=Q(wanted__lt=today)))


@registry.home_tiles(permission=VIEW, order=25)
def orders_due(today: date) -> Iterator[registry.Tile]:
    [(due, late)], url = _due_and_late(today), reverse(f"admin:{LIST}")
    detail = f"{late:,} overdue" if late else "by today"
    yield registry.Tile("Orders due", f"{due:,}", detail, f"{url}?show=due", "warn" if late else "")


@registry.home_tiles(permission=VIEW, order=25, when=anywhere(ServiceOrder, status=Status.AWAITING_RELEASE))
def orders_to_release(today: date) -> Iterator[registry.Tile]:
    if waiting := ServiceOrder.objects.filter(status=Status.AWAITING_RELEASE).exclude(ground="").count():
        url = reverse("admin:shutoff_queue")
        yield registry.Tile("Orders to release", f"{waiting:,}", "for a supervisor", url, "warn")


@registry.home_tiles(permission=TAKE, order=0)
def new_service(today: date) -> Iterator[registry.Tile]:
    yield registry.Tile("Application", "Start service", "for a new or present member", reverse("admin:start_service"))


@registry.account_flags(permission="members.view_account", order=5, when=has_any(Disconnection, "service__account"))
def power_is_off(account: Account, today: date) -> Iterator[registry.Flag]:
    rows = disconnected(today).filter(service__account=account).select_related("service__premises").order_by("service")
    for off in {(row.service.premises_id, row.start, row.ground): row for row in rows}.values():
        text = f"Disconnected at {off.service.premises.address} since {written(off.start)}: "
        yield registry.Flag(f"{text}{off.get_ground_display().lower()}.", "warn" if off.ground in ASKED_FOR else "bad")


@registry.account_panels(permission=VIEW, order=1, when=has("orders"))
def open_orders(account: Account, today: date) -> Iterator[registry.Panel]:
    pending = ServiceOrder.objects.pending().filter(account=account).select_related("premises").order_by("wanted", "pk")
    rows = [
        (
            order,
            effects.when(order.wanted, order.time),
            reverse(f"admin:{KINDS[order.kind].completion_page}", args=[order.pk]),
        )
        for order in pending
    ]
    if rows:
        yield registry.Panel("billing/service_orders/panel.html", {"rows": rows, "today": today})


@registry.account_events(permission=VIEW, order=35, when=has("orders"))
def order_events(account: Account, today: date) -> Iterator[registry.Event]:
    for trip in Trip.objects.filter(order__account=account).select_related("order", "by").order_by("-pk"):
        text = f"{trip.order.title} could not be done: {trip.cause}"
        yield registry.Event(trip.date, "Order", text, trip.order.get_absolute_url(), str(trip.by or ""))
    for order in account.orders.select_related("taken_by", "released_by", "closed_by").order_by("-pk"):
        steps = (
            (order.closed, f"{order.get_status_display().lower()}. {order.result}".strip(), order.closed_by),
            (order.released, "released.", order.released_by),
            (order.taken, f"ordered for {written(order.wanted)}.", order.taken_by),
        )
        for day, text, by in steps:
            if day:
                yield registry.Event(day, "Order", f"{order.title}, {text}", order.get_absolute_url(), str(by or ""))
