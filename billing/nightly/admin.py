from collections.abc import Iterator
from datetime import date

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from billing.nightly import tasks
from billing.nightly.models import Night
from billing.nightly.operations import start_night
from members.desk import registry
from members.desk.probes import anywhere
from tariffs.common import menu, roles
from tariffs.common.compiled import compiled
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.remembering import remembered
from tariffs.common.roles import Role
from tariffs.queries import today

VIEW, START = "billing.view_night", "billing.add_night"

menu.add("Billing", "Nightly job", icon="bedtime", url_name="billing_night_changelist", permission=VIEW, order=30)
roles.grant(VIEW, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(START, to=(Role.BILLING_CLERK,))


def _failed(night: Night) -> str:
    return ", ".join(step.name for step in night.failed_steps)


@admin.register(Night)
class NightAdmin(PagedListAdmin):
    list_display = ["date", "state", "started_at", "finished_at", "steps_failed"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Night]:
        return super().get_queryset(request).prefetch_related("steps")

    @admin.display(description="Failed steps")
    def steps_failed(self, night: Night) -> str:
        return _failed(night) or "None"


@page("nights/<int:night_id>/", "night", permission=VIEW)
def night_page(request: HttpRequest, night_id: int) -> HttpResponse:
    night = get_object_or_404(Night.objects.prefetch_related("steps"), pk=night_id)
    latest = night == Night.objects.first()
    return render(request, "billing/night.html", title=str(night), night=night, state=night.state, latest=latest)


@page("nights/<int:night_id>/resume/", "resume_night", permission=START)
@require_POST
def resume_night(request: HttpRequest, night_id: int) -> HttpResponse:
    night = get_object_or_404(Night, pk=night_id)
    tasks.resume_night(night)
    messages.success(request, "The job is back with the workers.")
    return redirect(night)


@page("nights/again/", "run_night_again", permission=START)
@require_POST
def run_again(request: HttpRequest) -> HttpResponse:
    if running := Night.objects.unfinished().first():
        raise Refusal(f"{running} has not finished.")
    night = start_night(on=today())
    tasks.queue_night(night)
    return redirect(night)


_any_unfinished = anywhere(Night, finished_at=None)


@remembered
@compiled
def _latest() -> QuerySet[Night]:
    return Night.objects.prefetch_related("steps")[:1]


@registry.home_flags(permission=VIEW, order=10)
def night_trouble(today: date) -> Iterator[registry.Flag]:
    for night in Night.objects.stalled() if _any_unfinished(today) else ():
        yield registry.Flag(f"{night} has stalled: no worker is on it.", "bad", night.get_absolute_url())
    for last in _latest():
        if failed := _failed(last):
            yield registry.Flag(f"{last} could not carry out: {failed}.", "bad", last.get_absolute_url())


@registry.home_tiles(permission=VIEW, order=20)
def last_night(today: date) -> Iterator[registry.Tile]:
    for night in _latest():
        state, stale = night.state, (today - night.date).days > 1
        tone = "bad" if state in ("Failed", "Stalled") else "warn" if stale else "good"
        yield registry.Tile("Last nightly job", state, written(night.date), night.get_absolute_url(), tone)
