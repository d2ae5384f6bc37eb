from collections.abc import Iterator
from datetime import date
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse

from members.accounts.lists import account_link
from members.accounts.models import Account
from members.desk.probes import has, home_probe
from members.desk.registry import Event, Flag, Panel, Tile, account_events, account_flags, account_panels, home_tiles
from members.protections.models import Protection
from members.protections.pages import ADD, END, HOLD, VIEW, period
from members.protections.queries import certificates_running_out, unexpired
from tariffs.common import menu, roles
from tariffs.common.days import written
from tariffs.common.pages import ListAdmin
from tariffs.common.roles import Role
from tariffs.queries import current_book, today

roles.grant(VIEW, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(ADD, END, to=(Role.CSR,))
roles.grant(HOLD)
menu.add("Collections", "Protections", icon="shield", url_name="members_protection_changelist", permission=VIEW)


class StateFilter(admin.SimpleListFilter):
    title = parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("current", "Current or coming"), ("renew", "Certificate to renew")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Protection]) -> QuerySet[Protection]:
        if self.value() == "renew":
            return queryset.filter(pk__in=certificates_running_out(current_book().rules.on(today())))
        return queryset.filter(pk__in=unexpired(today())) if self.value() == "current" else queryset


@admin.register(Protection)
class ProtectionList(ListAdmin):
    list_display = (account_link, "kind", "dates", "recorded", "by")
    list_display_links = None
    list_filter = (StateFilter, "kind")
    list_select_related = ("account__member", "by")
    search_fields = ("=account__number", "account__member__name")
    ordering = ("-pk",)

    @admin.display(ordering="end")
    def dates(self, protection: Protection) -> str:
        return period(protection)


@account_panels(permission=VIEW, order=13, when=has("protections"))
def protections_panel(account: Account, today: date) -> Iterator[Panel]:
    if rows := [(each, period(each)) for each in unexpired(today).filter(account=account).order_by("start")]:
        yield Panel("members/protections/panel.html", {"rows": rows}, side=True)


@account_flags(permission=VIEW, order=30, when=has("protections"))
def certificate_to_renew(account: Account, today: date) -> Iterator[Flag]:
    for each in certificates_running_out(current_book().rules.on(today)).filter(account=account):
        yield Flag(f"The critical-care certificate lasts through {written(each.last_day or today)}. Ask for a new one.")


@account_events(permission=VIEW, when=has("protections"))
def protection_events(account: Account, today: date) -> Iterator[Event]:
    for each in account.protections.select_related("by", "ended_by").order_by("-pk"):
        if each.ended:
            yield Event(each.ended, "Protection", f"{each} ended: {each.ended_because}", by=str(each.ended_by or ""))
        who = f" for {each.person}" if each.person else ""
        yield Event(each.recorded, "Protection", f"{each}{who}. {period(each)}. {each.note}", by=str(each.by or ""))


@home_tiles(
    permission=VIEW, order=64, when=home_probe(lambda today: certificates_running_out(current_book().rules.on(today)))
)
def certificates_tile(today: date) -> Iterator[Tile]:
    if count := certificates_running_out(current_book().rules.on(today)).count():
        url = reverse("admin:members_protection_changelist") + "?state=renew"
        yield Tile("Critical care", f"{count:,}", "Certificates to renew", url, "warn")
