"""The billing run, beside the rate at which the database can take bills at all, and a night with nothing due."""

import time
from contextlib import suppress
from decimal import Decimal

import psutil
from django.db import connection, transaction

from billing.nightly.models import Night
from billing.runs.models import BillingRun
from billing.runs.queries import control_totals
from tests.bench.harness import Figure

FLOOR_BILLS = 20_000
_LINE = ("Energy charge", Decimal("1565.000"), Decimal("0.10512"), Decimal("164.51"))


def copy_floor(day, *, keyed=False):
    """Bills a second, for one connection that copies a bill and seven lines into two bare indexed tables."""
    with connection.cursor() as cursor:
        cursor.execute(
            """CREATE TABLE floor_bill (id bigint PRIMARY KEY, account bigint, start date, "end" date, total numeric);
               CREATE TABLE floor_line (
                   id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
                   bill bigint, description text, quantity numeric, rate numeric, amount numeric);
               CREATE INDEX ON floor_bill (account); CREATE INDEX ON floor_line (bill)"""
        )
        if keyed:
            cursor.execute("ALTER TABLE floor_line ADD FOREIGN KEY (bill) REFERENCES floor_bill")
        started = time.perf_counter()
        with transaction.atomic():
            with cursor.copy("COPY floor_bill FROM STDIN") as copy:
                for pk in range(FLOOR_BILLS):
                    copy.write_row((pk, pk, day, day, _LINE[-1]))
            with cursor.copy("COPY floor_line (bill, description, quantity, rate, amount) FROM STDIN") as copy:
                for pk in range(FLOOR_BILLS * 7):
                    copy.write_row((pk // 7, *_LINE))
        took = time.perf_counter() - started
        cursor.execute("DROP TABLE floor_bill, floor_line")
    return FLOOR_BILLS / took


def _largest_process(process):
    """Wait for a command, and give the most memory in MB that it or any of its workers held."""
    most, top = 0, psutil.Process(process.pid)
    while process.poll() is None:
        with suppress(psutil.Error):
            most = max(most, *(each.memory_info().rss for each in (top, *top.children(recursive=True))))
        time.sleep(0.5)
    output, _ = process.communicate()
    assert not process.returncode, output
    return most / 2**20


def billing(bench):
    floors = [copy_floor(bench.today)]
    megabytes = _largest_process(bench.start("run_billing", "--date", bench.today))
    floors += [copy_floor(bench.today), copy_floor(bench.today)]
    run, floor = BillingRun.objects.latest("pk"), sorted(floors)[1]
    totals = control_totals(run)
    assert totals.accounts_billed > bench.accounts * 0.99, totals
    rate = totals.accounts_billed / (run.finished_at - run.started_at).total_seconds()
    yield Figure(
        "Billing",
        f"{rate:,.0f} accounts a second, 1/{floor / rate:.1f} of the floor",
        f"COPY floor: {floor:,.0f} bills a second, or {copy_floor(bench.today, keyed=True):,.0f} with a foreign key",
        "1/6 of the floor",
        rate * 6 >= floor,
    )
    yield Figure("Billing: largest process", f"{megabytes:.0f} MB", target="Under 300 MB", met=megabytes < 300)
    size, first = bench.results.setdefault("billing", (bench.accounts, rate))
    if size != bench.accounts:
        yield Figure(
            "Billing: time per account",
            f"{1000 / rate:.2f} ms, {first / rate:.2f}×",
            f"{1000 / first:.2f} ms at {size:,}",
            "Within 1.3×",
            first / rate <= 1.3,
        )


def idle_night(bench):
    bench.command("nightly", "--date", bench.today)  # Whatever is still due.
    took = bench.command("nightly", "--date", bench.today)
    night = Night.objects.latest("pk")
    steps, slowest = (night.finished_at - night.started_at).total_seconds(), night.steps.latest("took")
    yield Figure(
        "A night with nothing due",
        f"{steps:.1f} s, or {took:.1f} s with the command's start-up",
        f"Slowest step: {slowest.name}, {slowest.took.total_seconds():.1f} s",
        "Under 10 s",
        steps < 10,
    )
