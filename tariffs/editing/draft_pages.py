"""Editing, approving and discarding a draft."""

from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.editing import approval, drafts, queries
from tariffs.editing.differences import charge_name, values_of
from tariffs.editing.forms import DraftPartForm, PricesForm, Seen, charge_layout, references, terms_layout
from tariffs.editing.labels import choice_word, kind_name
from tariffs.editing.sheet_pages import revision_url, tariff_url
from tariffs.queries import current_book, today
from tariffs.rating import sheets
from tariffs.rating.charges import KINDS
from tariffs.rating.values import Category
from tariffs.revisions.models import Revision, Status
from tariffs.revisions.queries import sheet_of

EDIT = "tariffs.change_revision"
APPROVE = "tariffs.approve_revision"


def _editable(revision: Revision) -> Revision:
    if revision.status != Status.DRAFT:
        raise Refusal(drafts.HAS_BILLED if revision.billed else drafts.IS_APPROVED)
    return revision


class RevisionTask(TaskPage):
    heading = ""

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        self.revision = get_object_or_404(Revision, pk=kwargs["pk"])
        self.subject = f"{self.revision.tariff.code} from {written(self.revision.effective)}"
        self.title = f"{self.heading}: {self.subject}"

    @cached_property
    def sheet(self) -> sheets.Revision:
        return sheet_of(self.revision)

    def back_url(self) -> str:
        return revision_url(self.revision)


class EditDraft(RevisionTask):
    previews = False
    confirm_label = "Save the draft"
    form_class: ClassVar[type[forms.BaseForm]] = DraftPartForm
    template = "tariffs/editing/parts.html"

    def changes(self, form: Any) -> dict[str, Any]:
        """The parts of the sheet that the form replaces."""
        raise NotImplementedError

    def form_arguments(self) -> dict[str, Any]:
        _editable(self.revision)
        return {"initial": {"seen": queries.fingerprint(self.sheet)}}

    def perform(self, form: Any) -> Outcome:
        drafts.edit_draft(draft=self.revision, seen=form.cleaned_data["seen"], by=self.user, **self.changes(form))
        return Outcome("Saved the draft.")


@page("rates/revision/<int:pk>/terms/", "edit_terms", permission=EDIT)
class EditTerms(EditDraft):
    heading = "Sheet and terms"

    def form_arguments(self) -> dict[str, Any]:
        offered = {"instance": self.sheet, "references": references(current_book(), self.sheet)}
        return super().form_arguments() | terms_layout(self.revision.owner) | offered

    def changes(self, form: Any) -> dict[str, Any]:
        return values_of(form.spec)


@page("rates/revision/<int:pk>/prices/", "edit_prices", permission=EDIT)
class EditPrices(EditDraft):
    heading = "Prices"
    form_class = PricesForm
    template = "tariffs/editing/prices.html"

    def form_arguments(self) -> dict[str, Any]:
        before = queries.predecessor(self.revision)
        compared = {"sheet": self.sheet, "before": before and sheet_of(before), "book": current_book()}
        return super().form_arguments() | compared

    def changes(self, form: Any) -> dict[str, Any]:
        return {"charges": form.repriced()}


class EditListed(EditDraft):
    """Changes the charge or option at `position` or, without one, adds one at the end."""

    part: ClassVar[str]

    @cached_property
    def item(self) -> Any:
        if "position" not in self.kwargs:
            return None
        if self.kwargs["position"] >= len(getattr(self.sheet, self.part)):
            raise Http404
        return getattr(self.sheet, self.part)[self.kwargs["position"]]

    def replaced(self, *items: Any) -> dict[str, Any]:
        listed = list(getattr(self.sheet, self.part))
        position = self.kwargs.get("position", len(listed))
        listed[position : position + 1] = items
        return {self.part: listed}

    def changes(self, form: Any) -> dict[str, Any]:
        return self.replaced(form.spec)


@page("rates/revision/<int:pk>/charges/add/", "choose_charge", permission=EDIT)
def choose_charge(request: HttpRequest, pk: int) -> HttpResponse:
    draft = _editable(get_object_or_404(Revision, pk=pk))
    kinds = [(kind, *kind_name(kind)) for kind in KINDS]
    return render(request, "tariffs/editing/kinds.html", title="Add a charge", revision=draft, kinds=kinds)


