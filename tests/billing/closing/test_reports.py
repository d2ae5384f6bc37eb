from datetime import timedelta
from decimal import Decimal

import pytest
from django.db.models import Sum

from billing.bills.cancel import cancel_from
from billing.closing.journal import debited
from billing.closing.periods import Books
from billing.collections.aging import age_receivables
from billing.collections.watch import check_after
from billing.corrections.models import Reason
from billing.corrections.operations import adjust_balance, charge_stopped_meter
from billing.deposits.operations import request_deposit, return_deposit
from billing.late_charges.operations import charge_late_bills
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post
from billing.payments.corrections import move_payment, refund_from_suspense, return_payment
from billing.payments.counter import close_drawer, open_drawer
from billing.payments.operations import Incoming, receive_payments
from retail_access.supplier_billing.ledger import charge_supplier, credit_supplier
from retail_access.supplier_billing.remittances import remit
from tariffs.common.roles import Role
from tests.billing.closing.support import assert_reports_tie, close, rows, sheet
from tests.billing.payments.support import home, pay, shop
from tests.builders import bill, day, lines, open_account, serve, service_of, set_figure, user
from tests.retail_access.scene import supplied_since, supplier


@pytest.fixture(autouse=True)
def pscr_for_january(thumb):
    set_figure("pscr", 0, "2017-01-01")


def test_the_reports_of_two_bills_worked_from_the_sheets(thumb):
    """A: EO is 1,596 × 0.00216 = 3.45 and tax is 4% of 201.09. GS: EO is 3.57 and tax is 6% of 78.18."""
    home(), shop()
    assert rows("journal", "2016-12") == [
        ["142", "Member receivables", "293.92", ""],
        ["236.5", "Sales tax", "", "12.73"],
        ["242.1", "Low-income assistance collected", "", "1.92"],
        ["242.2", "Energy optimization collected", "", "7.02"],
        ["440.1", "Residential sales", "", "197.64"],
        ["442.1", "Commercial sales, 1,000 kVA or less", "", "74.61"],
    ]
    assert rows("sales-tax", "2016-12") == [
        ["4%", "201.09", "0.00", "201.09", "8.04"],
        ["6%", "78.18", "0.00", "78.18", "4.69"],
    ]
    assert [row[1:] for row in rows("lieaf", "2016-12")] == [["0.96", "month", "1.000", "0.96"]] * 2
    assert [row[1:] for row in rows("eo", "2016-12")] == [
        ["A", "0.00216", "kWh", "1596.000", "3.45"],
        ["GS", "3.57", "month", "1.000", "3.57"],
    ]
    assert rows("sales", "2016-12", "eia-861") == [
        ["Residential", "Full service", "1", "1.596", "0.198"],
        ["Commercial", "Full service", "1", "0.587", "0.075"],
    ]


@pytest.mark.slow
def test_sales_keep_delivery_lamps_exemptions_and_adjustments_apart(thumb):
    house = open_account("A")
    serve(house, "PL", lights={"HPS100": 1})
    bill(house, "2016-12-15", 1000)
    solar = open_account("A", riders=["NET"], received=0)
    bill(solar, "2016-12-15", 500, received=200)
    plant = bill(supplied_since("A", "2016-01-01", tax_exempt_percent=100), "2016-12-15", 400_000, kw=1200)
    farm = bill(open_account("GS", residential=False, tax_exempt_percent=75), "2016-12-15", 587)
    found = {(row[0].split()[0], row[1]): (int(row[2]), Decimal(row[3])) for row in rows("sales", "2016-12")}
    assert found == {
        ("440.1", "Full service"): (2, 1300),
        ("442.1", "Full service"): (1, 587),
        ("444", "Full service"): (0, 35),
        ("442.2", "Delivery only"): (1, 400_000),
    }
    six = rows("sales-tax", "2016-12")[1]
    sales = plant.total - Decimal(lines(plant)["lieaf"]) + Decimal("78.18")
    assert (six[0], six[3], six[4]) == ("6%", "19.55", str(farm.tax))  # A quarter of 78.18.
    assert sum(Decimal(row[1]) for row in rows("sales-tax", "2016-12")[1:]) == sales

    close("2016-12")
    span = {"start": day("2016-11-15"), "end": day("2016-12-15"), "on": day("2017-01-10")}
    charge_stopped_meter(service=service_of(house), kwh_a_day=Decimal(40), by=None, **span)
    clerk = user(Role.SUPERVISOR)
    adjust_balance(account=solar, amount=Decimal(-3), reason=Reason.TAX, note="Sample", on=span["on"], by=clerk)
    january = rows("sales", "2017-01")[0]
    assert (Decimal(january[3]), january[4]) == (200, "0.00")
    assert Decimal(january[5]) > 0
    assert Decimal(rows("sales-tax", "2017-01", "due")[1][1]) < 0

    open_account("A", start="2017-02-01"), open_account("A", start="2017-02-01")
    assert [rows("sales", "2017-02", table)[0][2] for table in ("form-7", "form-7-year")] == ["4", "3"]
    assert Decimal(rows("sales", "2017-02", "form-7-year")[0][3]) == 200
    assert_reports_tie("2017-03-31")


