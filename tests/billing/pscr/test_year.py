"""December 2016 at Thumb has a factor of -0.00558 and an allowance of 0.06275, so a kWh recovers 0.05717."""

from decimal import Decimal as D

import pytest

from billing.bills.cancel import cancel_from
from billing.bills.models import Bill
from billing.bills.queries import activity
from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.operations import Entry, post
from billing.ledger.queries import balance
from billing.ledger.verify import disagreements
from billing.payments.balances import write_off
from billing.payments.queries import written_off
from billing.pscr import reconciling
from billing.pscr.models import Share, Tally
from billing.pscr.operations import adopt_factor, mark_filed
from billing.pscr.queries import carried_into, unfiled_months, unreconciled_years
from billing.pscr.reconciling import post_shares, reconcile
from billing.pscr.statements import reconciliation_due, year_of
from members.metering.models import Read
from members.services.models import ServiceFigure, SupplyStatus
from tariffs.common.errors import Refusal
from tariffs.editing.monthly import enter_figure
from tariffs.queries import current_book
from tests.billing.closing.support import close
from tests.billing.pscr.support import book_cost, clerk, december_home, statement_of
from tests.builders import (
    assert_books_agree,
    bill,
    day,
    intervals,
    lines,
    meter_of,
    open_account,
    service_of,
    set_figure,
)

slow = pytest.mark.slow


def settle(year, on, **more):
    return reconcile(year=year, authority="Sample order", on=day(on), by=clerk(), **more)


def shares(*accounts):
    amounts = dict(Share.objects.values_list("account", "amount"))
    return [str(amounts.get(account.pk)) for account in accounts]


def test_an_over_recovery_is_refunded_by_kwh_once(thumb, monkeypatch):
    monkeypatch.setattr(reconciling, "CHUNK", 2)
    first, second, gone = december_home(1000), december_home(1000), december_home(1000, end=day("2016-12-15"))
    lit = open_account("PL", lights={"HPS100": 2})
    bill(lit, "2016-12-15")
    write_off(account=gone, on=day("2017-01-02"), reason="Sample")
    lost = written_off([gone.pk])[gone.pk]
    with pytest.raises(Refusal, match="booked power cost of December"):
        settle(2016, "2017-01-10")
    book_cost("2016-12", "165.51", 3400)

    december = statement_of("2016-12")
    # Two lamps burn 70 kWh, and pay -0.39. The allowance is 188.25 and 4.39.
    assert (december.kwh, december.revenue, december.allowance) == (3070, D("-17.13"), D("192.64"))
    assert (december.over, december.due) == (10, day("2017-02-14"))
    assert (unreconciled_years(day("2017-01-01")), reconciliation_due(thumb, 2016)) == ([2016], day("2017-04-30"))
    with pytest.raises(Refusal, match="once it is over"):
        settle(2016, "2016-12-31")
    settle(2016, "2017-01-10")

    # 325.73 cents three times, and 22.80. Of the three cents left, the lights have the best claim, then the oldest.
    assert shares(first, second, gone, lit) == ["-3.26", "-3.26", "-3.25", "-0.23"]
    assert [post_shares(day("2017-01-10")).split()[1] for _ in range(2)] == ["4", "0"]
    assert (balance(gone.pk), written_off([gone.pk])[gone.pk]) == (0, lost - D("3.25"))
    set_figure("pscr", 0, "2017-01-01")
    [shown] = activity(bill(first, "2017-01-15", 1500))
    assert (shown.description, shown.change) == ("Power cost refund for 2016, on your 1,000 kWh", D("-3.26"))
    with pytest.raises(Refusal, match="already been reconciled"):
        settle(2016, "2017-01-20")
    with pytest.raises(Refusal, match="2016 has been reconciled"):
        book_cost("2016-12", "170", 3400)
    assert unreconciled_years(day("2017-02-01")) == []
    assert_books_agree()


