"""Setting up a home, and what commands say when it is not set up."""

import pytest

from config.home import Home
from config.servers.postgres import Postgres
from config.servers.valkey import Valkey


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (["worker"], "meterbook init --book"),
        (["restore", "absent.zip"], "absent.zip"),
        (["init"], "meterbook init --book"),
        (["init", "--book", "atlantis"], "atlantis"),
    ],
)
def test_a_refusal_on_a_new_home_makes_nothing(meterbook, command, message):
    done = meterbook(*command, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr
    assert not meterbook.home.exists()


def test_checking_migrations_needs_no_server_or_home(meterbook):
    assert meterbook("makemigrations", "--check", "--dry-run").stderr == ""
    assert not meterbook.home.exists()


def test_commands_sign_with_the_homes_own_key(coop):
    key = (coop.home / "secret_key").read_text()
    script = "from django.conf import settings; print(settings.SECRET_KEY)"
    assert coop("shell", "-v0", "-c", script).stdout.strip() == key


def test_given_servers_are_used_and_none_are_started(meterbook, tmp_path):
    elsewhere = Home(tmp_path / "elsewhere")
    postgres, valkey = Postgres(elsewhere, durable=False), Valkey(elsewhere)
    with elsewhere.opened(), postgres.running(), valkey.running():
        meterbook.env["DATABASE_URL"] = f"postgresql://meterbook@/postgres?host={postgres.address['host']}"
        meterbook.env["REDIS_URL"] = valkey.url.replace("redis+socket", "unix") + "?db=3"
        meterbook("init", "--book", "thumb")
        script = "from config.workers import broker; print(User.objects.count(), broker().client_info()['db'])"
        assert meterbook("shell", "-c", script).stdout.split()[-2:] == ["0", "3"]
    assert not list(meterbook.home.glob("servers/*.log"))
    assert "Cannot connect to the database" in meterbook("init", check=False).stderr
