from datetime import date

from celery import shared_task

from billing.runs import operations
from billing.runs.models import BillingRun
from billing.runs.queries import control_totals
from tariffs.common.database import CONNECTION_ERRORS
from tariffs.common.workers import hand_out


@shared_task(autoretry_for=CONNECTION_ERRORS, retry_backoff=True, max_retries=8, keeps_connection=True)
def bill_chunk(chunk_id: int) -> None:
    operations.bill_chunk(chunk_id)


def queue_chunks(run: BillingRun) -> None:
    """Hand the run's unfinished chunks to the workers. Handing one out twice does no harm."""
    hand_out([bill_chunk.s(pk) for pk in run.chunks.filter(done=False).order_by("pk").values_list("pk", flat=True)])


def resume_run(run: BillingRun) -> None:
    run.claim_stalled()
    operations.note_progress(run.pk)  # The worker may have died just after the last chunk.
    queue_chunks(run)


def bill_due_accounts(on: date) -> str:
    """The nightly step. A run that was cut short on the same date is finished first."""
    earlier = BillingRun.objects.unfinished().filter(date=on, dry=False).order_by("pk")
    reports = [f"{run} was finished first. {_see_through(run)} A new run followed." for run in earlier]
    return " ".join([*reports, _see_through(operations.plan_run(on=on))])


def _see_through(run: BillingRun) -> str:
    """Bill chunks here beside the other workers, so as never to wait on an idle queue."""
    with run.attended():
        queue_chunks(run)
        operations.finish_run(run)
    return str(control_totals(run))