@slow
def test_a_surcharge_spares_closed_accounts_and_follows_corrected_use(thumb):
    home, misread, gone = december_home(1000), december_home(2500), december_home(500, end=day("2016-12-15"))
    cancel_from(bill=misread.bills.get(), on=day("2017-01-05"), reason="Misread", by=None)
    Read.objects.filter(meter=meter_of(misread), date=day("2016-12-15")).update(reading=2000)
    set_figure("pscr", "0.001", "2017-01-01")
    bill(misread, "2017-01-05")
    book_cost("2016-12", "240.68", 4400)

    # The correction is January's, at December's prices.
    assert statement_of("2016-12").recovered == D("228.68")
    assert statement_of("2017-01").rows == [("A", day("2016-12-01"), D("-0.00558"), D("0.06275"), -500, D("2.79"))]
    with pytest.raises(Refusal, match="what the adjustment is for"):
        settle(2016, "2017-01-10", adjustment=D(2))
    assert settle(2016, "2017-01-10", adjustment=D(2), reason="Disallowed").balance == -10
    assert shares(home, misread, gone) == ["3.33", "6.67", "None"]

    home.services.update(end=day("2016-12-15"))
    post_shares(day("2017-01-10"))
    dues = Posting.objects.filter(kind=Kind.RECONCILIATION, credit=GL.POWER_COST_DEFERRED).values_list("account", "due")
    assert dict(dues) == {home.pk: day("2017-01-31"), misread.pk: None}
    sides = Posting.objects.filter(date=day("2017-01-10")).values_list("debit", "credit")
    assert set(sides) == {(GL.RECEIVABLE, GL.POWER_COST_DEFERRED)}  # No sales tax.
    assert_books_agree()


@slow
def test_only_power_sold_under_the_clause_counts(thumb):
    december_home(1000)
    exporter = open_account(opening=5000, riders=["NET"])
    bill(exporter, "2016-12-15", 4000)
    fixed = open_account("GS-TOD", residential=False)
    intervals(fixed, "2016-11-15", "2016-12-15", lambda moment: 1, minutes=15)
    assert "pscr" not in lines(bill(fixed, "2016-12-15"))
    book_cost("2016-12", "194.00", 4300)

    december = statement_of("2016-12")
    # 1,000 of 3,880 kWh, at five cents.
    assert (december.kwh, december.fixed_price_kwh, december.cost, december.over) == (1000, 2880, 50, D("7.17"))
    settle(2016, "2017-01-10")
    assert shares(exporter, fixed) == ["None", "None"]


@slow
def test_a_factor_of_zero_still_counts_the_kwh(alger_delta):
    home = open_account(start="2009-07-15")
    assert "pscr" not in lines(bill(home, "2009-08-15", 800))

    august = statement_of("2009-08")
    assert (august.kwh, august.revenue, august.allowance, august.due) == (800, 0, D("69.80"), day("2009-10-15"))
    assert [unfiled_months(alger_delta, day(on)) for on in ("2009-08-31", "2009-09-01")] == [[], [day("2009-08-01")]]
    book_cost("2009-08", "75.00", 880)
    assert settle(2009, "2010-02-01").balance == D("-5.20")
    assert shares(home) == ["5.20"]
    assert_books_agree()


@slow
def test_cherryland_rolls_the_balance_into_the_factor(cherryland):
    home = open_account(start="2011-09-10")
    bill(home, "2011-10-10", 1000)
    at_cost, away = (open_account(code, start="2011-09-10", residential=False, multiplier=40) for code in ("LCI", "LP"))
    ServiceFigure.objects.create(service=service_of(at_cost), name="wholesale_cost", month=day("2011-10-01"), value=900)
    SupplyStatus.objects.create(service=service_of(away), supply="choice", start=day("2011-09-10"))
    for account in (at_cost, away):
        bill(account, "2011-10-10", 100, kw=10)
    book_cost("2011-10", "93.48", 1000)

    october = statement_of("2011-10")
    assert (october.recovered, october.apart_kwh, october.over, october.due) == (D("84.48"), 8000, -9, None)
    assert unfiled_months(cherryland, day("2012-01-01")) == []
    settle(2011, "2012-04-02")
    # $9.00 over nine months of 1,000 kWh.
    months = ("2012-03-01", "2012-04-01", "2012-12-01", "2013-01-01")
    assert [carried_into(day(month)) for month in months] == [0, D("0.001"), D("0.001"), 0]
    assert not Share.objects.exists()
    book_cost("2012-04", "90.00", 1000, forecast=True)
    adopt_factor(month=day("2012-04-01"), costs_through=day("2012-04-01"), by=clerk())
    assert current_book().figure("pscr").value_in(day("2012-04-10")) == D("0.01352")  # 90 - 77.48 + 1 mills.
    assert year_of(cherryland, 2012).brought_forward == -9
    assert_books_agree()


