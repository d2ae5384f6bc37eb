"""Writes reads in bulk. A new value replaces the old, which the read's history keeps."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.apps import apps
from django.db import DatabaseError, connection, transaction
from django.db.backends.utils import CursorWrapper
from psycopg.errors import LockNotAvailable, UniqueViolation

from members.accounts.locks import lock_accounts
from members.metering.models import Installation, Read, ReadKind, UsagePeriod
from tariffs.common.copy_csv import FORMAT, copy_csv

_OPTIONAL = ("received", "kw", "on_peak_kw", "power_factor")
# Far below PostgreSQL's deadlock_timeout, so it is the import that gives way to billing.
_WAIT_MS = 10
_ROWS_AT_A_TIME = 500


class NewRead(NamedTuple):
    meter_id: int
    date: date
    reading: Decimal
    received: Decimal | None = None
    kw: Decimal | None = None
    on_peak_kw: Decimal | None = None
    power_factor: Decimal | None = None
    kind: str = ReadKind.ACTUAL.value
    may_correct: bool = True


class Stored(NamedTuple):
    added: int
    corrected: int
    superseded: int  # repeats of a value that has since been corrected
    billed: int  # corrections of a read that a bill has used


def _says_the_same(stored: str) -> str:
    """A blank says nothing, and the same figures from a real reading do say more than an estimate."""
    given = " AND ".join(f"(new.{name} IS NULL OR new.{name} = {stored}.{name})" for name in _OPTIONAL)
    return (
        f"{stored}.meter_id = new.meter_id AND {stored}.date = new.date AND {stored}.reading = new.reading "
        f"AND {given} AND ({stored}.kind <> 'estimate' OR new.kind = 'estimate')"
    )


_COLUMNS = ", ".join(NewRead._fields[:-1])


@transaction.atomic
def store_reads(reads: Sequence[NewRead], *, origin: str) -> Stored:
    """There must be at most one read for a meter and day. An estimate never replaces a real reading.

    Billing writes estimates in an order of its own, so waiting for one while holding other reads could deadlock. At the
    first wait or clash, the import lets go and queues for the accounts as billing does. Otherwise it holds up no one.
    """
    with connection.cursor() as cursor:
        table = Read._meta.db_table
        cursor.execute(f"CREATE TEMP TABLE new_reads AS SELECT {_COLUMNS}, true AS may_correct FROM {table} LIMIT 0")
        with cursor.copy(f"COPY new_reads FROM STDIN {FORMAT}") as copy:
            for at in range(0, len(reads), _ROWS_AT_A_TIME):
                copy.write(copy_csv(reads[at : at + _ROWS_AT_A_TIME]))
        cursor.execute("ANALYZE new_reads (meter_id, date)")
        try:
            with transaction.atomic():
                cursor.execute(f"SET LOCAL lock_timeout = {_WAIT_MS}")
                stored = _merge(cursor, origin)
                cursor.execute("SET LOCAL lock_timeout TO DEFAULT")
        except DatabaseError as error:
            if not isinstance(error.__cause__, LockNotAvailable | UniqueViolation):
                raise
            installed = Installation.objects.filter(meter__in={read.meter_id for read in reads})
            lock_accounts(set(installed.values_list("service__account", flat=True)))
            stored = _merge(cursor, origin)
        cursor.execute("DROP TABLE new_reads")
    return stored


def _merge(cursor: CursorWrapper, origin: str) -> Stored:
    """The range of dates keeps years of earlier reads out of the join."""
    table, history = Read._meta.db_table, apps.get_model("members", "ReadEvent")._meta.db_table
    kept = ", ".join(
        f"{name} = coalesce(excluded.{name}, CASE WHEN old.kind <> 'estimate' THEN old.{name} END)"
        for name in _OPTIONAL
    )
    cursor.execute(
        f"""WITH differing AS (
                SELECT new.*, old.id IS NOT NULL AS corrects
                FROM new_reads new LEFT JOIN {table} old ON old.meter_id = new.meter_id AND old.date = new.date
                    AND old.date BETWEEN (SELECT min(date) FROM new_reads) AND (SELECT max(date) FROM new_reads)
                WHERE ({_says_the_same("old")}
                       OR old.kind <> 'estimate' AND (new.kind = 'estimate' OR NOT may_correct)) IS NOT TRUE
            ), fresh AS (
                SELECT * FROM differing new
                WHERE NOT EXISTS (SELECT FROM {history} earlier WHERE {_says_the_same("earlier")})
            ), added AS (
                INSERT INTO {table} ({_COLUMNS}, origin)
                SELECT {_COLUMNS}, %(origin)s FROM fresh WHERE NOT corrects ORDER BY meter_id, date
            ), corrected AS (
                INSERT INTO {table} AS old ({_COLUMNS}, origin)
                SELECT {_COLUMNS}, %(origin)s FROM fresh WHERE corrects ORDER BY meter_id, date
                ON CONFLICT (meter_id, date) DO UPDATE
                SET reading = excluded.reading, kind = excluded.kind, origin = excluded.origin, {kept}
            )
            SELECT count(*) FILTER (WHERE NOT corrects), count(*) FILTER (WHERE corrects),
                   (SELECT count(*) FROM differing) - count(*),
                   (SELECT count(*) FROM fresh WHERE corrects AND EXISTS (
                       SELECT FROM {Installation._meta.db_table} installed
                       JOIN {UsagePeriod._meta.db_table} billed USING (service_id)
                       WHERE installed.meter_id = fresh.meter_id AND fresh.date IN (billed.start, billed.end)))
            FROM fresh""",
        {"origin": origin[:200]},
    )
    return Stored(*cursor.fetchone())
