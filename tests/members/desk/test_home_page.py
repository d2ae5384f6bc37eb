from datetime import date
from decimal import Decimal

import pytest
import time_machine

from billing.notices.models import Email, Notice
from billing.payments.operations import Incoming, receive_payment, receive_payments
from billing.service_orders.operations import cancel_order
from tariffs.common.roles import Role
from tests.billing.deposits.test_deposits import paid_up
from tests.billing.plans.scene import Home
from tests.billing.service_orders.scene import apply_for, stopped
from tests.builders import bill, day, held, open_account, service_of
from tests.support.staff import signed_in

pytestmark = pytest.mark.usefixtures("thumb")


def tiles(on):
    with time_machine.travel(f"{on} 17:00"):
        return {
            tile.label: (tile.value, tile.detail) for tile in signed_in(Role.SUPERVISOR).get("/admin/").context["tiles"]
        }


def test_the_tiles_follow_the_day_and_each_change():
    billed, unread = open_account(), open_account()
    before = tiles("2016-12-15")
    assert before["Due tonight"] == ("2", "services to bill")
    assert before["Payments today"] == ("$0.00", "0 received")
    assert not before.keys() & {"In suspense", "Email that failed", "Credits to refund"}

    bill(billed, "2016-12-15", 700)
    held(unread, "2016-12-15")
    on = date(2016, 12, 15)
    receive_payments([Incoming(billed.pk, on, Decimal("10.25")), Incoming(None, on, Decimal(4))], on=on)
    after = tiles("2016-12-15")
    assert after["Payments today"] == ("$14.25", "2 received")
    assert after["In suspense"] == ("$4.00", "1 to place")
    assert after["Held bills"] == ("0", "and 1 waiting for meter data")
    assert after["To print and mail"][0] == "1"

    Notice.objects.update(by_email=Email.FAILED)
    later = tiles("2016-12-16")
    assert (later["Payments today"][0], later["Email that failed"][0]) == ("$0.00", "1")
    assert later["Next cycle, Jan 15"][0] == "2"


def test_an_applicants_credit_is_to_be_refunded_only_once_the_start_is_cancelled():
    former = open_account()
    stopped(former, "2016-12-01", 10)
    start = apply_for(service_of(former), "2017-02-01")
    receive_payment(account=start.account, amount=Decimal(500), on=day("2017-01-20"))
    assert "Credits to refund" not in tiles("2017-01-20")
    cancel_order(order=start, reason="Sample", on=day("2017-01-20"), by=None)
    assert tiles("2017-01-20")["Credits to refund"][1] == "Closed accounts: 1"


def test_a_deposit_is_counted_as_unclaimed_from_its_day():
    home = Home()
    paid_up(home)
    home.month()
    home.stop("2017-01-10")
    assert "Unclaimed deposits" not in tiles("2018-01-09")
    assert tiles("2018-01-10")["Unclaimed deposits"][0] == "1"
