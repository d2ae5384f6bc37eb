from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.bills.cancel import cancel_from
from billing.green_power.operations import add_lot, remove_certificates
from billing.green_power.queries import stock_on
from members.rate_changes.operations import add_rider, end_rider
from tariffs.catalog.models import Rider
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.builders import assert_books_agree, bill, set_figure
from tests.support.sites import START, serve, used
from tests.support.staff import confirm, review, signed_in

ON, READ = date(2026, 1, 12), date(2026, 2, 4)


def buy(count, each="30.00", serials="S-1"):
    return add_lot(received=ON, facility="Sample", serials=serials, count=count, each=Decimal(each), on=ON, by=None)


def subscribe(service, count, on=ON, **options):
    rider = Rider.objects.get(code="GREEN")
    return add_rider(service=service, rider=rider, count=count, start=READ, on=on, by=None, **options)


def test_blocks_are_limited_by_average_use_certificates_and_notice(thumb):
    house, new = serve("A"), serve("A")
    for months in range(-12, 0):
        used(house, add_months(START, months), 750)
    with pytest.raises(Refusal, match=r"at most \$30\.00 each"):  # $3.00 for 100 kWh
        buy(12, "30.01")
    buy(12)  # A block takes 100 kWh × 12 months = 1.2 certificates, so these cover 10.
    with pytest.raises(Refusal, match="already"):
        buy(1, serials="s-1")
    with pytest.raises(Refusal, match=r"750 kWh a month, which allows 7\. \(Thumb, Sheet D-24"):
        subscribe(house, 8, monthly_kwh=Decimal(2000))
    with pytest.raises(Refusal, match="3 business days' notice, so cannot start or stop before Feb 5"):
        subscribe(house, 7, on=date(2026, 2, 2))
    subscribe(house, 7, on=date(2026, 1, 30))

    with pytest.raises(Refusal, match="No use has been billed"):
        subscribe(new, 1)
    with pytest.raises(Refusal, match="still cover: 3"):
        subscribe(new, 4, monthly_kwh=Decimal(900))
    subscribe(new, 3, monthly_kwh=Decimal(300))
    assert (stock_on(ON).blocks_left, stock_on(ON).short) == (0, 0)


@pytest.mark.slow
def test_bills_use_certificates_and_a_subscriber_keeps_blocks_in_a_shortage(thumb):
    house, lot = serve("A", riders=["GREEN"]), buy(7)
    house.riders.update(count=5)
    set_figure("pscr", "0", READ)
    issued = bill(house.account, READ, 420)  # 500 kWh of blocks, though less was used
    assert (stock_on(READ).on_hand, stock_on(READ).promised) == (Decimal("6.5"), 6)
    cancel_from(bill=issued, on=READ, reason="Sample", by=None)
    assert stock_on(READ).on_hand == 7
    bill(house.account, READ)

    with pytest.raises(Refusal, match="has 7 certificates"):
        remove_certificates(lot=lot, count=8, reason="Sold", on=READ, by=None)
    remove_certificates(lot=lot, count=6, reason="Sold", on=READ, by=None)
    assert stock_on(READ).short == Decimal("5.5")
    with pytest.raises(Refusal, match="notice"):
        end_rider(enrollment=house.riders.get(), end=READ, on=READ, by=None)
    end_rider(enrollment=house.riders.get(), end=READ, on=ON, by=None)
    subscribe(house, 2, monthly_kwh=Decimal(400))
    assert stock_on(ON).blocks == 2
    assert_books_agree()


@pytest.mark.slow
def test_the_pages_offer_a_read_date_that_gives_notice(thumb, time_machine):
    time_machine.move_to(date(2026, 2, 3))
    house, clerk = serve("A"), signed_in(Role.BILLING_CLERK)
    lot = {"facility": "Sample", "serials": "S-1", "count": 6, "each": "20", "in_state": True}
    assert confirm(clerk, reverse("admin:add_certificates"), **lot)["Blocks left to sell"] == "5"
    url, entries = reverse("admin:add_rider", args=[house.account_id]), {"rider": "GREEN", "monthly_kwh": "500"}
    assert "business days" in review(clerk, url, **entries).text
    confirm(clerk, url, **entries, count=2, day="2026-03-04")
    assert clerk.get(reverse("admin:green_power")).context["stock"].blocks_left == 3
