from decimal import Decimal
from itertools import islice

import pytest

from billing.collections.nightly import collect
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.open_items import standing
from billing.ledger.operations import Entry, post
from billing.ledger.verify import disagreements
from billing.payments.operations import receive_payment
from billing.pole_attachments.invoicing import bill_pole_rent, years
from billing.pole_attachments.operations import end_contract, record_count
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.rules.operations import change_rule
from tests.billing.notices.support import went_out
from tests.billing.pole_attachments.support import contract
from tests.builders import assert_books_agree, day, open_account


def invoices(signed):
    standing_ones = signed.invoices.filter(cancelled=None).order_by("start")
    return [(str(each.start), each.poles, str(each.amount), str(each.due)) for each in standing_ones]


def count(signed, as_of, poles, on):
    return record_count(contract=signed, day=day(as_of), poles=poles, on=day(on), by=None)


def balance(signed):
    return str(standing(signed.account_id).balance)


def test_a_leap_day_contract_keeps_its_anniversary():
    starts = [str(start) for start, _ in islice(years(day("2016-02-29")), 5)]
    assert starts == ["2016-02-29", "2017-02-28", "2018-02-28", "2019-02-28", "2020-02-29"]


def test_each_year_is_billed_once_for_the_poles_on_its_first_day(thumb):
    signed = contract(on="2016-12-05")
    assert (signed.account.services.count(), signed.account.member.joined) == (0, None)
    assert bill_pole_rent(day("2016-12-31")) == "No pole rent was due."
    # 1,240 x $3.74
    assert bill_pole_rent(day("2017-01-01")) == "Pole invoices: 1, for $4,637.60. Late charges: 0."
    assert bill_pole_rent(day("2017-01-01")) == bill_pole_rent(day("2017-12-31")) == "No pole rent was due."
    row = signed.account.postings.get()
    assert (row.kind, row.debit, row.credit, row.due) == (Kind.RENT, GL.RECEIVABLE, GL.RENTS, day("2017-01-31"))
    text = signed.account.notices.get().text
    assert all(part in text for part in ("1,240", "$3.74", "$4,637.60", "Dec 31, 2017", "Jan 31, 2017"))

    count(signed, "2018-01-01", 1300, on="2017-12-31")
    count(signed, "2018-01-02", 1301, on="2017-12-31")
    change_rule(key="poles.yearly_rent", value="4.00", start=day("2018-06-01"), source="Sample order")
    bill_pole_rent(day("2019-01-03"))  # It catches up. Thirty days on is a Saturday.
    assert invoices(signed)[1:] == [
        ("2018-01-01", 1300, "4862.00", "2019-02-04"),
        ("2019-01-01", 1301, "5204.00", "2019-02-04"),
    ]
    assert_books_agree()


@pytest.mark.slow
@pytest.mark.parametrize(("book", "utility"), [("cherryland", "Cherryland"), ("alger_delta", "Alger Delta")])
def test_the_other_books_have_the_same_rent(request, book, utility):
    request.getfixturevalue(book)
    invoice = contract(poles=75).invoices.get()
    assert (invoice.amount, invoice.source.partition(",")[0]) == (Decimal("280.50"), utility)


@pytest.mark.slow
def test_the_sheet_needs_rights_of_way_and_filing_but_does_not_cover_utilities(thumb):
    with pytest.raises(RuleViolation, match=r"rights of way.*Requirements for Pole Attachments"):
        contract(has_rights_of_way=False)
    with pytest.raises(Refusal, match="no value on 1997-03-31"):
        contract(start="1997-03-31")
    assert contract().needs_filing
    with pytest.raises(Refusal, match="already being billed, to Sample Cable"):
        contract(reference="c-1")
    utility = contract(reference="C-2", poles=10, utility_rent=Decimal("12.50"), has_rights_of_way=False)
    assert (balance(utility), utility.needs_filing) == ("125.00", False)


@pytest.mark.slow
def test_a_corrected_count_rebills_and_an_end_cancels_only_later_years(thumb):
    signed = contract()
    changes = count(signed, "2017-01-01", 1204, on="2017-01-10")
    assert invoices(signed) == [("2017-01-01", 1204, "4502.96", "2017-02-09")]
    assert changes.cancelled[0].number in changes.issued[0].notice.text
    assert signed.account.notices.filter(withdrawn_on=day("2017-01-10")).count() == 1
    bill_pole_rent(day("2018-01-01"))
    went_out(day("2018-01-02"))
    end_contract(contract=signed, end=day("2018-01-01"), on=day("2018-01-05"), by=None)
    bill_pole_rent(day("2020-01-01"))
    assert (balance(signed), signed.next_year) == ("4502.96", None)
    assert "$4,502.96" in signed.account.notices.get(kind="pole_invoice_cancelled").text
    with pytest.raises(Refusal, match="has ended"):
        count(signed, "2018-01-01", 5, on="2018-01-05")
    assert_books_agree()

    post(Entry(signed.account_id, day("2018-02-01"), Kind.RENT, "Stray", GL.RECEIVABLE, GL.RENTS, Decimal(1)))
    assert "4503.96 of pole rent in the ledger" in disagreements()[0]


@pytest.mark.slow
def test_a_contracts_late_charge_follows_what_was_unpaid_on_the_due_date(thumb):
    signed = contract(late_percent=Decimal("1.5"))
    receive_payment(account=signed.account, amount=Decimal("637.60"), on=day("2017-01-31"))
    assert bill_pole_rent(day("2017-01-31")) == "No pole rent was due."
    assert bill_pole_rent(day("2017-02-01")).endswith("Late charges: 1.")
    bill_pole_rent(day("2017-03-05"))
    assert balance(signed) == "4060.00"  # 1.5% of $4,000, once
    receive_payment(account=signed.account, amount=Decimal(3000), on=day("2017-01-30"))
    assert balance(signed) == "1015.00"
    assert_books_agree()


@pytest.mark.slow
def test_a_members_unpaid_rent_brings_a_reminder_and_never_a_shutoff(thumb):
    electric = open_account("GS", residential=False)
    signed = contract(company=electric.member)
    for night in ("2017-02-01", "2017-02-20", "2017-03-20", "2017-04-20"):
        collect(day(night))
    assert sorted(signed.account.notices.values_list("kind", flat=True)) == ["pole_invoice", "reminder"]
    assert (electric.postings.count(), electric.notices.count()) == (0, 0)
