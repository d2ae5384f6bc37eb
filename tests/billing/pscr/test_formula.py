"""Each cost is for 10,000,000 kWh, so $515,000 is 51.5 mills a kWh."""

from datetime import date
from decimal import Decimal as D

import pytest

from billing.pscr.formula import work_factor
from tariffs.rules.ruleset import RuleSet


def factor(book, month, cost, **more):
    rules = RuleSet(own=book).on(date.fromisoformat(f"{month}-01"))
    return work_factor(rules, cost=D(cost), kwh=D(10_000_000), **more)


@pytest.mark.parametrize(
    ("month", "cost", "expected"),
    [
        # 5,150 steps × 0.011101 = 57.17015 mills. Less 67.25, then less 62.75, gives both factors of Sheet D-20.01.
        ("2016-11", "515000", "-0.01008"),
        ("2016-12", "515000", "-0.00558"),
        ("2016-12", "515099.99", "-0.00558"),  # A cent short of the next full step.
        ("2016-12", "515100", "-0.00557"),  # 5,151 × 0.011101 = 57.181251.
        ("2016-12", "700000", "0.01496"),  # 77.707 - 62.75 = 14.957.
    ],
)
def test_thumb(month, cost, expected):
    assert factor("thumb", month, cost).factor == D(expected)


@pytest.mark.parametrize(
    ("month", "cost", "expected"),
    [
        ("2008-06", "793200", "0.03227"),  # 7,932 × 0.011 = 87.252, less 54.98: the factor of Sheet D-1.02.
        ("2009-01", "859800", "0.03960"),  # 94.578 - 54.98: January's, on Sheet D-1.01.
        ("2009-02", "859800", "0.00733"),  # The same cost, less the new allowance of 87.25.
        ("2009-02", "863500", "0.00774"),  # 94.985 - 87.25 = 7.735, and the half goes up.
    ],
)
def test_alger_delta(month, cost, expected):
    assert factor("alger-delta", month, cost).factor == D(expected)


def test_cherryland_passes_on_the_difference_up_to_the_maximum():
    assert factor("cherryland", "2011-01", "925400").factor == D("0.01506")  # 92.54 - 77.48.
    assert factor("cherryland", "2011-01", "925460").factor == D("0.01507")  # No steps, so 15.066 rounds up.
    assert factor("cherryland", "2011-01", "750000").factor == D("-0.00248")
    assert factor("cherryland", "2011-01", "925400", carried=D("-0.002")).factor == D("0.01306")
    held = factor("cherryland", "2011-06", "1000000", maximum=D("0.01880"))
    assert (held.worked, held.factor) == (D("0.02252"), D("0.01880"))
