"""On Thumb's schedule A in December 2016, 1,000 kWh cost $136.66 and 2,000 kWh $259.88."""

from decimal import Decimal

import pytest
import time_machine
from django.urls import reverse

from billing.corrections import operations
from billing.corrections.fixes import Fixes
from billing.corrections.models import BillCorrection, Reason
from billing.corrections.rebill import rebill
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.open_items import standing
from billing.ledger.operations import Entry, post
from billing.ledger.queries import balance
from members.metering.models import UsagePeriod
from tariffs.catalog.models import Schedule
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.builders import assert_books_agree, bill, confirm, day, open_account, service_of, set_figure, user


@pytest.fixture
def clerk(thumb):
    return user(Role.BILLING_CLERK)


def closed_account(reading):
    account = open_account(end=day("2016-12-15"))
    bill(account, "2016-12-15", reading)
    return account


def correct(account, by, on, **fixes):
    first = service_of(account).sections.filter(cancelled=False).earliest("start")
    return rebill(section=first, reason=Reason.MISREAD, fixes=Fixes(**fixes), on=day(on), by=by)


@pytest.mark.parametrize(
    ("paid", "on", "interest"),
    [("259.88", "2017-02-18", "0.00"), ("259.88", "2018-02-18", "6.16"), ("156.66", "2018-02-18", "1.00")],
)
def test_an_overcharge_earns_interest_from_the_60th_day_after_it_was_paid(clerk, paid, on, interest):
    account = closed_account(2000)
    post(Entry(account.pk, day("2016-12-20"), Kind.PAYMENT, "Payment", GL.CASH, GL.RECEIVABLE, Decimal(paid)))

    correction = correct(account, clerk, on, reading=Decimal(1000))

    assert correction.amount == Decimal("-123.22") - Decimal(interest)
    assert balance(account.pk) == Decimal("136.66") - Decimal(paid) - Decimal(interest)
    assert not standing(account.pk).open
    assert "$259.88" in account.notices.get(kind="correction").text
    assert_books_agree()


@pytest.mark.parametrize(("on", "charged"), [("2017-11-15", "123.22"), ("2017-11-30", "61.61"), ("2017-12-15", "0.00")])
def test_an_undercharge_is_billed_for_twelve_months_back(clerk, on, charged):
    account = closed_account(1000)

    assert correct(account, clerk, on, reading=Decimal(2000)).amount == Decimal(charged)
    assert balance(account.pk) == Decimal("136.66") + Decimal(charged)

    assert correct(account, clerk, on, reading=Decimal(1000)).amount == -Decimal(charged)
    assert balance(account.pk) == Decimal("136.66")
    assert_books_agree()


def test_service_over_three_years_old_is_not_corrected(clerk):
    with pytest.raises(Refusal, match=r"before Dec 15, 2016 .*460\.126a"):
        correct(closed_account(2000), clerk, "2019-12-15", reading=Decimal(1000))


def test_a_wrong_multiplier_rebills_many_periods_however_unusual_the_use(clerk):
    set_figure("pscr", 0, "2017-01-01")
    account = open_account()
    UsagePeriod.objects.create(
        service=service_of(account), start=day("2016-08-15"), end=day("2016-11-15"), month=day("2016-11-01"), kwh=300
    )
    bill(account, "2016-12-15", 100)
    bill(account, "2017-01-15", 220)

    correction = correct(account, clerk, "2017-01-20", multiplier=Decimal(10))

    assert [(each.kwh_before, each.kwh_after) for each in correction.periods.all()] == [(100, 1000), (120, 1200)]
    assert (correction.periods.first().after, correction.installment_months) == (Decimal("136.66"), 2)
    assert_books_agree()


def test_a_rebill_that_cannot_be_issued_cancels_nothing(clerk):
    account = closed_account(1000)

    with pytest.raises(Refusal, match="nothing was cancelled"):
        correct(account, clerk, "2016-12-20", reading=Decimal(99_000))
    assert account.bills.standing().get().kwh == 1000


