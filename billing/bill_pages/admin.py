from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from unfold.contrib.filters.admin import RangeDateFilter

from billing.bill_pages import sources  # noqa: F401
from billing.bill_pages.views import VIEW_BILLS, VIEW_LEDGER
from billing.bills.models import Bill, Section
from members.accounts.search import matching
from tariffs.catalog.models import Schedule
from tariffs.common import menu, roles
from tariffs.common.lists import money_column
from tariffs.common.money import figure
from tariffs.common.pages import PagedListAdmin

roles.grant(VIEW_BILLS, to=roles.EVERYONE)
roles.grant(VIEW_LEDGER, to=roles.EVERYONE)
menu.add("Billing", "Bills", icon="receipt_long", url_name="billing_bill_changelist", permission=VIEW_BILLS, order=20)


class StatusFilter(admin.SimpleListFilter):
    title = parameter_name = "status"
    _CHOICES = {
        "standing": Q(cancellation=None),
        "cancelled": Q(cancellation__isnull=False),
        "estimated": Q(estimated=True),
        "final": Q(final=True),
        "credit": Q(amount_due__lt=0),
    }

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, name.capitalize()) for name in self._CHOICES]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Bill]) -> QuerySet[Bill]:
        return queryset.filter(self._CHOICES.get(self.value() or "", Q()))


class ScheduleFilter(admin.SimpleListFilter):
    title = parameter_name = "schedule"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(code, code) for code in Schedule.objects.values_list("code", flat=True)]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Bill]) -> QuerySet[Bill]:
        if not self.value():
            return queryset
        return queryset.filter(pk__in=Section.objects.filter(schedule=self.value()).values("bill"))


@admin.register(Bill)
class BillList(PagedListAdmin):
    list_display = ("number", "account_number", "name", "bill_date", "due_date", "used", "charges", "due", "status")
    charges = staticmethod(money_column("total", "New charges"))
    due = staticmethod(money_column("amount_due", "Amount due"))
    list_filter = (("bill_date", RangeDateFilter), StatusFilter, ScheduleFilter)
    list_filter_submit = True
    list_select_related = ("cancellation",)
    ordering = ("-pk",)
    search_fields = ("account_number",)
    search_help_text = "Bill number, account, name, address, phone or meter"

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Bill], search_term: str
    ) -> tuple[QuerySet[Bill], bool]:
        if not (text := search_term.strip()):
            return queryset, False
        found = matching(text)
        if text.isdecimal() and len(text) < 19:
            found |= Q(pk=int(text))
        return queryset.filter(found), False

    @admin.display(description="Bill", ordering="pk")
    def number(self, bill: Bill) -> str:
        return bill.number

    @admin.display(description="Use, kWh", ordering="kwh")
    def used(self, bill: Bill) -> str:
        return figure(bill.kwh)

    @admin.display(description="Status")
    def status(self, bill: Bill) -> str:
        marks = {"Cancelled": hasattr(bill, "cancellation"), "Estimated": bill.estimated, "Final": bill.final}
        return ", ".join(name for name, applies in marks.items() if applies) or "Issued"
