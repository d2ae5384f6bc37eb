from collections.abc import Iterator
from typing import Any

from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from billing.impact import queries
from billing.impact.models import ImpactPreview
from billing.impact.operations import plan_preview, require_preview
from billing.impact.reach import services_reached
from billing.impact.tasks import queue_preview
from billing.rerating.pages import figures_used, needing_workers
from billing.rerating.stalls import has_stalled
from tariffs.common import roles
from tariffs.common.pages import page, render, staff
from tariffs.common.spreadsheet import csv_download
from tariffs.editing.queries import approved
from tariffs.editing.registry import DraftPanel, approval_check, draft_panel
from tariffs.editing.sheet_pages import revision_url
from tariffs.queries import current_book, today
from tariffs.revisions.models import Revision, Status

VIEW, START = "billing.view_impactpreview", "billing.add_impactpreview"
_MOVERS, _PAGE_SIZE = 10, 100

roles.grant(VIEW, START, to=(roles.Role.RATE_ANALYST,))


@approval_check
def needs_preview(draft: Revision) -> Iterator[str]:
    return require_preview(draft, today())


@draft_panel
def impact_panel(draft: Revision, user: User) -> Iterator[DraftPanel]:
    if not user.has_perm(VIEW):
        return
    on, preview = today(), queries.preview_of(draft)
    context: dict[str, Any] = {"reaches": services_reached(current_book(), draft, on).exists(), "preview": preview}
    if preview and not queries.is_current(preview, on):
        context["stale"] = True
    elif preview:
        context |= _results(preview)
        context["between"] = approved(draft.tariff).filter(effective__gt=on, effective__lte=draft.effective).last()
    yield DraftPanel("billing/impact/panel.html", context)


def _results(preview: ImpactPreview) -> dict[str, Any]:
    if not queries.is_finished(preview):
        return {"progress": queries.progress(preview), "stalled": has_stalled(preview.active_at)}
    rerated = queries.rerated(preview)
    return {
        "totals": queries.totals(preview),
        "histograms": queries.histograms(preview),
        "movers": [
            ("Largest increases", rerated.filter(change__gt=0).order_by("-change", "pk")[:_MOVERS]),
            ("Largest decreases", rerated.filter(change__lt=0).order_by("change", "pk")[:_MOVERS]),
        ],
        "left_out": queries.left_out(preview)[:_MOVERS],
        "figures": figures_used(current_book(), preview.date),
    }


@page("rates/revision/<int:revision_id>/impact/start/", "start_impact", permission=START)
@require_POST
def start(request: HttpRequest, revision_id: int) -> HttpResponse:
    draft = get_object_or_404(Revision, pk=revision_id)
    preview = plan_preview(draft=draft, by=staff(request), on=today())
    with needing_workers():
        queue_preview(preview)
    return redirect(revision_url(draft))


@page("rates/revision/<int:revision_id>/impact/", "impact", permission=VIEW)
def left_out(request: HttpRequest, revision_id: int) -> HttpResponse:
    preview = get_object_or_404(ImpactPreview, revision=revision_id)
    return render(
        request,
        "billing/impact/left_out.html",
        title=str(preview),
        preview=preview,
        stale=preview.revision.status == Status.DRAFT and not queries.is_current(preview, today()),
        rows=Paginator(queries.left_out(preview), _PAGE_SIZE).get_page(request.GET.get("page")),
    )


@page("rates/revision/<int:revision_id>/impact/download/", "impact_csv", permission=VIEW)
def download(request: HttpRequest, revision_id: int) -> HttpResponse:
    preview = get_object_or_404(ImpactPreview, revision=revision_id)
    columns = ("schedules", "days", "before", "change", "monthly_change", "revenue_before", "revenue_change", "problem")
    rows = preview.accounts.order_by("-change", "pk").values_list("account__number", "account__member__name", *columns)
    return csv_download(f"impact-{revision_id}", ("account", "name", *columns), rows.iterator())
