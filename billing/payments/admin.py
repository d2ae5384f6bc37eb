import re
from decimal import Decimal

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from unfold.contrib.filters.admin import RangeDateFilter

from billing.payments import balance_pages, counter_pages, payment_pages, sources  # noqa: F401
from billing.payments.access import TAKE, VIEW, VIEW_DRAWERS
from billing.payments.counter import over_or_short
from billing.payments.models import Drawer, Payment
from members.accounts.search import matching
from tariffs.common import menu
from tariffs.common.lists import money_column
from tariffs.common.money import ZERO, dollars
from tariffs.common.pages import PagedListAdmin

for order, (title, icon, url_name, permission) in enumerate(
    (
        ("My drawer", "point_of_sale", "my_drawer", TAKE),
        ("Payments", "payments", "billing_payment_changelist", VIEW),
        ("Suspense", "help", "suspense", VIEW),
        ("Cash drawers", "inbox", "billing_drawer_changelist", VIEW_DRAWERS),
        ("Credits to refund", "currency_exchange", "credits_to_refund", VIEW),
    ),
    10,
):
    menu.add("Payments", title, icon=icon, url_name=url_name, permission=permission, order=order)


@admin.register(Payment)
class PaymentList(PagedListAdmin):
    list_display = ("id", "date", "paid_to", "paid", "tender", "reference", "status")
    paid = staticmethod(money_column("amount", "Amount"))
    list_filter = (("date", RangeDateFilter), "tender", "status")
    list_filter_submit = True
    list_select_related = ("account__member",)
    ordering = ("-pk",)
    search_fields = ("reference",)
    search_help_text = "Account, name, check number or amount"

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Payment], search_term: str
    ) -> tuple[QuerySet[Payment], bool]:
        if not (text := search_term.strip()):
            return queryset, False
        if re.fullmatch(r"\$?[0-9,]{1,12}\.[0-9]{2}", text):
            return queryset.filter(amount=Decimal(text.lstrip("$").replace(",", ""))), False
        return queryset.filter(matching(text) | Q(reference__iexact=text)), False

    @admin.display(description="Account")
    def paid_to(self, payment: Payment) -> str:
        return str(payment.account or f"Unknown: {payment.written or 'none given'}")


@admin.register(Drawer)
class DrawerList(PagedListAdmin):
    list_display = ("__str__", "date", "cashier", "taken", "result")
    list_filter = (("date", RangeDateFilter),)
    list_filter_submit = True
    ordering = ("-pk",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Drawer]:
        return Drawer.objects.select_related("cashier").prefetch_related("counts")

    @admin.display(description="Taken")
    def taken(self, drawer: Drawer) -> str:
        expected = (count.expected for count in drawer.counts.all())
        return dollars(sum(expected, -drawer.opening_float)) if drawer.closed_on else ""

    @admin.display(description="Result")
    def result(self, drawer: Drawer) -> str:
        return over_or_short(sum((count.over for count in drawer.counts.all()), ZERO)) if drawer.closed_on else "Open"
