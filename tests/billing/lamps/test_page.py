from decimal import Decimal

import pytest
from django.urls import reverse

from billing.lamps.operations import replace_lamp, yard_lights
from billing.ledger.queries import balance
from tariffs.common.roles import Role
from tests.builders import assert_books_agree, day, open_account, serve
from tests.support.staff import confirm, signed_in

pytestmark = pytest.mark.slow


def test_each_fixture_has_one_free_lamp_in_two_years(alger_delta, time_machine):
    time_machine.move_to("2019-06-01 18:00Z")
    account, csr = open_account("A"), signed_in(Role.CSR)
    light = serve(account, "DD", lights={"HPS100": 2}).lights.get()
    url = reverse("admin:replace_lamp", args=[account.pk])

    def owed_after(fixture, on):
        confirm(csr, url, fixture=f"{light.pk}-{fixture}", day=on, labor="30", materials="12.50")
        return str(balance(account.pk))

    assert owed_after(1, "2017-03-01") == owed_after(2, "2017-04-01") == "0.00"
    assert "had its free lamp on Mar 1, 2017" in csr.post(url, {"fixture": f"{light.pk}-1", "day": "2019-02-28"}).text
    assert owed_after(1, "2019-02-28") == "42.50"
    assert owed_after(1, "2019-03-01") == "42.50"
    assert owed_after(1, "2019-05-01") == "85.00"
    assert not yard_lights(open_account("SL", lights={"HPS100": 9}), day("2019-06-01"))
    assert_books_agree()


def test_lights_that_were_added_apart_each_have_a_free_lamp(alger_delta):
    account, on = open_account("A"), day("2019-06-01")
    lights = [serve(account, "DD", lights={"HPS100": 1}).lights.get() for _ in range(2)]
    assert lights[0].service.premises == lights[1].service.premises
    for light in lights:
        lamp = replace_lamp(light=light, fixture=1, day=on, labor=Decimal(30), materials=Decimal(0), on=on, by=None)
        assert lamp.charge is None
