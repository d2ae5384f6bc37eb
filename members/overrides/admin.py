from collections.abc import Iterator
from datetime import date

from django.contrib import admin

from members.accounts.lists import account_link
from members.accounts.models import Account
from members.desk.probes import has
from members.desk.registry import Event, account_events
from members.overrides.models import SUPERVISES, Override
from tariffs.common import menu, roles
from tariffs.common.pages import ListAdmin

roles.grant(SUPERVISES, "members.view_override")
menu.add("Office", "Waivers", icon="gavel", url_name="members_override_changelist", permission="members.view_override")


@admin.register(Override)
class OverrideAdmin(ListAdmin):
    list_display = ("date", account_link, "rule", "reason", "by")
    list_display_links = None
    list_select_related = ("account__member", "by")
    search_fields = ("=account__number", "rule", "reason", "=by__username")
    date_hierarchy = "date"
    ordering = ("-pk",)


@account_events(permission="members.view_account", when=has("overrides"))
def overrides(account: Account, today: date) -> Iterator[Event]:
    for row in account.overrides.select_related("by").order_by("-pk"):
        yield Event(row.date, "Waiver", f"{row.rule} Reason: {row.reason}", by=row.by.get_username())
