from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

from django.contrib import admin
from django.db.models import Count, QuerySet, Sum, prefetch_related_objects
from django.http import HttpRequest
from django.urls import reverse

from billing.construction import job_pages, queries, quote_pages, refund_pages, service_pages  # noqa: F401
from billing.construction.access import DECIDE, QUOTE, VIEW, WORK
from billing.construction.books import Funds
from billing.construction.models import ConstructionJob
from members.accounts.models import Account
from members.desk.probes import anywhere, has
from members.desk.registry import Event, Flag, Panel, Tile, account_events, account_flags, account_panels, home_tiles
from tariffs.common import menu
from tariffs.common.money import dollars
from tariffs.common.pages import PagedListAdmin
from tariffs.queries import today

_LIST = "billing_constructionjob_changelist"
menu.add(
    "Lines", "Quote construction", icon="request_quote", url_name="construction_applicant", permission=QUOTE, order=10
)
menu.add("Lines", "Construction jobs", icon="construction", url_name=_LIST, permission=VIEW, order=11)
menu.add("Lines", "Construction refunds", icon="undo", url_name="construction_refunds", permission=VIEW, order=12)

_live = ConstructionJob.objects.filter(cancelled_on=None)
_STAGES: dict[str, tuple[str, Callable[[], QuerySet[ConstructionJob]]]] = {
    "quoted": ("Quoted", lambda: _live.filter(accepted_on=None)),
    "building": ("To build", lambda: _live.filter(completed_on=None).exclude(accepted_on=None)),
    "cost": ("Actual cost to enter", queries.awaiting_actual_cost),
    "owing": ("Money owed", queries.owing),
    "unused": ("Unused, may be billed", lambda: queries.unused_extensions(today())),
    "complete": ("Complete", lambda: _live.exclude(completed_on=None)),
    "cancelled": ("Cancelled", lambda: ConstructionJob.objects.exclude(cancelled_on=None)),
}


class StageFilter(admin.SimpleListFilter):
    title = parameter_name = "stage"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(code, title) for code, (title, _) in _STAGES.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[ConstructionJob]) -> QuerySet[ConstructionJob]:
        stage = _STAGES.get(self.value() or "")
        return queryset.filter(pk__in=stage[1]().values("pk")) if stage else queryset


@admin.register(ConstructionJob)
class JobList(PagedListAdmin):
    list_display = ("job", "applicant", "address", "kind", "status", "quoted", "still_refundable")
    list_filter = (StageFilter, "kind")
    ordering = ("-pk",)
    search_fields = ("=id", "applicant", "address", "work_order", "account__number")

    def get_queryset(self, request: HttpRequest) -> QuerySet[ConstructionJob]:
        return super().get_queryset(request).prefetch_related("entries")

    @admin.display(ordering="pk")
    def job(self, job: ConstructionJob) -> str:
        return str(job)

    def quoted(self, job: ConstructionJob) -> str:
        return dollars(job.total)

    def still_refundable(self, job: ConstructionJob) -> str:
        return dollars(Funds(job).refundable)


def _jobs(account: Account) -> list[Funds]:
    """Newest first. The account keeps them, so its flags, panel and timeline share one look."""
    prefetch_related_objects([account], "construction_jobs__entries__posting__by")
    return [Funds(job) for job in sorted(account.construction_jobs.all(), key=lambda job: -job.pk)]


@account_panels(permission=VIEW, order=34, when=has("construction_jobs"))
def job_panel(account: Account, today: date) -> Iterator[Panel]:
    if jobs := _jobs(account):
        yield Panel("billing/construction/panel.html", {"jobs": jobs}, side=True)


@account_flags(permission=VIEW, when=has("construction_jobs"))
def jobs_owing(account: Account, today: date) -> Iterator[Flag]:
    for funds in _jobs(account):
        if funds.owed:
            text = f"{dollars(funds.owed)} is owed on construction job {funds.job.pk}, apart from the electric balance."
            yield Flag(text, url=funds.job.get_absolute_url())


@account_events(permission=VIEW, when=has("construction_jobs"))
def job_events(account: Account, today: date) -> Iterator[Event]:
    for funds in _jobs(account):
        job, url = funds.job, funds.job.get_absolute_url()
        for day, what in ((job.cancelled_on, f"cancelled: {job.cancelled_because}"), (job.completed_on, "completed")):
            if day:
                yield Event(day, "Construction", f"{job} {what}", url)
        for row in (entry.posting for entry in reversed(funds.entries)):
            yield Event(row.date, "Construction", f"{dollars(row.amount)}. {row.description}", url, str(row.by or ""))
        yield Event(job.quoted_on, "Construction", f"{job} at {job.address} quoted at {dollars(job.total)}", url)


@home_tiles(permission=DECIDE, order=65, when=anywhere(ConstructionJob))
def refund_tile(today: date) -> Iterator[Tile]:
    waiting = queries.refunds_to_decide().aggregate(count=Count("pk"), total=Sum("amount"))
    if waiting["count"]:
        url = reverse("admin:construction_refunds")
        yield Tile("Construction refunds", dollars(waiting["total"]), f"{waiting['count']:,} to decide", url, "warn")


@home_tiles(permission=WORK, order=66, when=anywhere(ConstructionJob))
def job_tiles(today: date) -> Iterator[Tile]:
    for code, label, detail, jobs in (
        ("unused", "Unused extensions", "Billing may start", queries.unused_extensions(today)),
        ("cost", "Jobs to true up", "Actual cost to enter", queries.awaiting_actual_cost()),
        ("owing", "Jobs with money owed", "Not on any electric bill", queries.owing()),
    ):
        if count := jobs.count():
            yield Tile(label, f"{count:,}", detail, f"{reverse(f'admin:{_LIST}')}?stage={code}", "warn")