@pytest.mark.slow
def test_the_journal_has_the_money_that_is_on_no_account(thumb):
    house, cashier, a = home(), user(Role.CASHIER), supplier("A")
    on = day("2016-12-20")
    placed, refunded = receive_payments([Incoming(None, on, Decimal(amount)) for amount in (40, 7)], on=on)
    drawer = open_drawer(cashier=cashier, opening_float=Decimal(100), on=on)
    close_drawer(drawer=drawer, counted={"cash": Decimal("99.75")}, on=on, by=cashier, explanation="Sample")
    charge_supplier(supplier=a, amount=Decimal(25), description="Sample", on=on, by=None)
    remit(supplier=a, on=on, by=None)
    refund_from_suspense(payment=refunded, payee="Sample", on=day("2017-01-02"), reason="Sample")

    def outside(month):
        return {row[0]: row[2] or f"-{row[3]}" for row in rows("journal", month) if row[0] in accounts}

    accounts = ("131", "142.9", "143", "184", "232", "456", "903")
    december = {"131": "46.75", "142.9": "-47.00", "143": "25.00", "456": "-25.00", "903": "0.25"}
    assert outside("2016-12") == december
    close("2016-12", on="2017-01-03", reason="Sample")
    move_payment(payment=placed, account=house, on=day("2017-01-04"))
    credit_supplier(supplier=a, amount=Decimal(10), description="Sample", on=on, by=None)
    assert outside("2016-12") == december
    assert outside("2017-01") == {"142.9": "47.00", "143": "-10.00", "184": "10.00", "232": "-7.00"}
    assert ("Owed by suppliers", 15) in [tie[:2] for tie in sheet("journal", "2017-01").ties]
    assert_reports_tie("2017-02-28")


@pytest.mark.slow
def test_deposits_count_when_billed_and_are_undone_with_their_bill(thumb):
    store, boss = shop(), user(Role.SUPERVISOR)
    asked = {"amount": Decimal(100), "installments": 2, "waiver": "Sample", "by": boss}
    deposit = request_deposit(account=store, first_due=day("2016-12-28"), on=day("2016-12-16"), **asked)
    assert rows("deposits", "2016-12") == [[store.number, "Sample Member", "0.00", "50.00", "0.00"]]
    close("2016-12")
    pay(store, "133.83", "2017-01-03")
    second = bill(store, "2017-01-15", 1000)
    assert rows("deposits", "2017-01", "held") == [["Paid and held", "50.00"], ["Billed, not yet paid", "50.00"]]
    cancel_from(bill=second, on=day("2017-02-02"), reason="Sample", by=None)
    assert rows("deposits", "2017-02", "deposits")[2] == ["Charged", "-50.00"]
    return_deposit(deposit=deposit, waiver="Sample", on=day("2018-03-01"), by=boss)
    accrued, paid = (Decimal(row[1]) for row in rows("deposits", "2018-03", "interest")[1:])
    assert accrued == -paid > 0
    assert rows("deposits", "2018-03") == []
    for month in ("2016-12", "2017-01", "2017-02", "2018-03"):
        assert not any(tie.difference for tie in sheet("deposits", month).ties), month


