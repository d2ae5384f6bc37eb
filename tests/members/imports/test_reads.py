from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from threading import Barrier

import pytest
from django.apps import apps
from django.db import connection, transaction

from members.accounts.locks import lock_accounts
from members.accounts.models import Account
from members.estimates.readings import store_estimates
from members.imports.operations import carry_out
from members.metering.models import Meter, Read
from members.metering.values import Reading
from tests.members.imports.support import counts, imported, table
from tests.support.commands import eventually

DAY = date(2016, 12, 15)


def reads(*rows, header="meter,date,reading,kw"):
    return imported("reads", "\n".join([header, *rows]))


def stored(*fields):
    return sorted(Read.objects.filter(date=DAY).values_list("meter__number", *fields or ["reading"]))


def test_good_reads_go_in_and_bad_rows_come_back_as_a_file(accounts):
    batch = reads("101,12/15/16,17000,N/A", "m2,12/15/16,964,3.39", "=M9,12/15/16,5,", "M3,12/15/16,123456,")
    assert counts(batch) == (2, 0, 0, 2)
    assert stored("reading", "kw") == [("00101", 17000, None), ("M2", 964, Decimal("3.39"))]
    assert batch.bad_rows.read().decode("utf-8-sig").splitlines() == [
        '"row","reason","meter","date","reading","kw"',
        '"4","there is no meter ""=M9""","\'=M9","12/15/16","5",""',
        '"5","the reading 123456 has more digits than the meter\'s 5 dials","M3","12/15/16","123456",""',
    ]


def test_a_correction_leaves_a_trace_and_a_repeat_does_not_undo_it(accounts):
    assert counts(reads("M2,2016-12-15,100,4")) == (1, 0, 0, 0)
    assert counts(reads("M2,2016-12-15,110,")) == (0, 1, 0, 0)
    assert counts(reads("M2,2016-12-15,100,4")) == (0, 0, 1, 0)
    assert counts(reads("M2,12/15/2016,100,4", "M3,12/15/2016,7,", "M3,12/15/2016,7,")) == (1, 0, 2, 0)
    assert stored("reading", "kw") == [("M2", 110, 4), ("M3", 7, None)]
    assert [old.reading for old in apps.get_model("members", "ReadEvent").objects.all()] == [100]


def test_a_file_refused_for_an_unknown_meter_goes_in_once_the_meter_exists(thumb):
    assert "none is good" in reads("M7,2016-12-15,5,").refusal
    imported("accounts", table({}))
    assert counts(reads("M7,2016-12-15,5,")) == (1, 0, 0, 0)


def test_rows_that_disagree_or_could_be_two_meters_are_left_out(accounts):
    Meter.objects.create(number="0101")
    batch = reads("M2,2016-12-15,1,", "M2,2016-12-15,2,", "101,2016-12-15,3,", "0101,2016-12-15,4,")
    assert stored() == [("0101", 4)]
    assert [problem[:21] for problem in batch.first_problems[:2]] == ["row 2: row 3 gives th", "row 3: row 2 gives th"]
    assert "could be 00101 or 0101" in batch.first_problems[2]


def test_rows_that_disagree_are_found_however_far_apart(accounts):
    batch = reads("M2,2016-12-15,1,", *["M3,2016-12-15,7,"] * 400, "m2,2016-12-15,2,")
    assert counts(batch) == (1, 0, 399, 2)
    assert [problem.partition(" gives")[0] for problem in batch.first_problems] == ["row 2: row 403", "row 403: row 2"]


def test_a_real_reading_replaces_an_estimate_and_never_the_reverse(accounts):
    header = "meter,date,reading,kw,read type"
    reads("M2,2016-12-15,100,9,estimated", "M3,2016-12-15,50,,actual", header=header)
    assert counts(reads("M2,2016-12-15,100,,A", "M3,2016-12-15,60,,E", header=header)) == (0, 1, 1, 0)
    assert stored("reading", "kw", "kind") == [("M2", 100, None, "actual"), ("M3", 50, None, "actual")]


def test_a_preview_writes_nothing_and_a_redelivered_task_does_nothing(accounts):
    batch = imported("reads", "meter,date,reading\nM2,2016-12-15,100", preview=True)
    assert (batch.state, counts(batch)) == ("previewed", (1, 0, 0, 0))
    assert carry_out(batch_id=batch.pk).state == "previewed"
    assert stored() == []


@pytest.mark.django_db(transaction=True)
def test_two_imports_at_once_store_each_read_once():
    Meter.objects.bulk_create(Meter(number=f"M{n}") for n in range(300))
    rows = [f"M{n},2016-12-15,{n}," for n in range(300)]
    together = Barrier(2)

    def run(own_rows):
        together.wait()
        try:
            return counts(reads(*own_rows))
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(run, [rows, rows[::-1]])) == [(0, 0, 300, 0), (300, 0, 0, 0)]


def _waits_for_an_account():
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_stat_clear_snapshot()")
        cursor.execute(
            """SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'
               AND query LIKE 'SELECT "members_account"%'"""
        )
        return cursor.rowcount


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_an_import_gives_way_to_billing_that_writes_estimates_in_the_opposite_order(accounts):
    def estimate(number):
        reading = Reading(date(2016, 12, 15), Decimal(1), kind="estimate")
        store_estimates([(Meter.objects.get(number=number).pk, reading, "last year")])

    def run():
        try:
            return counts(reads("M2,2016-12-15,100,", "M3,2016-12-15,50,"))
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool, transaction.atomic():
        lock_accounts(Account.objects.values_list("pk", flat=True))
        estimate("M3")
        importing = pool.submit(run)
        eventually(_waits_for_an_account)
        estimate("M2")
    assert importing.result() == (0, 2, 0, 0)
    assert stored("reading", "kind") == [("M2", 100, "actual"), ("M3", 50, "actual")]
