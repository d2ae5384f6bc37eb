"""Starts, stops and transfers. On Thumb's schedule A the service charge is $12.00 a month."""

from datetime import time
from decimal import Decimal

import pytest

from billing.agreements.operations import make_agreement
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post
from billing.ledger.queries import balance
from billing.payments.balances import write_off
from billing.service_orders import moves
from billing.service_orders.accounts import address_of, old_debts, open_account
from billing.service_orders.nightly import finish_due_moves
from billing.service_orders.operations import cancel_order
from billing.service_orders.start import request_start
from billing.service_orders.visits import record_trip, reschedule
from members.accounts.models import Member
from members.metering.models import Installation
from members.protections.operations import open_dispute
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.roles import Role
from tests import builders
from tests.billing.service_orders.scene import (
    application,
    apply_for,
    ask_to_stop,
    charges,
    done,
    paid_and_stopped,
    stopped,
)
from tests.builders import assert_books_agree, bill, day, lines, meter_of, serve, service_of, set_figure, user


@pytest.fixture
def home(thumb):
    set_figure("pscr", "-0.01", "2016-12-01", months=16)
    account = builders.open_account()
    bill(account, "2016-12-15", 900)
    return account


def test_a_stop_takes_five_working_days_or_a_waiver_and_can_be_taken_back(home):
    # Told on Thursday, December 29: the 30th, then January 2 to 5. New Year's Day is the Sunday between.
    with pytest.raises(RuleViolation, match=r"earliest day is Jan 5, 2017\. Only a supervisor"):
        ask_to_stop(home, "2017-01-04", told="2016-12-29", waiver="Sample", by=user(Role.CSR))
    order = ask_to_stop(home, "2017-01-05", told="2016-12-29")
    assert service_of(home).end == day("2017-01-05")
    assert "stops on Jan 5, 2017" in home.notices.get(kind="service_order").text
    with pytest.raises(RuleViolation, match="earliest day"):
        reschedule(order=order, day=day("2017-01-04"), on=day("2016-12-30"), by=None)
    with pytest.raises(Refusal, match="less notice"):
        moves.complete_move(**done(order, "2017-01-04", 1400))
    with pytest.raises(Refusal, match="not finished yet"):
        ask_to_stop(home, "2017-01-09")

    cancel_order(order=order, reason="The sale fell through", on=day("2016-12-30"), by=None)
    assert (service_of(home).end, Installation.objects.get().end) == (None, None)
    with pytest.raises(Refusal, match="billed to Dec 15, 2016"):
        ask_to_stop(home, "2016-12-15")
    ask_to_stop(home, "2017-01-04", told="2016-12-29", waiver="Sample", by=user(Role.SUPERVISOR))
    assert home.overrides.count() == 1


def test_completing_a_stop_ends_everything_and_bills_at_once_to_the_forwarding_address(thumb):
    account = builders.open_account(riders=["CWH:1"])
    light = serve(account, "PL", lights={"LED40": 1}, converted=False)
    forwarding = {"address": "9 Sample St", "city": "Bad Axe", "state": "MI", "zip": "48413"}
    order = ask_to_stop(account, "2016-12-02", forwarding=forwarding)
    moves.complete_move(**done(order, "2016-12-05", 100))

    final = account.bills.get()
    assert (final.final, final.end, final.address) == (True, day("2016-12-05"), "9 Sample St")
    assert lines(final)["service"] == "8.00"  # 20 days ÷ 30
    rest_of_term = order.charges.get(code="early_ending").posting
    assert (final.other_charges, rest_of_term.due) == (rest_of_term.amount, day("2016-12-05"))
    house = service_of(account)
    rows = [*house.rates.all(), *house.riders.all(), *house.installations.all(), *light.lights.all()]
    assert {row.end for row in rows} == {day("2016-12-05")}
    with pytest.raises(Refusal, match="was completed on"):
        cancel_order(order=order, reason="Sample", on=day("2016-12-06"), by=None)
    assert_books_agree()