@page("rates/revision/<int:pk>/charges/add/<str:kind>/", "add_charge", permission=EDIT)
@page("rates/revision/<int:pk>/charges/<int:position>/", "edit_charge", permission=EDIT)
class EditCharge(EditListed):
    heading = "Charge"
    part = "charges"

    def form_arguments(self) -> dict[str, Any]:
        kind = self.item.kind if self.item else self.kwargs["kind"]
        if kind not in KINDS:
            raise Http404
        self.intro = ". ".join(kind_name(kind))
        arguments = super().form_arguments() | charge_layout(KINDS[kind], self.item)
        if not self.item:
            arguments["initial"] |= self._suggested(kind)
        return arguments | {"instance": self.item, "references": references(current_book(), self.sheet)}

    def _suggested(self, kind: str) -> dict[str, Any]:
        """Outside a schedule, a charge is reported under its tariff's own code and name."""
        tariff, owner = self.revision.tariff, self.revision.owner
        if owner == "schedule":
            return {"code": kind} if KINDS[kind].model_fields["code"].is_required() else {}
        named = {"code": tariff.code.lower(), "description": tariff.name}
        return named | {"category": Category.LOCAL_TAX} if owner == "district" else named


@page("rates/revision/<int:pk>/options/add/", "add_option", permission=EDIT)
@page("rates/revision/<int:pk>/options/<int:position>/", "edit_option", permission=EDIT)
class EditOption(EditListed):
    heading = "Option"
    part = "options"

    def form_arguments(self) -> dict[str, Any]:
        layout = {"model": sheets.Option, "parts": [("", list(sheets.Option.model_fields))], "instance": self.item}
        return super().form_arguments() | layout


class RemoveListed(EditListed):
    form_class = Seen
    confirm_label = "Remove it"
    template = "kit/task.html"

    def form_arguments(self) -> dict[str, Any]:
        name = charge_name(self.item, current_book()) if self.part == "charges" else f"option {self.item.code}"
        self.intro = f"Remove {name} from the draft?"
        return super().form_arguments()

    def changes(self, form: Any) -> dict[str, Any]:
        return self.replaced()


@page("rates/revision/<int:pk>/charges/<int:position>/remove/", "remove_charge", permission=EDIT)
class RemoveCharge(RemoveListed):
    heading = "Remove a charge"
    part = "charges"


@page("rates/revision/<int:pk>/options/<int:position>/remove/", "remove_option", permission=EDIT)
class RemoveOption(RemoveListed):
    heading = "Remove an option"
    part = "options"


@page("rates/revision/<int:pk>/discard/", "discard_draft", permission=EDIT)
class DiscardDraft(RevisionTask):
    heading = "Discard the draft"
    intro = "The draft is deleted. The history keeps what was done to it."
    confirm_label = "Discard it"
    previews = False

    def perform(self, form: Any) -> Outcome:
        drafts.discard_draft(draft=self.revision, by=self.user)
        return Outcome(f"Discarded the draft of {self.subject}.", next_url=tariff_url(self.revision.tariff))


@page("rates/revision/<int:pk>/approve/", "approve_revision", permission=APPROVE)
class ApproveRevision(RevisionTask):
    heading = "Approve"
    intro = "Once approved, the revision takes effect by itself on its date. Once it has billed, it cannot change."
    confirm_label = "Approve the revision"

    def perform(self, form: Any) -> Outcome:
        # Read under the approval's own lock, so that what is confirmed is what is approved.
        draft = drafts.locked_draft(self.revision)
        effects = [
            ("Sheet", ", ".join(filter(None, (draft.sheet, draft.authority)))),
            ("Effective", choice_word("basis", draft.basis).replace("that date", written(draft.effective))),
            *(each.effect for each in queries.changes_made_by(draft, current_book())),
        ]
        warnings = approval.approve_revision(draft=draft, by=self.user, on=today())
        return Outcome(f"Approved {self.subject}.", effects, warnings)


@page("rates/revision/<int:pk>/withdraw/", "withdraw_approval", permission=APPROVE)
class WithdrawApproval(RevisionTask):
    heading = "Withdraw approval"
    intro = "The revision becomes a draft again, and the one before it stays in force."
    confirm_label = "Withdraw approval"
    previews = False

    def perform(self, form: Any) -> Outcome:
        approval.withdraw_approval(revision=self.revision, by=self.user, on=today())
        return Outcome(f"{self.subject} is a draft again.")
