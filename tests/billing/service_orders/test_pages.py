"""The desk's pages, filled in as a CSR would."""

from datetime import datetime

import pytest
import time_machine
from django.urls import reverse

from billing.service_orders.connections import request_disconnect
from billing.service_orders.models import ServiceOrder
from members.accounts.models import Account
from tariffs.common.roles import Role
from tariffs.queries import today
from tariffs.rules.operations import change_rule
from tests.billing.service_orders.scene import charges, stopped
from tests.builders import assert_books_agree, bill, meter_of, open_account, serve, service_of, set_figure
from tests.support.staff import confirm, review, signed_in


@pytest.fixture
def home(thumb):
    set_figure("pscr", "-0.01", "2016-12-01", months=3)
    account = open_account(name="Sample Holder")
    bill(account, "2016-12-15", 900)
    with time_machine.travel(datetime(2017, 1, 9, 10, tzinfo=thumb.zone), tick=False):
        yield account


def url(name, row, **query):
    return reverse(f"admin:{name}", args=[row.pk] if row else [], query=query)


def at(service):
    return {"premises": service.premises_id, "meter_of": service.pk}


def test_a_new_member_takes_over_a_house_and_its_light_on_one_reading(home):
    csr, house = signed_in(Role.CSR), service_of(home)
    serve(home, "PL", start="2016-12-15", lights={"LED40": 1})
    assert "Take this meter" in csr.get(url("start_service", None, member="new", q=meter_of(home).number)).text
    page = url("start_service", None, member="new", **at(house))
    entries = {"name": "Holder Sample", f"reading_{meter_of(home).pk}": "1,600", "occupant_leaves": True}
    assert "has $" in review(csr, page, **entries).context["outcome"].warnings[0]
    assert "no reading for Jan 10" in review(csr, page, **entries, day="2017-01-10").text

    light = home.services.latest("pk").pk
    effects = confirm(csr, page, **entries, along=light)
    assert effects["Last occupant's final bill, Dec 15, 2016 to Jan 9, 2017"].endswith("kWh")
    assert (effects["Deposit"], effects["First bill"]) == ("None may be asked", "After the reading of Feb 15, 2017")
    newcomer = Account.objects.latest("pk")
    assert [service.rates.get().schedule.code for service in newcomer.services.order_by("pk")] == ["A", "PL"]
    assert not ServiceOrder.objects.pending()
    assert csr.get(url("start_service", None, member="x", premises="new")).status_code == 404
    assert_books_agree()


def test_a_member_with_old_debt_is_asked_for_a_deposit_which_a_cancelled_start_withdraws(home):
    csr = signed_in(Role.CSR)
    stopped(home, "2016-12-16", 930)
    page = url("start_service", None, member=home.member_id, premises="new")
    assert "the same member" in csr.get(page).text
    place = {"site_address": "5 Sample Ln", "site_city": "Ubly", "site_state": "MI", "site_zip": "48475"}
    entries = {**place, "schedule": "A", "read_day": 15, "meter": "N1", "day": "2017-01-16", "estimate": "100"}
    assert "must be paid or put under a settlement agreement" in review(csr, page, **entries).text
    change_rule(key="service.old_debt_bars_start", value=False, start=today(), source="Sample resolution")
    assert "deposit of up to $200.00" in review(csr, page, **entries).text
    assert "Enter the whole address" in review(csr, page, **entries, mail_city="Ubly").text
    assert confirm(csr, page, **entries, deposit="200")["Due by Jan 16, 2017"] == "$200.00"

    order = ServiceOrder.objects.pending().get()
    assert confirm(csr, url("cancel_order", order), reason="Sample")["Unpaid deposit withdrawn"] == "-$200.00"
    assert "Start service, cancelled" in csr.get(order.account.get_absolute_url()).text
    assert csr.get(order.get_absolute_url()).status_code == 200
    assert_books_agree()


