from collections.abc import Iterator
from datetime import date
from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from billing.deposits import unclaimed
from billing.deposits.desk import REPORT, REQUEST, RETURN, VIEW
from billing.deposits.models import Deposit, DepositTransaction, Step
from billing.deposits.queries import Holding, holdings, open_holdings, to_return
from members.accounts.models import Account
from members.desk.probes import account_probe, has, home_probe
from members.desk.registry import Event, Flag, Panel, Tile, account_events, account_flags, account_panels, home_tiles
from tariffs.common import menu, roles
from tariffs.common.compiled import compiled, totals
from tariffs.common.days import written
from tariffs.common.lists import money_column
from tariffs.common.money import ZERO, dollars
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.roles import Role
from tariffs.common.spreadsheet import csv_download
from tariffs.queries import today

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(REQUEST, to=(Role.CSR,))
roles.grant(RETURN, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(REPORT, to=(Role.BILLING_CLERK,))
menu.add("Payments", "Deposits", icon="savings", url_name="billing_deposit_changelist", permission=VIEW, order=70)
menu.add("Payments", "Unclaimed deposits", icon="inventory_2", url_name="unclaimed_deposits", permission=VIEW, order=71)


class StatusFilter(admin.SimpleListFilter):
    title = parameter_name = "status"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("open", "Open"), ("due", "To return"), ("closed", "Closed")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Deposit]) -> QuerySet[Deposit]:
        choices = {"open": Q(closed_on=None), "due": Q(pk__in=to_return()), "closed": Q(closed_on__isnull=False)}
        return queryset.filter(choices.get(self.value() or "", Q()))


@admin.register(Deposit)
class DepositList(PagedListAdmin):
    list_display = ("account", "requested_on", "asked", "received", "status")
    asked = staticmethod(money_column("amount", "Asked"))
    received = staticmethod(money_column("paid", "Received"))
    list_filter = (StatusFilter, "residential")
    list_select_related = ("account__member",)
    ordering = ("-pk",)
    search_fields = ("account__number", "account__member__name", "account__address")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Deposit]:
        paid = Q(transactions__step__in=(Step.RECEIVED, Step.CONVERTED))
        return super().get_queryset(request).annotate(paid=Sum("transactions__amount", filter=paid, default=ZERO))

    def status(self, deposit: Deposit) -> str:
        return deposit.status


def _facts(holding: Holding, on: date) -> Iterator[tuple[str, str]]:
    deposit = holding.deposit
    yield "Held", dollars(holding.held) + (f" since {written(holding.since)}" if holding.since else "")
    if unpaid := holding.charged - holding.held:
        yield "Charged, unpaid", dollars(unpaid)
    if holding.unbilled:
        yield "Still to bill", dollars(holding.unbilled)
    if holding.held:
        yield "Interest owed", dollars(holding.interest_owed(on)) + ", paid yearly" * deposit.yearly_interest
        if earned := holding.earned_on(on):
            yield "Earned back", written(earned) + ", if bills are paid on time" * (earned > on)
        else:
            yield "Earned back", "The count restarts when the late bill is paid"


@page("deposits/<int:deposit_id>/", "deposit", permission=VIEW)
def deposit_page(request: HttpRequest, deposit_id: int) -> HttpResponse:
    deposit = get_object_or_404(Deposit.objects.select_related("account__member"), pk=deposit_id)
    facts = [] if deposit.closed_on else list(_facts(holdings([deposit])[0], today()))
    rows = deposit.transactions.select_related("bill__cancellation", "by").order_by("date", "pk")
    notices = deposit.account.notices.filter(
        Q(key=deposit.pk) | Q(key__startswith=f"{deposit.pk}:"), kind__startswith="deposit_"
    )
    context: dict[str, Any] = {"deposit": deposit, "account": deposit.account, "facts": facts, "rows": rows}
    return render(request, "billing/deposits/deposit.html", title="Deposit", notices=notices.order_by("pk"), **context)


@page("deposits/unclaimed/", "unclaimed_deposits", permission=VIEW)
def unclaimed_page(request: HttpRequest) -> HttpResponse:
    rows = unclaimed.register(today())
    if request.GET.get("format") == "csv":
        return csv_download("unclaimed-deposits", unclaimed.COLUMNS, (row.cells() for row in rows))
    return render(
        request,
        "billing/deposits/unclaimed.html",
        title="Unclaimed deposits",
        rows=Paginator(rows, 100).get_page(request.GET.get("page")),
        owed=sum((row.amount for row in rows if not row.reported_on), ZERO),
        today=today(),
    )


@account_panels(permission=VIEW, order=32, when=has("deposits", closed_on=None))
def deposit_panels(account: Account, today: date) -> Iterator[Panel]:
    for holding in open_holdings(account):
        facts = [("Asked", dollars(holding.deposit.amount)), *_facts(holding, today)]
        url = holding.deposit.get_absolute_url()
        yield Panel("billing/plans/panel.html", {"title": "Deposit", "url": url, "facts": facts}, side=True)


@account_flags(permission=VIEW, when=account_probe(lambda account, today: to_return().filter(account=account)))
def deposits_due_back(account: Account, today: date) -> Iterator[Flag]:
    for deposit in to_return().filter(account=account):
        yield Flag(
            f"The deposit of {dollars(deposit.amount)} is due to be returned.", "good", deposit.get_absolute_url()
        )


@account_events(permission=VIEW, when=has("deposits"))
def deposit_events(account: Account, today: date) -> Iterator[Event]:
    rows = DepositTransaction.objects.filter(deposit__account=account, bill__cancellation=None)
    for row in rows.exclude(step__in=(Step.CHARGED, Step.ACCRUED)).select_related("deposit", "by").order_by("-pk"):
        text = f"{row}: {dollars(abs(row.amount))}"
        yield Event(row.date, "Deposit", text, row.deposit.get_absolute_url(), str(row.by or ""))
    for deposit in account.deposits.exclude(transactions__step=Step.CONVERTED).select_related("by").order_by("-pk"):
        text = f"{dollars(deposit.amount)} asked for. {deposit.reason}"
        yield Event(deposit.requested_on, "Deposit", text, deposit.get_absolute_url(), str(deposit.by or ""))


_count_to_return = compiled(lambda: totals(to_return(), Count("*")))


@home_tiles(permission=VIEW, order=60)
def deposit_tiles(today: date) -> Iterator[Tile]:
    [(count,)], url = _count_to_return(), reverse("admin:billing_deposit_changelist")
    yield Tile(
        "Deposits to return", f"{count:,}", "Earned back by prompt payment", f"{url}?status=due", "warn" * bool(count)
    )


@home_tiles(permission=VIEW, order=60, when=home_probe(unclaimed.may_be_due))
def unclaimed_tile(today: date) -> Iterator[Tile]:
    if due := unclaimed.to_report(unclaimed.register(today, unclaimed.may_be_due(today)), today):
        yield Tile(
            "Unclaimed deposits", f"{len(due):,}", "To report to the state", reverse("admin:unclaimed_deposits"), "warn"
        )
