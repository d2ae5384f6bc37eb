"""Putting services on a job."""

from typing import Any, ClassVar

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from billing.construction import connections, kinds
from billing.construction.access import WORK
from billing.construction.forms import AttachForm
from billing.construction.job_task import JobTask, job_task
from billing.construction.models import ConstructionJob, JobConnection
from billing.service_orders.accounts import address_of
from billing.service_orders.apply_forms import ApplicationForm
from billing.service_orders.apply_pages import ApplicationTask
from billing.service_orders.completion import TAKE
from members.accounts.models import Premises
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today


@job_task("start-service/", "start_job_service", permission=TAKE)
class StartService(JobTask, ApplicationTask):
    """The usual application, with the applicant and the place already known."""

    title = "Start service"
    template = "billing/construction/start.html"
    unused: ClassVar[bool] = False

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        return job.is_under_way and job.type.serves and not job.connections.filter(later=False).exists()

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not self.job.account_id:
            raise Refusal("Accept the quote before you start service.")
        return TaskPage.dispatch(self, request, *args, **kwargs)

    @cached_property
    def premises(self) -> Premises | None:
        return Premises.objects.filter(address__iexact=self.job.address, zip=self.job.zip).order_by("pk").first()

    def form_arguments(self) -> dict[str, Any]:
        job = self.job
        initial: dict[str, Any] = {f"site_{name}": value for name, value in address_of(job).items()}
        initial |= {"temporary": job.type is kinds.TEMPORARY, "transformer_kva": job.facts.kva or None}
        initial |= {"residential": job.type in kinds.GROUPS["Homes"]}
        if self.unused:
            initial |= {"day": today()}
        known = {"member": job.contributor.member, "new_account": False, "previous": None}
        return {"user": self.user, "premises": self.premises, "initial": initial, **known}

    def perform(self, form: ApplicationForm) -> Outcome:
        order = connections.start_service(
            job=self.job,
            application=form.application(),
            unused=self.unused,
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        return self.started(form, order, first=(("Letter", "Tells the member why billing starts"),) * self.unused)


@job_task("start-billing/", "bill_unused_extension", permission=TAKE)
class StartBilling(StartService):
    title = confirm_label = "Start billing"
    intro = (
        "The applicant has not taken service. Choose the schedule that was asked for, and give the meter that is set."
    )
    unused = True

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        first = connections.billable_from(job)
        return bool(first and first <= today()) and super().fits(job)


@job_task("attach/", "attach_job_service", permission=WORK)
class AttachService(JobTask):
    title = confirm_label = "Attach a service"
    intro = "A service at the end of a further extension is not connected directly, and earns no refund here."
    form_class = AttachForm

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        return job.is_under_way and (job.type.serves or job.type.takes_later_services)

    def form_arguments(self) -> dict[str, Any]:
        return {"kind": self.job.type}

    def perform(self, form: AttachForm) -> Outcome:
        service, later = form.service, form.cleaned_data["role"] == "later"
        connections.attach_service(job=self.job, service=service, later=later, on=today(), by=self.user)
        effects = ("Service", f"{service}, from {written(service.start)}"), ("Account", str(service.account))
        return self.done(f"The service at {service} is attached.", *effects)


@page("construction/services/<int:job_connection_id>/detach/", "detach_job_service", permission=WORK)
class DetachService(JobTask):
    title = confirm_label = "Detach a service"

    @cached_property
    def connection(self) -> JobConnection:
        return get_object_or_404(JobConnection, pk=self.kwargs["job_connection_id"])

    @cached_property
    def job(self) -> ConstructionJob:
        return self.connection.job

    def page_context(self) -> dict[str, Any]:
        self.intro = f"Detach {self.connection} if it was attached by mistake. Its undecided refund is withdrawn."
        return super().page_context()

    def perform(self, form: Any) -> Outcome:
        connections.detach_service(connection=self.connection, on=today())
        return self.done("The service is detached.", ("Service", str(self.connection.service)))
