from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse

from billing.agreements.operations import make_agreement
from billing.deposits import grounds
from billing.deposits.operations import pay_interest, release_deposit, request_deposit, return_deposit
from billing.deposits.queries import open_holdings, to_return
from billing.deposits.record import Lapse, earned_back
from billing.deposits.review import review_due_deposits
from billing.deposits.unclaimed import register, report_unclaimed
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.open_items import standing
from billing.ledger.operations import Entry, post
from billing.ledger.queries import balance
from billing.ledger.verify import disagreements
from billing.payments.corrections import return_payment
from billing.plans.interest import Paid, simple_interest
from tariffs.common.errors import Refusal
from tariffs.common.hooks import Hooks
from tariffs.common.money import cents
from tariffs.common.roles import Role
from tariffs.rules.entries import Value
from tests.billing.notices.support import went_out
from tests.billing.plans.scene import D, Home, beside, converted, owe, pay, texts
from tests.builders import assert_books_agree, confirm, day, open_account, user

START = day("2016-11-15")


def ask(home, amount="900", on=START, **terms):
    terms = {"estimate": D(450), "waiver": "Sample reason", "by": user(Role.SUPERVISOR), **terms}
    return request_deposit(account=home.account, amount=D(amount), on=day(on), **terms)


def paid_up(home):
    deposit = ask(home, first_due=START)
    pay(home.account, START)
    return deposit


def shop(**service):
    return Home("SGS", residential=False, **service)


def holding(home):
    [found] = open_holdings(home.account)
    return found


def test_interest_follows_each_days_rate_and_a_late_bill_restarts_the_count():
    five, six = Value(value=D(5), source="x"), Value(value=D(6), start=START + timedelta(365), source="x")
    assert simple_interest([Paid(START, D(900))], START + timedelta(547), [five]) == D("67.44")
    assert simple_interest([Paid(START, D(900))], START + timedelta(730), [five, six]) == 45 + 54

    def back(due, cured):
        return str(earned_back(START, [Lapse(day(due), day(cured))], 18))

    assert back("2018-05-14", "2018-05-20") == "2019-11-20"
    assert back("2018-05-15", None) == "2018-05-15"
    assert back("2018-05-14", None) == "None"


def test_a_commercial_deposit_from_request_to_return(thumb):
    home = shop()
    deposit = paid_up(home)
    assert "Now held for you" in texts(home.account, "deposit_receipt")[0]
    assert [holding(home).interest_owed(day(on)) for on in ("2017-11-15", "2017-11-16")] == [0, D("45.12")]
    with pytest.raises(Refusal, match="next from Nov 16, 2017"):
        pay_interest(deposit=deposit, each_year=False, on=day("2017-11-15"), by=None)
    home.month()
    review_due_deposits(day("2017-11-16"))
    assert balance(home.account.pk, GL.INTEREST_ACCRUED) == -45

    with pytest.raises(Refusal, match="reaches on May 15, 2018"):
        return_deposit(deposit=deposit, on=day("2018-05-14"), by=None)
    review_due_deposits(day("2018-05-14"))
    assert not to_return()
    review_due_deposits(day("2018-05-15"))
    assert list(to_return()) == [deposit]
    assert return_deposit(deposit=deposit, on=START + timedelta(547), by=None) == (900, D("67.44"), 0)
    assert balance(home.account.pk) == D("-967.44")
    assert "$967.44" in texts(home.account, "deposit_return")[0]
    with pytest.raises(Refusal, match="already been returned"):
        return_deposit(deposit=deposit, on=day("2018-06-01"), by=None)
    assert_books_agree()

    post(Entry(home.account.pk, day("2018-06-01"), Kind.DEPOSIT, "Stray", GL.CASH, GL.DEPOSITS, D(1)))
    assert disagreements() == [
        f"Account {home.account.number} has 0.00 of deposits on record, but the ledger holds 1.00."
    ]


def test_installments_are_held_only_as_they_are_paid(thumb):
    home = Home()
    deposit = ask(home, "300", installments=3)
    first = home.month(paid=False)
    assert beside(first) == {"Deposit installment 1 of 3": "100.00"}
    pay(home.account, "2016-12-20", first.total + 40)
    home.rebill(first, "2016-12-21")
    assert holding(home).parts == [Paid(day("2016-12-20"), 40)]
    bounced = pay(home.account, "2016-12-22")
    assert holding(home).held == 100
    return_payment(payment=bounced, on=day("2016-12-27"), reason="Insufficient funds")
    assert [str(row) for row in deposit.transactions.order_by("pk")] == [
        "Charged",
        "Received",
        "Charged",
        "Received",
        "Payment undone",
    ]
    pay(home.account, "2017-01-03")
    assert holding(home).parts == [Paid(day("2016-12-20"), 40), Paid(day("2017-01-03"), 60)]

    second = home.month(paid=False)
    make_agreement(account=home.account, amount=balance(home.account.pk), installments=2, on=second.bill_date, by=None)
    assert holding(home).held == 100

    # 5% of $40 for 43 days and of $60 for 29.
    returned = return_deposit(deposit=deposit, waiver="Asked", on=day("2017-02-01"), by=user(Role.SUPERVISOR))
    assert returned == (100, D("0.47"), 200)
    owed = balance(home.account.pk)
    assert beside(home.rebill(second, "2017-02-02")[0]) == {}
    assert balance(home.account.pk) == owed
    assert_books_agree()


