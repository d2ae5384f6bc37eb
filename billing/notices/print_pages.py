"""Making a print file, downloading it and marking it mailed."""

from collections import Counter
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.functional import cached_property
from django.views.decorators.http import require_POST

from billing.notices import printing
from billing.notices.access import DOWNLOAD, MAIL, MAKE_FILE, VIEW_FILES
from billing.notices.kinds import title_of
from billing.notices.models import Notice, Paper, PrintFile, PrintPart
from billing.notices.tasks import hand_out_parts
from billing.paper.response import pdf_response
from members.metering.forms import not_in_future
from tariffs.common.days import written
from tariffs.common.fields import DayField
from tariffs.common.pages import page, render, staff
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today


@page("print-files/make/", "make_print_file", permission=MAKE_FILE)
@require_POST
def make_print_file(request: HttpRequest) -> HttpResponse:
    print_file = printing.make_print_file(on=today(), by=staff(request))
    hand_out_parts(printing.undrawn().filter(print_file=print_file))
    if print_file is None:
        messages.info(request, "Nothing new is waiting to be printed.")
    return redirect(print_file or reverse("admin:billing_printfile_changelist"))


@page("print-files/<int:print_file_id>/", "print_file", permission=VIEW_FILES)
def print_file_page(request: HttpRequest, print_file_id: int) -> HttpResponse:
    print_file = get_object_or_404(PrintFile, pk=print_file_id)
    parts = list(print_file.parts.defer("pdf").annotate(kept=Q(pdf__isnull=False)))
    kinds: Counter[str] = Counter()
    for part in parts:
        live = Notice.objects.filter(pk__in=part.notice_ids).exclude(on_paper=Paper.WITHDRAWN)
        kinds.update(map(title_of, live.values_list("kind", flat=True)))
    return render(
        request,
        "billing/notices/print_file.html",
        title=str(print_file),
        print_file=print_file,
        parts=parts,
        kinds=kinds.most_common(),
        ready=all(part.pages is not None for part in parts),
        drawing=any(part.pages is None and not part.error for part in parts),
        to_pull=[] if print_file.mailed_on else printing.to_pull(print_file),
    )


@page("print-files/<int:print_file_id>/draw/", "draw_print_file", permission=MAKE_FILE)
@require_POST
def draw_again(request: HttpRequest, print_file_id: int) -> HttpResponse:
    print_file = get_object_or_404(PrintFile, pk=print_file_id)
    parts = printing.undrawn().filter(print_file=print_file)
    parts.exclude(error="").update(error="")
    hand_out_parts(parts)
    return redirect(print_file)


@page("print-files/parts/<int:print_part_id>/pdf/", "print_part_pdf", permission=DOWNLOAD)
def download(request: HttpRequest, print_part_id: int) -> HttpResponse:
    part = get_object_or_404(PrintPart, pk=print_part_id, pdf__isnull=False)
    name = f"print-file-{part.print_file_id}-part-{part.number:03d}.pdf"
    return pdf_response(bytes(part.pdf or b""), name, download=True)


class MailedForm(forms.Form):
    date = DayField(label="Mailed on", initial=today, validators=[not_in_future])


@page("print-files/<int:print_file_id>/mailed/", "mail_print_file", permission=MAIL)
class MarkMailed(TaskPage):
    title = confirm_label = "Mark as mailed"
    intro = "Give the day that the post office took it. Waiting periods, such as a shutoff notice's, run from that day."
    form_class = MailedForm

    @cached_property
    def print_file(self) -> PrintFile:
        return get_object_or_404(PrintFile, pk=self.kwargs["print_file_id"])

    def back_url(self) -> str:
        return self.print_file.get_absolute_url()

    def perform(self, form: Any) -> Outcome:
        on = form.cleaned_data["date"]
        mailed = printing.mark_mailed(print_file=self.print_file, on=on, by=self.user)
        warnings = [
            f"The {notice.title.lower()} for account {notice.account_number} (part {part.number}, page {first}) "
            "was withdrawn. It should have been pulled, and will not count as mailed."
            for notice, part, first, _ in printing.to_pull(self.print_file)
        ]
        effects = [(str(self.print_file), f"{mailed:,} mailed on {written(on)}")]
        return Outcome(f"{self.print_file} is marked as mailed.", effects, warnings)
