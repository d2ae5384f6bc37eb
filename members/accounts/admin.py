from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from members.accounts import desk  # noqa: F401  (importing it registers the tasks)
from members.accounts.models import Account, Premises
from members.accounts.search import matching
from members.desk.services import summaries
from tariffs.common import menu
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.queries import today

VIEW = "members.view_account"

menu.add("Members", "Accounts", icon="group", url_name="members_account_changelist", permission=VIEW, order=0)


@admin.register(Account)
class AccountAdmin(PagedListAdmin):
    list_display = ("number", "member__name", "address", "city", "member__phone")
    list_select_related = ("member",)
    list_filter = ("delivery",)
    search_fields = ("number",)
    search_help_text = "Name, number, address, phone or meter"
    ordering = ("number",)

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Account], search_term: str
    ) -> tuple[QuerySet[Account], bool]:
        return (queryset.filter(matching(search_term, "pk")) if search_term.strip() else queryset), False


@page("premises/<int:premises_id>/", "premises", permission=VIEW)
def premises_page(request: HttpRequest, premises_id: int) -> HttpResponse:
    premises = get_object_or_404(Premises.objects.select_related("tax_district"), pk=premises_id)
    services = summaries(premises.services.select_related("account__member"), today())
    services.sort(key=lambda one: one.service.start, reverse=True)
    return render(request, "members/accounts/premises.html", title="Premises", premises=premises, services=services)
