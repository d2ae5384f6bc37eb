from decimal import Decimal
from io import BytesIO

import pdfplumber
import pytest
from django.urls import reverse

from billing.bill_pdf.printing import bill_pdf
from billing.bills.cancel import cancel_from
from billing.late_charges.operations import charge_late_bills
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.open_items import standing
from billing.ledger.operations import Entry, post
from billing.ledger.queries import balance
from billing.ledger.verify import disagreements
from billing.payments.balances import transfer_balance, write_off
from billing.payments.corrections import return_payment
from billing.payments.operations import receive_payment
from retail_access.leaving.slamming import reverse_slamming
from retail_access.supplier_billing.agreements import agree_to_bill, record_consent
from retail_access.supplier_billing.ledger import charge_supplier, owed_by
from retail_access.supplier_billing.remittances import remit
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.builders import assert_books_agree, bill, confirm, day, open_account, set_figure, user
from tests.retail_access.api.caller import Caller, on
from tests.retail_access.scene import LONG_AGO, eligible_account, supplier, switch
from tests.support.staff import signed_in

OURS = Decimal("17918.67")  # LP-C, for 400,000 kWh and 1,200 kW.
ENERGY = {"reference": "INV-1", "description": "Energy", "start": "2017-01-15", "end": "2017-02-15", "amount": "5000"}


@pytest.fixture
def account(alger_delta):
    """With supplier A from January 15, and paid up."""
    set_figure("pscr", 0, "2017-01-01")
    made = eligible_account("LP", start="2016-12-15")
    switch(made, "A", "2016-12-27")
    pay(made, "2017-01-16", bill(made, "2017-01-15", 400_000, kw=1200).amount_due)
    return made


@pytest.fixture
def caller(account):
    """Its $5,000 is on the bill of February 15."""
    made = Caller("A")
    agree_to_bill(supplier=made.supplier, signed=LONG_AGO, on=LONG_AGO, by=None)
    record_consent(account=account, supplier=made.supplier, signed=LONG_AGO, on=LONG_AGO, by=None)
    with on("2017-02-15"):
        made.post("charges", account=account.number, **ENERGY)
    bill(account, "2017-02-15", 800_000, kw=1200)
    return made


def pay(account, when, amount):
    return receive_payment(account=account, amount=Decimal(amount), on=day(when))


def statement(caller, when):
    made = remit(supplier=caller.supplier, on=day(when), by=None)
    assert_books_agree()
    return made.collected, made.remitted, made.owed_after


def test_a_charge_needs_both_papers_and_gets_its_own_line(account):
    a, charge = Caller("A"), {"account": account.number, **ENERGY}
    with on("2017-02-15"):
        staff = signed_in(Role.SUPERVISOR)
        Caller("B").post("charges", 404, **charge)
        assert "billing agreement" in a.post("charges", 409, **charge)["message"]
        staff.post(reverse("admin:agree_to_bill", args=[a.supplier.pk]), {"signed": "2017-02-01"})
        assert "consent" in a.post("charges", 409, **charge)["message"]
        consent = {"signed": "2017-02-01", "supplier": a.supplier.pk}
        staff.post(reverse("admin:consent_to_single_bill", args=[account.pk]), consent)
        for wrong in ({"start": "2017-01-14"}, {"end": "2017-02-16"}, {"amount": "0"}, {"amount": "-1"}):
            a.post("charges", 409, **charge | wrong)
        for wrong in (5000, "5000.001", "1e3"):
            a.post("charges", 400, **charge | {"amount": wrong})
        assert a.post(f"charges/{a.post('charges', **charge)['id']}/cancel", 200)["status"] == "withdrawn"
        made = a.post("charges", **charge)
        assert "reference" in a.post("charges", 409, **charge)["message"]
        a.post("charges", **charge | {"reference": "CR-1", "description": "Rebate", "amount": "-200.50"})

        issued = bill(account, "2017-02-15", 800_000, kw=1200)
        assert (issued.total, issued.amount_due) == (OURS, OURS + Decimal("4799.50"))
        with pdfplumber.open(BytesIO(bill_pdf(issued))) as pdf:
            assert "Sample Supplier A: Energy" in pdf.pages[0].extract_text()
        assert a.get(f"charges/{made['id']}").items() >= {"status": "billed", "unpaid": "4799.50"}.items()
        a.post(f"charges/{made['id']}/cancel", 409)
        assert "$4,799.50 of the balance is for a supplier" in staff.get(account.get_absolute_url()).text

        staff.post(reverse("admin:end_single_bill", args=[account.pk]), consent)
        assert "consent" in a.post("charges", 409, **charge | {"reference": "INV-2"})["message"]
        staff.post(reverse("admin:stop_billing_for", args=[a.supplier.pk]))
        assert "billing agreement" in a.post("charges", 409, **charge | {"reference": "INV-2"})["message"]
    assert_books_agree()


