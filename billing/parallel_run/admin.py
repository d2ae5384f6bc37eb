from typing import Any

from django.core.paginator import Paginator
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from billing.parallel_run import queries
from billing.parallel_run.importers import IMPORT
from billing.parallel_run.models import Finding, OldBill
from billing.parallel_run.operations import remove_old_bills
from billing.parallel_run.tasks import compare_again
from billing.rerating.pages import month_asked, needing_workers
from billing.rerating.stalls import has_stalled
from tariffs.common import menu, roles
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.spreadsheet import csv_download
from tariffs.common.task_page import Outcome, TaskPage

VIEW = "billing.view_oldbill"
_PAGE_SIZE = 25

roles.grant(VIEW, to=(Role.BILLING_CLERK, Role.RATE_ANALYST))
roles.grant(IMPORT, to=(Role.BILLING_CLERK,))
menu.add("Billing", "Parallel run", icon="compare_arrows", url_name="parallel_run", permission=VIEW, order=90)


@page("parallel-run/", "parallel_run", permission=VIEW)
def parallel_run(request: HttpRequest) -> HttpResponse:
    month, chosen = month_asked(request), request.GET.get("finding")
    bills = queries.old_bills(month)
    summary, found = queries.summary(bills), queries.largest_first(bills)
    found = found.filter(finding=chosen) if chosen in Finding.values else found.exclude(finding=Finding.MATCH)
    stalled = summary.waiting and has_stalled(OldBill.objects.aggregate(at=Max("active_at"))["at"])
    response = render(
        request,
        "billing/parallel_run/results.html",
        title="Parallel run",
        month=month,
        months=OldBill.objects.dates("day", "month", order="DESC"),
        summary=summary,
        stalled=stalled,
        chosen=chosen,
        findings=[(one, summary.findings[one]) for one in Finding if one in summary.findings],
        rows=Paginator(found, _PAGE_SIZE).get_page(request.GET.get("page")),
    )
    if summary.waiting and not stalled:
        response["Refresh"] = "3"
    return response


@page("parallel-run/download/", "parallel_run_csv", permission=VIEW)
def download(request: HttpRequest) -> HttpResponse:
    rows = queries.csv_rows(queries.old_bills(month_asked(request)))
    return csv_download("parallel-run", queries.CSV_HEADER, rows)


@page("parallel-run/again/", "parallel_run_again", permission=IMPORT)
@require_POST
def again(request: HttpRequest) -> HttpResponse:
    month = month_asked(request)
    with needing_workers():
        compare_again(month, afresh="resume" not in request.POST)
    return redirect(reverse("admin:parallel_run", query={"month": f"{month:%Y-%m}"} if month else None))


@page("parallel-run/remove/", "parallel_run_remove", permission=IMPORT)
class RemoveOldBills(TaskPage):
    title = "Remove the old system's bills"
    intro = "This clears them and their comparisons from the parallel run. No account or balance changes."
    confirm_label = "Remove them"
    back_to = "parallel_run"

    def perform(self, form: Any) -> Outcome:
        month = month_asked(self.request)
        count = remove_old_bills(month=month)
        effects = [("Month", f"{month:%B %Y}" if month else "Every month"), ("Bills removed", f"{count:,}")]
        return Outcome("Removed the old system's bills.", effects)
