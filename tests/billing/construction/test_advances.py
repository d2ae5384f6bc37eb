from datetime import date, datetime, time
from decimal import Decimal as D

import pytest

from billing.bills.cancel import cancel_from
from billing.construction import kinds
from billing.construction.connections import detach_service, start_service
from billing.construction.models import ConstructionJob
from billing.construction.operations import accept_quote, cancel_job, settle_job, take_back_payment, take_balance
from billing.construction.queries import owing, unused_extensions
from billing.construction.refunds import approve_refund, decline_refund, reopen_refund
from billing.construction.review import review_advances
from billing.ledger.chart import GL
from billing.ledger.open_items import standing
from billing.ledger.verify import disagreements
from billing.payments.counter import close_drawer, open_drawer, takings
from billing.service_orders.start import Application, NewMeter, complete_start, request_start
from members.accounts.models import Premises
from members.services.models import Cycle
from tariffs.catalog.models import Schedule
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.billing.construction.scene import (
    PAID,
    SITE,
    accepted,
    approve_all,
    attach,
    built,
    credited,
    new_service,
    owed,
    proposed,
    quote,
)
from tests.builders import assert_books_agree, bill, day, lines, open_account, serve, service_of, set_figure, user
from tests.support.staff import signed_in

pytestmark = pytest.mark.usefixtures("thumb")
slow = pytest.mark.slow


def night(on):
    return review_advances(day(on))


def test_500_for_each_later_service_up_to_the_refundable_part():
    job = built(kinds.HOME, connections=1, overhead_feet=200, right_of_way=350)
    assert [credited(job, gl) for gl in (GL.ADVANCES, GL.CONTRIBUTIONS, GL.CASH)] == ["1100.00", "450.00", "-1550.00"]
    assert standing(job.account_id).items == []
    for start in ("2017-03-01", "2018-03-01", "2019-03-01", "2020-03-01"):
        attach(job, new_service(start))
    assert proposed(job) == ["500.00", "500.00", "100.00"]

    first = job.refunds.first()
    approve_refund(refund=first, by_check=False, on=day("2020-03-02"), by=None)
    with pytest.raises(Refusal, match="Credited"):
        approve_refund(refund=first, by_check=True, on=day("2020-03-02"), by=None)
    approve_all(job, "2020-03-02")
    assert [credited(job, gl) for gl in (GL.ADVANCES, GL.RECEIVABLE, GL.PAYABLE)] == ["0.00", "500.00", "600.00"]
    assert "Limited to the $100.00" in job.account.notices.latest("pk").text
    assert_books_agree()


def test_a_relocation_is_trued_up_apart_from_the_electric_balance():
    account, on = open_account(), day("2016-12-01")
    over, under = (built(kinds.RELOCATION, account, cost=1800) for _ in range(2))
    settle_job(job=over, cost=D("2045.60"), on=on, by=None)
    settle_job(job=under, cost=D(1500), on=on, by=None)
    assert (owed(over), proposed(over), owed(under), proposed(under)) == ("245.60", [], "0.00", ["300.00"])
    assert list(owing()) == [over]
    assert "$245.60 is due" in account.notices.latest("pk").subject
    assert standing(account.pk).items == []
    with pytest.raises(Refusal, match=r"245\.60"):
        take_balance(job=over, amount=D(246), tender="check", on=on, by=None)
    with pytest.raises(Refusal, match="cannot be declined"):
        decline_refund(refund=under.refunds.get(), reason="Sample", on=on, by=None)
    take_balance(job=over, amount=D("245.60"), tender="check", on=on, by=None)
    approve_all(under, on)
    assert (credited(over, GL.ADVANCES), credited(over, GL.CONTRIBUTIONS), list(owing())) == ("0.00", "3545.60", [])
    assert_books_agree()


