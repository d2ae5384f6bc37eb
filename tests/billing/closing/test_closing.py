from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction

from billing.bills.cancel import cancel_from
from billing.closing.models import ClosingBalance, KeptRow, MonthEnd
from billing.closing.operations import close_month
from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.open_items import standing
from billing.ledger.operations import Entry, post
from billing.payments.counter import open_drawer
from members.accounts.models import Member
from tariffs.common.bulk import next_ids
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tariffs.rules.operations import change_rule
from tests.billing.closing.support import assert_reports_tie, close, everything, rows, sheet
from tests.billing.payments.support import home, pay, shop
from tests.builders import assert_books_agree, bill, day, set_figure, user


def test_what_comes_after_the_close_is_booked_in_the_open_month(thumb):
    house, store = home(), shop()
    pay(store, 10, "2017-01-02")  # Written before the close, and January's all the same.
    open_month = everything("2016-12")
    close("2016-12", on="2017-01-03")
    assert everything("2016-12") == open_month

    pay(house, "210.09", "2016-12-30", entered="2017-01-09")
    cancelled = cancel_from(bill=store.bills.get(), on=day("2017-01-10"), reason="Sample", by=None)[0]
    Member.objects.update(name="Renamed")
    change_rule(key="closing.aging_days", value=[15], start=day("2016-12-01"), source="Sample")
    assert everything("2016-12") == open_month
    assert standing(house.pk).items[0].paid_on == day("2016-12-30")
    assert rows("receivables", "2017-01", "roll-forward") == [
        ["Brought forward", "", "", "293.92"],
        ["Bill", "0.00", "-83.83", "-83.83"],
        ["Payment", "0.00", "-220.09", "-220.09"],
    ]
    assert rows("register", "2017-01") == [
        [
            store.number,
            "Sample Member",
            cancelled.number,
            "2017-01-10",
            "Cancelled",
            "-587.000",
            "-79.14",
            "-4.69",
            "-83.83",
        ]
    ]
    assert [row[0] for row in rows("receivables", "2017-01", "aging")][2:] == ["1–15 days", "Over 15 days"]
    assert rows("receivables", "2017-02", "roll-forward") == [["Brought forward", "", "", "-10.00"]]
    assert_books_agree()


@pytest.mark.slow
def test_a_month_closes_in_its_turn_by_a_supervisor_who_explains_what_is_outstanding(thumb):
    account, cashier = home(), user(Role.CASHIER)
    open_drawer(cashier=cashier, opening_float=Decimal(100), on=day("2016-12-30"))
    with pytest.raises(Refusal, match="Only a supervisor"):
        close_month(month=day("2016-12-01"), on=day("2017-01-01"), by=user(Role.BILLING_CLERK))
    for month, on, words in (
        ("2016-12", "2016-12-31", "has not ended"),
        ("2017-01", "2017-02-01", "the next is December 2016"),
        ("2016-11", "2017-02-01", "the next is December 2016"),
        ("2016-12", "2017-01-01", "Cash drawers not closed: 1"),
    ):
        with pytest.raises(Refusal, match=words):
            close(month, on, reason=" ")
    assert close("2016-12", reason="Counted on Monday").outstanding == ["Cash drawers not closed: 1."]
    with pytest.raises(Refusal, match="closed already"):
        close("2016-12", reason="Again")

    post(Entry(account.pk, day("2017-01-05"), Kind.DEPOSIT, "Stray", GL.RECEIVABLE, GL.DEPOSITS, Decimal(5)))
    with pytest.raises(Refusal, match="books disagree"):
        close("2017-01", reason="No reason is enough")


@pytest.mark.slow
def test_the_database_keeps_a_closed_month_as_it_was(thumb):
    [unused] = next_ids(Posting, 1)
    account = home()
    december = close("2016-12")
    row = {"account": account, "date": day("2016-12-20"), "debit": GL.CASH, "credit": GL.RECEIVABLE, "amount": 1}
    balance = {"account": account, "number": "other", "balance": 1, "aged": []}
    for change, words in (
        (lambda: Posting.objects.create(pk=unused, **row), "closed month"),
        (lambda: KeptRow.objects.create(month_end=december, topic="journal", cells=[]), "is closed"),
        (lambda: ClosingBalance.objects.create(month_end=december, **balance), "is closed"),
        (lambda: KeptRow.objects.update(cells=[]), "Cannot update"),
        (lambda: ClosingBalance.objects.all().delete(), "Cannot update or delete"),
        (lambda: MonthEnd.objects.update(last_ids={}), "Cannot update"),
    ):
        with pytest.raises(DatabaseError, match=words), transaction.atomic():
            change()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("credit", "reports"),
    [
        (GL.RESIDENTIAL, {"sales"}),
        (GL.SALES_TAX, {"sales-tax"}),
        (GL.LOW_INCOME_FUND, {"lieaf"}),
        (GL.ENERGY_OPTIMIZATION, {"eo"}),
        (GL.DEPOSITS, {"deposits"}),
    ],
)
def test_a_ledger_row_with_no_record_behind_it_breaks_the_ties(thumb, credit, reports):
    account = home()
    post(Entry(account.pk, day("2016-12-20"), Kind.BILL, "Stray", GL.RECEIVABLE, credit, Decimal("0.01")))
    untied = {name for name, (_, ties) in everything("2016-12").items() if any(tie.difference for tie in ties)}
    assert untied == {"register", "journal", "receivables", *reports}
    assert sheet("register", "2016-12").ties[0].difference == Decimal("-0.01")
    with pytest.raises(AssertionError, match="2016-12 register"):
        assert_reports_tie("2016-12-31")


@pytest.mark.slow
def test_a_tie_that_fails_needs_a_reason_and_stays_on_record(thumb):
    account = home()
    post(Entry(account.pk, day("2016-12-20"), Kind.BILL, "Stray", GL.RESIDENTIAL, GL.SALES_TAX, Decimal(1)))
    with pytest.raises(Refusal, match=r"Sales tax \$8.04; account 236.5 \$9.04"):
        close("2016-12")
    assert not KeptRow.objects.exists()
    close("2016-12", reason="Sample")
    set_figure("pscr", 0, "2017-01-01")
    bill(account, "2017-01-15", 2000)
    assert [sheet("sales-tax", month).ties[0].difference for month in ("2016-12", "2017-01")] == [-1, 0]
