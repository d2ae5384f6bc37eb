"""Tasks that start from a job's page."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from billing.construction.books import Funds
from billing.construction.models import ConstructionJob, Decision
from tariffs.common.money import dollars
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome, TaskPage


class JobTask(TaskPage):
    template = "billing/construction/task.html"

    @classmethod
    def fits(cls, job: ConstructionJob) -> bool:
        """Whether the job's page shows the button. The operation still checks its own rules."""
        return False

    @cached_property
    def job(self) -> ConstructionJob:
        return get_object_or_404(ConstructionJob, pk=self.kwargs["job_id"])

    def back_url(self) -> str:
        return self.job.get_absolute_url()

    def page_context(self) -> dict[str, Any]:
        # Read afresh, since a preview leaves `self.job` as the rolled-back operation made it.
        return {"job": get_object_or_404(ConstructionJob, pk=self.job.pk)}

    def done(self, message: str, *effects: tuple[str, str]) -> Outcome:
        """The effects end with where the job's money now stands."""
        funds, rows = Funds(self.job), list(effects)
        for refund in self.job.refunds.filter(decision=Decision.PROPOSED):
            rows.append(("Refund to decide", f"{dollars(refund.amount)}. {refund.title}"))
        if funds.owed:
            rows.append(("Owed on the job", dollars(funds.owed)))
        return Outcome(message, [*rows, ("Held as refundable", dollars(funds.refundable))])


J = TypeVar("J", bound=type[JobTask])
_listed: list[tuple[type[JobTask], str, str]] = []


def job_task(route: str, name: str, *, permission: str) -> Callable[[J], J]:
    def register(task: J) -> J:
        _listed.append((task, name, permission))
        return page(f"construction/<int:job_id>/{route}", name, permission=permission)(task)

    return register


def offered_tasks(user: User, job: ConstructionJob) -> list[tuple[str, str]]:
    return [
        (task.title, reverse(f"admin:{name}", args=[job.pk]))
        for task, name, permission in _listed
        if user.has_perm(permission) and task.fits(job)
    ]
