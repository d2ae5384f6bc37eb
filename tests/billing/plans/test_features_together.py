"""Where corrections, plans, payments and drafts meet. In December 2016, 1,000 kWh cost $136.66 and 2,000 $259.88."""

from io import BytesIO

import pdfplumber
import pytest

from billing.agreements.operations import make_agreement
from billing.bank_drafts.numbers import BankAccount
from billing.bank_drafts.operations import end_drafts
from billing.bank_drafts.operations import enroll as start_drafts
from billing.bill_messages.operations import write_message
from billing.bill_pdf.printing import bill_pdf
from billing.budget.operations import enroll, leave, refund_year_end
from billing.corrections.fixes import Fixes
from billing.corrections.models import Reason
from billing.corrections.operations import adjust_balance, charge_stopped_meter
from billing.corrections.rebill import rebill
from billing.deposits.operations import request_deposit
from billing.late_charges.operations import charge_late_bills
from billing.ledger.chart import GL
from billing.ledger.open_items import standing
from billing.ledger.queries import balance
from billing.notices.message import word_covering_email
from billing.notices.wording import Writer
from billing.payments.balances import refund_credit, transfer_balance, write_off
from billing.payments.corrections import return_payment
from billing.payments.queries import closed_accounts, written_off
from billing.plans.months import split
from members.cooperative.operations import describe_cooperative
from tariffs.common.errors import Refusal
from tariffs.common.money import cents
from tariffs.common.roles import Role
from tests.billing.bank_drafts.support import NUMBER, ROUTING, bank, drafted_home
from tests.billing.plans.scene import D, Home, converted, owe, pay, texts
from tests.builders import assert_books_agree, bill, day, open_account, serve, service_of, user


@pytest.fixture
def boss(thumb):
    return user(Role.SUPERVISOR)


def closed(reading=2000):
    account = open_account(end=day("2016-12-15"))
    bill(account, "2016-12-15", reading)
    return account


def correct(account, by, on, reading, **more):
    first = service_of(account).sections.filter(cancelled=False).earliest("start")
    return rebill(section=first, reason=Reason.MISREAD, fixes=Fixes(reading=D(reading), **more), on=day(on), by=by)


def interest(correction):
    return sum(period.interest for period in correction.periods.all())


def printed(issued):
    return [" ".join(page.extract_text().split()) for page in pdfplumber.open(BytesIO(bill_pdf(issued))).pages]


def test_an_overcharge_on_a_budget_bill_goes_to_the_running_difference_and_earns_nothing(boss):
    account = open_account()
    enroll(account=account, amount=D(150), on=day("2016-11-16"), by=None)
    bill(account, "2016-12-15", 2000)
    pay(account, "2016-12-16")
    service = service_of(account)
    service.disconnections.create(start=day("2016-12-15"), ground="request")

    correction = correct(account, boss, "2017-06-01", 1000)

    assert (interest(correction), correction.amount, balance(account.pk)) == (0, 0, 0)
    assert balance(account.pk, GL.BUDGET_DEFERRED) == D("-13.34")
    assert "running difference goes down by $123.22" in texts(account, "correction")[0]
    assert_books_agree()


def test_an_overcharge_on_a_budget_bill_earns_interest_once_the_difference_is_paid(boss):
    home = Home()
    enroll(account=home.account, amount=D(100), on=day("2016-11-16"), by=None)
    home.month(1000)
    leave(account=home.account, on=day("2016-12-20"))
    home.stop("2017-01-15", 1000)
    pay(home.account, "2017-02-01")

    correction = correct(home.account, boss, "2018-04-02", 900)  # 60 days and a year later.

    first = correction.periods.first()
    assert first.interest == cents((first.before - first.after) * D("0.05")) > 0
    assert_books_agree()


def test_an_overcharge_that_was_never_paid_earns_no_interest_and_no_refund(boss):
    deferred, lost, other = closed(), closed(), open_account()
    make_agreement(account=deferred, amount=D("259.88"), installments=12, on=day("2016-12-20"), by=None)
    assert interest(correct(deferred, boss, "2017-06-01", 1000)) == 0

    write_off(account=lost, on=day("2017-03-01"), reason="Gone")
    assert interest(correct(lost, boss, "2017-09-01", 1000)) == 0
    assert (balance(lost.pk), written_off([lost.pk])[lost.pk]) == (0, D("136.66"))

    on = day("2017-09-02")
    adjust_balance(account=lost, amount=D(-5), reason=Reason.TAX, note="", on=on, by=boss)
    with pytest.raises(Refusal, match=r"\$136\.66 was written off"):
        refund_credit(account=lost, on=on)
    with pytest.raises(Refusal, match=r"\$136\.66 was written off"):
        transfer_balance(source=lost, target=other, on=on)
    pay(other, on, 20)
    transfer_balance(source=other, target=lost, on=on)
    assert (balance(lost.pk), written_off([lost.pk])[lost.pk]) == (0, D("111.66"))
    assert_books_agree()


def test_a_lower_rebill_shortens_the_agreement_that_holds_the_bill(boss):
    home = Home()
    home.month(2000, paid=False)
    owed = balance(home.account.pk)
    make_agreement(account=home.account, amount=owed, installments=4, on=day("2017-01-09"), by=None)

    correction = correct(home.account, boss, "2017-01-10", 1000)
    right = home.account.bills.standing().get().total
    assert (correction.amount, correction.off_agreement) == (0, owed - right)
    assert (balance(home.account.pk), balance(home.account.pk, GL.AGREEMENT_DEFERRED)) == (0, right)
    assert f"${owed - right}" in texts(home.account, "correction")[0].partition("settlement agreement")[2]

    home.reading, each = 1000, split(owed, 4)[0]
    assert [home.month().adjustments for _ in range(4)] == [each, each, right - 2 * each, 0]
    assert_books_agree()


