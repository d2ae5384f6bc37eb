from argparse import ArgumentParser
from datetime import date
from typing import Any

from billing.nightly.models import Night
from billing.nightly.operations import start_night
from billing.nightly.tasks import queue_night
from billing.runs.console import add_date_option, hold_lines, watch
from billing.runs.models import BillingRun
from tariffs.common.commands import MeterbookCommand, Needs
from tariffs.common.errors import Refusal
from tariffs.queries import today


class Command(MeterbookCommand):
    help = "Run every nightly step in order, on Celery workers, and wait."
    needs = Needs.WORKERS

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_date_option(parser)

    def handle(self, *, date: date | None, **options: Any) -> None:
        night = start_night(on=date or today())
        queue_night(night)
        runs = BillingRun.objects.filter(date=night.date, dry=False, started_at__gte=night.started_at)
        watch(runs.first, Night.objects.filter(pk=night.pk, finished_at__isnull=False).exists)
        for step in night.steps.all():
            self.stdout.write(str(step))
        for line in hold_lines(run) if (run := runs.first()) else ():
            self.stdout.write(line)
        if Night.objects.get(pk=night.pk).overtaken:
            raise Refusal("The job stalled, and a later one has taken over its work.")
        if failed := night.steps.filter(succeeded=False).values_list("name", flat=True):
            raise Refusal(f"These steps failed: {', '.join(failed)}. The others were carried out.")
