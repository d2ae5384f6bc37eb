from datetime import date
from decimal import Decimal

import pytest

from billing.purchases.models import AvoidedCost, Option, SalesContract
from billing.purchases.pricing import price_period
from tariffs.rules.ruleset import RuleSet

JUNE = date(2026, 6, 1)
# $612,345.67 / 12,900,000 kWh = $0.04747, and $301,500 / 24,000 kW = $12.5625.
COST = AvoidedCost(
    month=JUNE, energy_cost=Decimal("612345.67"), kwh=Decimal(12_900_000), demand_cost=Decimal(301_500), kw=24_000
)
FIRM = {"capacity_from": JUNE, "availability_percent": Decimal(90), "capacity_percent": Decimal(80)}


def priced(option, kwh, *, book="thumb", peaks=(), cost=COST, **terms):
    return price_period(
        SalesContract(option=option, **terms),
        start=JUNE,
        kwh=Decimal(kwh),
        cost=lambda: cost,
        at_peaks=lambda: {f"week {n}": Decimal(kw) for n, kw in enumerate(peaks, 1)},
        rules=RuleSet(own=book).on(JUNE),
    )


def amounts(result):
    return str(result.energy), str(result.capacity), str(result.charge)


@pytest.mark.parametrize("book", ["thumb", "alger-delta"])
def test_option_two_pays_avoided_energy_cost_less_a_mill(book):
    # 6,125 × 0.04747 = 290.75375, and 6,125 × 0.001 = 6.125.
    assert amounts(priced(Option.ENERGY, 6125, book=book)) == ("290.75", "0.00", "6.13")


@pytest.mark.parametrize("book", ["thumb", "alger-delta"])
def test_option_three_adds_capacity_unless_a_weekly_peak_is_missed(book):
    # 36,000 / 720 = 50 kW, at 12.5625 × 0.9 × 0.8 = $9.045. The energy is 36,000 × 0.04747.
    met = priced(Option.CAPACITY, 36_000, book=book, peaks=(50, 61, 55, 70), **FIRM)
    assert (met.kw, met.capacity_rate, amounts(met)) == (50, Decimal("9.045"), ("1708.92", "452.25", "36.00"))
    missed = priced(Option.CAPACITY, 36_000, book=book, peaks=(50, "49.999", 55, 70), **FIRM)
    assert amounts(missed) == ("1708.92", "0.00", "36.00")
    assert "49.999 kW on week 2" in missed.capacity_basis


def test_a_contracts_own_prices_wait_for_the_end_of_its_test_period():
    # 36,000 × 0.06 = 2,160, and 50 × 10 × 0.72 = 360.
    terms = FIRM | {"energy_price": Decimal("0.06"), "capacity_price": Decimal(10)}
    assert amounts(priced(Option.CAPACITY, 36_000, peaks=[50], cost=None, **terms)) == ("2160.00", "360.00", "36.00")
    testing = terms | {"capacity_from": date(2026, 7, 1)}
    assert amounts(priced(Option.CAPACITY, 36_000, peaks=[50], **testing)) == ("1708.92", "0.00", "36.00")


def test_a_sale_to_the_power_supplier_brings_only_the_charge():
    assert amounts(priced(Option.WHOLESALER, 18_404, book="cherryland", cost=None)) == ("0.00", "0.00", "18.40")
