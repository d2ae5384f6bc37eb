"""The day's collection work: calls to make, orders to release, members to reconnect and write-offs to decide."""

from datetime import date
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef, Subquery, Sum
from django.http import HttpRequest, HttpResponse

from billing.collections import timing
from billing.collections.access import DECIDE_WRITE_OFFS, RELEASE, VIEW, VIEW_WRITE_OFFS
from billing.collections.account_pages import local_now
from billing.collections.final_bills import approve_write_off, keep_collecting
from billing.collections.models import Decision, WriteOffProposal
from billing.collections.operations import release_orders
from billing.collections.queries import (
    awaiting_release,
    crews_to_call,
    notices_lacking_calls,
    open_proposals,
    shutoff_orders,
    to_reconnect,
    verdicts_for,
)
from billing.collections.review import as_sentence
from billing.collections.verdict import FOR_MONEY, Verdict
from billing.ledger.models import Posting
from members.services.models import Service
from tariffs.common.errors import Refusal
from tariffs.common.fields import ReasonField
from tariffs.common.money import ZERO, dollars
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

PAGE_SIZE = 100


def _row(case: Any, verdict: Verdict | None) -> dict[str, Any]:
    """For an order or a notice. One that needs no notice has no verdict."""
    if verdict is None:
        return {"case": case, "lacks": []}
    left = verdict.left_of(verdict.notice) if verdict.notice and verdict.ground in FOR_MONEY else None
    lacks = [as_sentence(clause) for clause in verdict.obstacles]
    return {"case": case, "left": left, "lacks": lacks, "calls": len(verdict.calls), "to_call": verdict.calls_lacking}


def _rows(cases: list[Any], on: date) -> list[dict[str, Any]]:
    verdicts = verdicts_for(((case.account_id, case.ground) for case in cases), on)
    return [_row(case, verdicts.get((case.account_id, case.ground))) for case in cases]


@page("collections/shutoffs/", "shutoff_queue", permission=VIEW)
def shutoff_queue(request: HttpRequest) -> HttpResponse:
    on = today()
    rules = current_book().rules.on(on)
    orders = awaiting_release().select_related("account__member", "premises").order_by("wanted", "pk")
    rows = Paginator(orders, PAGE_SIZE).get_page(request.GET.get("page"))
    to_call = notices_lacking_calls(rules).filter(ordered=None).select_related("account__member")
    return render(
        request,
        "billing/collections/queue.html",
        title="Shutoffs",
        rows=rows,
        orders=_rows(list(rows), on),
        hours=timing.hours(rules),
        calls=_rows(list(to_call.order_by("shutoff_on", "pk")[:PAGE_SIZE]), on),
        calls_in_all=to_call.count(),
        calls_needed=rules.shutoff.phone_attempts,
        called_off=crews_to_call(on).select_related("account__member", "premises"),
        reconnections=[(each.disconnection, as_sentence(each.reason)) for each in to_reconnect(on)],
    )


def _ticked(queryset: Any, what: str) -> forms.Field:
    """The rows that were ticked on the list that leads to a task."""
    errors = {"required": f"Go back and tick the {what}."}
    return forms.ModelMultipleChoiceField(queryset, widget=forms.MultipleHiddenInput, error_messages=errors)


class ReleaseForm(forms.Form):
    ticked = _ticked(shutoff_orders().select_related("account__member", "premises").order_by("pk"), "orders to release")


@page("collections/shutoffs/release/", "release_shutoffs", permission=RELEASE)
class Release(TaskPage):
    title = "Release disconnect orders"
    intro = "Each order is checked again as it is released, and once more when the crew's work is entered."
    confirm_label = "Release"
    form_class = ReleaseForm
    template = "billing/collections/ticked.html"
    back_to = "shutoff_queue"

    def perform(self, form: ReleaseForm) -> Outcome:
        orders = list(form.cleaned_data["ticked"])
        refused = release_orders(orders=orders, at=local_now(), by=self.user)
        warnings = [
            f"{order}, account {order.account.number}, is not released. {why}" for order, why in refused.items()
        ]
        released = [order for order in orders if order not in refused]
        if not released:
            raise Refusal(" ".join(warnings))
        effects = []
        for order in released:
            charges = "".join(f"; {each.description} {dollars(each.amount)}" for each in order.charges.all())
            effects.append((str(order), f"{order.account}, {order.premises.address}{charges}"))
        return Outcome(f"Orders released: {len(released):,} of {len(orders):,}.", effects, warnings)


@page("collections/write-offs/", "write_off_proposals", permission=VIEW_WRITE_OFFS)
def write_off_proposals(request: HttpRequest) -> HttpResponse:
    totals = Posting.objects.filter(account=OuterRef("account")).values("account").annotate(total=Sum("change"))
    served = Service.objects.on(today()).filter(account__member=OuterRef("account__member"))
    proposals = open_proposals().annotate(balance=Subquery(totals.values("total")), served=Exists(served))
    rows = Paginator(proposals.select_related("account__member").order_by("pk"), PAGE_SIZE)
    template, shown = "billing/collections/write_offs.html", rows.get_page(request.GET.get("page"))
    return render(request, template, title="Proposed write-offs", rows=shown)


class DecisionForm(forms.Form):
    ticked = _ticked(WriteOffProposal.objects.select_related("account__member").order_by("account"), "accounts")
    decision = forms.ChoiceField(
        choices=[(Decision.WRITTEN_OFF, "Write off"), (Decision.KEPT, "Keep collecting")], widget=forms.RadioSelect
    )
    reason = ReasonField(
        required=False, help_text="Such as the board's resolution. Needed in order to keep collecting."
    )


@page("collections/write-offs/decide/", "decide_write_offs", permission=DECIDE_WRITE_OFFS)
class Decide(TaskPage):
    title = "Decide on write-offs"
    intro = "The member still owes what is written off. A later payment is recovered by itself."
    form_class = DecisionForm
    template = "billing/collections/ticked.html"
    back_to = "write_off_proposals"

    def perform(self, form: DecisionForm) -> Outcome:
        data, effects, total = form.cleaned_data, [], ZERO
        decide = approve_write_off if data["decision"] == Decision.WRITTEN_OFF else keep_collecting
        for proposal in data["ticked"]:
            decide(proposal=proposal, reason=data["reason"], on=today(), by=self.user)
            effects.append((str(proposal.account), dollars(proposal.amount)))
            total += proposal.amount
        label = Decision(data["decision"]).label
        return Outcome(f"{label}: {dollars(total)}.", [*effects, (label, dollars(total))])
