import pytest
import time_machine
from django.urls import reverse

from billing.agreements.models import Ending, Purpose
from billing.agreements.operations import end_agreement, make_agreement
from billing.agreements.queries import kept_agreements
from billing.agreements.review import review_agreements
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.open_items import standing
from billing.ledger.operations import Entry, post
from billing.ledger.queries import balance
from billing.ledger.verify import disagreements
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.billing.plans.scene import D, Home, beside, owe, pay, texts
from tests.builders import assert_books_agree, confirm, day, user

pytestmark = pytest.mark.usefixtures("thumb")


def agree(home, amount="360", on="2016-11-20", **terms):
    terms = {"installments": 3, "by": None, **terms}
    return make_agreement(account=home.account, amount=D(amount), on=day(on), **terms)


def behind(amount="360"):
    home = Home()
    owe(home.account, amount, "2016-10-22")
    return home


def kept(home, on):
    return home.account.pk in kept_agreements([home.account.pk], day(on))


def outcome(agreement, on):
    review_agreements(day(on))
    agreement.refresh_from_db()
    return agreement.outcome


def test_an_agreement_kept_to_its_end():
    home = behind()
    agreement = agree(home, down_payment=D(50), down_payment_due=day("2016-11-25"))
    assert (balance(home.account.pk), balance(home.account.pk, GL.AGREEMENT_DEFERRED)) == (50, 310)
    assert "2 of $103.33, then one of $103.34" in texts(home.account, "agreement")[0]
    assert kept(home, "2016-11-28")
    assert not kept(home, "2016-11-29")
    pay(home.account, "2016-11-25")

    assert beside(home.month()) == {"Agreement installment 1 of 3": "103.33"}
    home.month()
    again = home.rebill(home.bills[0], "2017-02-10")
    assert [list(beside(each)) for each in again] == [
        ["Agreement installment 1 of 3"],
        ["Agreement installment 2 of 3"],
    ]
    last = home.month(paid=False)
    assert beside(last) == {"Agreement installment 3 of 3": "103.34"}
    assert outcome(agreement, last.due_date) == ""
    pay(home.account, last.due_date)
    assert outcome(agreement, last.due_date) == Ending.PAID
    assert beside(home.month()) == {}
    assert_books_agree()


def test_a_missed_bill_brings_the_rest_due_after_the_days_of_grace():
    home = behind()
    agreement = agree(home)
    first = home.month(paid=False)
    assert str(first.due_date) == "2017-01-05"
    assert outcome(agreement, "2017-01-08") == ""
    assert outcome(agreement, "2017-01-09") == outcome(agreement, "2017-01-10") == Ending.DEFAULTED
    assert standing(home.account.pk).past_due(day("2017-01-10")) == first.total + 360
    assert [
        "The rest of the agreement" in text and "$240.00" in text for text in texts(home.account, "agreement_default")
    ] == [True]

    [again] = home.rebill(first, "2017-01-11")
    assert beside(again) == {}
    assert balance(home.account.pk) == first.total + 360
    assert_books_agree()


def test_early_payoff_and_a_final_bill():
    home = behind()
    agreement = agree(home)
    home.month()
    assert end_agreement(agreement=agreement, on=day("2017-01-06"), by=None) == 240 == balance(home.account.pk)
    with pytest.raises(Refusal, match="ended on Jan 6"):
        end_agreement(agreement=agreement, on=day("2017-01-06"), by=None)

    agree(home, "240", "2017-01-06")
    final = home.stop("2017-01-10")
    assert beside(final) == {"Rest of the settlement agreement": "240.00"}
    assert beside(home.rebill(final, "2017-01-12")[0]) == beside(final)
    assert_books_agree()


def test_a_closed_account_pays_by_the_calendar():
    home = behind()
    pay(home.account, "2016-11-28", home.stop("2016-11-28").total)
    agreement = agree(home, on="2017-01-03", installments=2)
    for night in ("2017-01-03", "2017-01-04"):
        assert outcome(agreement, night) == ""
    assert [(item.amount, str(item.due)) for item in standing(home.account.pk).open] == [(180, "2017-02-03")]
    pay(home.account, "2017-02-03")
    assert outcome(agreement, "2017-02-03") == ""
    pay(home.account, "2017-03-03")
    assert outcome(agreement, "2017-03-03") == Ending.PAID
    assert_books_agree()


def test_limits_and_an_undercharge():
    home = behind()
    for terms, why in (
        ({"amount": "360.01"}, "more than the balance"),
        ({"amount": "359.99"}, "all that is past due"),
        ({"down_payment": D(360)}, "must be less than"),
        ({"down_payment": D(5), "down_payment_due": day("2016-12-01")}, "within 10 days"),
        ({"installments": 13}, "at most 12 installments"),
        ({"installments": 13, "purpose": Purpose.UNDERCHARGE}, "at most 12 installments"),
    ):
        with pytest.raises(Refusal, match=why):
            agree(home, **terms)
    error = home.account.corrections.create(date="2016-11-20", reason="multiplier", amount=100)
    error.periods.create(start="2015-03-15", end="2016-11-15", kwh_before=0, kwh_after=900, before=0, after=100)
    with pytest.raises(Refusal, match="at most 20 installments"):
        agree(home, "100", installments=21, purpose=Purpose.UNDERCHARGE)
    agree(home, "100", installments=20, purpose=Purpose.UNDERCHARGE)
    assert not kept(home, "2016-11-20")
    agree(home, "260", installments=13, waiver="Out of work", by=user(Role.SUPERVISOR))
    assert kept(home, "2016-11-20")
    assert list(beside(home.month()).values()) == ["5.00", "20.00"]

    post(Entry(home.account.pk, day("2017-01-06"), Kind.AGREEMENT, "Stray", GL.AGREEMENT_DEFERRED, GL.CASH, D(1)))
    assert disagreements() == [
        f"Account {home.account.number} has 335.00 of debt under settlement agreements on record,"
        " but the ledger holds 336.00."
    ]


@time_machine.travel("2016-11-20 12:00")
def test_the_desk_makes_shows_and_ends_an_agreement(client):
    account = behind().account
    client.force_login(user(Role.CSR))
    entries = {"purpose": "arrears", "amount": "360", "down_payment": "60", "installments": 3}
    assert (
        "3 of $100.00" in confirm(client, reverse("admin:make_agreement", args=[account.pk]), entries).content.decode()
    )
    assert "Being kept" in client.get(account.get_absolute_url()).content.decode()
    confirm(client, reverse("admin:end_agreement", args=[account.pk]), {"agreement": account.agreements.get().pk})
    assert balance(account.pk) == 360