def test_a_further_meter_and_a_transfer_from_the_account_page(home):
    csr, vacant = signed_in(Role.CSR), open_account()
    stopped(vacant, "2016-12-01", 10)
    assert "Set a new meter" in csr.get(url("add_service", home)).text
    page = url("add_service", home, premises=service_of(home).premises_id)
    confirm(csr, page, schedule="GS", meter="N2", opening="0", label="Barn", residential=False)
    assert home.services.count() == 2

    effects = confirm(csr, url("transfer_service", home, **at(service_of(vacant))), day="2017-01-13")
    assert (effects["Stops"], effects["Starts"]) == ("Monday, Jan 16, 2017", "Friday, Jan 13, 2017")
    assert effects["Mail goes to"] == vacant.full_address
    assert home.services.filter(end=None).count() == 1


def test_a_shutoff_goes_from_order_to_release_to_ticket_to_reconnection(home):
    csr, supervisor = signed_in(Role.CSR), signed_in(Role.SUPERVISOR)
    asked = dict(review(csr, url("disconnect", home), ground="request").context["outcome"].effects)
    assert asked["On reconnection"].endswith("minimum charges for the time off if it is by Jan 9, 2018")
    shutoff = {"ground": "nonpayment", "instructions": "<b>Dog</b>", "day": today(), "on": today(), "by": None}
    order = request_disconnect(service=service_of(home), **shutoff)
    assert "Do not do this work" in csr.get(url("order_ticket", order)).text
    assert confirm(supervisor, url("release_order", order))["Collection charge"] == "$25.00, on the next bill"
    assert "&lt;b&gt;Dog" in csr.get(url("order_tickets", None)).text
    assert [tile.value for tile in csr.get("/admin/").context["tiles"] if tile.label == "Orders due"] == ["1"]
    assert (
        "Disconnect: nonpayment" in csr.get(url("billing_serviceorder_changelist", None, show="due", q="Holder")).text
    )
    assert csr.get(url("complete_stop", order)).status_code == 404

    assert "reading for Jan 9" in review(csr, url("complete_disconnect", order)).text
    confirm(csr, url("complete_disconnect", order), **{f"reading_{meter_of(home).pk}": 1500})
    assert "since Jan 9, 2017: nonpayment" in csr.get(home.get_absolute_url()).text
    effects = confirm(csr, url("reconnect", home), cause_settled=True, time="17:30")
    assert effects["Reconnect, after hours"] == "$70.00, once it is done"
    back = home.orders.latest("pk")
    effects = confirm(supervisor, url("complete_reconnect", back), override_reason="Our mistake")
    assert (effects["Reconnect, after hours"], charges(back)) == ("$70.00, waived", [])


def test_a_special_read_is_free_only_from_the_member_or_for_a_change_of_occupant(home):
    csr, reading = signed_in(Role.CSR), f"reading_{meter_of(home).pk}"
    effects = confirm(csr, url("special_read", home), day="2017-01-04", **{reading: 1500})
    assert effects["Charge for the reading"] == "None"
    assert effects["Charges so far, not billed"].startswith("$")
    assert (home.bills.count(), meter_of(home).reads.latest("date").kind) == (1, "member")
    assert (
        dict(review(csr, url("special_read", home), change_of_occupant=True).context["outcome"].effects)["Charges"]
        == "None"
    )

    confirm(csr, url("special_read", home), bill=True)
    confirm(csr, url("complete_special_read", home.orders.latest("pk")), **{reading: 1650})
    off_cycle = home.bills.latest("pk")
    assert (off_cycle.kwh, off_cycle.other_charges) == (750, 50)

    confirm(csr, url("special_service", home), work="Drop the line for tree work")
    order = home.orders.latest("pk")
    confirm(csr, url("record_trip", order), cause="Nobody home", members_fault=True, return_day="2017-01-09")
    confirm(csr, url("complete_special_service", order), time="16:30")
    assert charges(order) == [("return_trip", "50.00"), ("special_service", "120.00")]
    assert_books_agree()
