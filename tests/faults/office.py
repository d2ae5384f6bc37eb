"""A sample cooperative's running processes, and ways to hold them at an exact point of their work."""

import re
import subprocess
import sys
from collections import Counter
from contextlib import closing
from datetime import UTC, date, datetime
from io import StringIO
from urllib.request import ProxyHandler, build_opener

from celery import Celery
from django.core.management import call_command
from django.db import connection
from django.db.models import F
from kombu import pools

from billing.bills.models import Bill
from billing.late_charges.models import LateCharge
from billing.nightly.models import Night, StepResult
from billing.notices.models import Notice
from billing.runs.jobs import TIME_TO_PICK_UP
from billing.runs.models import BillingRun, ChargeTotal
from config.environment import broker
from members.accounts.models import Account
from tests.support.commands import ROOT, Meterbook, eventually

DATABASE = "office"
ACCOUNTS, CHUNK = 24, 4
LAST_BILLED, DUE = date(2016, 12, 15), date(2017, 1, 15)
PATIENCE = 240


def until(condition):
    return eventually(condition, PATIENCE, pause=0.3)


class Process:
    """A command in the background, writing to a file so that it never waits on a full pipe."""

    def __init__(self, meterbook, args, log):
        self._log = log
        with log.open("w") as file:
            self.popen = meterbook.start(*args, stdout=file, stderr=subprocess.STDOUT)

    @property
    def output(self):
        return self._log.read_text()

    def says(self, pattern):
        def look():
            assert self.popen.poll() is None, self.output
            return re.search(pattern, self.output)

        return until(look)

    def succeeds(self):
        assert self.popen.wait(PATIENCE) == 0, self.output
        return self.output

    def stop(self):
        self.popen.terminate()
        self.popen.wait(PATIENCE)


class Worker(Process):
    def ready(self):
        """Returns the name that it signs its chunks with."""
        return self.says(r"(meterbook-\d+@\S+) ready").group(1)

    def sweeps(self):
        """Wait until a whole sweep has begun and ended."""
        done = re.compile(r"tasks\.sweep\[\S+ succeeded")
        before = len(done.findall(self.output))
        until(lambda: len(done.findall(self.output)) >= before + 2)

    def shows_pages(self):
        address = self.says(r"http://127.0.0.1:\d+/").group()
        return b'name="password"' in build_opener(ProxyHandler({})).open(address).read()


class Lock:
    """A lock that the test holds, in a transaction of its own."""

    def __init__(self, session, statement):
        self._session, self._pid = session, session.info.backend_pid
        session.execute(statement)

    def waiters(self):
        return waiting_behind(self._pid)

    def release(self):
        self._session.close()


def waiting_behind(pid):
    with connection.cursor() as cursor:
        cursor.execute("SELECT pid FROM pg_locks WHERE NOT granted AND %s = ANY(pg_blocking_pids(pid))", [pid])
        return {waiter for (waiter,) in cursor.fetchall()}


class Office:
    def __init__(self, servers, folder):
        self.servers, self._folder = servers, folder
        self.processes, self._locks = [], []
        self.meterbook = Meterbook(folder / "home")
        self.env = self.meterbook.env
        self.env |= servers.environment(DATABASE)
        self.env |= {"METERBOOK_WORKERS": "1", "METERBOOK_WEB_WORKERS": "1", "METERBOOK_CHUNK_SIZE": str(CHUNK)}
        self.env |= {"METERBOOK_LOG_LEVEL": "INFO"}

    def close(self):
        with closing(self.meterbook):
            for lock in self._locks:
                lock.release()
        for process in self.processes:
            print(process.popen.args, process.output[-6000:], sep="\n")  # Shown if the test failed.

    def set_clock(self, moment):
        """For the commands started after it is first set. They see each later setting at once."""
        draft = self._folder / "clock.new"
        draft.write_text(datetime.fromisoformat(moment).astimezone(UTC).isoformat())
        self.env |= {"CLOCK": str(draft.replace(self._folder / "clock")), "PYTHONPATH": str(ROOT)}
        self.meterbook.program = [sys.executable, "-m", "tests.faults.clocked"]

    def start(self, *args, kind=Process):
        self.processes.append(kind(self.meterbook, args, self._folder / f"{len(self.processes)}.log"))
        return self.processes[-1]

    def worker(self):
        return self.start("worker", kind=Worker)

    def serve(self):
        return self.start("serve", "--port", 0, kind=Worker)

    def answers(self, worker):
        pools.reset()  # They may hold connections to an earlier Redis.
        with Celery(broker=broker(self.servers.redis_url), set_as_current=False, fixups=[]) as client:
            return bool(client.control.ping([worker.ready()], timeout=2))

    def lock_chunk(self, index):
        """Stop whoever takes that chunk of the run, by holding its first account."""
        return self._lock(
            f"SELECT FROM {Account._meta.db_table} WHERE id = {chunk_accounts(index)[0].pk} FOR NO KEY UPDATE"
        )

    def stop_in_mid_chunk(self, at_start):
        """Let the worker that waits at a chunk's start write its bills, and stop it just before it would commit."""
        until(at_start.waiters)
        at_end = self._lock(f"LOCK {ChargeTotal._meta.db_table} IN SHARE MODE")
        at_start.release()
        until(at_end.waiters)
        assert Bill.objects.filter(bill_date__gt=LAST_BILLED).count() < ACCOUNTS
        return at_end

    def _lock(self, statement):
        self._locks.append(Lock(self.servers.connect(DATABASE), statement))
        return self._locks[-1]


def chunk_accounts(index):
    return list(Account.objects.order_by("pk")[index * CHUNK : (index + 1) * CHUNK])


def let_time_pass():
    """As if the unfinished jobs had been handed out long enough ago for a worker to have come."""
    for jobs in (Night, BillingRun):
        jobs.objects.unfinished().update(active_at=F("active_at") - 2 * TIME_TO_PICK_UP)


def nights_end(count=1):
    until(lambda: Night.objects.count() >= count and not Night.objects.unfinished().exists())


def assert_all_is_well(*, rebilled=0):
    """Every account has one bill for its latest period, each notice is queued once, and `verify` is clean."""
    standing = Bill.objects.standing().filter(end__gt=LAST_BILLED)
    assert sorted(standing.values_list("account", flat=True)) == sorted(Account.objects.values_list("pk", flat=True))
    assert Bill.objects.count() - Bill.objects.standing().count() == rebilled
    notified = Notice.objects.filter(kind="bill").values_list("bill", flat=True)
    assert sorted(notified) == sorted(Bill.objects.values_list("pk", flat=True))
    assert set(Counter(Notice.objects.exclude(kind="bill").values_list("account", "kind")).values()) <= {1}
    assert not StepResult.objects.filter(succeeded=False, night__overtaken=False).exists()
    assert not BillingRun.objects.unfinished().exists()
    call_command("verify", stdout=StringIO())


def assert_the_night_was_whole():
    """Nobody paid December's bill, so besides January's each gets one late charge and one reminder."""
    assert_all_is_well()
    assert LateCharge.objects.count() == Notice.objects.exclude(kind="bill").count() == ACCOUNTS