def test_the_supplier_is_paid_last_and_is_never_past_due(account, caller):
    pay(account, "2017-02-20", OURS)
    charge_late_bills(day("2017-03-14"))
    owing = standing(account.pk)
    assert (owing.past_due(day("2017-03-14")), owing.balance, owing.owed_to_suppliers) == (0, 0, 5000)
    assert balance(account.pk) == 5000

    bill(account, "2017-03-15", 1_200_000, kw=1200)
    post(Entry(account.pk, day("2017-03-16"), Kind.FEE, "Meter test", GL.RECEIVABLE, GL.SERVICE_FEES, Decimal(50)))
    pay(account, "2017-03-20", OURS + 50 + 1200)
    assert statement(caller, "2017-03-21") == (1200, 1200, 0)

    with pytest.raises(Refusal, match=r"3,800\.00 of that is owed to a supplier"):
        write_off(account=account, on=day("2017-03-22"), reason="Sample")
    other = open_account("LP", residential=False)
    other.member = account.member
    with pytest.raises(Refusal, match="owed to a supplier"):
        transfer_balance(source=account, target=other, on=day("2017-03-22"))
    with on("2017-03-22"):
        confirm(signed_in(Role.BILLING_CLERK), reverse("admin:hand_back_supplier_charges", args=[account.pk]))
        assert [(each["status"], each["amount"]) for each in caller.get("charges")["results"]] == [
            ("billed", "5000.00"),
            ("handed_back", "-3800.00"),
        ]
    assert (balance(account.pk), statement(caller, "2017-03-23")) == (0, (0, 0, 0))


def test_statements_are_net_of_the_suppliers_debts_and_correct_the_last(account, caller):
    with pytest.raises(Refusal, match="Nothing has been collected"):
        statement(caller, "2017-02-16")
    pay(account, "2017-02-20", OURS)
    bounced = pay(account, "2017-02-21", 5000)
    charge_supplier(
        supplier=caller.supplier, amount=Decimal(300), description="=Standby", on=day("2017-02-21"), by=None
    )
    assert statement(caller, "2017-02-22") == (5000, 4700, 0)

    return_payment(payment=bounced, on=day("2017-02-23"), reason="Sample")
    assert statement(caller, "2017-02-24") == (-5000, 0, 5000)
    pay(account, "2017-02-25", balance(account.pk))
    with on("2017-02-26"):
        clerk = signed_in(Role.BILLING_CLERK)
        entry = {"kind": "credit", "amount": "1,000", "description": "Transfer received"}
        confirm(clerk, reverse("admin:post_to_supplier", args=[caller.supplier.pk]), entry)
        assert owed_by(caller.supplier) == 4000
        confirm(clerk, reverse("admin:remit", args=[caller.supplier.pk]))
        first, second, third = caller.get("remittances")["results"]
        assert (second["lines"][0]["correction"], third["remitted"], third["owed_after"]) == (True, "1000.00", "0.00")
        Caller("B").get(f"remittances/{first['id']}", 404)
        page = reverse("admin:remittance", args=[first["id"]])
        assert "$4,700.00" in clerk.get(page).text
        assert ",,'=Standby,-300.00\n" in clerk.get(page, {"csv": ""}).text

    # The rebill is 1,000 kWh higher: $25.25 and its tax come out of what had gone to the supplier.
    cancel_from(bill=account.bills.latest("pk"), on=day("2017-03-01"), reason="Misread", by=None)
    account.services.get().installations.get().meter.reads.filter(date="2017-02-15").update(reading=801_000)
    assert bill(account, "2017-03-01").adjustments == 5000
    assert statement(caller, "2017-03-02") == (Decimal("-26.76"), 0, Decimal("26.76"))

    post(Entry(account.pk, day("2017-03-03"), Kind.SUPPLIER, "Stray", GL.CASH, GL.SUPPLIER_BILLED, Decimal(1)))
    assert "for suppliers" in disagreements()[0]