def test_a_final_bill_takes_the_deposit_and_the_rest_goes_unclaimed(thumb, client):
    home = Home()
    deposit = paid_up(home)
    home.month()
    final = home.stop("2017-01-10")
    credits = {"Deposit applied": "-900.00", "Deposit interest to Jan 10, 2017": "-6.90"}  # 56 days
    assert beside(final) == credits
    assert beside(home.rebill(final, "2017-02-20")[0]) == credits

    [row] = register(day("2017-03-01"))
    assert (row.amount, str(row.keep_until)) == (D("906.90") - final.total, "2020-01-10")
    with pytest.raises(Refusal, match="until Jan 10, 2018"):
        report_unclaimed(deposit=deposit, on=day("2018-01-09"), by=None)
    with time_machine.travel("2018-01-10 12:00"):
        client.force_login(user(Role.BILLING_CLERK))
        confirm(client, reverse("admin:report_deposit", args=[home.account.pk, deposit.pk]))
        sheet = client.get(reverse("admin:unclaimed_deposits"), {"format": "csv"}).content.decode()
    assert f"{row.amount},2017-01-10,2018-01-10,2018-01-10,2020-01-10" in sheet
    assert (balance(home.account.pk), balance(home.account.pk, GL.UNCLAIMED)) == (0, -row.amount)
    assert_books_agree()


def test_a_converted_deposit_pays_yearly_until_the_notice_goes_out(thumb):
    home = converted(deposit="$365.00", deposit_date="2012-03-01", deposit_interest_paid_to="2016-03-01")
    deposit = home.account.deposits.get()
    assert pay_interest(deposit=deposit, each_year=True, on=START, by=None) == (0, day("2017-03-02"))
    for night in ("2017-03-01", "2017-03-04", "2017-03-05"):
        review_due_deposits(day(night))
    assert balance(home.account.pk) == D("-18.25")
    assert not to_return()

    release_deposit(deposit=deposit, on=day("2017-11-15"), by=None)
    went_out(day("2017-11-16"))
    assert return_deposit(deposit=deposit, on=day("2018-02-01"), by=None).interest == D("0.05") * 260
    assert_books_agree()


def test_who_may_be_asked(thumb, monkeypatch):
    notices, sent = Hooks(), []
    notices()(lambda account_id, since, on: sum(since <= day(each) <= on for each in sent))
    monkeypatch.setattr(grounds, "shutoff_notices", notices)
    home = shop(converted=False)
    account = home.account

    def why(on):
        return " ".join(grounds.account_grounds(account, day(on)))

    due = home.month(paid=False).due_date
    assert why(due) == why("2017-05-16") == ""
    assert "not paid on time" in why(due + timedelta(1))
    assert "not paid on time" in why("2017-05-15")
    with pytest.raises(Refusal, match="Only a supervisor"):
        ask(home, "100", due, by=user(Role.CSR))

    def as_applicant(member=account.member, on="2017-07-01", temporary=False):
        new = open_account(start=on, converted=False, temporary=temporary)
        new.member = member
        return grounds.account_grounds(new, day(on))

    assert (as_applicant(), as_applicant(temporary=True)) == ([], ["The service is temporary."])
    sent.append("2017-06-01")
    assert why("2017-07-01") == ""
    assert "is in collection" in as_applicant()[0]
    sent.append("2017-07-01")
    assert "2 shutoff notices" in why("2018-06-01")
    assert why("2018-06-02") == ""

    gone = Home()
    owe(gone.account, "75", "2016-10-22")
    gone.stop("2016-11-28")
    assert as_applicant(gone.account.member, "2016-12-01") == [
        f"$75.00 is past due on closed account {gone.account.number}."
    ]


@time_machine.travel("2017-02-07 12:00")
def test_the_caps_and_withdrawing_a_request_at_the_desk(thumb, client):
    client.force_login(user(Role.SUPERVISOR))
    for home, times in ((Home(), 2), (shop(), 3)):
        most = times * cents((home.month(800).total + home.month(1200).total) / 2)
        with pytest.raises(Refusal, match=f"at most {times} times"):
            ask(home, most + D("0.01"), "2017-02-07")
        entries = {"amount": most, "installments": 1, "first_due": "2017-02-10", "override_reason": "Sample reason"}
        review = confirm(client, reverse("admin:request_deposit", args=[home.account.pk]), entries)
        assert "Due by Feb 10, 2017" in review.content.decode()
        with pytest.raises(Refusal, match="has been asked already"):
            ask(home, "0.01", "2017-02-07")
    confirm(
        client, reverse("admin:return_deposit", args=[home.account.pk]), {"deposit": home.account.deposits.get().pk}
    )
    assert [item.kind for item in standing(home.account.pk).items] == [Kind.BILL] * 2
    assert_books_agree()
