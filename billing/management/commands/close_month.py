from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser

from billing.closing.models import MonthEnd
from billing.closing.operations import close_month
from billing.reports.catalog import read_month
from tariffs.common.commands import MeterbookCommand
from tariffs.common.errors import Refusal
from tariffs.queries import today


class Command(MeterbookCommand):
    help = "Close a month, so that its reports never change again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--month", required=True, help="Like 2017-01.")
        parser.add_argument("--by", required=True, help="The supervisor's username.")
        parser.add_argument("--reason", default="", help="Why to close although the checklist shows something.")

    def handle(self, *, month: str, by: str, reason: str, **options: Any) -> None:
        if not (supervisor := User.objects.filter(username=by).first()):
            raise Refusal(f"There is no user called {by}.")
        if len(reason) > (most := MonthEnd._meta.get_field("reason").max_length or 0):
            raise Refusal(f"Keep the reason to {most} characters.")
        self.stdout.write(
            f"{close_month(month=read_month(month), on=today(), by=supervisor, reason=reason)} is closed."
        )
