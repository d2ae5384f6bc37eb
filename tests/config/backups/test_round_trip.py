"""Backing up, restoring and upgrading with the real command."""

import stat
from contextlib import closing, contextmanager
from zipfile import ZipFile

import psycopg
import pytest

from config.home import Home
from config.servers.postgres import DATABASE, Postgres
from tests.support.commands import Meterbook

pytestmark = pytest.mark.slow

SCENE = r"""
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from tests.billing.bank_drafts.support import bank, drafted_home
from tests.builders import read, set_figure
bank()
account = drafted_home()
account.notes.create(date="2016-12-15", text="A tab\t, 100%, and the end of a COPY:\n\\.\n\\restrict x")
set_figure("pscr", 0, "2017-01-01")
read(account, "2017-01-15", 2596)
default_storage.save("imports/Peña.csv", ContentFile(b"meter,date"))
"""
STATE = """
from django.core.management import call_command
from billing.bank_drafts.vault import Vault
call_command("export_bills"), call_command("export_balances"), call_command("verify")
print(Vault().bank_of(DraftAuthorization.objects.get()).number, list(Note.objects.values_list("text")))
print("end", flush=True)
"""
STAY = "input()"


def files(home):
    kept = [*home.glob("*_key"), *home.glob("media/*/*"), *home.glob("templates/*")]
    return {path.relative_to(home).as_posix(): path.read_bytes() for path in kept}


def state(shell):
    lines = []
    while (line := shell.stdout.readline()) != "end\n":
        assert line, shell.stderr.read()
        lines.append(line)
    return "".join(lines)


def refusal(meterbook, *command):
    done = meterbook(*command, check=False)
    assert done.returncode == 1
    return done.stderr


@contextmanager
def connected(folder):
    home = Home(folder)
    with home.opened(), (server := Postgres(home, durable=False)).running():
        server.create_database()
        with psycopg.connect(dbname=DATABASE, autocommit=True, **server.address) as connection:
            yield connection


def test_a_running_home_goes_to_an_outside_server_and_back(coop, tmp_path):
    (coop.home / "templates").mkdir()
    (coop.home / "templates/own.txt").write_text("Our own wording")
    running = coop.start("shell", "-v0", "-c", SCENE + STATE + STAY)
    before, kept = state(running), files(coop.home)
    assert "210.09" in before
    assert "5550012349876" in before
    assert kept.keys() == {"secret_key", "bank_key", "media/imports/Peña.csv", "templates/own.txt"}
    coop("backup", first := tmp_path / "first.zip")
    assert stat.S_IMODE(first.stat().st_mode) == 0o600
    assert "in use" in refusal(coop, "restore", first, "--replace")
    running.communicate("\n")
    assert "already holds data" in refusal(coop, "restore", first)

    with connected(tmp_path / "server") as outside, closing(Meterbook(tmp_path / "moved")) as moved:
        moved.env["DATABASE_URL"] = f"postgresql://meterbook@/{DATABASE}?host={outside.info.host}"
        moved("restore", first)
        running = moved.start("shell", "-v0", "-c", STATE + STAY)
        assert (state(running), files(moved.home)) == (before, kept)
        with closing(Meterbook(tmp_path / "another machine")) as other:
            other.env["DATABASE_URL"] = moved.env["DATABASE_URL"]
            assert "in use" in refusal(other, "restore", first, "--replace")
        running.communicate("\n")
        for table in ("billing_bill", "billing_posting"):
            with pytest.raises(psycopg.errors.RaiseException, match="pgtrigger"):
                outside.execute(f"DELETE FROM {table}")
        moved("run_billing", "--date", "2017-01-15")
        moved("backup", second := tmp_path / "second.zip")

    (coop.home / "media/later.txt").write_text("In neither backup")
    coop("restore", second, "--replace")
    assert state(coop.start("shell", "-v0", "-c", STATE)).count("2017-01-15,2017-01-15") == 1
    assert files(coop.home) == kept
    assert not (coop.home / "media/later.txt").exists()
    (replaced,) = coop.home.glob("backups/before-restore-*.zip")
    assert ZipFile(replaced).read("home/media/later.txt") == b"In neither backup"


def test_an_upgrade_waits_for_the_others_and_is_backed_up_and_never_goes_backwards(coop):
    with connected(coop.home) as database:
        server = coop.start("serve", "--port", 0)
        assert server.stdout.readline(), server.stderr.read()
        database.execute("DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'")
        assert "Cannot upgrade while the database is in use" in refusal(coop, "init")
        server.terminate()
        server.communicate()
        assert "needs upgrading" in refusal(coop, "serve", "--port", 0)
        assert not (coop.home / "backups").exists()

        done = coop("init")
        (kept,) = coop.home.glob("backups/before-upgrade-*.zip")
        assert str(kept) in done.stdout
        assert "createsuperuser" in done.stderr
        assert b"django_session" not in ZipFile(kept).read("database.sql")
        assert database.execute("SELECT count(*) FROM django_session").fetchone() == (0,)

        database.execute("INSERT INTO django_migrations (app, name, applied) VALUES ('billing', '9999_later', now())")
        assert "newer release" in refusal(coop, "init")