def test_a_rebill_leaves_alone_an_agreement_for_another_debt(boss):
    account = open_account()
    owe(account, "300", "2016-10-22")
    make_agreement(account=account, amount=D(300), installments=3, on=day("2016-11-20"), by=None)
    bill(account, "2016-12-15", 2000)
    pay(account, "2016-12-20")
    assert correct(account, boss, "2016-12-21", 1000).amount == balance(account.pk) == D("-123.22")
    assert balance(account.pk, GL.AGREEMENT_DEFERRED) == 200


def test_interest_runs_from_the_payment_though_the_bill_has_been_issued_again(boss):
    account = closed()
    pay(account, "2016-12-20")
    correct(account, boss, "2017-12-01", 2000)

    assert interest(correct(account, boss, "2018-02-18", 1000)) == D("6.16")


def test_use_that_was_adjusted_is_not_charged_again_by_a_rebill(boss):
    account = closed(1000)
    span = {"start": day("2016-11-15"), "end": day("2016-12-15"), "on": day("2016-12-20")}
    charge_stopped_meter(service=service_of(account), kwh_a_day=D(2000) / 30, **span, by=boss)
    assert correct(account, boss, "2016-12-21", 1000).amount == 0

    with pytest.raises(Refusal, match=r"adjusted by \$123\.22 on Dec 20, 2016"):
        correct(account, boss, "2016-12-21", 2000)
    assert balance(account.pk) == D("259.88")
    assert correct(account, boss, "2016-12-21", 2000, waiver="To be credited back").amount == D("123.22")


def test_a_small_balance_that_was_cleared_is_not_taken_from_a_later_payment(boss):
    account = open_account()
    owe(account, "0.75", "2016-10-22")
    adjust_balance(
        account=account, amount=D("-0.75"), reason=Reason.SMALL_BALANCE, note="", on=day("2016-11-20"), by=boss
    )
    pay(account, "2016-12-01", 50)

    assert balance(account.pk) == -50
    assert_books_agree()


def test_whatever_a_closed_account_comes_to_owe_falls_due(boss):
    account = closed(1000)
    check = pay(account, "2016-12-20", 300)
    refund_credit(account=account, on=day("2016-12-21"))
    return_payment(payment=check, on=day("2016-12-28"), reason="Insufficient funds")
    adjust_balance(account=account, amount=D(7), reason=Reason.TAX, note="", on=day("2016-12-28"), by=boss)
    assert standing(account.pk).past_due(day("2017-02-01")) == balance(account.pk) > 307

    assert list(closed_accounts()) == [account]
    serve(account, "A", start="2017-03-15", end=day("2017-06-15"))
    assert not closed_accounts()


def test_a_home_with_a_shop_on_its_account_has_a_homes_deposit_cap(boss):
    account = open_account()
    serve(account, "SGS", residential=False)
    asked = {"estimate": D(100), "waiver": "Sample reason", "on": day("2016-11-15"), "by": boss}

    with pytest.raises(Refusal, match="at most 2 times"):
        request_deposit(account=account, amount=D(201), **asked)


def test_refunding_a_budget_credit_does_not_make_its_bill_late(thumb):
    home = converted(budget_amount=150, budget_month=11, budget_difference="(40.00)")
    last = home.month(paid=False)
    refund = refund_year_end(account=home.account, on=last.bill_date, by=None)
    pay(home.account, last.due_date, last.amount_due)

    assert charge_late_bills(day("2017-01-10")) == "No bill became late."
    assert balance(home.account.pk) == refund == -balance(home.account.pk, GL.PAYABLE)
    assert_books_agree()


def test_a_drafted_bill_does_not_ask_for_a_payment(thumb):
    bank()
    account = drafted_home()
    [text] = printed(account.bills.get())
    assert "Will be drafted on Jan 5, 2017" in text
    assert not any(words in text for words in ("Please pay", "Amount enclosed", "checks payable", "detach"))
    email = account.notices.get(kind="bill")
    word_covering_email(email, Writer())
    assert "To be drafted on Jan 5, 2017" in email.body

    end_drafts(account=account, on=day("2016-12-20"), reason="Asked", by=None)
    assert "Please pay by Jan 5, 2017" in printed(account.bills.get())[0]


def test_the_wordiest_budget_bill_is_one_page(thumb):
    describe_cooperative(address="1 Office Street", city="Ubly", state="MI", zip="48475")
    home = converted(budget_amount=100, budget_month=10, budget_difference="90.00")
    home.month(paid=False)
    bank()
    start_drafts(
        account=home.account, bank=BankAccount(ROUTING, NUMBER), holder="Sample", on=day("2017-01-10"), by=None
    )
    write_message(
        text="The annual meeting is on the first Saturday in June, at the fairgrounds.",
        start=day("2017-01-01"),
        end=day("2017-02-01"),
    )
    last = home.month(paid=False)

    assert len(last.messages) == 6
    [text] = printed(last)
    assert all(word in text for message in last.messages for word in message.split())
