"""Disconnections: what is billed meanwhile, and what reconnecting costs."""

import pytest

from billing.bill_pdf.printing import bill_pdf
from billing.bills.cancel import cancel_from
from billing.deposits.grounds import account_grounds
from billing.ledger.chart import GL
from billing.ledger.queries import balance
from billing.service_orders import connections, kinds, moves
from billing.service_orders.operations import cancel_order, new_order, open_orders, release_order
from members.checks.inactive import find_use_on_inactive_meters
from members.checks.models import ReadException
from members.connections.queries import disconnected as off_on
from tariffs.common.errors import Refusal
from tariffs.common.hooks import Hooks
from tariffs.common.roles import Role
from tests.billing.service_orders.scene import apply_for, charges, disconnected, done, reconnected, stopped
from tests.builders import (
    assert_books_agree,
    bill,
    day,
    line,
    lines,
    open_account,
    read,
    serve,
    service_of,
    set_figure,
    try_billing,
    user,
)


@pytest.fixture
def book(thumb):
    set_figure("pscr", "-0.01", "2016-12-01", months=16)


def test_a_season_off_is_billed_up_to_the_disconnection_and_from_the_reconnection(book):
    home = open_account()
    assert charges(disconnected(home, "2016-11-30", 450)) == []
    assert try_billing(home, "2016-12-14") == ([], "")
    cut = bill(home, "2016-12-15")
    assert (cut.end, cut.final, cut.kwh, lines(cut)["service"]) == (day("2016-11-30"), False, 450, "6.00")
    assert "disconnected on Nov 30, 2016" in cut.messages[0]
    assert try_billing(home, "2017-03-20") == ([], "")
    assert off_on(day("2017-03-20")).get().service == service_of(home)

    order = reconnected(home, "2017-03-30", 455)
    assert charges(order) == [("reconnect", "50.00"), ("gap", "48.00")]
    assert not off_on(day("2017-03-30"))
    resumed = bill(home, "2017-04-15", 900)
    assert (resumed.start, resumed.kwh, resumed.other_charges) == (day("2017-03-30"), 450, 98)
    assert lines(resumed)["service"] == "6.40"
    assert_books_agree()

    cancel_from(bill=cut, on=day("2017-04-16"), reason="Sample", by=None)
    assert [each.total for each in try_billing(home, "2017-04-16")[0]] == [cut.total, resumed.total]
    assert_books_agree()


def test_a_shutoff_within_a_period_makes_one_bill_for_the_days_with_power(book):
    home = open_account()
    shutoff = disconnected(home, "2016-11-22", 200, "nonpayment", at_pole=True)
    assert charges(shutoff) == [("collection", "25.00"), ("disconnect_at_pole", "100.00")]
    with pytest.raises(Refusal, match="arranged to pay"):
        connections.request_reconnect(service=service_of(home), day=day("2016-12-02"), on=day("2016-12-02"), by=None)
    assert charges(reconnected(home, "2016-12-02")) == [("reconnect", "50.00")]
    bill(home, "2016-12-15", 600)
    only = home.bills.get()
    assert (only.start, only.final, only.kwh, lines(only)["service"]) == (day("2016-11-15"), False, 600, "8.00")
    assert account_grounds(home, day("2016-12-15")) == ["Service was shut off for nonpayment in the last 12 months."]
    assert_books_agree()


def test_the_reconnect_fee_follows_the_clock_and_the_holidays(book):
    home = open_account()
    times = {
        "2016-11-21 07:29": "70.00",
        "2016-11-22 07:30": "50.00",
        "2016-11-23 15:59": "50.00",
        "2016-11-24 10:00": "70.00",  # Thanksgiving
        "2016-11-25 16:00": "70.00",
        "2016-11-26 10:00": "70.00",  # Saturday
    }
    for at, fee in times.items():
        disconnected(home, at, 10)
        assert charges(reconnected(home, at)) == [("reconnect", fee)], at


def test_a_ratchet_sets_the_minimum_for_the_gap_and_outlives_it(book):
    plant = open_account("LGS", residential=False, phases=3)
    peak = line(bill(plant, "2016-12-15", 20000, kw=400), "demand")
    disconnected(plant, "2016-12-15", 20000, kw=400)
    order = reconnected(plant, "2017-02-15")
    ratcheted = line(bill(plant, "2017-03-15", 39000, kw=60), "demand")
    assert 60 < ratcheted.quantity < peak.quantity
    assert order.charges.get(code="gap").amount == 2 * ratcheted.amount
    assert_books_agree()