def test_a_rebill_keeps_the_payment_that_an_older_suppliers_charge_is_waiting_for(account, caller):
    pay(account, "2017-02-20", OURS)
    march = bill(account, "2017-03-15", 1_200_000, kw=1200)
    pay(account, "2017-03-20", OURS)
    cancel_from(bill=march, on=day("2017-03-25"), reason="Sample", by=None)
    bill(account, "2017-03-25")
    assert (standing(account.pk).balance, standing(account.pk).owed_to_suppliers) == (0, 5000)


def test_reversing_slamming_takes_the_suppliers_charges_off_the_account(account, caller):
    set_figure("pscr", 0, "2017-02-01", months=2)
    pay(account, "2017-02-20", OURS + 2000)
    assert statement(caller, "2017-02-21") == (2000, 2000, 0)
    with on("2017-02-22"):
        caller.post("charges", account=account.number, **ENERGY | {"reference": "INV-2", "amount": "70"})

    request, boss = account.supply_requests.get(), user(Role.SUPERVISOR)
    done = reverse_slamming(request=request, cost=Decimal(0), note="", on=day("2017-02-23"), by=boss)
    rebilled = account.bills.standing().latest("pk")
    assert (done.voided, rebilled.adjustments, balance(account.pk)) == (5000, 0, rebilled.total - OURS - 2000)
    assert {charge.status for charge in account.supplier_charges.all()} == {"withdrawn"}
    assert "$5,000.00" in account.notices.get(kind="slamming").text
    assert statement(caller, "2017-02-24") == (-2000, 0, 2000)


def test_slamming_between_suppliers_voids_the_charge_though_no_bill_changes(account, caller):
    pay(account, "2017-02-16", OURS)
    request, slammer = switch(account, "B", "2017-02-16"), supplier("B")
    agree_to_bill(supplier=slammer, signed=LONG_AGO, on=LONG_AGO, by=None)
    record_consent(account=account, supplier=slammer, signed=LONG_AGO, on=LONG_AGO, by=None)
    bill(account, "2017-03-15", 1_200_000, kw=1200)
    with on("2017-04-15"):
        period = {"start": "2017-03-15", "end": "2017-04-15", "amount": "900"}
        Caller("B").post("charges", account=account.number, **ENERGY | period)
    bill(account, "2017-04-15", 1_600_000, kw=1200)

    done = reverse_slamming(request=request, cost=Decimal(0), note="", on=day("2017-04-20"), by=user(Role.SUPERVISOR))
    assert (done.voided, done.correction, standing(account.pk).owed_to_suppliers) == (900, None, 5000)
    following = bill(account, "2017-05-15", 2_000_000, kw=1200)
    assert (following.other_charges, following.amount_due) == (-900 - done.refunded, 3 * OURS + 5000)
    assert_books_agree()