def test_a_stop_that_nobody_reports_on_is_estimated_and_opens_the_next_service(home):
    start = apply_for(service_of(home), "2017-01-04", occupant_leaves=True)
    assert finish_due_moves(day("2017-01-06")) == "Stops completed: 0. Starts completed: 0."
    assert finish_due_moves(day("2017-01-07")) == "Stops completed: 1. Starts completed: 1."
    assert finish_due_moves(day("2017-01-07")) == "Stops completed: 0. Starts completed: 0."
    final = home.bills.latest("pk")
    assert (final.final, final.estimated, final.kwh) == (True, True, 600)
    assert bill(start.account, "2017-01-15", 1800).kwh == 300
    assert_books_agree()


def test_out_and_in_share_one_day_and_one_reading(home):
    house = service_of(home)
    with pytest.raises(Refusal, match="present occupant moves out"):
        apply_for(house, "2017-01-04")
    start = apply_for(house, "2017-01-04", occupant_leaves=True)
    with pytest.raises(Refusal, match="cancel that account's order first"):
        cancel_order(order=start.follows, reason="Sample", on=day("2017-01-04"), by=None)
    assert len(reschedule(order=start, day=day("2017-01-09"), on=day("2017-01-04"), by=None)) == 2

    moves.complete_move(**done(start, "2017-01-03", 1400))
    assert (home.bills.latest("pk").kwh, home.orders.get().status, charges(start)) == (500, "completed", [])
    first = bill(start.account, "2017-01-15", 1650)
    assert (first.start, first.kwh, lines(first)["service"]) == (day("2017-01-03"), 250, "4.80")
    assert_books_agree()


def test_a_start_checks_the_schedule_needs_a_reading_and_leaves_nothing_when_cancelled(home):
    stopped(home, "2017-01-04", 1400)
    house = service_of(home)
    with pytest.raises(RuleViolation, match="Schedule DF"):
        apply_for(house, "2017-02-01", schedule="DF")
    with pytest.raises(Refusal, match="until Jan 4, 2017"):
        apply_for(house, "2017-01-03")
    start = apply_for(house, "2017-02-01")
    with pytest.raises(Refusal, match="reading for Feb 1, 2017"):
        moves.complete_move(**done(start, "2017-02-01"))
    cancel_order(order=start, reason="Sample", on=day("2017-02-01"), by=None)
    assert not start.account.services.exists()
    assert meter_of(house).installations.count() == 1


@pytest.mark.parametrize(
    ("back", "expected"),
    [
        ("2017-03-14", [("reconnect", "50.00"), ("gap", "28.00")]),  # Two months and 10 days
        ("2018-01-04", [("reconnect", "50.00"), ("gap", "144.00")]),
        ("2018-01-05", [("reconnect", "50.00")]),
    ],
)
def test_the_same_member_applying_again_pays_for_the_gap_for_twelve_months(home, back, expected):
    paid_and_stopped(home, "2017-01-04", 1400)
    start = apply_for(service_of(home), back, home.member)
    moves.complete_move(**done(start, back, 1400))
    assert charges(start) == expected


@pytest.mark.parametrize(
    ("back", "expected"), [("2017-03-14", [("reconnect", "50.00"), ("gap", "28.00")]), ("2017-01-04", [])]
)
def test_an_owner_pays_for_the_gap_after_a_tenant(home, back, expected):
    paid_and_stopped(home, "2017-01-04", 1400)
    start = apply_for(service_of(home), back, by_owner=True)
    moves.complete_move(**done(start, back, 1400))
    assert charges(start) == expected


def test_the_gap_is_not_charged_once_someone_else_has_been_served(home):
    paid_and_stopped(home, "2017-01-04", 1400)
    tenant = apply_for(service_of(home), "2017-02-01")
    moves.complete_move(**done(tenant, "2017-02-01", 1400))
    stopped(tenant.account, "2017-02-10", 1500)
    start = apply_for(service_of(tenant.account), "2017-04-03", home.member)
    moves.complete_move(**done(start, "2017-04-03", 1500))
    assert charges(tenant) == charges(start) == []


def test_under_the_upper_peninsula_rules_nothing_is_due_after_twelve_months(cherryland):
    account = builders.open_account(start="2022-01-15")
    set_figure("pscr", 0, "2022-02-01")
    paid_and_stopped(account, "2022-02-01", 100)
    start = apply_for(service_of(account), "2023-02-02", account.member)
    moves.complete_move(**done(start, "2023-02-02", 100))
    assert charges(start) == []


