"""However an estimate is put right, the standing bills end up at what the meters recorded."""

import pytest

from billing.bills.cancel import cancel_from
from billing.runs.billing import bill_accounts
from billing.runs.operations import finish_run, plan_run
from members.metering.models import Installation
from members.services.models import Service
from tests.billing.runs.scene import add_meter, exchange, kwh_billed, usually
from tests.builders import (
    assert_books_agree,
    bill,
    day,
    intervals,
    meter_of,
    open_account,
    read,
    serve,
    service_of,
    set_figure,
    try_billing,
)


@pytest.fixture(autouse=True)
def factors(thumb):
    set_figure("pscr", 0, "2017-01-01", months=4)


def estimated(**service):
    """An account whose December bill is an estimate of 900 kWh."""
    account = usually(open_account(**service))
    assert bill(account, "2016-12-18").kwh == 900
    return account


def test_an_estimate_that_rolled_over_when_the_meter_did_not():
    account = estimated(opening=99_300)
    bill(account, "2017-01-15", 99_910)

    assert kwh_billed(account) == [300, 310]


@pytest.mark.parametrize("same_night", [True, False])
def test_two_services_that_were_both_overestimated(same_night):
    account = usually(open_account())
    barn = usually(serve(account, "A"))
    bill(account, "2016-12-18")
    read(account, "2017-01-15", 610)
    if not same_night:
        try_billing(account, "2017-01-15")
    read(barn, "2017-01-15", 122)

    bill(account, "2017-01-16")

    assert kwh_billed(account) == [300 + 60, 310 + 62]
    assert_books_agree()


@pytest.mark.parametrize(
    ("removed", "closing", "expected"),
    [
        ("2016-12-25", 400, [300, 100 + 500]),
        ("2016-12-15", 400, [400, 500]),
        ("2016-12-15", 1000, [900, 100 + 500]),
    ],
)
def test_an_exchange_after_an_estimate(removed, closing, expected):
    account = estimated()
    exchange(account, removed, closing)
    bill(account, "2017-01-15", 500)
    bill(account, "2017-02-15", 1100)

    assert kwh_billed(account) == [*expected, 600]
    assert_books_agree()


def test_summed_meters_are_each_put_right():
    account = usually(open_account())
    first, second = Installation.objects.get().meter, add_meter(account)
    bill(account, "2016-12-18")
    read(first, "2017-01-15", 122)
    read(second, "2017-01-15", 244)
    bill(account, "2017-01-15")

    assert kwh_billed(account) == [180, 186]


def test_a_register_that_runs_both_ways_was_exporting_all_along():
    account = estimated(opening=100, riders=["NET"])
    bill(account, "2017-01-15", 99_490)

    sections = [each.sections.get() for each in account.bills.standing().order_by("pk")]
    assert [(each.kwh, each.kwh_received) for each in sections] == [(0, 300), (0, 310)]
    assert_books_agree()


def test_intervals_replace_an_estimated_register_reading():
    account = estimated()
    intervals(account, "2016-11-15", "2017-01-15", lambda _: 2)
    bill(account, "2017-01-15")

    assert kwh_billed(account) == [1440, 1488]


def test_a_register_that_makes_up_for_an_estimate_is_not_checked_against_intervals():
    account = estimated()
    intervals(account, "2016-12-15", "2017-01-15", lambda _: 2)

    assert bill(account, "2017-01-15", 1440 + 1488).kwh == 540 + 1488


def test_an_estimate_never_runs_backwards_from_the_one_before():
    account = estimated()
    read(account, "2017-01-05", 100)

    assert bill(account, "2017-01-18").kwh == 0


def test_an_estimated_final_bill_is_replaced_once_when_its_reading_comes():
    account = estimated(end=day("2016-12-15"))
    read(account, "2016-12-15", 700)

    for night in ("2016-12-16", "2016-12-20", "2016-12-21"):
        finish_run(plan_run(on=day(night)))

    assert (kwh_billed(account), account.bills.count()) == ([700], 2)
    assert account.bills.standing().get().bill_date == day("2016-12-20")
    assert_books_agree()


def test_estimated_bills_of_a_closed_account_are_replaced_once_when_all_their_intervals_come():
    account = usually(open_account("A-TOD", opening=None, end=day("2017-01-05")))
    for night in ("2016-12-18", "2017-01-08"):
        bill(account, night)
    assert kwh_billed(account) == [900, 630]

    def nights(*days):
        for night in days:
            finish_run(plan_run(on=day(night)))

    intervals(account, "2016-11-15", "2016-12-01", lambda _: 2)
    nights("2017-01-09")
    assert account.bills.count() == 2

    # A short gap is filled from its neighbors.
    intervals(account, "2016-12-01", "2017-01-05", lambda at: None if (at.day, at.hour) == (2, 3) else 2)
    nights("2017-01-10", "2017-01-11")
    assert (kwh_billed(account), account.bills.count()) == ([30 * 48, 21 * 48], 4)
    assert account.bills.standing().latest("pk").final
    assert_books_agree()


@pytest.mark.parametrize("final_is", ["estimated", "misread"])
def test_the_next_occupant_is_billed_again_when_the_reading_between_them_changes(final_is):
    leaving = usually(open_account(end=day("2016-12-15")))
    final = bill(leaving, "2016-12-18") if final_is == "estimated" else bill(leaving, "2016-12-15", 900)
    coming = open_account(start="2016-12-15", converted=False, opening=None)
    Service.objects.filter(account=coming).update(premises=service_of(leaving).premises)
    Installation.objects.filter(service__account=coming).update(meter=meter_of(leaving))
    assert (final.kwh, bill(coming, "2017-01-15", 1500).kwh) == (900, 600)

    if final_is == "misread":
        cancel_from(bill=final, on=day("2017-01-20"), reason="Wrong reading", by=None)
    read(leaving, "2016-12-15", 700)
    for night in ("2017-01-20", "2017-01-21"):
        finish_run(plan_run(on=day(night)))

    assert (kwh_billed(leaving), kwh_billed(coming), coming.bills.count()) == ([700], [800], 2)
    assert_books_agree()


def test_the_reading_that_ends_a_wait_may_also_end_the_service():
    account = estimated()
    bill(account, "2017-01-18")
    Service.objects.update(end=day("2017-02-25"))
    read(account, "2017-02-25", 3000)

    (last,) = bill_accounts([account.pk], on=day("2017-02-25")).bills

    assert (last.final, last.kwh) == (True, 3000 - 900 - 930)


def test_the_bill_that_makes_up_for_an_estimate_is_not_taken_for_the_usual_use():
    account = estimated()
    assert bill(account, "2017-01-15", 915).kwh == 15

    # Of the last 90 days, 29 used 30 kWh each and 61 used 915 in all. Then 31 days at that rate.
    assert bill(account, "2017-02-18").kwh == round((29 * 30 + 915) / 90 * 31)
