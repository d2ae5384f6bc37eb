"""Celery workers and `serve`, as real processes."""

import os
import re
import signal
import socket
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from config.serving import listen
from tariffs.common.errors import Refusal
from tests.support.commands import eventually

TASKS = """
import os, time
from config.celery import app
from config.workers import broker, command_workers, lasting_workers_answer
from tariffs.common.workers import wait_until

@app.task(name="note")
def note(follow_ups):
    broker().rpush("notes", os.getpid())
    if follow_ups:
        time.sleep(0.2)
        note.delay(follow_ups - 1)

@app.task(name="stall")
def stall():
    broker().set("group", os.getpgid(0))
    time.sleep(300)
"""
STALLED = (
    TASKS
    + """
with command_workers():
    stall.delay()
    wait_until(lambda: broker().exists("group"))
    print(int(broker().get("group")), flush=True)
    wait_until(lambda: False, patience=1)
"""
)


def test_a_commands_workers_finish_follow_up_tasks_and_then_stop(coop):
    script = """
with command_workers():
    note.delay(2)
pids = broker().lrange("notes", 0, -1)
print(len(pids), str(os.getpid()).encode() in pids, broker().keys("*command-*"), app.conf.task_default_queue)
"""
    assert coop("shell", "-v0", "-c", TASKS + script).stdout.split() == ["3", "False", "[]", "celery"]
    eventually(lambda: not coop.processes(), seconds=5)


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_stopping_a_command_stops_its_busy_workers(coop, number, status):
    command = coop.start("shell", "-v0", "-c", STALLED.replace("patience=1", "patience=60"))
    assert command.stdout.readline(), command.stderr.read()
    command.send_signal(number)
    assert "Traceback" not in command.communicate(timeout=60)[1]
    assert command.returncode == status
    eventually(lambda: not coop.processes())


def test_a_command_notices_that_its_workers_died(coop):
    command = coop.start("shell", "-v0", "-c", STALLED)
    os.killpg(int(command.stdout.readline()), signal.SIGKILL)
    assert "The workers have stopped" in command.communicate(timeout=60)[1]
    assert command.returncode == 1


def start_serving(coop):
    server = coop.start("serve", "--port", 0)
    line = server.stdout.readline()
    assert line, server.stderr.read()
    return server, re.search(r"http://127.0.0.1:\d+/", line).group()


def test_serve_shows_pages_shares_its_workers_and_stops_cleanly(coop):
    server, address = start_serving(coop)
    web = build_opener(ProxyHandler({}))
    assert b'name="password"' in web.open(f"{address}admin/").read()
    assert web.open(f"{address}static/meterbook/meterbook.css").status == 200
    script = """
while not lasting_workers_answer():
    time.sleep(0.1)
with command_workers():
    print(app.conf.task_default_queue)
"""
    assert coop("shell", "-v0", "-c", TASKS + script).stdout.strip() == "celery"
    server.send_signal(signal.SIGINT)
    assert server.communicate(timeout=60)[1].strip() in ("", "worker: Warm shutdown (MainProcess)")
    assert server.returncode == 0
    eventually(lambda: not coop.processes(), seconds=5)


def test_serve_stops_when_one_part_dies(coop):
    server, _ = start_serving(coop)
    parts = [child for child in psutil.Process(server.pid).children() if "serve" in child.cmdline()]
    parts[-1].kill()
    assert "ended unexpectedly" in server.communicate(timeout=60)[1]
    assert server.returncode == 1
    eventually(lambda: not coop.processes(), seconds=5)


def test_a_busy_port_is_refused():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(Refusal, match="already in use"),
        listen(port=taken.getsockname()[1]),
    ):
        pass
