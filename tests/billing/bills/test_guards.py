from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db import DatabaseError, IntegrityError, connection, transaction

from billing.bills.cancel import cancel_from
from billing.bills.models import Bill, MeterUse, Section
from billing.bills.queries import activity
from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.operations import Entry, post
from billing.ledger.queries import balance
from billing.ledger.verify import disagreements
from members.accounts.models import Account, Member
from tariffs.common.errors import Refusal
from tests.builders import assert_books_agree, bill, day, open_account, read, set_figure, try_billing


@pytest.fixture
def issued(thumb):
    return bill(open_account(), "2016-12-15", 1000)


@pytest.mark.parametrize(
    ("model", "change"),
    [
        (Bill, "kwh = 1"),
        (Section, "kwh = 1"),
        (MeterUse, "kwh = 1"),
        (Section, "lines = '[]'"),
        (Posting, "amount = 1"),
    ],
)
def test_the_database_refuses_to_change_what_was_issued(issued, model, change):
    for statement in (f"UPDATE {model._meta.db_table} SET {change}", f"DELETE FROM {model._meta.db_table}"):
        with pytest.raises(DatabaseError, match="Cannot"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)


def test_the_database_refuses_a_second_bill_for_a_period(issued):
    twin = issued.sections.get()
    twin.pk = None

    with pytest.raises(IntegrityError, match="billed_once"):
        twin.save()


def test_a_bill_keeps_the_name_it_was_sent_to(issued):
    Member.objects.update(name="Sample Other")
    issued.refresh_from_db()

    assert issued.name == "Sample Member"


def test_the_next_bill_accounts_for_everything_since(issued):
    set_figure("pscr", 0, "2017-01-01")
    on = day("2016-12-20")
    post(Entry(issued.account_id, on, Kind.PAYMENT, "Payment", GL.CASH, GL.RECEIVABLE, Decimal(100)))
    post(Entry(issued.account_id, on, Kind.FEE, "Meter test", GL.RECEIVABLE, GL.SERVICE_FEES, Decimal(50)))

    following = bill(issued.account, "2017-01-15", 2000)

    assert (following.previous_balance, following.payments, following.other_charges) == (Decimal("136.66"), -100, 50)
    assert following.amount_due == balance(issued.account_id) == Decimal("229.12")
    assert [row.description for row in activity(following)] == ["Payment", "Meter test"]


def test_cancelling_reverses_a_bill_and_those_built_on_it(issued):
    set_figure("pscr", 0, "2017-01-01")
    account = issued.account
    bill(account, "2017-01-15", 1800)

    cancelled = cancel_from(bill=issued, on=day("2017-01-20"), reason="Misread", by=None)
    assert (len(cancelled), balance(account.pk)) == (2, 0)
    with pytest.raises(Refusal, match="already been cancelled"):
        cancel_from(bill=issued, on=day("2017-01-20"), reason="Again", by=None)

    read(account, "2016-12-15", 900)
    assert [each.kwh for each in try_billing(account, "2017-01-20")[0]] == [900, 900]
    assert_books_agree()


@pytest.mark.parametrize(
    ("table", "change", "complaint"),
    [
        ("billing_section", "lines = lines - 0", "lines add up to 124.66"),
        ("billing_section", "total = 1", "services add up to 1.00"),
        ("billing_posting", "amount = amount + 1 WHERE credit = '236.5'", "the ledger holds 137.66"),
        ("billing_bill", "amount_due = amount_due + 1, previous_balance = 1", "ledger stood at 136.66"),
        ("billing_section", "start = '2016-11-16'", "was billed to 2016-11-15"),
        ("billing_section", "cancelled = true", "whether it is cancelled"),
        ("billing_section", "credit_carried = 5", "net-metering credit"),
        ("members_usageperiod", "kwh = 5", "usage history has 5"),
    ],
)
def test_verify_finds_tampering(issued, table, change, complaint):
    connection.check_constraints()
    with connection.cursor() as cursor:
        cursor.execute(f"ALTER TABLE {table} DISABLE TRIGGER USER; UPDATE {table} SET {change}")

    assert complaint in " ".join(disagreements())
    with pytest.raises(Refusal, match="disagree"):
        call_command("verify")


def test_exports_keep_text_as_text(issued, capsys):
    Account.objects.update(number="=1+1")
    post(Entry(issued.account_id, day("2016-12-20"), Kind.PAYMENT, "Payment", GL.CASH, GL.RECEIVABLE, Decimal(150)))

    call_command("export_balances")
    call_command("export_bills")

    assert capsys.readouterr().out.splitlines() == [
        "account,balance",
        "'=1+1,-13.34",
        "account,number,start,end,bill_date,due_date,kwh,total",
        f"{issued.account_number},{issued.number},2016-11-15,2016-12-15,2016-12-15,2017-01-05,1000,136.66",
    ]
