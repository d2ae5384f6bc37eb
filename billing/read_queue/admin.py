"""The read exception queue. It lives in `billing` because settling an exception bills the account at once."""

from collections.abc import Iterator
from datetime import date
from typing import Any, ClassVar

from django import forms
from django.contrib import admin
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from billing.runs import summary
from billing.runs.billing import bill_accounts
from members.checks import operations
from members.checks.models import UNSETTLED, ReadException, Status
from members.desk import registry
from members.metering.forms import ReadingForm
from tariffs.common import menu, roles
from tariffs.common.charts import Bar
from tariffs.common.compiled import compiled, totals
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today

VIEW, SETTLE = "members.view_readexception", "members.change_readexception"
QUEUE = "members_readexception_changelist"

menu.add("Meters", "Read exceptions", icon="rule", url_name=QUEUE, permission=VIEW, order=10)
roles.grant(VIEW, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(SETTLE, to=(Role.BILLING_CLERK,))


class Standing(admin.SimpleListFilter):
    title = "status"
    parameter_name = "status"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(Status.REREAD, "Re-read ordered"), ("settled", "Settled")]

    def choices(self, changelist: Any) -> Iterator[Any]:
        unsettled, *others = super().choices(changelist)
        yield from ({**unsettled, "display": "Unsettled"}, *others)

    def queryset(self, request: HttpRequest, queryset: QuerySet[ReadException]) -> QuerySet[ReadException]:
        if self.value() == "settled":
            return queryset.exclude(status__in=UNSETTLED)
        return queryset.filter(status__in=[self.value()] if self.value() else UNSETTLED)


@admin.register(ReadException)
class ReadExceptionAdmin(PagedListAdmin):
    list_display = ["problem", "account", "detail", "raised", "status"]
    list_filter = [Standing, "problem"]
    list_select_related = ["service__account__member"]
    search_fields = ["meter__number", "service__account__number"]
    ordering = ["pk"]

    def account(self, exception: ReadException) -> str:
        return str(exception.service.account) if exception.service else "None"


def _load(exception_id: int) -> ReadException:
    return get_object_or_404(ReadException.objects.select_related("meter", "service__account__member"), pk=exception_id)


def _evidence(exception: ReadException) -> dict[str, Any]:
    """The readings, and a chart of use per day so that long and short periods compare fairly."""
    service = exception.service
    history = list(service.usage.order_by("-start")[:13])[::-1] if service else []
    return {
        "exception": exception,
        "reads": exception.meter.reads.order_by("-date")[:6],
        "bars": [
            Bar(f"{past.end:%b}", past.kwh / (past.end - past.start).days, "estimated" if past.estimated else "")
            for past in history
        ]
        + ([] if exception.kwh_per_day is None else [Bar("This", exception.kwh_per_day, "warn")]),
    }


@page("read-exceptions/<int:exception_id>/", "read_exception", permission=VIEW)
def exception_page(request: HttpRequest, exception_id: int) -> HttpResponse:
    exception = _load(exception_id)
    title = exception.get_problem_display()
    return render(request, "billing/read_queue/exception.html", title=title, **_evidence(exception), **_ways(exception))


def _ways(exception: ReadException) -> dict[str, bool]:
    return {
        "unsettled": exception.status in UNSETTLED,
        "may_accept": operations.may_accept(exception),
        "may_estimate": operations.may_estimate(exception),
    }


class NoteForm(forms.Form):
    note = forms.CharField(max_length=300, required=False)


class CorrectionForm(NoteForm, ReadingForm):
    pass


class Settle(TaskPage):
    template = "billing/read_queue/settle.html"
    form_class: ClassVar[type[forms.Form]] = NoteForm
    done = ""

    @cached_property
    def exception(self) -> ReadException:
        return _load(self.kwargs["exception_id"])

    def settle(self, form: Any, **arguments: Any) -> None:
        raise NotImplementedError

    def page_context(self) -> dict[str, Any]:
        return _evidence(self.exception)

    def back_url(self) -> str:
        return self.exception.get_absolute_url()

    def perform(self, form: Any) -> Outcome:
        exception = self.exception
        self.settle(form, exception=exception, on=today(), by=self.user, note=form.cleaned_data["note"])
        effects, warnings, message = [], [], self.done
        if exception.service:
            billed = bill_accounts([exception.service.account_id], on=today())
            effects, warnings = summary.effects(billed), summary.warnings(billed)
            state = "is held" if billed.held else "is billed" if billed.bills else "has nothing due to be billed"
            message += f" Account {exception.service.account.number} {state}."
        following = ReadException.objects.filter(status=Status.OPEN).order_by("pk")
        up_next = following.filter(pk__gt=exception.pk).first() or following.first()
        url = up_next.get_absolute_url() if up_next else reverse(f"admin:{QUEUE}")
        return Outcome(message, effects or [("Exception", self.done)], warnings, next_url=url)


@page("read-exceptions/<int:exception_id>/accept/", "accept_read", permission=SETTLE)
class Accept(Settle):
    title, confirm_label, done = "Accept the reading", "Accept", "Accepted."

    def settle(self, form: NoteForm, **arguments: Any) -> None:
        operations.accept(**arguments)


@page("read-exceptions/<int:exception_id>/correct/", "correct_read", permission=SETTLE)
class Correct(Settle):
    title, confirm_label, done = "Correct the reading", "Save and bill", "Corrected."
    form_class = CorrectionForm

    def form_arguments(self) -> dict[str, Any]:
        read = self.exception.meter.reads.filter(date=self.exception.day).values().first()
        return {"initial": read or {"date": self.exception.day}}

    def settle(self, form: CorrectionForm, **arguments: Any) -> None:
        operations.correct(reading=form.as_reading(), **arguments)


@page("read-exceptions/<int:exception_id>/estimate/", "estimate_read", permission=SETTLE)
class Estimate(Settle):
    title, confirm_label, done = "Estimate the use", "Estimate and bill", "Estimated."

    def settle(self, form: NoteForm, **arguments: Any) -> None:
        operations.estimate(**arguments)


@page("read-exceptions/<int:exception_id>/re-read/", "order_reread", permission=SETTLE)
class OrderReread(Settle):
    title, confirm_label, done = "Order a re-read", "Order the re-read", "A re-read is ordered."
    previews = False

    def settle(self, form: NoteForm, **arguments: Any) -> None:
        operations.order_reread(**arguments)


@compiled
def _unsettled() -> QuerySet[Any, Any]:
    counts = (Count("pk", filter=Q(status=status)) for status in UNSETTLED)
    return totals(ReadException.objects.filter(status__in=UNSETTLED), *counts)


@registry.home_tiles(permission=VIEW, order=10)
def waiting_exceptions(today: date) -> Iterator[registry.Tile]:
    [(open_now, rereads)] = _unsettled()
    detail = f"and {rereads} out for a re-read" if rereads else "to settle"
    yield registry.Tile(
        "Read exceptions", f"{open_now:,}", detail, reverse(f"admin:{QUEUE}"), "warn" if open_now else ""
    )
