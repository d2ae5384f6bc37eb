from datetime import datetime
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.bills.queries import activity
from billing.ledger.queries import balance
from billing.special_charges.operations import charge_fee, refund_charge
from tariffs.common.errors import RuleViolation
from tariffs.common.roles import Role
from tariffs.rules.operations import change_fee
from tests.billing.service_orders.scene import stopped
from tests.builders import assert_books_agree, bill, day, open_account, user
from tests.support.staff import confirm, signed_in


def test_a_fee_has_the_price_of_its_day_and_shows_on_the_next_bill(thumb):
    account = open_account()
    dearer = {"amount": Decimal(100), "after_hours": Decimal(130), "start": day("2016-12-01"), "source": "Sample"}
    change_fee(code="special_service", name="Special service", **dearer)
    fee = {"account": account, "code": "special_service", "on": day("2016-12-02")}
    before = charge_fee(at=datetime.fromisoformat("2016-11-30 18:00"), by=None, **fee)
    after = charge_fee(by=None, **fee)
    with pytest.raises(RuleViolation, match="Only a supervisor"):
        charge_fee(waiver="Sample", by=user(Role.CSR), **fee)
    assert charge_fee(waiver="Sample", by=user(Role.SUPERVISOR), **fee).posting is None
    assert (before.amount, after.amount, after.posting.due) == (120, 100, None)
    shown = [row.description for row in activity(bill(account, "2016-12-15", 500))]
    assert shown == ["Special service, after hours", "Special service"]

    assert refund_charge(charge=after, on=day("2016-12-16"), by=None).change == -100
    assert refund_charge(charge=after, on=day("2016-12-16"), by=None) is None
    stopped(account, "2016-12-20", 600)
    assert charge_fee(**{**fee, "on": day("2016-12-21")}, by=None).posting.due == day("2017-01-11")
    assert_books_agree()


def test_a_csr_adds_a_charge_and_a_supervisor_waives_it(thumb):
    account = open_account()
    add, waive = (reverse(f"admin:{verb}_special_charge", args=[account.pk]) for verb in ("add", "waive"))
    confirm(signed_in(Role.CSR), add, code="meter_reading", note="Second visit")
    assert balance(account.pk) == 50
    confirm(signed_in(Role.SUPERVISOR), waive, charge=account.special_charges.get().pk, reason="Sample")
    assert (balance(account.pk), account.overrides.get().reason) == (0, "Sample")


def test_work_at_cost_is_its_own_item_on_the_next_bill(thumb, time_machine):
    time_machine.move_to("2016-12-01 18:00Z")
    account, csr = open_account(), signed_in(Role.CSR)
    page, work = reverse("admin:charge_at_cost", args=[account.pk]), {"work": "Broken light"}
    assert "Enter the cost" in csr.post(page, work).text
    assert "due in the past" in csr.post(page, work | {"labor": "5", "due": "2016-11-30"}).text
    effects = confirm(csr, page, **work, labor="80", materials="42.15")
    assert effects == {"Broken light (labor $80.00, materials $42.15)": "$122.15, on the next bill"}
    assert str(bill(account, "2016-12-15", 100).other_charges) == "122.15"
    assert_books_agree()
