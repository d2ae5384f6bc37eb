"""Imports through the real commands, each beside a bare COPY of the rows that it stored."""

import time
from datetime import datetime
from io import StringIO

import numpy as np
from django.core.management import call_command, load_command_class
from django.db import connection, transaction

from members.imports.kinds import all_kinds
from members.imports.models import ImportBatch
from members.metering.models import IntervalDay, Meter, Read
from tariffs.common.days import add_months
from tariffs.queries import current_book
from tests.bench import meter_files
from tests.bench.harness import Figure

A_MONTH = (350, 30)  # meters and days, which make about a million values
A_NIGHT = (10_000, 1)


def _bare_copy(rows):
    """Seconds to copy these rows, already written out, into a table with the same indexes and no foreign key."""
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TABLE bare (LIKE {rows.model._meta.db_table} INCLUDING INDEXES)")
        query, parameters = rows.query.sql_with_params()
        with cursor.copy(f"COPY ({query}) TO STDOUT", parameters) as copy:
            text = b"".join(copy)
        columns = ", ".join(f'"{field.column}"' for field in rows.model._meta.concrete_fields)
        started = time.perf_counter()
        with cursor.copy(f"COPY bare ({columns}) FROM STDIN") as copy:
            copy.write(text)
        took = time.perf_counter() - started
        cursor.execute("DROP TABLE bare")
    return took


def _import(bench, work, path, stored, *, count, unit, target):
    """The import is timed from the file's arrival to its commit. The rest of the command is start-up."""
    kind = "reads" if stored.model is Read else "intervals"
    script = f"from {__name__} import time_import; time_import({kind!r}, {str(path)!r})"
    started = time.perf_counter()
    process = bench.start("shell", "-c", script)
    output, _ = process.communicate()
    whole = time.perf_counter() - started
    assert not process.returncode, output
    took, batch = float(output.splitlines()[-1]), ImportBatch.objects.latest("pk")
    assert (batch.added, batch.bad) == (count, 0), output
    path.unlink()
    batch.file.delete()
    return Figure(
        work,
        f"{count / took:,.0f} {unit} a second; start-up adds {whole - took:.1f} s",
        f"Bare COPY: {count / _bare_copy(stored):,.0f} a second",
        f"{target:,} a second",
        count / took >= target,
    )


def time_import(kind, path):
    """Runs in a process of its own, once that has started."""
    command = load_command_class("members", f"import_{kind}")
    all_kinds()
    started = time.perf_counter()
    call_command(command, path)
    print(time.perf_counter() - started)


def reads(bench):
    """The latest month's reads are taken out, and come back as a file."""
    since, path = add_months(bench.today, -1), bench.folder / "reads.csv"
    latest = Read.objects.filter(date__gt=since)
    rows = list(latest.order_by("date", "meter").values_list("meter__number", "date", "reading", "kw"))
    lines = (f"{meter},{day:%m/%d/%Y},{reading:.0f},{'' if kw is None else kw}\n" for meter, day, reading, kw in rows)
    path.write_text("Meter Number,Read Date,Reading,kW\n" + "".join(lines))
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # Or history would know them for repeats.
        cursor.execute(f"DELETE FROM {Read._meta.db_table} WHERE date > %s", [since])
    connection.cursor().execute(f"VACUUM ANALYZE {Read._meta.db_table}")
    yield _import(bench, "Importing reads", path, latest, count=len(rows), unit="rows", target=20_000)


def _new_meters(prefix, count):
    return [meter.number for meter in Meter.objects.bulk_create(Meter(number=f"{prefix}{n:06}") for n in range(count))]


def _meter_file(bench, write, meters, first_day, days):
    zone, path = current_book().zone, bench.folder / write.__name__
    first = int(datetime(bench.today.year - 1, 6, first_day, tzinfo=zone).timestamp())
    watt_hours = np.random.default_rng(first_day).gamma(2, 160, (len(meters), days, meter_files.A_DAY)).astype(int)
    with path.open("w") as file:
        file.writelines(write(meters, first, watt_hours, zone))
    return path, watt_hours


def _milliwatt_hours(rows):
    return sum(sum(filter(None, values)) for values in rows.values_list("values", flat=True).iterator())


def intervals(bench):
    files = {"a table": meter_files.table, "CMEP": meter_files.cmep, "Green Button": meter_files.green_button}
    shapes = [(name, write, *A_MONTH) for name, write in files.items()] + [("CMEP", meter_files.cmep, *A_NIGHT)]
    for number, (name, write, count, days) in enumerate(shapes):
        prefix = f"AMI{number}"
        meters, stored = _new_meters(prefix, count), IntervalDay.objects.filter(meter__number__startswith=prefix)
        # The day before is in already, as it would be, so the first UTC day's rows are added to.
        path, before = _meter_file(bench, meter_files.cmep, meters, 1, 1)
        call_command("import_intervals", path, stdout=StringIO())
        path, watt_hours = _meter_file(bench, write, meters, 2, days)
        added = stored.filter(day__gt=stored.earliest("day").day)
        work = f"Importing intervals: {name}, {'a day' if days == 1 else f'{days} days'} of {count:,} meters"
        figure = _import(bench, work, path, added, count=watt_hours.size, unit="values", target=200_000)
        assert _milliwatt_hours(stored) == (before.sum() + watt_hours.sum()) * 1000
        yield figure
