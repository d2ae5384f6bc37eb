from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from unfold.contrib.filters.admin import RangeDateFilter

from billing.notices import outbox_pages, print_pages, rate_change_page  # noqa: F401
from billing.notices.access import ANNOUNCE, VIEW, VIEW_FILES
from billing.notices.emailing import has_mail_server
from billing.notices.kinds import KINDS
from billing.notices.models import Email, Notice, Paper, PrintFile
from billing.notices.sources import NO_MAIL_SERVER
from members.accounts.search import matching
from tariffs.common import menu
from tariffs.common.pages import PagedListAdmin

menu.add("Billing", "Outbox", icon="outbox", url_name="billing_notice_changelist", permission=VIEW, order=60)
menu.add(
    "Billing", "Print files", icon="print", url_name="billing_printfile_changelist", permission=VIEW_FILES, order=61
)
menu.add("Rate book", "Rate change notice", icon="campaign", url_name="announce_rates", permission=ANNOUNCE, order=80)


class KindFilter(admin.SimpleListFilter):
    title = parameter_name = "kind"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return sorted(((kind.code, kind.title) for kind in KINDS.values()), key=lambda choice: choice[1])

    def queryset(self, request: HttpRequest, queryset: QuerySet[Notice]) -> QuerySet[Notice]:
        return queryset.filter(kind=self.value()) if self.value() in KINDS else queryset


class StateFilter(admin.SimpleListFilter):
    title = parameter_name = "state"
    _STATES = {
        "to_email": (Email.WAITING.label, Q(by_email=Email.WAITING)),
        "to_print": (Paper.WAITING.label, Q(on_paper=Paper.WAITING)),
        "filed": (Paper.FILED.label, Q(on_paper=Paper.FILED)),
        "trouble": (Email.FAILED.label, Q(by_email=Email.FAILED) | Q(by_email=Email.WAITING, attempts__gt=0)),
        "emailed": (Email.SENT.label, Q(by_email=Email.SENT)),
        "saved": (Email.SAVED.label, Q(by_email=Email.SAVED)),
        "mailed": (Paper.MAILED.label, Q(on_paper=Paper.MAILED)),
        "handed": (Paper.HANDED.label, Q(on_paper=Paper.HANDED)),
        "withdrawn": (Paper.WITHDRAWN.label, Q(withdrawn_on__isnull=False)),
    }

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, str(label)) for name, (label, _) in self._STATES.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Notice]) -> QuerySet[Notice]:
        return queryset.filter(self._STATES.get(self.value() or "", ("", Q()))[1])


@admin.register(Notice)
class Outbox(PagedListAdmin):
    list_display = ("notice", "date", "account_number", "name", "progress", "went_out")
    list_filter = (KindFilter, StateFilter, ("date", RangeDateFilter))
    list_filter_submit = True
    list_before_template = "billing/notices/outbox_top.html"
    ordering = ("-pk",)
    search_fields = ("account_number",)
    search_help_text = "Account, name, address, phone or meter"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        warning = "" if has_mail_server() else NO_MAIL_SERVER
        return super().changelist_view(request, {"warning": warning, "title": "Outbox"})

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Notice], search_term: str
    ) -> tuple[QuerySet[Notice], bool]:
        text = search_term.strip()
        return queryset.filter(matching(text)) if text else queryset, False

    @admin.display(description="Notice")
    def notice(self, notice: Notice) -> str:
        return notice.title

    @admin.display(description="State")
    def progress(self, notice: Notice) -> str:
        return notice.status

    @admin.display(description="Went out")
    def went_out(self, notice: Notice) -> Any:
        return notice.sent_on


@admin.register(PrintFile)
class PrintFiles(PagedListAdmin):
    list_display = ("__str__", "date", "pieces", "made_by", "mailed_on", "mailed_by")
    list_select_related = ("made_by", "mailed_by")
    list_before_template = "billing/notices/print_files_top.html"
    ordering = ("-pk",)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"waiting": Notice.objects.filter(on_paper=Paper.WAITING).count()})
