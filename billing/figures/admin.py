from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.template.defaultfilters import pluralize
from django.urls import reverse

from billing.figures.forms import Entry, FiguresForm
from billing.figures.operations import enter_service_figure
from billing.figures.queries import Shortfall, may_need_own_figures, own_figures_for, shortfalls
from billing.rerating.pages import month_asked
from members.accounts.models import Account
from members.desk.probes import account_probe, has_any
from members.desk.registry import Flag, Panel, account_panels, home_flags
from members.services.models import Service, ServiceFigure
from tariffs.common import menu, roles
from tariffs.common.days import add_months, written
from tariffs.common.pages import page
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

VIEW, CHANGE = "members.view_servicefigure", "members.change_servicefigure"
_PAGE_SIZE = 200

roles.grant(VIEW, to=(Role.CSR, Role.BILLING_CLERK, Role.RATE_ANALYST))
roles.grant(CHANGE, to=(Role.BILLING_CLERK, Role.RATE_ANALYST))
menu.add("Rate book", "Figures by service", icon="edit_calendar", url_name="service_figures", permission=VIEW, order=21)

_has_figures = has_any(ServiceFigure, "service__account")


@account_probe
def _may_need_figures(account: Account, today: date) -> QuerySet[Service]:
    month = today.replace(day=1)
    return may_need_own_figures(current_book(), add_months(month, -1), add_months(month, 2)).filter(account=account)


@home_flags(permission=VIEW, order=10)
def missing_figures(today: date) -> Iterator[Flag]:
    for shortfall in shortfalls(current_book(), today):
        figure, month = shortfall.figure, shortfall.month
        url = f"{reverse('admin:monthly_figures')}?year={month.year}"
        if figure.per_service:
            url = f"{reverse('admin:service_figures')}?month={month:%Y-%m}"
        urgent = shortfall.held or today in shortfall.services
        text = f"Enter the {figure.name} for {month:%B %Y}. {_consequence(shortfall)}"
        yield Flag(text, "bad" if urgent else "warn", url)


def _consequence(shortfall: Shortfall) -> str:
    def services(count: int) -> str:
        return f"{count:,} service{pluralize(count)}"

    parts = []
    if held := len(shortfall.held):
        parts.append(f"{services(held)} on hold cannot be billed without it.")
    if shortfall.services:
        first, last = min(shortfall.services), max(shortfall.services)
        cycles, count = sorted(shortfall.cycles[first]), len(shortfall.services[first])
        more = len(set().union(*shortfall.services.values())) - count
        rest = f", and {more:,} more by {written(last)}" if more else ""
        names = f"cycle{pluralize(len(cycles))} {' and '.join(map(str, cycles))}"
        parts.append(f"Otherwise {services(count)} in {names} will be held on {written(first)}{rest}.")
    return " ".join(parts)


def _entries(month: date, account_id: int | None) -> list[Entry]:
    book, before = current_book(), add_months(month, -1)
    wanted = own_figures_for(book, month, on=today(), account_id=account_id)
    services = Service.objects.select_related("account__member", "premises").in_bulk({pk for pk, _ in wanted})
    stored = ServiceFigure.objects.filter(service__in=services, month__in=(before, month))
    values = {(row.service_id, row.name, row.month): row.value for row in stored}
    entries = [
        Entry(services[pk], book.figure(code), day, values.get((pk, code, month)), values.get((pk, code, before)))
        for (pk, code), day in wanted.items()
    ]
    return sorted(entries, key=lambda entry: (entry.service.account.number, entry.service.pk, entry.figure.code))


@account_panels(permission=VIEW, order=40, when=lambda *asked: _has_figures(*asked) or _may_need_figures(*asked))
def own_figures(account: Account, today: date) -> Iterator[Panel]:
    months = (add_months(today.replace(day=1), ahead) for ahead in (0, 1))
    if rows := [(month, entry) for month in months for entry in _entries(month, account.pk)]:
        yield Panel("billing/figures/panel.html", {"rows": rows}, side=True)


@page("rates/figures/by-service/enter/", "enter_service_figures", permission=CHANGE)
class EnterServiceFigures(TaskPage):
    title = "Figures by service"
    confirm_label = "Save the figures"
    form_class = FiguresForm
    template = "billing/figures/month.html"

    @cached_property
    def month(self) -> date:
        return month_asked(self.request) or today().replace(day=1)

    @cached_property
    def account(self) -> Account | None:
        number = self.request.GET.get("account", "")
        return Account.objects.filter(number=number).first() if number.isprintable() and number else None

    @cached_property
    def rows(self) -> "Page[Entry]":
        entries = _entries(self.month, self.account.pk if self.account else None)
        return Paginator(entries, _PAGE_SIZE).get_page(self.request.GET.get("page"))

    def form_arguments(self) -> dict[str, Any]:
        return {"entries": list(self.rows), "editable": self.user.has_perm(CHANGE)}

    def page_context(self) -> dict[str, Any]:
        nearby = {"before": add_months(self.month, -1), "after": add_months(self.month, 1)}
        return {"month": self.month, "account": self.account, "rows": self.rows, **nearby}

    def back_url(self) -> str:
        return reverse("admin:service_figures", query=self.request.GET)

    def perform(self, form: FiguresForm) -> Outcome:
        effects, warnings, month = [], [], self.month
        for entry, value in form.entered():
            service, source = entry.service, form.cleaned_data["source"]
            change = enter_service_figure(
                service=service, code=entry.figure.code, month=month, value=value, source=source, by=self.user
            )
            effects.append((change.subject, f"{change.was} → {change.now}"))
            if service.sections.filter(cancelled=False, priced_on__year=month.year, priced_on__month=month.month):
                warnings.append(
                    f"Account {service.account.number} already has a bill dated in {month:%B %Y}. "
                    "It keeps the figure that it used unless it is cancelled and rebilled."
                )
        return Outcome("Saved the figures.", effects or [("Figures", "Nothing was changed.")], warnings)


@page("rates/figures/by-service/", "service_figures", permission=VIEW)
class ServiceFigures(EnterServiceFigures):
    """The same page for anyone who may look. Its form posts to the one above."""

    http_method_names = ["get"]