@pytest.mark.slow
def test_the_aging_at_each_month_end_is_what_collections_saw_that_day(thumb):
    house, seen = home(), {}

    def month_ends(last_day):
        month = last_day[:7]
        check_after([(house.pk, day(last_day) - timedelta(1))])
        aging = age_receivables(day(last_day))
        assert not aging.difference
        seen[month] = [str(amount) for amount in aging.totals.amounts]
        close(month)

    month_ends("2016-12-31")
    check = pay(house, 100, "2017-01-04")
    charge_late_bills(day("2017-01-12"))
    bill(house, "2017-01-15", 2500)
    month_ends("2017-01-31")
    return_payment(payment=check, on=day("2017-02-03"), reason="Sample")  # It backdates a further late charge.
    pay(house, 30, "2017-02-20")
    for last_day in ("2017-02-28", "2017-03-31", "2017-04-30"):
        month_ends(last_day)
    pay(house, 1000, "2017-05-02")
    month_ends("2017-05-31")

    assert (seen["2017-01"][2], seen["2017-04"][5]) == ("110.09", "180.09")
    assert {month: [row[2] for row in rows("receivables", month, "aging")] for month in seen} == seen


@pytest.mark.slow
def test_a_payment_moved_in_a_later_month_is_cash_once_and_keeps_its_date_for_late_charges(thumb):
    wrong, right = shop(), shop()
    payment = pay(wrong, "83.83", "2016-12-20")
    charge_late_bills(day("2017-01-10"))

    def late():
        return [
            account.postings.filter(kind="late_charge").aggregate(net=Sum("change", default=0))["net"]
            for account in (wrong, right)
        ]

    nothing, charge = late()
    assert nothing == 0 < charge
    move_payment(payment=payment, account=right, on=day("2017-01-12"))
    assert late() == [charge, 0]
    assert [debited(Books().period(day(month)), GL.CASH) for month in ("2016-12-01", "2017-01-01")] == [
        payment.amount,
        0,
    ]
    assert_reports_tie("2017-01-31")


@pytest.mark.slow
def test_cash_ties_to_the_payments_wherever_they_went(thumb):
    house, on = home(), day("2016-12-20")
    check = pay(house, 100, on)
    bounced, placed, ahead = receive_payments(
        [
            Incoming(None, on, Decimal(7)),
            Incoming(None, on, Decimal(40)),
            Incoming(None, day("2017-02-10"), Decimal(3)),
        ],
        on=on,
    )
    close("2016-12", on="2017-01-03", reason="Sample")
    for payment in (check, bounced):
        return_payment(payment=payment, on=day("2016-12-30"), reason="Sample")
    move_payment(payment=placed, account=house, on=day("2017-01-04"))
    refund_from_suspense(payment=ahead, payee="Sample", on=day("2017-01-04"), reason="Sample")
    pay(house, 25, "2016-12-29", entered="2017-01-05")
    assert [rows("receivables", month, "payments") for month in ("2016-12", "2017-01", "2017-02")] == [
        [["Check", "100.00", "0.00", "100.00"], ["Lockbox", "47.00", "0.00", "47.00"]],
        [["Check", "25.00", "-100.00", "-75.00"], ["Lockbox", "0.00", "-7.00", "-7.00"]],
        [["Lockbox", "3.00", "0.00", "3.00"]],
    ]
    assert_reports_tie("2017-02-28")

    post(Entry(house.pk, day("2017-01-06"), Kind.PAYMENT, "Stray", GL.CASH, GL.RECEIVABLE, Decimal(1)))
    assert [tie.difference for tie in sheet("receivables", "2017-01").ties] == [0, 0, -1]


@pytest.mark.slow
def test_a_charge_from_before_the_last_closes_is_aged_by_its_own_due_date(thumb):
    house, store = home(), shop()
    sides = Kind.FEE, "Sample", GL.RECEIVABLE, GL.SERVICE_FEES
    post(Entry(house.pk, day("2016-12-20"), *sides, Decimal(50), due=day("2017-06-01")))
    pay(house, "210.09", "2016-12-28")
    for month in ("2016-12", "2017-01", "2017-02"):
        close(month)
    post(Entry(house.pk, day("2017-03-01"), *sides, Decimal(60), due=day("2017-03-02")))
    post(Entry(store.pk, day("2017-03-01"), *sides, Decimal(9), due=day("2017-04-02")))
    pay(house, 60, "2017-03-02")
    assert [row[2:] for row in rows("receivables", "2017-03")] == [
        ["0.00", "50.00", "0.00", "0.00", "0.00", "0.00", "50.00"],
        ["0.00", "9.00", "0.00", "0.00", "83.83", "0.00", "92.83"],
    ]
