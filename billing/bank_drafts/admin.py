from collections.abc import Iterator
from datetime import date
from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.html import format_html
from django.views.decorators.http import require_POST

from billing.bank_drafts import account_pages, operations  # noqa: F401
from billing.bank_drafts.access import EXCHANGE, SETTINGS, VIEW_FILES, VIEW_REPLIES
from billing.bank_drafts.forms import BankSettingsForm
from billing.bank_drafts.models import BankReply, DraftFile
from billing.bank_drafts.queries import bank_settings, files_not_downloaded
from members.desk.probes import home_probe
from members.desk.registry import Flag, home_flags
from tariffs.common import menu
from tariffs.common.days import written
from tariffs.common.lists import money_column
from tariffs.common.money import dollars
from tariffs.common.pages import ListAdmin, PagedListAdmin, page, render, staff
from tariffs.common.task_page import Outcome, TaskPage

_FILES, _REPLIES = "billing_draftfile_changelist", "billing_bankreply_changelist"

menu.add("Payments", "Draft files", icon="account_balance", url_name=_FILES, permission=VIEW_FILES, order=30)
menu.add("Payments", "Bank returns", icon="assignment_return", url_name=_REPLIES, permission=VIEW_REPLIES, order=31)
menu.add("Office", "Bank settings", icon="account_balance", url_name="bank_settings", permission=SETTINGS)


@page("bank-settings/", "bank_settings", permission=SETTINGS)
class BankSettingsPage(TaskPage):
    title = "Bank settings"
    intro = "The cooperative's bank gives these when it agrees to take draft files. Changes apply from the next file."
    confirm_label = "Save"
    form_class = BankSettingsForm
    previews = False
    back_to = _FILES

    def form_arguments(self) -> dict[str, Any]:
        return {"instance": bank_settings()}

    def perform(self, form: BankSettingsForm) -> Outcome:
        operations.set_bank(**form.cleaned_data)
        return Outcome("The bank settings are saved.")


@admin.register(DraftFile)
class DraftFileList(PagedListAdmin):
    list_display = ("__str__", "date", "first_effective", "entries", "amount", "downloaded")
    amount = staticmethod(money_column("total", "Total"))
    ordering = ("-pk",)

    def get_queryset(self, request: HttpRequest) -> QuerySet[DraftFile]:
        return DraftFile.objects.defer("sealed").annotate(times=Count("downloads"))

    @admin.display(description="Downloaded")
    def downloaded(self, file: Any) -> str:
        return {0: "Not yet", 1: "Once"}.get(file.times, f"{file.times} times")


@page("draft-files/<int:draft_file_id>/", "draft_file", permission=VIEW_FILES)
def draft_file_page(request: HttpRequest, draft_file_id: int) -> HttpResponse:
    file = get_object_or_404(DraftFile.objects.defer("sealed"), pk=draft_file_id)
    drafts = file.drafts.select_related("account__member", "authorization", "payment").order_by("trace")
    downloads = list(file.downloads.select_related("by"))
    template, rows = "billing/bank_drafts/file.html", Paginator(drafts, 100).get_page(request.GET.get("page"))
    return render(request, template, title=f"Draft file {file}", file=file, rows=rows, downloads=downloads)


@page("draft-files/<int:draft_file_id>/download/", "download_draft_file", permission=EXCHANGE)
@require_POST
def download_draft_file(request: HttpRequest, draft_file_id: int) -> HttpResponse:
    file = get_object_or_404(DraftFile, pk=draft_file_id)
    headers = {"Content-Disposition": f'attachment; filename="{file}"'}
    return HttpResponse(operations.download(file=file, by=staff(request)), "text/plain", headers=headers)


@admin.register(BankReply)
class BankReplyList(ListAdmin):
    list_display = fields = ("date", "code", "account", "returned", "outcome", "trace")
    list_display_links = None
    list_filter = ("code", ("draft", admin.EmptyFieldListFilter))
    list_select_related = ("draft__account__member",)
    ordering = ("-pk",)
    search_fields = ("trace", "name")

    @admin.display(description="Account")
    def account(self, reply: BankReply) -> str:
        if reply.draft is None:
            return f"Unknown: {reply.name}"
        return format_html('<a href="{}">{}</a>', reply.draft.account.get_absolute_url(), reply.draft.account)

    @admin.display(description="Amount")
    def returned(self, reply: BankReply) -> str:
        return dollars(reply.amount) if reply.amount else ""


@home_flags(permission=EXCHANGE, when=home_probe(lambda today: files_not_downloaded()))
def files_to_send(today: date) -> Iterator[Flag]:
    for file in files_not_downloaded():
        holding = f"for {dollars(file.total)}" if file.total else "of prenotes"
        text = f"A draft file {holding} must go to the bank before {written(file.first_effective)}."
        yield Flag(text, "bad" if file.first_effective <= today else "warn", file.get_absolute_url())