@pytest.mark.parametrize(("ground", "gap"), [("request", True), ("hazard", True), ("nonpayment", False)])
def test_the_upper_peninsula_rules_charge_the_fixed_charges_except_after_nonpayment(cherryland, ground, gap):
    home = open_account(start="2022-01-15")
    heat = serve(home, "EH", start="2022-01-15", opening=None)
    disconnected(home, "2022-02-01", 300, ground, along=[heat])
    monthly = next(each.rate for each in cherryland.schedule("A").on(day("2022-03-01")).charges if each.kind == "fixed")
    assert charges(reconnected(home, "2022-05-01 10:00")) == [
        ("reconnect", "90.00"),
        *[("gap", str(monthly * 3))] * gap,
    ]
    assert charges(reconnected(home, "2022-05-01 10:30", service=heat)) == []


def test_thumb_charges_the_gap_only_after_the_members_own_request(book):
    for ground, first, second in (
        ("hazard", [], [("reconnect", "50.00")]),
        ("repairs", [("special_service", "95.00")], []),
    ):
        home = open_account()
        assert charges(disconnected(home, "2016-11-22", 200, ground)) == first
        assert charges(reconnected(home, "2017-01-23")) == second


def test_net_metering_credit_waits_through_a_shutoff_and_is_refunded_when_service_stops(book):
    home = open_account(riders=["NET"], received=0)
    disconnected(home, "2016-12-10", 100, "nonpayment", received=900)
    assert not bill(home, "2016-12-15").final
    credit = -balance(home.pk, GL.NET_METERING)
    assert credit > 0

    [draft] = stopped(home, "2017-02-01").bills
    assert (draft.final, draft.total, draft.adjusted, balance(home.pk, GL.NET_METERING)) == (True, 0, -credit, 0)
    assert bill_pdf(home.bills.latest("pk")).startswith(b"%PDF")
    again = apply_for(service_of(home), "2017-03-01", home.member)
    moves.complete_move(**done(again, "2017-03-01", 100))
    assert charges(again) == [("reconnect", "50.00")]
    assert_books_agree()


def test_a_stop_while_disconnected_bills_the_days_with_power_and_any_energy_since(book):
    soon, late = open_account(), open_account()
    for home in (soon, late):
        disconnected(home, "2016-11-25", 300, "nonpayment")
    stopped(soon, "2016-12-09")
    final = soon.bills.get()
    assert (final.final, final.kwh, lines(final)["service"]) == (True, 300, "4.00")

    bill(late, "2016-12-15")
    read(late, "2016-12-18", 550)
    assert find_use_on_inactive_meters(day("2016-12-18")) == "Inactive meters in use: 1."
    assert "disconnected since Nov 25, 2016, but shows 250 kWh" in ReadException.objects.get().detail
    [draft] = stopped(late, "2016-12-20", 600).bills
    assert (draft.final, draft.kwh) == (True, 300)
    assert_books_agree()


def test_bulk_orders_wait_for_release_and_other_features_can_veto_them(
    book, monkeypatch, django_assert_max_num_queries
):
    on, services = day("2016-12-01"), [service_of(open_account()) for _ in range(3)]

    def wanted():
        return [new_order(kinds.DISCONNECT, each, wanted=on, ground="nonpayment", on=on, by=None) for each in services]

    [first] = open_orders(wanted()[:1])
    with django_assert_max_num_queries(5):
        second, _ = open_orders(wanted())
    with pytest.raises(Refusal, match="has not been released"):
        connections.complete_disconnect(**done(first, "2016-12-01", 5))
    supervisor = user(Role.SUPERVISOR)
    release_order(order=first, on=on, by=supervisor)

    veto = Hooks()

    @veto()
    def protected(order, when, by):
        raise Refusal("Sample protection")

    for name in ("before_release", "before_completion"):
        monkeypatch.setattr(kinds, name, veto)
    with pytest.raises(Refusal, match="Sample protection"):
        release_order(order=second, on=on, by=supervisor)
    with pytest.raises(Refusal, match="Sample protection"):
        connections.complete_disconnect(**done(first, "2016-12-01", 5))
    cancel_order(order=first, reason="Paid", on=on, by=None)
    assert (first.status, second.status, charges(second), off_on(on).count()) == (
        "cancelled",
        "awaiting_release",
        [],
        0,
    )
