from datetime import date
from decimal import Decimal
from random import Random

import pytest

from billing.bill_pages.difference import Cause, compare
from billing.ledger.models import Kind
from tests.billing.bill_pdf.frozen import END, frozen_bill, house_lines, line, new_account, new_service, post_amount

pytestmark = pytest.mark.django_db
LATER = {"start": END, "end": date(2017, 1, 17)}  # 33 days, after 30


def amounts(parts):
    return {part.cause: str(part.amount) for part in parts}


def test_each_cause_gets_its_own_dollars():
    account = new_account()
    house = new_service(account)
    earlier = frozen_bill(account, [{"service": house, "lines": [*house_lines(900), line("Demand", 5, "kW", 2)]}])
    post_amount(account, Kind.PAYMENT, "Payment", "-100")
    post_amount(account, Kind.FEE, "Meter test", "35")
    lines = [*house_lines(1320, "0.11"), line("Demand", 7, "kW", 2), line("Credit", 1, "month", -3)]
    sections = [{"service": house, "lines": [*lines, line("Tax", 100, "$", "0.04")]}, {"lines": house_lines(0)}]

    difference = compare(earlier, frozen_bill(account, sections, previous="112.00", **LATER))

    assert amounts(difference.charges) == {
        Cause.DAYS: "9.00",  # 3 days × 30 kWh × $0.10
        Cause.USAGE: "33.00",  # 33 days × 10 kWh more × $0.10
        Cause.PRICE: "13.20",  # 1,320 kWh × $0.01
        Cause.DEMAND: "4.00",
        Cause.SERVICES: "12.00",
        Cause.OTHER: "-3.00",
        Cause.TAX: "4.00",
    }
    assert amounts(difference.balance) == {Cause.FEES: "35.00", Cause.UNPAID: "12.00"}
    assert difference.in_amount_due == Decimal("119.20")


def test_a_bill_for_delivery_alone_still_shows_use_and_names_the_power_cost():
    account = new_account()
    plant = new_service(account)

    def bill(kwh, standby, **dates):
        lines = [line("Distribution", kwh, "kWh", "0.02"), line("Standby power cost", 1, "bill", standby)]
        return frozen_bill(account, [{"service": plant, "kwh": kwh, "lines": lines}], **dates)

    parts = compare(bill(3000, 500), bill(6600, 900, **LATER)).charges
    # 3 days × 100 kWh × $0.02, and 33 days × 100 kWh more × $0.02.
    assert amounts(parts) == {Cause.DAYS: "6.00", Cause.USAGE: "66.00", Cause.OTHER: "400.00"}
    assert parts[-1].detail == "Standby power cost: $400.00"


@pytest.mark.parametrize(
    ("old", "new"), [(0, 0), (0, 700), (700, 0), *(Random(n).sample(range(9999), 2) for n in range(5))]
)
def test_rounding_never_leaks_into_other_charges(old, new):
    account = new_account()
    house = new_service(account)
    earlier = frozen_bill(account, [{"service": house, "lines": house_lines(old, "0.10437")}])
    later = frozen_bill(account, [{"service": house, "lines": house_lines(new, "0.11093")}], **LATER)
    parts = compare(earlier, later).charges
    assert sum(part.amount for part in parts) == later.total - earlier.total
    assert Cause.OTHER not in amounts(parts)
