"""The deployment check, file modes and logs, through the real command."""

import re
import signal
from urllib.request import ProxyHandler, build_opener

import pytest

from config.home import Home
from tests.support.commands import eventually

ROUTING, NUMBER, MAIL_PASSWORD = "072000326", "4471-9902-55", "sample-mail-word"
# Runs the real `serve`, with faults put into a page, the web server and a task.
FAULTY = """
import os
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.conf import settings
from django.db import connection
from django.http import StreamingHttpResponse
from django.urls import get_resolver, path
from billing.bank_drafts.vault import Vault
from config.celery import app
from config.processes import Child

def fail(where):
    try:
        with connection.cursor() as cursor:
            cursor.execute("INSERT INTO auth_user (username) VALUES (%s)", [os.environ["ROW"]])
    except Exception as error:
        key = Vault().path.read_text()
        raise ValueError(f"in {where}: {os.environ['BANK']} {settings.EMAIL_HOST_PASSWORD} {settings.SECRET_KEY} {key}")

def stream():
    yield fail("gunicorn")

def page(request):
    default_storage.save("uploads/sample.csv", ContentFile(b"sample"))
    task.delay()
    fail("a page")

@app.task(name="faulty")
def task():
    fail("a task")

get_resolver().url_patterns.extend([path("page", page), path("stream", lambda _: StreamingHttpResponse(stream()))])
Child("faulty", lambda: fail("a child")).end(grace=60)
call_command("serve", port=0)
fail("the command")
"""


def loose(home):
    paths = [home, *home.rglob("*")]
    return [path for path in paths if path.exists() and not path.is_symlink() and path.stat().st_mode & 0o077]


@pytest.mark.slow
def test_the_deployment_check_is_clean_behind_a_tls_proxy_and_only_there(meterbook):
    check = ("check", "--deploy", "--fail-level", "WARNING")
    assert "security.W008" in meterbook(*check, check=False).stderr
    meterbook.env |= {"METERBOOK_TLS_PROXY": "true", "METERBOOK_ALLOWED_HOSTS": "billing.example.org"}
    assert "no issues (1 silenced)" in meterbook(*check).stdout


def test_only_the_check_that_wants_lockout_by_address_is_silenced(settings):
    assert settings.SILENCED_SYSTEM_CHECKS == ["axes.W006"]


@pytest.mark.slow
def test_errors_in_every_process_leave_no_secret_in_a_log_and_no_open_file(coop, tmp_path):
    for name in ("", "media", "secret_key"):
        (coop.home / name).chmod(0o755)
    coop.env |= {
        "EMAIL_URL": f"smtp://me:{MAIL_PASSWORD}@localhost",  # Nothing is sent.
        "BANK": f"{ROUTING} {NUMBER}",
        "ROW": "a-private-row",
        "METERBOOK_WORKERS": "1",
        "METERBOOK_WEB_WORKERS": "1",
        "PYTHONUNBUFFERED": "1",
    }
    log = tmp_path / "log"
    script = f"import os; os.dup2(os.open({str(log)!r}, os.O_WRONLY | os.O_CREAT | os.O_APPEND), 2)\n{FAULTY}"
    server = coop.start("shell", "-v0", "-c", script, umask=0)
    found = re.search(r"http://[^/]+/", server.stdout.readline())
    assert found, log.read_text()
    for route in ("page", "stream"):
        with pytest.raises(OSError, match=r"500|Connection reset|closed connection"):
            build_opener(ProxyHandler({})).open(found[0] + route)
    eventually(lambda: "in a task" in log.read_text() or server.poll() is not None, seconds=120)
    assert loose(coop.home) == []
    server.send_signal(signal.SIGINT)
    server.communicate(timeout=120)

    logs = "".join(path.read_text() for path in (log, *coop.home.glob("servers/*.log")))
    for where in ("a page", "gunicorn", "a task", "a child", "the command"):
        assert f"ValueError: in {where}: [hidden]" in logs
    assert "violates not-null constraint" in logs
    keys = [(coop.home / name).read_text() for name in ("secret_key", "bank_key")]
    assert [secret for secret in (ROUTING, NUMBER, MAIL_PASSWORD, "a-private-row", *keys) if secret in logs] == []
    assert loose(coop.home) == []


def test_a_home_shared_with_other_files_keeps_its_own_mode(tmp_path):
    (tmp_path / "notes.txt").touch(0o600)
    (tmp_path / "mail").mkdir()
    for folder in (tmp_path, tmp_path / "mail"):
        folder.chmod(0o755)
    Home(tmp_path).create()
    assert loose(tmp_path) == [tmp_path]
