"""A close and a payment at the same time, on two connections."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event
from unittest.mock import patch

import pytest
from django.db import connection, transaction

from billing.closing import cutoff, operations
from billing.payments import operations as payments
from tariffs.common.errors import Refusal
from tests.billing.closing.support import assert_reports_tie, close, rows
from tests.billing.payments.support import home, pay, shop
from tests.builders import assert_books_agree

pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]


def pay_apart(account, amount):
    try:
        with transaction.atomic():
            pay(account, amount, "2016-12-30", entered="2017-01-02")
    finally:
        connection.close()


def test_a_payment_in_flight_falls_wholly_on_one_side_of_the_close(thumb, monkeypatch):
    house, store = home(), shop()
    has_ids, go_on = Event(), Event()
    copy_rows, keep_figures = payments.copy_rows, operations.keep_figures

    def stall_once(*arguments):
        if not has_ids.is_set():
            has_ids.set()
            assert go_on.wait(60)
        copy_rows(*arguments)

    def pay_while_closing(period):
        other.submit(pay_apart, house, 4).result(60)
        keep_figures(period)

    with ThreadPoolExecutor(1) as other:
        monkeypatch.setattr(payments, "copy_rows", stall_once)
        stalled = other.submit(pay_apart, house, 1)  # It has drawn its id and not yet written its row.
        assert has_ids.wait(60)
        pay(store, 2, "2016-12-30")
        try:
            with patch.object(cutoff, "ATTEMPTS", 1), pytest.raises(Refusal, match="being written right now"):
                close("2016-12")
        finally:
            go_on.set()
        stalled.result(60)
        monkeypatch.setattr(operations, "keep_figures", pay_while_closing)
        close("2016-12")

    paid = [rows("receivables", month, "roll-forward")[-1] for month in ("2016-12", "2017-01")]
    assert [row[-1] for row in paid] == ["-3.00", "-4.00"]
    assert_books_agree()
    assert_reports_tie("2017-01-31")
