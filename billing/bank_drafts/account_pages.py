"""Drafts on the account page."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.decorators import method_decorator
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables

from billing.bank_drafts import operations
from billing.bank_drafts.access import ENROLL
from billing.bank_drafts.forms import EnrollForm
from billing.bank_drafts.models import BankReply, State
from billing.bank_drafts.numbers import BankAccount
from billing.bank_drafts.queries import authorizations
from billing.payments.access import VIEW
from billing.payments.forms import ReasonForm
from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has
from members.desk.registry import Event, Flag, Panel, account_events, account_flags, account_panels
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.task_page import Outcome
from tariffs.queries import today

_DRAFTS_SHOWN = 3


@account_task("bank-draft/", "start_drafts", permission=ENROLL, group="Payments", order=20)
@method_decorator([sensitive_post_parameters(), sensitive_variables()], name="dispatch")
class StartDrafts(AccountTask):
    title = "Set up bank draft"
    intro = (
        "Each new bill is drafted on its due date. This replaces any bank account that is on file. "
        "The numbers are never shown again, so after a mistake, type them all afresh."
    )
    confirm_label = "Start drafts"
    form_class = EnrollForm
    previews = False  # A second step would have to carry the numbers in the page.

    def form_arguments(self) -> dict[str, Any]:
        return {
            "initial": {"holder": self.account.member.name},
            "bill": operations.bill_to_draft(self.account, today()),
        }

    def perform(self, form: EnrollForm) -> Outcome:
        data = form.cleaned_data
        authorization = operations.enroll(
            account=self.account,
            bank=BankAccount(data["routing"], data["number"], data["kind"] == "savings"),
            holder=data["holder"],
            current_bill=data.get("current_bill", False),
            on=today(),
            by=self.user,
        )
        return Outcome(f"Bills will be drafted from the {authorization.masked}. The member is sent a confirmation.")


@account_task("bank-draft/skip/", "skip_draft", permission=ENROLL, group="Payments", order=21)
class SkipDraft(AccountTask):
    title = "Skip the next draft"
    intro = "The member must pay that bill another way. Later bills are drafted as before."
    form_class = ReasonForm
    is_offered = has("bank_drafts", state=State.SCHEDULED)

    def perform(self, form: ReasonForm) -> Outcome:
        draft = operations.skip_next_draft(account=self.account, by=self.user, **form.cleaned_data)
        effects = [("Not drafted", dollars(draft.amount)), ("Still due on", written(draft.due_date))]
        return Outcome("That bill will not be drafted.", effects)


@account_task("bank-draft/end/", "end_drafts", permission=ENROLL, group="Payments", order=22)
class EndDrafts(AccountTask):
    title = "End bank draft"
    intro = "The member is sent a notice, with the reason."
    form_class = ReasonForm
    is_offered = has("draft_authorizations", end=None)

    def perform(self, form: ReasonForm) -> Outcome:
        dropped = list(self.account.bank_drafts.filter(state=State.SCHEDULED))
        operations.end_drafts(account=self.account, on=today(), by=self.user, **form.cleaned_data)
        effects = [
            ("Not drafted", f"{dollars(each.amount)}, still due on {written(each.due_date)}") for each in dropped
        ]
        warnings = [flag.text for flag in drafts_at_the_bank(self.account, today())]
        return Outcome("Drafts have ended.", [("Drafts end", written(today())), *effects], warnings)


@account_flags(permission=VIEW, when=has("bank_drafts", state=State.FILED))
def drafts_at_the_bank(account: Account, today: date) -> Iterator[Flag]:
    for draft in account.bank_drafts.filter(state=State.FILED):
        yield Flag(f"A draft of {dollars(draft.amount)} is on its way to the bank for {written(draft.due_date)}.")


@account_panels(permission=VIEW, order=40, when=has("draft_authorizations"))
def draft_panel(account: Account, today: date) -> Iterator[Panel]:
    if authorization := authorizations([account.pk]).get(account.pk):
        drafts = account.bank_drafts.select_related("payment").order_by("-due_date", "-pk")[:_DRAFTS_SHOWN]
        yield Panel("billing/bank_drafts/panel.html", {"authorization": authorization, "drafts": drafts}, side=True)


@account_events(permission=VIEW, when=has("draft_authorizations"))
def draft_events(account: Account, today: date) -> Iterator[Event]:
    events, kind = [], "Bank draft"
    for each in account.draft_authorizations.select_related("by", "ended_by").order_by("pk"):
        events.append(Event(each.start, kind, f"Drafts started from the {each.masked}", by=str(each.by or "")))
        if each.end:
            events.append(Event(each.end, kind, f"Drafts ended: {each.ended_because}", by=str(each.ended_by or "")))
    if not events:
        return
    for draft in account.bank_drafts.filter(state=State.SKIPPED, due_date__lte=today):
        events.append(Event(draft.due_date, kind, f"{dollars(draft.amount)} was not drafted. {draft.note}"))
    for reply in BankReply.objects.filter(draft__account=account):
        events.append(Event(reply.date, kind, f"The bank sent {reply.code}. {reply.outcome}"))
    yield from sorted(events, key=lambda event: event.date)[::-1]
