"""How each protection acts on collection and on late charges."""

from decimal import Decimal

import pytest

from billing.agreements.operations import end_agreement
from billing.collections.models import ShutoffNotice
from billing.collections.operations import enroll_for_winter
from billing.collections.queries import to_reconnect
from billing.late_charges.operations import charge_late_bills
from members.protections import operations as protect
from tariffs.common.errors import Refusal
from tests.billing.collections.support import (
    SHUTOFF_DAY,
    disconnect,
    letters,
    night,
    order_of,
    ordered,
    phone,
    release,
    says,
)
from tests.billing.payments.support import home, owes, pay
from tests.builders import assert_books_agree, day

pytestmark = pytest.mark.usefixtures("thumb")


def test_a_seniors_order_falls_on_november_first_and_april_starts_with_a_new_notice():
    account = home()
    protect.protect_senior(account=account, person="Sample", born=day("1940-01-01"), on=day("2017-06-01"))
    for on in ("2017-10-01", "2017-10-08", "2017-10-31"):
        night(on)
    phone(account, "2017-10-30")
    release(order := order_of(account), "2017-10-31")
    with pytest.raises(Refusal, match=r"winter protection runs through Mar 31, 2018 \(Michigan R 460.131\)"):
        disconnect(order, "2017-11-01 09:00")
    assert night("2017-11-01") == "Orders cancelled: 1."
    assert night("2018-03-31") == "There was nothing to do."
    assert night("2018-04-01") == "Shutoff notices: 1."
    assert order_of(account) is None


def test_a_low_income_plan_protects_while_it_is_paid():
    [account] = ordered()
    plan = enroll_for_winter(account=account, annual_bill=Decimal(1800), on=SHUTOFF_DAY, by=None)
    # 7% of $1,800, and $210.09 over the nine months from February to October.
    assert (plan.monthly_share, plan.installment) == (Decimal("126.00"), Decimal("23.34"))
    assert order_of(account) is None
    assert all(
        words in letters(account, "winter_plan")[0].text for words in ("$149.34", "Feb 28, 2017", "Mar 30, 2017")
    )

    pay(account, "149.33", "2017-02-28")
    assert night("2017-02-28") == "There was nothing to do."
    assert night("2017-03-01") == "Shutoff notices: 1."
    assert "Paying $0.01 now restores it" in letters(account, "shutoff")[-1].text
    with pytest.raises(Refusal, match="enrolled for this winter already"):
        enroll_for_winter(account=account, annual_bill=Decimal(1800), on=day("2017-03-01"), by=None)
    pay(account, "0.01", "2017-03-02")
    assert not ShutoffNotice.objects.filter(ended=None).exists()
    assert "at $149.34 a month, runs through Mar 31, 2017" in says(account, "2017-03-30")
    assert "no shutoff notice" in says(account, "2017-03-31")


def test_a_dispute_protects_its_amount_and_no_more():
    account = home()
    dispute = protect.open_dispute(account=account, amount=Decimal(100), note="Sample", on=day("2017-01-07"))
    ordered(account)
    assert ShutoffNotice.objects.get().amount == Decimal("110.09")
    protect.end_protection(protection=dispute, reason="The meter is right.", on=SHUTOFF_DAY)
    assert "$110.09 of the notice" in says(account, SHUTOFF_DAY)
    pay(account, "110.09", SHUTOFF_DAY)
    assert order_of(account) is None
    assert night("2017-01-31") == "Shutoff notices: 1."
    assert ShutoffNotice.objects.get(ended=None).amount == Decimal(100)


def test_after_military_service_arrears_are_spread_and_protection_after_shutoff_asks_for_reconnection():
    soldier, ill = home(), home()
    protect.protect_military(account=soldier, person="Sample", on=day("2016-12-20"))
    ordered(ill)
    release(order := order_of(ill))
    disconnect(order)
    protect.certify_medical_emergency(account=ill, person="Sample", on=SHUTOFF_DAY)
    assert "a medical emergency is certified through Feb 19, 2017" in to_reconnect(SHUTOFF_DAY)[0].reason

    assert "shutoff" not in letters(soldier, "reminder")[0].text
    night("2017-03-19")
    assert letters(soldier, "shutoff") == []
    assert "Agreements after military service: 1." in night("2017-03-20")
    agreement = soldier.agreements.get()
    assert (agreement.amount, agreement.installments, letters(soldier, "shutoff")) == (Decimal("210.09"), 12, [])
    assert "military service has ended" in letters(soldier, "agreement")[0].text

    # The time to repay is given once.
    end_agreement(agreement=agreement, on=day("2017-03-21"), by=None)
    night("2017-03-24")
    night("2017-03-31")
    assert (soldier.agreements.count(), len(letters(soldier, "shutoff"))) == (1, 1)
    assert_books_agree()


def test_late_charges():
    early, on = day("2017-01-01"), day("2017-01-10")
    plain, senior, whole, part, held, backdated = accounts = [home() for _ in range(6)]
    protect.protect_senior(account=senior, person="Sample", born=day("1940-01-01"), on=early)
    protect.open_dispute(account=whole, amount=Decimal("210.09"), note="Sample", on=early)
    protect.open_dispute(account=part, amount=Decimal(10), note="Sample", on=early)
    protect.hold_collection(account=held, through=on, note="Sample", on=early)
    charge_late_bills(on)
    assert owes(backdated) == "214.13"
    protect.certify_medical_emergency(account=backdated, person="Sample", start=day("2017-01-06"), on=on)
    protect.certify_medical_emergency(account=plain, person="Sample", start=day("2017-01-07"), on=on)
    assert [owes(each) for each in accounts] == ["214.13", "210.09", "210.09", "214.13", "214.13", "210.09"]
    assert_books_agree()
