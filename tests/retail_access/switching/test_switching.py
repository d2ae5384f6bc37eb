from datetime import datetime, time

import pytest

from billing.service_orders import kinds
from billing.service_orders.operations import cancel_order, completing, open_order, release_order
from members.connections.models import Ground
from members.services.models import ReadDate, Service
from retail_access.leaving.exits import order_disconnections
from retail_access.switching.completion import complete_changes
from retail_access.switching.operations import cancel_request
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.builders import assert_books_agree, bill, day, held, lines, read, service_of, set_figure, try_billing, user
from tests.retail_access.scene import (
    codes,
    drop,
    eligible_account,
    enrollments,
    feed,
    supplied_since,
    supplier,
    supplies,
    switch,
)


@pytest.fixture
def priced(thumb):
    set_figure("pscr", 0, "2017-01-01", months=2)


def test_the_switch_takes_effect_on_the_actual_read_between_two_footings(priced):
    account = eligible_account()
    request = switch(account, "A", "2016-11-19")
    assert (request.confirmed, request.scheduled) == (day("2016-11-21"), day("2016-12-15"))
    assert "Dec 15, 2016" in account.notices.get().text
    assert (codes(switch(account, "B", "2016-12-14")), codes(switch(account, "A", "2016-12-14"))) == (["NFI"], ["ABN"])

    assert "1 wait" in complete_changes(day("2016-12-15"))
    with pytest.raises(Refusal, match="only before its date"):
        cancel_request(request=request, on=day("2016-12-15"))
    read(account, "2016-12-17", 100_000, kw=1200, power_factor="0.95")
    assert complete_changes(day("2016-12-17")).startswith("1 ")
    assert complete_changes(day("2016-12-17")).startswith("0 ")
    old = bill(account, "2016-12-17")
    new = bill(account, "2017-01-15", 200_000, kw=1200, power_factor="0.95")

    assert (old.end, lines(old)["energy"]) == (day("2016-12-17"), "8291.00")
    assert (lines(new)["transmission"], lines(new)["distribution"]) == ("950.00", "3260.00")
    assert "energy" not in lines(new)
    assert enrollments(account) == [("A", "2016-12-17", "")]
    assert feed("A") == [("switch_response", "2016-12-15"), ("switch_response", ""), ("completion", "2016-12-17")]
    assert not account.postings.filter(kind="fee").exists()
    assert_books_agree()


def test_missed_nights_change_nothing(priced):
    account = eligible_account()
    switch(account, "A", "2016-11-21")
    read(account, "2016-12-13", 100_000, kw=1200)
    read(account, "2017-01-15", 200_000, kw=1200)
    old, new = try_billing(account, "2017-01-20")[0]

    assert ("energy" in lines(old), "energy" in lines(new)) == (True, False)
    assert feed("A")[-1] == ("completion", "2016-12-13")
    assert complete_changes(day("2017-01-20")).startswith("0 ")


def test_a_held_account_switches_and_its_bill_corrects_the_date(cherryland):
    account = eligible_account("LCI")
    request = switch(account, "A", "2016-11-21")
    assert complete_changes(day("2016-12-17")).startswith("0 ")
    assert complete_changes(day("2016-12-18")).startswith("1 ")
    assert feed("A")[-1] == ("completion", "2016-12-15")

    read(account, "2016-12-16", 100_000, kw=1200)
    assert "holesale" in held(account, "2016-12-20")
    service_of(account).figures.create(name="wholesale_cost", month=day("2016-12-01"), value=7000)
    assert "7000.00" in lines(bill(account, "2016-12-21")).values()
    request.refresh_from_db()
    assert request.effective == day("2016-12-16")
    assert feed("A")[-1] == ("completion", "2016-12-16")


def test_cancelling_reinstates_the_supplier_unless_it_has_dropped(thumb):
    account = supplied_since("A", "2016-01-15")
    cancel_request(request=switch(account, "B", "2016-11-21"), on=day("2016-11-22"), by=user(Role.CSR))
    assert feed("A") == [("termination", "2016-12-15"), ("reinstatement", "")]
    assert feed("B") == [("switch_response", "2016-12-15"), ("cancellation", "")]
    assert not supplier("A").messages.exclude(request=None).exists()
    assert enrollments(account) == [("A", "2016-01-15", "")]

    again = switch(account, "B", "2016-11-23")
    dropped = drop(account, "A", "2016-11-28")
    assert codes(drop(account, "A", "2016-11-29")) == ["ABN"]
    assert [each[0] for each in supplies(account)] == ["choice", "choice"]
    cancel_request(request=again, on=day("2016-12-14"))
    assert [kind for kind, _ in feed("A")[2:]] == ["termination", "drop_response", "drop_response"]
    assert supplies(account) == [("choice", "2016-01-15", "2016-12-15"), ("default", "2016-12-15", "")]
    with pytest.raises(Refusal, match="Only the supplier"):
        cancel_request(request=dropped, on=day("2016-12-14"), by=user(Role.CSR))
    cancel_request(request=dropped, on=day("2016-12-14"))
    assert supplies(account) == [("choice", "2016-01-15", "")]


