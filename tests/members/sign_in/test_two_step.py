from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from members.sign_in.queries import has_two_step, two_step_required
from tariffs.common.errors import Refusal
from tests.members.sign_in.steps import (
    CODE_PAGE,
    PASSWORD,
    at_code_step,
    code_now,
    give_password,
    is_in,
    key_on,
    person,
    with_phone,
)

pytestmark = [pytest.mark.django_db, pytest.mark.slow, pytest.mark.usefixtures("clock")]

OWN_PAGE, SET_UP, RULES = "/admin/two-step/", "/admin/two-step/set-up/", "/admin/auth/user/sign-in-rules/"


def signed_in_as(user):
    client = Client()
    client.force_login(user)
    return client


def lets_in(code):
    client = at_code_step()
    client.post(CODE_PAGE, {"code": code})
    return is_in(client)


def test_each_code_works_once_and_leads_where_the_user_was_going():
    recovery = with_phone(person())
    client = at_code_step(to="/admin/password_change/")
    before = client.session.session_key
    assert "wrong, or has been used" in client.post(CODE_PAGE, {"code": code_now(steps_ahead=2)}).text
    assert client.post(CODE_PAGE, {"code": "005 924"}).url == "/admin/password_change/"
    assert client.session.session_key != before
    assert [lets_in(code) for code in ("005924", recovery[3].upper(), recovery[3], "\0", "²" * 6)] == [
        *(False, True),
        *[False] * 3,
    ]
    assert at_code_step(to="https://elsewhere.example/").post(CODE_PAGE, {"code": recovery[0]}).url == "/admin/"


@pytest.mark.parametrize("change", ["time", {"password": "changed"}, {"is_active": False}])
def test_the_wait_for_a_code_lapses(clock, change):
    with_phone(person())
    client = at_code_step()
    if change == "time":
        clock.shift(timedelta(minutes=10, seconds=1))
    else:
        User.objects.update(**change)
    assert "has lapsed" in client.post(CODE_PAGE, {"code": code_now()}, follow=True).text
    assert not is_in(client)


def test_a_user_turns_it_on_moves_phone_renews_codes_and_turns_it_off():
    user = person()
    client, elsewhere = signed_in_as(user), signed_in_as(user)
    key = key_on(client.get(SET_UP))
    assert key != key_on(elsewhere.get(SET_UP))
    assert "not your password" in client.post(SET_UP, {"code": code_now(key), "password": "wrong"}).text
    assert "not the code" in client.post(SET_UP, {"code": "12345", "password": PASSWORD}).text
    assert not has_two_step(user)
    first = client.post(SET_UP, {"code": code_now(key), "password": PASSWORD}).context["codes"]
    assert (len(set(first)), is_in(client), is_in(elsewhere)) == (10, True, False)
    assert not lets_in(code_now(key))

    new_key = key_on(client.get(SET_UP))
    assert "is wrong" in client.post(SET_UP, {"code": code_now(new_key), "old_code": "aaaa-aaaa"}).text
    client.post(SET_UP, {"code": "12345", "old_code": first[0]})
    second = client.post(SET_UP, {"code": code_now(new_key), "old_code": first[0]}).context["codes"]
    assert [lets_in(code) for code in (first[1], code_now(new_key, steps_ahead=1), second[0])] == [False, True, True]
    assert "9 recovery codes left" in client.get(OWN_PAGE).text

    third = client.post(OWN_PAGE, {"code": second[1]}).context["codes"]
    client.post(OWN_PAGE, {"code": second[2], "turn_off": ""})
    assert has_two_step(user)
    client.post(OWN_PAGE, {"code": third[0], "turn_off": ""})
    assert give_password(Client()).url == "/admin/"


def test_a_cooperative_requires_it(admin_user):
    office, desk = signed_in_as(admin_user), signed_in_as(person())
    assert "for yourself first" in office.post(RULES, {"required": "on"}).text
    recovery = with_phone(admin_user)
    office = signed_in_as(admin_user)
    office.post(RULES, {"required": "on"})
    assert (two_step_required(), is_in(office), is_in(desk)) == (True, True, False)
    assert "cannot be turned off" in office.post(OWN_PAGE, {"code": recovery[0], "turn_off": ""}).text

    desk, late = at_code_step(), at_code_step()
    key, late_key = key_on(desk.get(CODE_PAGE)), key_on(late.get(CODE_PAGE))
    assert not is_in(desk)
    assert len(desk.post(CODE_PAGE, {"code": code_now(key)}).context["codes"]) == 10
    late.post(CODE_PAGE, {"code": code_now(late_key)})  # A password alone never replaces a phone.
    assert (is_in(desk), is_in(late)) == (True, False)

    office.post(RULES)
    assert not two_step_required()


def test_a_lost_phone_is_reset_by_an_administrator_or_a_command(admin_client):
    user = person()
    for reset in (
        lambda: admin_client.post(f"/admin/auth/user/{user.pk}/reset-two-step/"),
        lambda: call_command("reset_two_step", "clerk"),
    ):
        with_phone(user)
        phone = signed_in_as(user)
        reset()
        assert not is_in(phone)
        assert not user.staticdevice_set.exists()
        assert give_password(Client()).url == "/admin/"
    with pytest.raises(Refusal, match="has not set up"):
        call_command("reset_two_step", "clerk")