@slow
def test_a_factor_is_adopted_within_the_maximum_and_before_any_bill(thumb):
    home, december, january = december_home(1000), day("2016-12-01"), day("2017-01-01")
    book_cost("2016-11", "400000", 10_000_000)
    book_cost("2016-12", "1660000", 30_000_000)

    def adopt(month, months):
        return adopt_factor(month=month, costs_through=december, months=months, by=clerk()).factor

    with pytest.raises(Refusal, match="Bills have gone out"):
        adopt(december, 1)
    with pytest.raises(Refusal, match="October 2016 has not been entered"):
        adopt(january, 3)
    assert adopt(january, 2) == D("-0.00558")  # Together they are 51.5 mills.
    enter_figure(code="pscr", month=january, entries={"maximum": D("-0.002")}, source="Sample", by=clerk())
    assert adopt(january, 1) == D("-0.002")  # December alone gives -0.00133.
    assert lines(bill(home, "2017-01-15", 2000))["pscr"] == "-2.00"


@slow
def test_a_filed_statement_is_amended_only_if_it_changes(thumb):
    december_home(1000)

    def file(filed_on):
        return mark_filed(month=day("2016-12-01"), filed_on=day(filed_on), on=day("2017-02-01"), by=clerk())

    with pytest.raises(Refusal, match="can only be a forecast"):
        book_cost("2016-12", "55", 1100, on="2016-12-31")
    with pytest.raises(Refusal, match="not MWh"):
        book_cost("2016-12", "55", "1.1")
    book_cost("2016-12", "55", 1100, forecast=True)
    with pytest.raises(Refusal, match="Enter the booked power cost"):
        file("2017-01-20")
    book_cost("2016-12", "55", 1100)
    for impossible in ("2016-12-31", "2017-02-02"):
        with pytest.raises(Refusal, match="after December 2016 ends"):
            file(impossible)
    file("2017-01-20")
    assert unfiled_months(thumb, day("2017-02-01")) == []
    with pytest.raises(Refusal, match="nothing in it has changed"):
        file("2017-01-21")
    book_cost("2016-12", "56", 1100)
    assert statement_of("2016-12").changed_since_filed
    file("2017-01-21")
    assert [filing.cost for filing in statement_of("2016-12").filings] == [55, 56]


@slow
def test_what_is_dated_in_a_closed_month_goes_to_the_open_one(thumb):
    december_home(1000)
    close("2016-12", on="2017-01-05")

    late = december_home(500)
    assert [statement_of(month).kwh for month in ("2016-12", "2017-01")] == [1000, 500]
    cancel_from(bill=late.bills.get(), on=day("2016-12-20"), reason="Sample", by=None)
    assert [statement_of(month).kwh for month in ("2016-12", "2017-01")] == [1000, 0]
    assert_books_agree()


@slow
def test_verify_finds_each_kind_of_disagreement(thumb):
    home = december_home(1000)
    book_cost("2016-12", "50.00", 1100)
    settle(2016, "2017-01-10")
    post_shares(day("2017-01-10"))
    extra = Tally.objects.get()
    extra.pk = None
    extra.save()
    Share.objects.update(amount=-7)
    post(Entry(home.pk, day("2017-01-11"), Kind.RECONCILIATION, "Sample", GL.RECEIVABLE, GL.POWER_COST_DEFERRED, D(1)))

    assert disagreements() == [
        "The PSCR statement for December 2016 counts -11.16 of revenue, but the bills' lines come to -5.58.",
        f"{Bill.objects.get()} counts for 2000.000 kWh in the PSCR statements, where it should count for 1000.000.",
        "The PSCR reconciliation of 2016 owes members 7.17, but their shares come to 7.00.",
        f"Account {home.number}: its posted PSCR shares come to -7.00, but the ledger holds -6.17.",
    ]