def test_each_change_after_the_years_first_costs_a_fee(thumb):
    account = eligible_account(start="2016-10-15")
    for letter, on in zip("ABAB", ("2016-10-17", "2016-11-15", "2016-12-15", "2017-01-16"), strict=True):
        assert switch(account, letter, on).status == "pending"
    complete_changes(day("2017-02-20"))

    fees = [request.fee and str(request.fee.amount) for request in account.supply_requests.order_by("pk")]
    assert fees == [None, "10.00", None, "10.00"]
    assert enrollments(account)[1] == ("B", "2016-12-15", "2017-01-15")


def test_a_moved_read_and_a_stopped_service(thumb):
    account = supplied_since("A", "2016-01-15")
    request = switch(account, "B", "2016-11-21")
    ReadDate.objects.create(cycle=service_of(account).cycle, month=day("2016-12-01"), date=day("2016-12-21"))
    complete_changes(day("2016-11-30"))
    assert (feed("A")[-1], feed("B")[-1]) == (("termination", "2016-12-21"), ("reschedule", "2016-12-21"))

    Service.objects.filter(account=account).update(end=day("2016-12-05"))
    complete_changes(day("2016-12-05"))
    complete_changes(day("2016-12-06"))
    request.refresh_from_db()
    assert request.status == "cancelled"
    assert feed("A")[2:] == [("termination", "2016-12-05")]
    assert enrollments(account) == [("A", "2016-01-15", "2016-12-05")]


def test_the_supplier_hears_of_a_disconnection_but_not_its_ground(thumb):
    service, by, on = service_of(supplied_since("A", "2016-01-15")), user(Role.SUPERVISOR), day("2016-11-21")
    facts = {"service": service, "wanted": day("2016-11-22"), "ground": Ground.HAZARD, "on": on, "by": by}
    first = open_order(kinds.DISCONNECT, **facts)
    order_disconnections(on)
    release_order(order=first, on=on, by=by)
    cancel_order(order=first, reason="Made safe", on=on, by=by)
    second = open_order(kinds.DISCONNECT, **facts)
    release_order(order=second, on=on, by=by)
    with completing(second, at=datetime.combine(day("2016-11-22"), time(9, 30)), on=day("2016-11-22"), by=by):
        pass

    intent = ("intent_to_disconnect", "2016-11-22")
    assert feed("A") == [intent, ("disconnect_cancelled", ""), intent, ("disconnection", "2016-11-22")]
    assert supplier("A").messages.latest("pk").data["at"] == "2016-11-22T09:30:00-05:00"
    assert not supplier("A").messages.filter(text__icontains="hazard").exists()


def test_an_imported_choice_account_needs_its_supplier_recorded(thumb):
    assert codes(switch(eligible_account("LGS-C"), "B", "2016-11-21")) == ["A13"]
    account = supplied_since("A", "2014-03-15", schedule="LGS-C")
    assert service_of(account).rates.get().schedule.code == "LGS"
    assert supplies(account) == [("choice", "2014-03-15", "")]


@pytest.mark.parametrize("read_on", ["2016-12-13", "2016-12-17"])
@pytest.mark.parametrize("bill_first", [False, True])
def test_a_drop_and_a_switch_for_one_read_meet_on_the_day_that_it_is_taken(priced, read_on, bill_first):
    account = supplied_since("A", "2015-11-15")
    assert drop(account, "A", "2016-11-21").scheduled == switch(account, "B", "2016-11-22").scheduled
    read(account, read_on, 100_000, kw=1200, power_factor="0.95")

    if bill_first:
        bill(account, "2016-12-17")
    complete_changes(day("2016-12-17"))

    assert not account.supply_requests.pending().exists()
    assert enrollments(account) == [("A", "2015-11-15", read_on), ("B", read_on, "")]