@slow
def test_which_services_earn_nothing():
    job, other = built(kinds.HOME, overhead_feet=1000), built(kinds.HOME, overhead_feet=300)
    counted, farther = new_service("2017-01-15"), service_of(open_account(start="2017-02-01", converted=False))
    connection = attach(job, counted)
    own = serve(other.account, "A", premises=Premises.objects.create(**SITE), start="2017-02-01", converted=False)
    attach(other, own, later=False)
    for service, cause in (
        (new_service("2016-11-14"), "before the advance"),
        (new_service("2021-11-15"), "had ended"),
        (new_service("2017-01-15", temporary=True), "permanent"),
        (serve(counted.account, "A", start="2017-06-15", converted=False), "served before"),
        (own, "extension of its own"),
        (counted, "already"),
    ):
        with pytest.raises(Refusal, match=cause):
            attach(job, service)
    with pytest.raises(Refusal, match="already counted"):
        attach(other, counted)
    with pytest.raises(Refusal, match="who paid the advance"):
        attach(job, farther, later=False)
    detach_service(connection=connection, on=day("2017-03-01"))
    assert proposed(job) == []


@slow
def test_what_is_left_after_five_years_becomes_a_contribution(django_assert_max_num_queries):
    job = built(kinds.HOME, overhead_feet=400, done="2017-01-10")
    attach(job, new_service("2021-11-14"), on="2021-11-01")
    with django_assert_max_num_queries(5):
        assert "reviewed: 0" in night("2021-11-13")
    assert "to decide: 1" in night("2021-11-14")
    night("2021-11-15")
    assert credited(job, GL.ADVANCES) == "2200.00"  # It waits for the decision.

    refund = job.refunds.get()
    attach(job, new_service("2021-10-01"), on="2021-11-16")
    decline_refund(refund=refund, reason="Not on this line", on=day("2021-11-16"), by=None)
    reopen_refund(refund=refund, on=day("2021-11-16"))
    approve_all(job, "2021-11-17")
    assert (credited(job, GL.ADVANCES), credited(job, GL.CONTRIBUTIONS)) == ("0.00", "1200.00")

    idle = built(kinds.HOME, overhead_feet=100)
    night("2022-03-01")
    assert credited(idle, GL.CONTRIBUTIONS) == "550.00"
    assert "through Nov 14, 2021" in idle.account.notices.latest("pk").text
    assert "reviewed: 0" in night("2022-03-02")
    assert_books_agree()


def bill_months(account, months, kwh, first=1):
    set_figure("pscr", "-0.02", add_months(PAID, first - 1), months + 1)
    return [bill(account, add_months(PAID, n), n * kwh) for n in range(first, first + months)]


def revenue(bills, *left_out):
    """From what the bills ask for, less the named lines."""
    return sum(each.total - each.tax - sum(D(lines(each).get(code, 0)) for code in left_out) for each in bills)


@slow
def test_first_year_review_follows_the_bills():
    account = open_account()
    job = built(kinds.COMMERCIAL, account, cost=9000, annual_revenue=1000)
    attach(job, service_of(account), later=False)
    bills = bill_months(account, 11, 1500)
    night("2017-11-15")
    assert proposed(job) == []  # The twelfth bill is not out.
    bills += bill_months(account, 1, 1500, first=12)
    night("2017-11-16")
    assert {"eo", "lieaf", "pscr"} <= set(lines(bills[0]))
    assert proposed(job) == [str(2 * revenue(bills, "eo", "lieaf") - 2000)]

    cancel_from(bill=bills[-1], on=day("2017-11-17"), reason="Misread", by=None)
    with pytest.raises(Refusal, match="no longer earned"):
        approve_all(job, "2017-11-17")
    night("2017-11-17")
    assert proposed(job) == []


@slow
def test_yearly_refunds_on_net_revenue_and_the_balance_in_the_fifth_year():
    account = open_account(dials=6)
    job = built(kinds.DOUBTFUL, account, cost=1500)
    attach(job, service_of(account), later=False)
    first = bill_months(account, 12, 500)
    night("2017-11-15")
    small = (revenue(first, "eo", "lieaf", "pscr") / 5).quantize(D("0.01"))
    assert small < 300
    assert proposed(job) == [str(small)]
    approve_all(job, "2017-11-16")

    set_figure("pscr", "-0.02", "2017-11-01", 50)
    for month in range(13, 61):
        bill(account, add_months(PAID, month), 6000 + (month - 12) * 1400)
    night("2021-11-15")
    assert proposed(job) == ["300.00", "300.00", "300.00", str(600 - small)]
    approve_all(job, "2021-11-16")
    assert (credited(job, GL.PAYABLE), credited(job, GL.CONTRIBUTIONS)) == ("1500.00", "0.00")


