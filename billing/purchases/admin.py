from collections.abc import Iterator
from datetime import date

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from billing.notices.queries import notices_of
from billing.purchases.desk import CHANGE, COSTS, VIEW, contract_facts
from billing.purchases.models import AvoidedCost, Option, Purchase, SalesContract
from billing.purchases.notices import STATEMENT
from billing.purchases.pricing import demand_rate, energy_rate
from billing.purchases.queries import options_offered, with_position
from members.accounts.models import Account
from members.desk.probes import anywhere, has_any
from members.desk.registry import Panel, Tile, account_panels, home_tiles
from tariffs.common import menu, roles
from tariffs.common.days import written
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.spreadsheet import csv_download
from tariffs.queries import current_book, today

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(CHANGE, to=(Role.BILLING_CLERK,))
roles.grant(COSTS, to=(Role.RATE_ANALYST, Role.BILLING_CLERK))
menu.add("Programs", "Generation sales", icon="wind_power", url_name="generation_sales", permission=VIEW, order=20)

_PAGE, _MONTHS_SHOWN = 50, 13
_COLUMNS = ("date", "start", "end", "kwh", "energy", "capacity", "charge", "net", "cancelled")


@page("generation-sales/", "generation_sales", permission=VIEW)
def program_page(request: HttpRequest) -> HttpResponse:
    if request.GET.get("format") == "csv":
        return _statements()
    contracts = with_position().select_related("service__account__member", "service__premises")
    costs = AvoidedCost.objects.order_by("-month")[:_MONTHS_SHOWN]
    return render(
        request,
        "billing/purchases/program.html",
        title="Generation sales",
        buying=Option.WHOLESALER not in options_offered(current_book().rules.on(today())),
        rows=Paginator(contracts.order_by("-waiting", "-pk"), _PAGE).get_page(request.GET.get("page")),
        costs=[(cost, energy_rate(cost), demand_rate(cost)) for cost in costs],
    )


def _statements() -> HttpResponse:
    rows = []
    for each in Purchase.objects.select_related("contract__service__account__member").order_by("pk"):
        account = each.contract.service.account
        who = (each.pk, account.number, account.member.name, account.full_address)
        rows.append((*who, *(getattr(each, name) for name in _COLUMNS), "check" if each.by_check else "account"))
    return csv_download("generation-sales", ("statement", "account", "name", "address", *_COLUMNS, "settled_by"), rows)


@page("generation-sales/<int:contract_id>/", "sales_contract", permission=VIEW)
def contract_page(request: HttpRequest, contract_id: int) -> HttpResponse:
    contracts = SalesContract.objects.select_related("service__account__member", "service__premises")
    contract = get_object_or_404(contracts, pk=contract_id)
    rows = Paginator(contract.purchases.order_by("-start", "-pk"), _PAGE).get_page(request.GET.get("page"))
    letters = dict(notices_of(STATEMENT, [each.pk for each in rows]).values_list("key", "pk"))
    return render(
        request,
        "billing/purchases/contract.html",
        title=str(contract),
        contract=contract,
        account=contract.service.account,
        service_name=str(contract.service),
        facts=contract_facts(contract),
        meters=contract.meters.select_related("meter").order_by("-start"),
        rows=rows,
        statements=[(each, letters.get(str(each.pk))) for each in rows],
    )


@account_panels(permission=VIEW, order=36, when=has_any(SalesContract, "service__account"))
def contract_panels(account: Account, today: date) -> Iterator[Panel]:
    for contract in with_position().filter(service__account=account).order_by("-pk"):
        facts = [*contract_facts(contract)[:3], ("Settled to", written(contract.settled_to))]
        facts += [("Waiting", contract.waiting)] if contract.waiting else []
        context = {"title": "Generation sold", "url": contract.get_absolute_url(), "facts": facts}
        yield Panel("billing/plans/panel.html", context, side=True)


@home_tiles(permission=CHANGE, order=76, when=anywhere(SalesContract, waiting__gt=""))
def contracts_waiting(today: date) -> Iterator[Tile]:
    if count := SalesContract.objects.exclude(waiting="").count():
        url = reverse("admin:generation_sales")
        yield Tile("Generation sales waiting", f"{count:,}", "For meter data or avoided cost", url, "warn")
