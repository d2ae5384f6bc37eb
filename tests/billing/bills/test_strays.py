import pytest
from django.db import DatabaseError, connection

from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.verify import disagreements
from tests.builders import bill, day, open_account


def test_verify_finds_a_ledger_row_that_belongs_to_no_account(thumb):
    bill(open_account(), "2016-12-15", 1000)
    assert disagreements() == []
    sides = {"debit": GL.RECEIVABLE, "credit": GL.SERVICE_FEES}
    Posting.objects.create(account_id=987_654_321, date=day("2016-12-16"), kind=Kind.FEE, amount=1, **sides)
    assert disagreements() == ["A ledger row belongs to account 987654321, which does not exist."]


def test_the_database_refuses_to_delete_an_account(thumb):
    open_account()
    with pytest.raises(DatabaseError, match="Cannot delete"), connection.cursor() as cursor:
        cursor.execute("DELETE FROM members_account")