def test_after_hours_and_return_trips_cost_extra_only_when_the_member_causes_them(home):
    order = ask_to_stop(home, "2017-01-04")
    trip = {"order": order, "cause": "Locked gate", "on": day("2017-01-05"), "by": None}
    record_trip(day=day("2017-01-04"), members_fault=False, return_day=day("2017-01-05"), **trip)
    assert charges(order) == []
    record_trip(day=day("2017-01-05"), members_fault=True, return_day=day("2017-01-06"), return_time=time(16), **trip)
    moves.complete_move(**done(order, "2017-01-06 16:00", 1400))
    assert charges(order) == [("return_trip", "70.00"), ("after_hours", "70.00")]

    late_crew = apply_for(service_of(home), "2017-01-09")
    moves.complete_move(**done(late_crew, "2017-01-09 18:00", 1400))
    assert charges(late_crew) == []


@pytest.mark.parametrize(("schedule", "residential"), [("A", True), ("GS", False)])
def test_a_transfer_keeps_the_account_only_within_its_class(home, schedule, residential):
    other = builders.open_account()
    stopped(other, "2016-12-01", 10)
    wanted = application(service_of(other), "2017-01-03", schedule, facts={"residential": residential})
    stop, start = moves.transfer(
        service=service_of(home), stop_day=day("2017-01-05"), application=wanted, on=day("2016-12-20"), by=None
    )
    moves.complete_move(**done(start, "2017-01-03", 10))
    moves.complete_move(**done(stop, "2017-01-05", 1400))
    last = home.bills.latest("pk")
    assert (start.account == home, last.final, last.address) == (residential, not residential, other.address)
    assert start.account.member == home.member
    assert balance(start.account_id) == (last.amount_due if residential else 0)


def test_new_numbers_pass_imported_ones_and_old_debt_is_found(home):
    Member.objects.filter(pk=home.member_id).update(number="00900000", name="Debtor, Sample Q.", phone="(989) 555-0142")
    builders.refresh_search([home.pk])
    on = day("2017-03-01")
    made = [open_account(member=Member(name="Sample"), mailing=address_of(home), on=on, by=None) for _ in range(2)]
    assert int(made[1].number) == int(made[0].number) + 1 > 900001
    assert (len(made[0].number), made[0].member.number, made[0].member.joined) == (8, made[0].number, on)

    owed = balance(home.pk)
    assert old_debts(Member(name="Sample Debtor"), day("2016-12-20")) == []  # Not due yet
    post(Entry(home.pk, on, Kind.WRITE_OFF, "Sample", GL.UNCOLLECTIBLE, GL.RECEIVABLE, Decimal(20)))
    applicants = (
        Member(name="sample debtor"),
        Member(name="Other", phone="555-0142"),
        home.member,
        Member(name="Sample"),
    )
    found = [[debt[1:] for debt in old_debts(applicant, on)] for applicant in applicants]
    assert found == [*([(f"the same {link}", owed - 20, 20)] for link in ("name", "phone", "member")), []]


@pytest.mark.parametrize("remedy", ["agreement", "dispute", "waiver"])
def test_a_members_own_old_debt_bars_a_new_start(home, remedy):
    stopped(home, "2017-01-04", 1400)
    on, owed, house = day("2017-03-01"), balance(home.pk), service_of(home)
    again = open_account(member=home.member, mailing=address_of(home), on=on, by=None)
    asked = {"account": again, "application": application(house, on), "on": on, "by": user(Role.SUPERVISOR)}
    if remedy == "waiver":
        write_off(account=home, on=on, reason="Sample")
    with pytest.raises(RuleViolation, match=f"owes \\${owed} on closed account {home.number}"):
        request_start(**asked)

    if remedy == "agreement":
        make_agreement(account=home, amount=owed, installments=3, on=on, by=None)
    elif remedy == "dispute":
        open_dispute(account=home, amount=owed, note="Sample", on=on)
    request_start(**asked, waiver="Sample" * (remedy == "waiver"))
    assert (again.services.count(), again.overrides.count()) == (1, remedy == "waiver")
