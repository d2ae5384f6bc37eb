"""What billing runs and nights share: workers carry them out, and may vanish before they finish.

A worker holds a shared advisory lock on the job, keyed by its table and id, which the database lets go when the
worker's connection ends. An unfinished job that nobody has locked is therefore stalled, or else just handed out.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from typing import Self, TypeVar

from django.db import connection, models
from django.db.models.expressions import RawSQL
from django.db.models.functions import Now
from django.utils import timezone

from tariffs.common.database import CONNECTION_ERRORS
from tariffs.common.errors import Refusal

TIME_TO_PICK_UP = timedelta(minutes=1)
_KEY = "%s::regclass::oid::integer, %s::integer"
_LOCKED = """
    SELECT objid::bigint FROM pg_locks
    WHERE locktype = 'advisory' AND objsubid = 2 AND classid = %s::regclass
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
"""

J = TypeVar("J", bound="Job")


class Jobs(models.QuerySet[J]):
    def unfinished(self) -> Self:
        return self.filter(finished_at=None)

    def stalled(self) -> Self:
        locked = RawSQL(_LOCKED, [self.model._meta.db_table])
        return self.unfinished().filter(active_at__lt=Now() - TIME_TO_PICK_UP).exclude(pk__in=locked)

    def touch(self) -> int:
        return self.update(active_at=Now())

    def finish(self) -> None:
        self.unfinished().update(finished_at=timezone.now())

    def overtake(self, on: date) -> None:
        """Close the stalled jobs whose work a new one for `on` will do. Resumed later, they would backdate it."""
        self.stalled().filter(date__lte=on).update(finished_at=timezone.now(), overtaken=True)


class Job(models.Model):
    date = models.DateField("business date")
    started_at = models.DateTimeField(auto_now_add=True)
    active_at = models.DateTimeField(db_default=Now(), help_text="When it was last handed out, or got further.")
    finished_at = models.DateTimeField(null=True, blank=True)
    overtaken = models.BooleanField(default=False, help_text="It stalled, and a later one took over its work.")

    class Meta:
        abstract = True

    def _row(self) -> "Jobs[Self]":
        return Jobs(type(self)).filter(pk=self.pk)

    @property
    def state(self) -> str:
        if self.finished_at:
            return "Overtaken" if self.overtaken else "Done"
        return "Stalled" if self._row().stalled().exists() else "Running"

    def claim_stalled(self) -> None:
        """Of two who would resume it at once, one is refused."""
        if not self._row().stalled().touch():
            raise Refusal(f"{self} is not stalled, so there is nothing to resume.")

    def attend_until_commit(self) -> None:
        self._lock("pg_advisory_xact_lock_shared")

    @contextmanager
    def attended(self) -> Iterator[None]:
        self._lock("pg_advisory_lock_shared")
        try:
            yield
        finally:
            with suppress(*CONNECTION_ERRORS):  # The lock went with the connection.
                self._lock("pg_advisory_unlock_shared")

    def _lock(self, function: str) -> None:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}({_KEY})", [self._meta.db_table, self.pk])
