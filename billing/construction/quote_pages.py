"""Writing, revising and printing a quote."""

from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from billing.construction.access import QUOTE, VIEW
from billing.construction.forms import QuoteForm
from billing.construction.job_task import JobTask, job_task
from billing.construction.kinds import GROUPS, KINDS, JobKind
from billing.construction.models import ConstructionJob
from billing.construction.quote_pdf import quote_pdf
from billing.construction.quotes import quote_job, revise_quote
from billing.service_orders.accounts import address_of
from members.accounts.models import Account
from members.accounts.search import search_accounts
from members.desk.account_task import AccountTask, account_task
from members.services.models import Service
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today

_FORM = "billing/construction/quote_form.html"
_MOST_ACCOUNTS = 25


def _prefixed(prefix: str, address: dict[str, str]) -> dict[str, str]:
    return {f"{prefix}_{name}": value for name, value in address.items()}


def _warnings(job: ConstructionJob) -> Iterator[str]:
    there = Service.objects.filter(premises__address__iexact=job.address, premises__zip=job.zip)
    if job.facts.connections and there.filter(installations__isnull=False).exists():
        yield "This address has been served before. The connection charge is only for a service that is new."


def _quoted(job: ConstructionJob) -> Outcome:
    effects = [("For", job.applicant), ("At", job.full_address), ("Good through", written(job.good_through))]
    effects.append(("To pay", f"{dollars(job.total)}, of which {dollars(job.kept)} is not refundable"))
    preview = {"job": job, "lines": list(job.lines.all())}
    message = f"{job} is quoted at {dollars(job.total)}."
    return Outcome(
        message, effects, list(_warnings(job)), job.get_absolute_url(), "billing/construction/preview.html", preview
    )


class QuoteTask(TaskPage):
    """Until `?kind=` says which kind of job it is, the page asks."""

    title = "Quote construction"
    confirm_label = "Save the quote"
    form_class = QuoteForm
    template = _FORM

    @cached_property
    def kind(self) -> JobKind:
        return KINDS[self.request.GET["kind"]]

    def applicant(self) -> Account | None:
        return None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.GET.get("kind") in KINDS:
            self.title = f"Quote: {self.kind.title.lower()}"
            return super().dispatch(request, *args, **kwargs)
        return render(
            request, "billing/construction/kinds.html", title=self.title, groups=GROUPS, **self.page_context()
        )

    def form_arguments(self) -> dict[str, Any]:
        account = self.applicant()
        initial = _prefixed("site", address_of(account)) if account else {}
        return {"kind": self.kind, "has_account": bool(account), "initial": initial}

    def perform(self, form: QuoteForm) -> Outcome:
        request = form.request()
        return _quoted(quote_job(kind=self.kind, account=self.applicant(), request=request, on=today(), by=self.user))


@page("construction/applicant/", "construction_applicant", permission=QUOTE)
def find_applicant(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "").strip()
    accounts = search_accounts(text).select_related("member")[:_MOST_ACCOUNTS]
    return render(request, "billing/construction/applicant.html", title=QuoteTask.title, q=text, accounts=accounts)


@page("construction/quote/", "quote_new_applicant", permission=QUOTE)
class QuoteNewApplicant(QuoteTask):
    back_to = "billing_constructionjob_changelist"


@account_task("quote-construction/", "quote_construction", permission=QUOTE, group="Service", order=80)
class QuoteForAccount(QuoteTask, AccountTask):
    def applicant(self) -> Account:
        return self.account


@job_task("revise/", "revise_quote", permission=QUOTE)
class ReviseQuote(JobTask):
    title = "Revise the quote"
    confirm_label = "Save the quote"
    form_class = QuoteForm
    template = _FORM

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        return job.is_quote

    def form_arguments(self) -> dict[str, Any]:
        job = self.job
        initial = {
            name: getattr(job, name) for name in ("applicant", "phone", "extends", "wanted_by", "work_order", "note")
        }
        initial |= {
            "connections": 0,
            **job.measured,
            **_prefixed("site", address_of(job)),
            **_prefixed("mail", job.mailing),
        }
        return {"kind": job.type, "has_account": bool(job.account_id), "initial": initial}

    def perform(self, form: QuoteForm) -> Outcome:
        return _quoted(revise_quote(job=self.job, request=form.request(), on=today(), by=self.user))


@page("construction/<int:job_id>/quote.pdf", "construction_quote_pdf", permission=VIEW)
def quote_download(request: HttpRequest, job_id: int) -> HttpResponse:
    job = get_object_or_404(ConstructionJob, pk=job_id)
    disposition = {"Content-Disposition": f'inline; filename="construction-quote-{job.pk}.pdf"'}
    return HttpResponse(quote_pdf(job), content_type="application/pdf", headers=disposition)
