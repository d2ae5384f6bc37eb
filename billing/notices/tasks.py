from datetime import date
from typing import Any

from celery import shared_task, signals
from django.db.models import QuerySet

from billing.notices import emailing, printing, rate_change
from billing.notices.models import PrintPart, RateAnnouncement
from tariffs.common.workers import hand_out

SWEEP_SECONDS = 30


@shared_task
def send_email() -> None:
    emailing.send_batch()


@shared_task
def draw_part(part_id: int) -> None:
    printing.draw_part(part_id)


@shared_task
def queue_announcement(announcement_id: int) -> None:
    for announcement in RateAnnouncement.objects.filter(pk=announcement_id, finished=False):
        rate_change.queue_announcement(announcement)


@signals.beat_init.connect
def sweep_for_email(sender: Any, **kwargs: Any) -> None:
    """The scheduler sends the day's notices and the retries, so their causes need no broker and cannot lose a task."""
    sender.scheduler.add(name="email", task=send_email.name, schedule=SWEEP_SECONDS, options={"expires": SWEEP_SECONDS})


def hand_out_parts(parts: QuerySet[PrintPart]) -> None:
    hand_out([draw_part.s(pk) for pk in parts.values_list("pk", flat=True)])


def deliver_notices(on: date) -> str:
    """The nightly step. It only hands the work out, so the night does not wait for mail servers or PDFs."""
    print_file = printing.make_print_file(on=on)
    hand_out_parts(printing.undrawn())
    emails = emailing.due().count()
    hand_out([send_email.s() for _ in range(0, emails, emailing.BATCH)])
    hand_out([queue_announcement.s(each.pk) for each in RateAnnouncement.objects.filter(finished=False)])
    printing.discard_old_pdfs(on)
    paper = f"{print_file.pieces:,} in {str(print_file).lower()}" if print_file else "none to print"
    return f"{emails:,} handed out {'to email' if emailing.has_mail_server() else 'to save as email files'}; {paper}."
