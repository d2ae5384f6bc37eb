from typing import Any

from django.core.management.base import CommandParser

from billing.ledger.queries import snapshot
from billing.reports.catalog import REPORTS, period_named
from tariffs.common.commands import MeterbookCommand
from tariffs.common.errors import Refusal


class Command(MeterbookCommand):
    help = "Write one table of a month's report as CSV. Exits non-zero if the report does not tie to the ledger."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=list(REPORTS))
        parser.add_argument("--month", default="", help="Like 2017-01. By default, the last month that has ended.")
        parser.add_argument("--table", default="", help="Another of the report's tables than its main one.")

    def handle(self, *, name: str, month: str, table: str, **options: Any) -> None:
        with snapshot():
            period = period_named(month)
            sheet = REPORTS[name].draw(period)
            for piece in sheet.table(table).csv():
                self.stdout.write(piece, ending="")
        if untied := [str(tie) for tie in sheet.ties if tie.difference]:
            raise Refusal(f"The report does not tie to the ledger. {' '.join(untied)}")
        state = "closed" if period.closed else "still open"
        self.stderr.write(f"{period} is {state}. The report ties to the ledger.", style_func=str)
