"""Run the nightly steps in order. Each finds its own work in the database, so repeating a night does nothing."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date, datetime

from django.db import OperationalError, connection
from django.utils import timezone

from billing.nightly.models import Night, StepResult
from tariffs.common.database import CONNECTION_ERRORS, is_deadlock, is_disconnection
from tariffs.common.errors import Refusal

log = logging.getLogger(__name__)

MOST_TRIES = 3


@dataclass(frozen=True)
class Step:
    """`run` takes the business date and says in a sentence what it did. It is skipped if a step in `needs` failed."""

    name: str
    run: Callable[[date], str]
    needs: tuple[str, ...] = ()


def start_night(*, on: date) -> Night:
    Night.objects.overtake(on)
    return Night.objects.create(date=on)


def start_scheduled_night(*, moment: datetime, on: date) -> Night | None:
    """None if that moment has had its night."""
    night, new = Night.objects.get_or_create(scheduled_for=moment, defaults={"date": on})
    if not new:
        return None
    Night.objects.overtake(on)
    return night


@contextmanager
def _one_night_at_a_time() -> Iterator[None]:
    """A session lock, which the database lets go if this process dies."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(hashtext('nightly'))")
        try:
            yield
        finally:
            with suppress(*CONNECTION_ERRORS):  # The lock went with the connection.
                cursor.execute("SELECT pg_advisory_unlock(hashtext('nightly'))")


def run_night(night: Night, steps: Sequence[Step]) -> None:
    """A night that was interrupted goes on from the step that it had reached."""
    unfinished = Night.objects.unfinished().filter(pk=night.pk)
    with night.attended(), _one_night_at_a_time():
        if not unfinished.touch():
            return
        session = connection.connection
        results = {result.name: result for result in night.steps.all()}
        for step in steps:
            result = results.setdefault(step.name, StepResult(night=night, name=step.name))
            failed = [name for name in step.needs if name in results and not results[name].succeeded]
            while result.succeeded is None:
                if failed:
                    result.succeeded, result.report = False, f"Skipped, because “{failed[0]}” failed."
                elif result.tries == MOST_TRIES:
                    result.succeeded = False
                    result.report = f"Given up after {MOST_TRIES} tries, each cut short by a deadlock or a crash."
                else:
                    _try(step, result)
                if connection.connection is not session:  # Django reconnects by itself, without the locks.
                    raise OperationalError("The connection was lost during the night.")
                result.save()
        unfinished.finish()


def _try(step: Step, result: StepResult) -> None:
    """After a deadlock the result is still open."""
    result.tries += 1
    result.save()  # Beforehand, so that a step that kills its worker is counted too.
    started = timezone.now()
    try:
        result.succeeded, result.report = True, step.run(result.night.date)
    except Refusal as refusal:
        result.succeeded, result.report = False, str(refusal)
    except Exception as error:
        if is_disconnection(error):
            raise
        log.exception("The nightly step “%s” failed.", step.name)
        if not is_deadlock(error):
            cause = type(error.__cause__ or error).__name__
            result.succeeded = False
            result.report = f"It failed unexpectedly ({cause}). The server's log has the details."
    result.took += timezone.now() - started
