"""Adding to the book, starting a revision, and the book as a file."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.http import content_disposition_header, urlencode

from tariffs.books.files import book_text, parse_book
from tariffs.common.days import add_months, written
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.editing import drafts, queries
from tariffs.editing.differences import HEADING
from tariffs.editing.draft_pages import EDIT
from tariffs.editing.forms import NewRevisionForm, NewTariffForm, UploadForm, named, references
from tariffs.editing.labels import SECTION_NAMES
from tariffs.editing.sheet_pages import VIEW, revision_url, section_or_404, tariff_or_404, tariff_url
from tariffs.editing.spec_form import SpecForm
from tariffs.editing.upload import upload_book
from tariffs.queries import current_book, today
from tariffs.rating import sheets
from tariffs.revisions.models import Revision
from tariffs.revisions.queries import sheet_of


class BookTask(TaskPage):
    back_to = "rate_book"


class SpecTask(BookTask):
    previews = False
    template = "tariffs/editing/parts.html"


class TariffTask(SpecTask):
    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        self.tariff = tariff_or_404(kwargs["section"], kwargs["code"])
        self.title = f"{self.title}: {self.tariff.code}"

    def back_url(self) -> str:
        return tariff_url(self.tariff)


@page("rates/add/<str:section>/", "add_to_book", permission=EDIT)
class AddToBook(SpecTask):
    confirm_label = "Add it"
    form_class = NewTariffForm

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        self.section = section_or_404(kwargs["section"])
        self.title = f"Add a {SECTION_NAMES[self.section.name][1]}"

    def form_arguments(self) -> dict[str, Any]:
        book, model = current_book(), self.section.kind
        priced = [item for item in getattr(book, self.section.name) if getattr(item, "revisions", None)]
        fields = [name for name in model.model_fields if name not in ("revisions", "months")]
        return {"model": model, "parts": [("", fields)], "references": references(book), "originals": named(priced)}

    def perform(self, form: Any) -> Outcome:
        row = drafts.add_to_book(section=self.section, item=form.spec, by=self.user)
        if not self.section.owner:
            return Outcome(f"Added {row}. Charges can now refer to it.")
        first = reverse("admin:new_revision", args=[self.section.name, row.code])
        original = self.section.table.objects.filter(code=form.cleaned_data.get("copy_of")).first()
        copied = original and queries.standing_on(original, today())
        query = f"?{urlencode({'copy': copied.id})}" if copied else ""
        return Outcome(f"Added {row}. Now draft its first sheet.", next_url=first + query)


@page("rates/sheet/<str:section>/<str:code>/revise/", "new_revision", permission=EDIT)
class NewRevision(TariffTask):
    title = "New revision"
    confirm_label = "Start the draft"
    form_class = NewRevisionForm

    def original(self) -> Revision | None:
        asked = self.request.GET.get("copy", "")
        chosen = Revision.objects.filter(id=asked).first() if asked.isdecimal() and len(asked) < 18 else None
        alike = chosen and chosen.owner == queries.section_of(self.tariff).owner
        return chosen if alike else queries.standing_on(self.tariff, today())

    def form_arguments(self) -> dict[str, Any]:
        original = self.original()
        if original:
            self.intro = (
                f"The draft starts as a copy of {original.tariff.code}, effective {written(original.effective)}."
            )
        initial = {"effective": add_months(today().replace(day=1), 1), "authority": ""}
        if original and original.tariff != self.tariff:
            initial["sheet"] = ""
        instance = original and sheet_of(original)
        return {"model": sheets.Revision, "parts": [("", HEADING)], "instance": instance, "initial": initial}

    def perform(self, form: Any) -> Outcome:
        cancels = form.cleaned_data["cancels"]
        sheet = drafts.revised(form.spec, cancelled=cancels, charges=() if cancels else form.spec.charges)
        draft = drafts.start_draft(tariff=self.tariff, sheet=sheet, by=self.user)
        return Outcome("Started a draft. It bills nothing until it is approved.", next_url=revision_url(draft))


@page("rates/sheet/<str:section>/<str:code>/details/", "describe_tariff", permission=EDIT)
class DescribeTariff(TariffTask):
    title = "Details"
    intro = "These hold for every revision, and change at once."
    confirm_label = "Save"
    form_class = SpecForm

    def form_arguments(self) -> dict[str, Any]:
        book = current_book()
        item = queries.in_book(book, self.tariff)
        fields = [name for name in type(item).model_fields if name not in ("code", "revisions")]
        if item.revisions:  # The others would change prices without a date or an approval.
            fields = [name for name in fields if name in ("name", "choice_schedule", "full_schedule")]
        return {"model": type(item), "parts": [("", fields)], "instance": item, "references": references(book)}

    def perform(self, form: Any) -> Outcome:
        drafts.describe_tariff(tariff=self.tariff, item=form.spec, by=self.user)
        return Outcome(f"Saved {self.tariff}.")


@page("rates/download/", "download_book", permission=VIEW)
def download_book(request: HttpRequest) -> HttpResponse:
    book = current_book()
    response = HttpResponse(book_text(book), content_type="application/yaml; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, f"{book.name}-{today()}.yaml") or ""
    return response


@page("rates/upload/", "upload_book", permission="tariffs.change_ratebook")
class UploadBook(BookTask):
    title = "Upload the rate book"
    intro = (
        "New and changed revisions arrive as drafts to approve. Rules, fees, time periods and monthly figures "
        "change at once. Nothing that the file leaves out is removed."
    )
    confirm_label = "Load the file"
    form_class = UploadForm

    def perform(self, form: Any) -> Outcome:
        name, content = form.contents()
        issued = form.cleaned_data["hours_issued"] or today()
        effects = upload_book(book=parse_book(content, name=name), name=name, hours_issued=issued, by=self.user)
        return Outcome(f"Loaded {name}.", effects or [(name, "It matches the book, so nothing changes.")])
