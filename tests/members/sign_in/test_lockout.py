from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.test import Client

from tariffs.common.errors import Refusal
from tests.members.sign_in.steps import (
    CODE_PAGE,
    PASSWORD,
    at_code_step,
    code_now,
    give_password,
    is_in,
    person,
    with_phone,
)

pytestmark = [pytest.mark.django_db, pytest.mark.slow]


def lock_out(name="clerk"):
    """From five addresses and browsers."""
    tries = [
        give_password(Client(), name, "wrong", REMOTE_ADDR=f"192.0.2.{n}", HTTP_USER_AGENT=f"b{n}") for n in range(5)
    ]
    assert [each.status_code for each in tries] == [200] * 4 + [429]
    return tries[-1]


def test_five_wrong_passwords_lock_that_name_alone_for_fifteen_minutes(client, clock):
    person(), person("neighbor")
    assert "Try again in 15 minutes" in lock_out().text
    assert give_password(Client(), "neighbor", REMOTE_ADDR="192.0.2.1").status_code == 302
    clock.shift(timedelta(minutes=14))
    assert give_password(client).status_code == 429  # Trying while locked does not make it last longer.
    assert not is_in(client)
    clock.shift(timedelta(minutes=1, seconds=1))
    assert give_password(client).url == "/admin/"


def test_signing_in_clears_the_count(client):
    person()
    for _ in range(2):
        assert [give_password(client, password="wrong").status_code for _ in range(4)] == [200] * 4
        assert give_password(client).status_code == 302
        client.logout()
    assert client.login(username="clerk", password=PASSWORD)


def test_an_unknown_name_locks_alike_and_is_not_logged(caplog):
    assert "Too many tries" in lock_out("a password in the wrong box").text
    assert "Locking out an unknown user name" in caplog.text
    assert "wrong box" not in caplog.text


def test_wrong_codes_count_and_the_right_password_does_not_clear_them(clock):
    recovery = with_phone(person())
    give_password(Client(), password="wrong")
    for code, status in [("111111", 200), ("not-a-code", 200), ("222222", 200), ("333333", 429)]:
        client = at_code_step()
        assert client.post(CODE_PAGE, {"code": code}).status_code == status
    for code in (code_now(), recovery[0]):
        assert client.post(CODE_PAGE, {"code": code}).status_code == 429
    assert not is_in(client)
    assert "111111" not in str(list(AccessAttempt.objects.values()))


def test_an_administrator_or_a_command_unlocks(admin_client):
    user = person()
    page = f"/admin/auth/user/{user.pk}/"
    lock_out()
    assert "Locked" in admin_client.get("/admin/auth/user/").text
    assert f"{page}unlock/" in admin_client.get(f"{page}change/").text
    admin_client.post(f"{page}unlock/")
    assert f"{page}unlock/" not in admin_client.get(f"{page}change/").text
    assert "Cleared the failed sign-ins." in admin_client.get(f"{page}history/").text
    lock_out()
    call_command("unlock_user", "clerk")
    assert give_password(Client()).status_code == 302
    with pytest.raises(Refusal, match="no user named 'nobody'"):
        call_command("unlock_user", "nobody")
