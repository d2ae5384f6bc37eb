from datetime import datetime
from decimal import Decimal

import pytest
import time_machine
from django.urls import reverse

from billing.bills.cancel import cancel_from
from billing.ledger.chart import GL
from billing.ledger.queries import balance
from billing.non_standard_meters.operations import request_non_standard
from billing.service_orders.operations import cancel_order
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.billing.service_orders.scene import disconnected, reconnected
from tests.builders import assert_books_agree, bill, day, open_account, service_of, set_figure
from tests.support.staff import confirm, signed_in

START = "2022-01-15"


def ask(account, **more):
    on, installation = day("2022-02-01"), service_of(account).installations.get()
    return request_non_standard(installation=installation, day=on, on=on, by=None, **{"accessible": True, **more})


def test_who_may_have_one_and_the_fee_of_a_cancelled_request(thumb):
    tamperer, home = open_account(start=START), open_account(start=START)
    disconnected(tamperer, "2022-01-20", 5, "tampering")
    reconnected(tamperer, "2022-01-21")
    refused = [
        (open_account("GS", start=START, residential=False), {}, "Only residential"),
        (open_account("A-TOD", start=START), {}, "time of use"),
        (tamperer, {}, "member has 1"),
        (home, {"other_incidents": 1}, "member has 1"),
        (home, {"accessible": False}, "get to the meter"),
    ]
    for account, more, reason in refused:
        with pytest.raises(Refusal, match=reason):
            ask(account, **more)
    order = ask(home)
    assert (balance(home.pk), order.charges.get().posting.due) == (Decimal("62.25"), day("2022-02-01"))
    cancel_order(order=order, reason="Sample", on=day("2022-02-02"), by=None)
    assert balance(home.pk) == 0


def test_the_monthly_fee_runs_from_installation_until_the_standard_meter_is_back(thumb):
    set_figure("pscr", 0, "2022-02-01", months=5)
    home = open_account(start=START)

    def exchange(task, on, number, closing, **entries):
        with time_machine.travel(datetime.fromisoformat(f"{on} 10:00").replace(tzinfo=thumb.zone)):
            csr, meter = signed_in(Role.CSR), service_of(home).installations.get(end=None)
            confirm(csr, reverse(f"admin:{task}", args=[home.pk]), installation=meter.pk, **entries)
            page = reverse("admin:complete_meter_choice", args=[home.orders.latest("pk").pk])
            confirm(csr, page, number=number, closing=closing)

    assert bill(home, "2022-02-15", 900).adjustments == 0
    exchange("request_non_standard_meter", "2022-02-28", "NS1", 1300, accessible=True)
    first = bill(home, "2022-03-15", 450)
    assert (first.other_charges, first.adjustments) == (Decimal("62.25"), Decimal("7.13"))  # 15 days ÷ 30
    second = bill(home, "2022-04-15", 1350)
    assert second.adjustments == Decimal("14.26")

    cancel_from(bill=second, on=day("2022-04-16"), reason="Sample", by=None)
    assert balance(home.pk, GL.SERVICE_FEES) == Decimal("-69.38")
    assert bill(home, "2022-04-16").adjustments == Decimal("14.26")
    exchange("request_standard_meter", "2022-04-18", "S2", 1440)
    assert [bill(home, "2022-05-15", 800).adjustments, bill(home, "2022-06-15", 1700).adjustments] == [
        Decimal("1.43"),
        0,
    ]
    assert_books_agree()


@pytest.mark.slow
def test_the_new_meter_keeps_the_old_ones_multiplier(alger_delta):
    home = open_account(start=START)
    service_of(home).installations.update(multiplier=40)
    page = reverse("admin:complete_meter_choice", args=[ask(home).pk])
    assert confirm(signed_in(Role.CSR), page, number="NS1", closing=10)["Multiplier"] == "40"
    assert service_of(home).installations.get(end=None).multiplier == 40
