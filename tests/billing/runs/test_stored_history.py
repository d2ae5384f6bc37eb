"""What one bill leaves for the next: ratchets, contract demand, net-metering credit and annual charges."""

from decimal import Decimal

from billing.ledger.chart import GL
from billing.ledger.queries import balance
from members.services.models import Service, ServiceFigure
from tests.builders import (
    assert_books_agree,
    bill,
    day,
    held,
    lines,
    open_account,
    read,
    serve,
    service_of,
    set_figure,
    try_billing,
)


def test_a_december_peak_ratchets_later_demand(thumb):
    set_figure("pscr", 0, "2017-01-01")
    account = open_account("LGS", residential=False)
    bill(account, "2016-12-15", 30_000, kw=400)

    # Thumb sheet D-10.00: 65% of 400 kW at $10.00.
    assert lines(bill(account, "2017-01-15", 50_000, kw=90))["demand"] == "2600.00"


def test_contract_demand_rises_for_good(thumb):
    set_figure("pscr", 0, "2017-01-01", months=2)
    account = open_account("SB", residential=False, contract_kw=Decimal(100), received=0)
    months = [("2016-12-15", 1000, 80), ("2017-01-15", 2000, 120), ("2017-02-15", 3000, 50)]

    demands = [lines(bill(account, on, reading, kw=kw, received=0))["demand"] for on, reading, kw in months]

    # Thumb sheet D-22.00: $16.79 a kW.
    assert demands == ["1679.00", "2014.80", "2014.80"]


def test_net_metering_credit_is_carried_used_and_refunded(thumb):
    set_figure("pscr", 0, "2017-01-01")
    account = open_account(opening=5000, riders=["NET"])

    # 1,000 kWh exported at 0.12257 - 0.00558 - 0.00067 + 0.00216.
    first = bill(account, "2016-12-15", 4000)
    assert (first.total, balance(account.pk, GL.NET_METERING)) == (Decimal("13.44"), Decimal("-118.48"))

    Service.objects.update(end=day("2017-01-15"))
    final = bill(account, "2017-01-15", 4000)
    assert (final.total, final.adjustments) == (0, Decimal("105.04") * -1)
    assert (balance(account.pk, GL.NET_METERING), balance(account.pk)) == (0, Decimal("-91.60"))
    assert_books_agree()


def test_a_missing_monthly_figure_is_named(cherryland):
    account = open_account("LCI", start="2011-09-10", residential=False, multiplier=40)
    read(account, "2011-10-10", 2000, kw=10)

    assert "wholesale" in held(account, "2011-10-10").lower()
    ServiceFigure.objects.create(
        service=service_of(account), name="wholesale_cost", month=day("2011-10-01"), value=6000
    )
    assert "6000.00" in lines(bill(account, "2011-10-10")).values()


def test_catching_up_bills_each_month_its_own_figure(cherryland):
    account = open_account("LCI", start="2011-09-10", residential=False, multiplier=40, end=day("2011-11-25"))
    for on, month, cost in [("2011-10-10", 10, 6000), ("2011-11-10", 11, 7000), ("2011-11-25", 12, 3000)]:
        read(account, on, cost // 100 + month * 1000, kw=10)
        ServiceFigure.objects.create(
            service=service_of(account), name="wholesale_cost", month=day(f"2011-{month}-01"), value=cost
        )

    bills = try_billing(account, "2011-11-25")[0]

    lines = [line for each in bills for line in each.sections.get().lines]
    assert [line.amount for line in lines if "wholesale" in line.description.lower()] == [6000, 7000, 3000]


def test_a_second_meter_follows_the_sites_main_schedule(cherryland):
    charges = {}
    for base in ("A", "C"):
        account = open_account(base, start="2011-09-10", residential=base == "A", transformer_kva=Decimal(10))
        read(serve(account, "EH", start="2011-09-10", residential=base == "A"), "2011-10-10", 1000)
        second = bill(account, "2011-10-10", 500).sections.last()
        charges[base] = {line.code for line in second.lines}

    assert ("eo" in charges["A"], "eo" in charges["C"]) == (True, False)


def test_annual_billing_charges_in_advance_and_bills_energy_in_arrears(alger_delta):
    set_figure("pscr", 0, "2016-05-01", months=14)
    account = open_account("AS", start="2016-05-10", read_day=20, converted=False, billed_annually=True)

    # Alger Delta sheet D-5.00: $240 a year, here for May to December.
    assert lines(bill(account, "2016-05-10"))["service"] == "160.00"
    assert try_billing(account, "2016-11-25") == ([], "")

    yearly = lines(bill(account, "2016-12-20", 1000))
    assert (yearly["service"], yearly["energy"]) == ("240.00", "153.31")

    Service.objects.update(end=day("2017-03-31"))
    assert lines(bill(account, "2017-03-31", 1100))["service"] == "-180.00"
    assert_books_agree()


def test_an_annual_service_that_misses_its_december_reading_pays_to_the_next(alger_delta):
    set_figure("pscr", 0, "2016-11-01", months=14)
    annual = {"converted": False, "billed_annually": True}
    stays = open_account("AS", start="2016-12-15", read_day=20, **annual)
    leaves = open_account("AS", start="2016-11-28", read_day=5, end=day("2016-11-30"), **annual)

    # Alger Delta sheet D-5.00: $20 a month, for 13 and 14 months.
    assert lines(bill(stays, "2016-12-15"))["service"] == "260.00"
    assert lines(bill(stays, "2017-12-20", 1000))["service"] == "240.00"
    assert lines(bill(leaves, "2016-11-28"))["service"] == "280.00"
    assert lines(bill(leaves, "2016-11-30", 10))["service"] == "-260.00"