@time_machine.travel("2016-12-20 18:00Z")
def test_a_csr_sees_before_and_after_and_corrects_the_schedule(thumb, client):
    account = open_account("A-S")
    section = bill(account, "2016-12-15", 1000).sections.get()
    client.force_login(user(Role.CSR))
    data = {"section": section.pk, "reason": "schedule", "schedule": Schedule.objects.get(code="A").pk}

    review = confirm(client, reverse("admin:rebill", args=[account.pk]), data)

    assert all(amount in review.text for amount in (f"${section.total}", "$136.66"))
    assert (account.bills.count(), balance(account.pk)) == (2, Decimal("136.66"))


def test_a_stopped_meter_is_charged_once_at_its_usual_use(clerk, client):
    account = open_account()
    bill(account, "2016-12-15", 1000)
    service, span = service_of(account), {"start": day("2016-11-15"), "end": day("2016-12-15")}
    UsagePeriod.objects.create(
        service=service, start=day("2015-11-15"), end=day("2015-12-15"), month=day("2015-12-01"), kwh=2000
    )
    stopped = {"service": service, **span, "kwh_a_day": operations.usual_use(service, **span).kwh_per_day}
    client.force_login(clerk)
    with time_machine.travel("2016-12-20 15:00Z"):
        review = client.post(reverse("admin:stopped_meter", args=[account.pk]), span)
    assert "66.7 kWh a day (the same period last year)" in review.text

    assert operations.charge_stopped_meter(**stopped, on=day("2016-12-20"), by=clerk).amount == Decimal("123.22")
    assert account.postings.get(kind=Kind.ADJUSTMENT, credit=GL.SALES_TAX).amount == Decimal("4.74")
    with pytest.raises(Refusal, match="not yet adjusted"):
        operations.charge_stopped_meter(**stopped, on=day("2016-12-21"), by=clerk)
    assert_books_agree()


def test_unauthorized_use_has_no_limit_and_is_due_at_once(clerk):
    account = closed_account(1000)
    operations.charge_unauthorized_use(
        service=service_of(account),
        start=day("2016-11-30"),
        end=day("2016-12-15"),
        kwh_a_day=Decimal(100),
        damage=Decimal(200),
        investigation=Decimal(75),
        evidence="Jumper across the socket",
        on=day("2019-06-03"),
        by=clerk,
    )

    # 1,500 kWh in the last 15 days, where 500 were metered.
    found = standing(account.pk)
    assert found.past_due(day("2019-06-04")) - found.past_due(day("2019-06-03")) == Decimal("123.22") + 275


def test_goodwill_needs_a_supervisor(clerk):
    account = open_account()
    credit = {"account": account, "amount": Decimal(-20), "note": "Outage", "on": day("2016-12-01")}

    with pytest.raises(Refusal, match="supervisor"):
        operations.adjust_balance(**credit, reason=Reason.GOODWILL, by=clerk)
    operations.adjust_balance(**credit, reason=Reason.GOODWILL, by=user(Role.SUPERVISOR))
    operations.adjust_balance(**credit, reason=Reason.TAX, by=clerk)

    assert list(account.postings.order_by("pk").values_list("debit", "change")) == [("440.1", -20), ("236.5", -20)]
    assert BillCorrection.objects.count() == 2


@pytest.mark.slow
def test_days_before_an_adjustment_can_still_be_adjusted_once(clerk):
    set_figure("pscr", 0, "2017-01-01")
    account = open_account()
    bill(account, "2016-12-15", 1000)
    bill(account, "2017-01-15", 1100)
    facts = {"service": service_of(account), "end": day("2017-01-15"), "on": day("2017-01-20"), "by": clerk}
    operations.charge_stopped_meter(start=day("2016-12-15"), kwh_a_day=Decimal(30), **facts)
    facts |= {"start": day("2016-11-15"), "damage": 0, "investigation": 0, "evidence": "Sample"}

    diverted = operations.charge_unauthorized_use(kwh_a_day=Decimal(2000) / 30, **facts)

    assert (diverted.amount, diverted.periods.get().end) == (Decimal("123.22"), day("2016-12-15"))
    with pytest.raises(Refusal, match="nothing to charge"):
        operations.charge_unauthorized_use(kwh_a_day=Decimal(100), **facts)
    assert_books_agree()