@slow
def test_a_subdivision_gets_back_its_overestimate_and_500_a_home_from_completion():
    job = built(kinds.SUBDIVISION, cost=10000, front_feet=1000, done="2017-06-01")
    settle_job(job=job, cost=D(9200), on=day("2017-07-01"), by=None)
    attach(job, new_service("2022-05-31"))
    with pytest.raises(Refusal, match="only a home"):
        attach(job, new_service("2018-01-01", residential=False))
    assert proposed(job) == ["800.00", "500.00"]
    approve_all(job, "2022-06-01")
    assert credited(job, GL.CONTRIBUTIONS) == "8700.00"

    dearer = built(kinds.SUBDIVISION, cost=10000, front_feet=1000)
    settle_job(job=dearer, cost=D(11000), on=PAID, by=None)
    assert (proposed(dearer), owed(dearer)) == ([], "0.00")


@slow
def test_later_applicants_frontage_goes_to_the_first():
    job = built(kinds.PLATTED, underground_feet=100, front_feet=400, own_front_feet=100, done="2017-02-01")
    accepted(kinds.LATER_LOT, on="2018-05-01", extends=job, front_feet=120)
    with pytest.raises(Refusal, match="Only 180 front feet"):
        quote(kinds.LATER_LOT, on="2018-05-01", extends=job, front_feet=181)
    night("2018-05-01")
    attach(job, new_service("2018-06-01"))
    assert proposed(job) == ["660.00", "500.00"]
    approve_all(job, "2018-06-02")
    night("2021-11-15")
    assert credited(job, GL.ADVANCES) == "990.00"  # Frontage runs from completion, the rest from payment.
    accepted(kinds.LATER_LOT, on="2022-02-01", extends=job, front_feet=100)
    night("2022-02-01")
    assert (proposed(job), credited(job, GL.ADVANCES)) == ([], "0.00")
    assert_books_agree()


@slow
def test_moves_and_temporary_service_are_settled():
    short, alone = (built(kinds.MOVING, cost=1500, crew_hour=240) for _ in range(2))
    settle_job(job=short, cost=D(100), on=PAID, by=None)
    settle_job(job=alone, cost=D(0), unescorted=True, damage=D(420), on=PAID, by=None)
    called_off = accepted(kinds.MOVING, cost=1500, crew_hour=240)
    cancel_job(job=called_off, reason="Sample", on=PAID, by=None)
    fair = built(kinds.TEMPORARY, cost=600, removal=250, salvage=120, use=300)
    settle_job(job=fair, cost=D(700), on=PAID, by=None)
    assert [proposed(job) for job in (short, alone, called_off, fair)] == [["1260.00"], [], ["1200.00"], ["330.00"]]
    assert owed(alone) == "420.00"
    assert_books_agree()


@slow
def test_a_returned_check_and_a_cancellation():
    job = accepted(kinds.HOME, connections=1, overhead_feet=200)
    take_back_payment(entry=job.entries.first(), reason="Returned", on=PAID, by=None)
    job.refresh_from_db()
    assert job.status == "Quoted"
    assert {credited(job, gl) for gl in (GL.CASH, GL.ADVANCES, GL.CONTRIBUTIONS)} == {"0.00"}
    with pytest.raises(Refusal, match="good through Feb 13, 2017"):
        accept_quote(job=job, on=day("2017-02-14"), by=None)
    accept_quote(job=job, on=day("2017-02-13"), by=None)
    with pytest.raises(Refusal, match="already been accepted"):
        accept_quote(job=job, on=day("2017-02-13"), by=None)
    cancel_job(job=job, reason="Sold the land", spent=D(150), on=day("2017-03-01"), by=None)
    assert proposed(job) == ["950.00"]

    line = built(kinds.HOME, connections=1, overhead_feet=200)
    attach(line, new_service("2016-11-20"))
    take_back_payment(entry=line.entries.first(), reason="Returned", on=day("2016-11-25"), by=None)
    assert (owed(line), proposed(line), list(owing())) == ("1200.00", [], [line])
    take_balance(job=line, amount=D(1200), tender="cash", on=day("2016-11-26"), by=None)
    assert proposed(line) == ["500.00"]
    assert_books_agree()


