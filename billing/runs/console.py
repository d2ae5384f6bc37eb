"""Watching a run from the command line."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from datetime import date

from django.db import connection
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from billing.runs.models import BillingRun
from billing.runs.queries import progress
from tariffs.common.database import CONNECTION_ERRORS
from tariffs.common.workers import wait_until

_HOLDS_LISTED = 50


def _business_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a date; write it like 2016-12-15.") from None


def add_date_option(parser: ArgumentParser) -> None:
    parser.add_argument("--date", type=_business_date, help="the business date (default: today)")


def watch(run: Callable[[], BillingRun | None], done: Callable[[], bool]) -> None:
    """Show the run's progress, once there is a run, until `done`."""
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Billing", total=None)

        def look() -> bool:
            try:
                if console.is_terminal and (started := run()):
                    seen, due = progress(started)
                    bar.update(task, completed=seen, total=due)
                return done()
            except CONNECTION_ERRORS:
                connection.close()  # The database may be restarting, and the workers will then go on.
                return False

        wait_until(look)


def hold_lines(run: BillingRun) -> list[str]:
    holds = run.holds.order_by("waiting", "account__number").values_list("account__number", "reason")
    lines = [f"Held {number}: {reason}" for number, reason in holds[:_HOLDS_LISTED]]
    more = holds.count() - len(lines)
    return [*lines, f"{more:,} more are listed with {run} in the admin."] if more else lines
