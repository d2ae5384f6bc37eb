"""Workers and servers that die in the middle of the work."""

import os
import re
import signal

import psutil
import pytest
from django.urls import reverse

from billing.bills.models import Bill
from billing.nightly.models import Night
from billing.notices.printing import undrawn
from billing.runs.models import BillingRun
from tariffs.common.roles import Role
from tests.faults.office import (
    ACCOUNTS,
    CHUNK,
    DUE,
    assert_the_night_was_whole,
    let_time_pass,
    nights_end,
    until,
)
from tests.support.staff import signed_in

pytestmark = pytest.mark.slow


def test_a_worker_killed_in_mid_chunk(office):
    office.set_clock("2017-01-15 12:00-05:00")
    worker = office.worker()
    leader = int(re.search(r"\d+", worker.ready()).group())
    gate = office.lock_chunk(2)
    command = office.start("nightly")
    held = office.stop_in_mid_chunk(gate)
    night, run, first_try = Night.objects.get(), BillingRun.objects.get(), held.waiters()

    # One process of the worker dies, and its replacement takes the next chunk. The night goes back in the queue.
    (process,) = psutil.Process(leader).children()
    process.kill()
    until(lambda: held.waiters() and held.waiters().isdisjoint(first_try))
    let_time_pass()
    until(lambda: night.state == "Stalled")
    assert run.state == "Running"

    # The whole worker dies, and nobody is left.
    os.killpg(leader, signal.SIGKILL)
    command.stop()
    until(lambda: (night.state, run.state) == ("Stalled", "Stalled"))
    held.release()
    assert Bill.objects.filter(run=run).count() == CHUNK * run.chunks.filter(done=True).count() < ACCOUNTS
    assert signed_in(Role.CSR).get(reverse("admin:index")).text.count("has stalled") == 2

    office.serve()
    nights_end()

    assert Bill.objects.filter(run=run).count() == ACCOUNTS
    assert [night.steps.get(name=name).tries for name in ("Late charges", "Billing")] == [1, 2]
    assert_the_night_was_whole()


def test_redis_restarted_empty(office):
    office.set_clock("2017-01-15 12:00-05:00")
    workers = server, _ = office.serve(), office.worker()
    for worker in workers:
        worker.ready()
    gates = office.lock_chunk(0), office.lock_chunk(1)
    commands = [office.start("run_billing")]
    until(lambda: all(gate.waiters() for gate in gates))
    commands.append(office.start("nightly"))  # Both workers are busy, so it waits in the queue with four chunks.
    with office.servers.redis() as redis:
        until(lambda: any(b"run_night" in message for message in redis.lrange("celery", 0, -1)))

    office.servers.stop_redis()
    for command in commands:
        command.stop()
    for worker in workers:
        worker.says("Connection to broker lost")
    office.servers.start_redis()
    for gate in gates:
        gate.release()
    run = BillingRun.objects.get()
    until(lambda: run.chunks.filter(done=True).count() == 2 and all(map(office.answers, workers)))
    server.sweeps()
    assert (run.chunks.filter(done=True).count(), Night.objects.get().steps.count()) == (2, 0)

    let_time_pass()
    nights_end()

    until(lambda: not undrawn().exists())
    assert server.shows_pages()
    assert_the_night_was_whole()


def test_postgres_restarted(office):
    office.set_clock("2017-01-15 12:00-05:00")
    workers = server, _ = office.serve(), office.worker()
    for worker in workers:
        worker.ready()
    assert server.shows_pages()
    gate = office.lock_chunk(2)
    command = office.start("nightly")
    office.stop_in_mid_chunk(gate)

    office.servers.crash_postgres()
    try:
        until(lambda: any("The sweep could not use the database" in worker.output for worker in workers))
    finally:
        office.servers.start_postgres()

    command.succeeds()
    assert Night.objects.get().date == DUE
    assert Night.objects.get().steps.get(name="Billing").tries == 2
    assert server.shows_pages()
    until(lambda: all(map(office.answers, workers)))
    assert_the_night_was_whole()