@slow
def test_billing_may_start_two_months_after_an_unused_extension_is_complete():
    job = built(kinds.HOME, connections=1, overhead_feet=200, done="2016-12-10")
    late = built(kinds.HOME, connections=1, done="2016-12-10", wanted_by="2016-12-09")
    cycle, schedule = Cycle.objects.create(read_day=10), Schedule.objects.get(code="A")

    def start(job, on):
        place = {"premises": Premises(**SITE), "meter": NewMeter("U1"), "cycle": cycle}
        return start_service(
            job=job, application=Application(schedule=schedule, day=on, **place), unused=True, on=on, by=None
        )

    assert (list(unused_extensions(date(2017, 2, 9))), list(unused_extensions(date(2017, 2, 10)))) == ([], [job])
    with pytest.raises(Refusal, match=r"until Feb 10, 2017.*C-21"):
        start(job, date(2017, 2, 9))
    with pytest.raises(Refusal, match="date wanted"):
        start(late, date(2017, 3, 1))
    assert start(job, date(2017, 2, 10)).service.account == job.account
    assert not unused_extensions(date(2017, 2, 10))
    assert job.account.notices.filter(kind="construction_unused").exists()


@slow
def test_a_service_started_in_the_usual_way_goes_on_its_job():
    job, on = built(kinds.HOME, connections=1, overhead_feet=200), date(2016, 12, 1)
    place = {"premises": Premises(**SITE), "meter": NewMeter("U1"), "cycle": Cycle.objects.create(read_day=10)}
    application = Application(schedule=Schedule.objects.get(code="A"), day=on, **place)
    order = request_start(account=job.account, application=application, on=on, by=None)
    complete_start(order=order, at=datetime.combine(on, time(10)), readings={}, on=on, by=None)
    assert job.connections.get(later=False).service == order.service
    assert not unused_extensions(date(2017, 6, 1))


@slow
def test_verify_finds_a_job_that_disagrees():
    job = built(kinds.HOME, overhead_feet=200)
    attach(job, new_service("2017-01-01"))
    approve_all(job, "2017-01-02")
    ConstructionJob.objects.update(refundable=400)
    job.refunds.update(amount=450)
    assert [fault.partition(": ")[2] for fault in disagreements()] == [
        "500.00 has been refunded or has expired, but only 400.00 was refundable.",
        "refunds of 450.00 were approved, but 500.00 was posted.",
        "its quote's lines come to 1100.00, not 400.00.",
    ]


@pytest.mark.slow
def test_an_advance_is_counted_in_the_drawer_of_whoever_took_it(thumb):
    cashier, on = user(Role.CASHIER), day("2016-11-15")
    mailed, mistaken, paid = (quote(kinds.HOME, overhead_feet=100) for _ in range(3))  # $550.00 each
    with pytest.raises(Refusal, match="Open your cash drawer"):
        accept_quote(job=paid, tender="cash", on=on, by=cashier)
    accept_quote(job=mailed, on=on, by=cashier)
    drawer = open_drawer(cashier=cashier, opening_float=D(100), on=on)
    for job in (mistaken, paid):
        accept_quote(job=job, tender="cash", on=on, by=cashier)
    take_back_payment(entry=mistaken.entries.first(), reason="Sample", on=on, by=None)

    counts = close_drawer(drawer=drawer, counted={"cash": D(650)}, on=on, by=cashier)
    assert [count.expected for count in counts] == [650, 0, 0, 0]
    assert f"job {paid.pk}: paid by cash" in signed_in(Role.SUPERVISOR).get(drawer.get_absolute_url()).text
    take_back_payment(entry=paid.entries.first(), reason="Sample", on=on, by=None)
    assert takings(drawer)["cash"] == 550
    assert_books_agree()
