from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views import View
from django.views.decorators.http import require_POST
from kombu.exceptions import OperationalError

from members.accounts.models import Account
from members.desk.probes import anywhere
from members.desk.registry import Flag, home_flags
from members.formats.problems import BadFile
from members.imports import operations
from members.imports.kinds import Kind, all_kinds
from members.imports.models import ImportBatch, State
from members.imports.tasks import carry_out_import
from tariffs.common import menu, roles
from tariffs.common.errors import Refusal
from tariffs.common.pages import PagedListAdmin, page, render, staff

VIEW = "members.view_importbatch"

roles.grant(VIEW, "members.import_meter_data", to=(roles.Role.BILLING_CLERK,))
roles.grant("members.import_accounts")
menu.add("Meters", "Import a file", icon="upload_file", url_name="imports", permission=VIEW, order=80)

_any_account = anywhere(Account)


@home_flags(permission=VIEW, order=10)
def nothing_imported(today: date) -> Iterator[Flag]:
    if not _any_account(today):
        yield Flag("There are no accounts yet. Import them from your present system.", "", reverse("admin:imports"))


@admin.register(ImportBatch)
class ImportBatchAdmin(PagedListAdmin):
    list_display = ("name", "what", "received_at", "by", "state", "added", "corrected", "unchanged", "bad")
    list_filter = ("state", "kind")
    list_select_related = ("by",)
    search_fields = ("name",)

    @admin.display(description="Kind")
    def what(self, batch: ImportBatch) -> str:
        return all_kinds()[batch.kind].title


def _permitted(request: HttpRequest, kind: str) -> Kind:
    """Beyond seeing that an import happened, each kind has its own permission."""
    found = all_kinds().get(kind)
    if found is None:
        raise Http404
    if not request.user.has_perm(found.permission):
        raise PermissionDenied
    return found


def _queue(batch: ImportBatch) -> None:
    try:
        transaction.on_commit(lambda: carry_out_import.delay(batch.pk))
    except OperationalError:
        raise Refusal("The background workers cannot be reached. Start them, then open the import again.") from None


@page("imports/", "imports", permission=VIEW)
def imports(request: HttpRequest) -> HttpResponse:
    kinds = all_kinds()
    recent = ImportBatch.objects.select_related("by").defer("first_rows", "notes", "first_problems")[:15]
    return render(
        request,
        "members/imports/index.html",
        title="Import a file",
        kinds=[kind for kind in kinds.values() if request.user.has_perm(kind.permission)],
        recent=[(batch, kinds[batch.kind]) for batch in recent],
    )


@page("imports/new/<slug:kind>/", "import_upload", permission=VIEW)
class Upload(View):
    def get(self, request: HttpRequest, kind: str) -> HttpResponse:
        found = _permitted(request, kind)
        return self._show(found, self._form(found))

    def post(self, request: HttpRequest, kind: str) -> HttpResponse:
        found = _permitted(request, kind)
        form = self._form(found, request.POST, request.FILES)
        if not form.is_valid():
            return self._show(found, form)
        file = form.cleaned_data.pop("file")
        try:
            batch = operations.receive(
                kind=found, file=file, options=form.cleaned_data, by=staff(request), preview=True
            )
        except BadFile as problem:
            form.add_error("file", f"{file.name}: {problem}")
            return self._show(found, form)
        _queue(batch)
        return redirect(batch)

    def _form(self, kind: Kind, *data: Any) -> forms.Form:
        form = kind.options(*data)
        form.fields = {"file": forms.FileField(), **form.fields}
        return form

    def _show(self, kind: Kind, form: forms.Form) -> HttpResponse:
        title = f"Import {kind.title.lower()}"
        return render(self.request, "members/imports/upload.html", title=title, kind=kind, form=form)


@page("imports/<int:pk>/", "import", permission=VIEW)
def batch_page(request: HttpRequest, pk: int) -> HttpResponse:
    batch = get_object_or_404(ImportBatch, pk=pk)
    kind = all_kinds()[batch.kind]
    permitted = request.user.has_perm(kind.permission)
    response = render(request, "members/imports/batch.html", title=kind.title, batch=batch, kind=kind, may=permitted)
    if batch.at_work:
        response["Refresh"] = "2"
    return response


@page("imports/<int:pk>/decide/", "import_decide", permission=VIEW)
@require_POST
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    """Discard a previewed file, or import it. A batch whose task was lost is queued again."""
    batch = get_object_or_404(ImportBatch, pk=pk)
    _permitted(request, batch.kind)
    if "discard" in request.POST:
        operations.discard(batch=batch)
    elif "confirm" in request.POST and batch.state == State.PREVIEWED:
        operations.confirm(batch=batch, by=staff(request))
        _queue(batch)
    elif batch.at_work:
        _queue(batch)
    return redirect(batch)


@page("imports/<int:pk>/bad-rows/", "import_bad_rows", permission=VIEW)
def bad_rows(request: HttpRequest, pk: int) -> FileResponse:
    batch = get_object_or_404(ImportBatch.objects.exclude(bad_rows=""), pk=pk)
    _permitted(request, batch.kind)
    return FileResponse(batch.bad_rows.open("rb"), as_attachment=True, filename=f"import-{pk}-bad-rows.csv")
