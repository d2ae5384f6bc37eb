"""Each figure is worked from Thumb's Section C, part III, apart from the code."""

from datetime import date
from decimal import Decimal as D
from itertools import pairwise

import pytest

from billing.construction import formulas
from billing.construction.estimate import Pot
from billing.construction.facts import Facts
from billing.construction.kinds import KINDS
from tariffs.common.errors import Refusal
from tariffs.rules.ruleset import RuleSet

RULES = RuleSet(own="thumb").on(date(2016, 11, 15))


def estimate(kind, **facts):
    assert set(facts) <= set(KINDS[kind].facts), "The form does not ask for that."
    return KINDS[kind].estimate(Facts.of(facts), RULES)


def split(kind, **facts):
    """Not refundable, then refundable."""
    found = estimate(kind, **facts)
    return found.total(Pot.KEPT), found.total() - found.total(Pot.KEPT)


def test_connection_charge():
    [line] = estimate("home", connections=1).lines
    assert (line.amount, line.pot, line.source) == (100, Pot.KEPT, "Thumb, Sheet C-9.00")
    assert split("home", connections=3) == (300, 0)


def test_home_extension_by_the_foot_with_right_of_way():
    assert split("home", connections=1, overhead_feet=900, right_of_way=350) == (100 + 350, 4950)
    # 400 ft at 8.50 is 3,400, of which 400 at 5.50 can come back.
    assert split("home", underground_feet=400) == (1200, 2200)
    assert split("home", overhead_feet="100.5") == (0, D("552.75"))


def test_difficult_ground_costs_the_whole_difference_but_no_less_than_by_the_foot():
    assert split("home", underground_feet=400, difference=2000, winter=150) == (2000 + 150, 2200)
    assert split("home", underground_feet=400, difference=900, excess=75) == (1200 + 75, 2200)


def test_laterals():
    assert split("lateral", lateral_feet=120) == (660, 0)
    assert split("lateral", lateral_feet=120, from_overhead=True) == (710, 0)
    assert split("lateral", lateral_feet=120, trench_credit=200) == (460, 0)


def test_commercial_allowance_is_twice_annual_revenue():
    assert split("commercial", cost=20000, annual_revenue=6000) == (0, 8000)
    assert split("commercial", cost=12000, annual_revenue=6000) == (0, 0)
    assert split("commercial", cost=5000, annual_revenue=6000) == (0, 0)


def test_commercial_trench_and_transformers_are_never_financed():
    underground = {"trench_feet": 300, "lateral_feet": 60, "kva": "112.5"}
    assert split("commercial", cost=5000, annual_revenue=6000, **underground) == (1650 + 330 + 1125, 0)


def test_emerging_lighting_allowance_is_three_times_annual_revenue():
    assert split("lighting", cost=1000, annual_revenue=150) == (550, 0)


def test_questionable_permanence_advances_building_and_removal_less_salvage():
    assert split("doubtful", connections=1, cost=9000, removal=1500, salvage=500) == (100, 10000)
    assert split("doubtful", cost=100, salvage=500) == (0, 0)


def test_subdivision_by_front_foot():
    # 2,400 front ft and 300 trench ft at 5.50 are 14,850, which is also the least that is advanced.
    assert split("subdivision", cost=40000, front_feet=2400, trench_feet=300) == (14850, 25150)
    assert split("subdivision", cost=12000, front_feet=2400, trench_feet=300) == (14850, 0)


def test_extension_in_a_platted_subdivision():
    found = estimate("platted", underground_feet=500, front_feet=800, own_front_feet=100)
    assert [found.total(pot) for pot in Pot] == [1500 + 550, 2750, 3850]
    assert split("later_lot", connections=1, front_feet=120, lateral_feet=40) == (100 + 660 + 220, 0)


def test_mobile_home_park_advances_the_whole_cost():
    assert split("park", cost=30000, trench_feet=1200, lateral_feet=800, kva=150) == (6600 + 4400 + 1500, 17500)


def test_switching_cabinet_by_positions():
    assert split("cabinet", cabinet=10000) == (10000, 0)
    assert split("cabinet", cabinet=10000, positions=3, own_positions=2) == (D("6666.67"), 0)


def test_replacing_overhead():
    assert split("replacement", depreciated=2200, removal=700, salvage=300, cost=4100) == (6700, 0)
    assert split("replacement", depreciated=150, removal=90, lateral_feet=100, from_overhead=True) == (
        240 + 50 + 650,
        0,
    )


def test_temporary_service():
    assert split("temporary", connections=1, cost=600, removal=250, salvage=120, use=300) == (100, 1030)


def test_moving_a_building_is_at_least_one_crew_hour():
    assert split("moving", cost=90, crew_hour=240) == (0, 240)
    assert split("moving", cost=1500, crew_hour=240) == (0, 1500)
    assert formulas.kept_of_cancelled_move(D(1500), RULES) == 300


@pytest.mark.parametrize(
    ("why", "advance"),
    [("request", 1800), ("private", 1800), ("exception", 1800), ("public", 0), ("convenience", 0), ("scheduled", 0)],
)
def test_who_pays_for_a_relocation(why, advance):
    assert split("relocation", why=why, cost=1800) == (0, advance)


@pytest.mark.parametrize(
    ("kind", "facts", "cause"),
    [
        ("cabinet", {"cabinet": 1, "positions": 2, "own_positions": 3}, "positions"),
        ("cabinet", {"cabinet": 1, "positions": 2}, "positions"),
        ("lateral", {"lateral_feet": 10, "trench_credit": 56}, r"\$55.00"),
        ("platted", {"front_feet": 100, "own_front_feet": 101}, "own frontage"),
    ],
)
def test_measurements_that_cannot_be_are_refused(kind, facts, cause):
    with pytest.raises(Refusal, match=cause):
        estimate(kind, **facts)


def test_first_year_review():
    assert formulas.first_year(D("7250.40"), D(12000), RULES).amount == D("2500.80")
    assert formulas.first_year(D(5000), D(12000), RULES).amount == 0


@pytest.mark.parametrize(
    ("revenues", "refund"),
    [
        ([12000], 2000),
        ([10000], 2000),
        (["9999.90"], D("1999.98")),
        ([60000, 3000], 600),
        ([50000, 0, 0, 0], 0),
        ([20000, 15000, 10000, 4000, 1000], 10000),
        ([20000, 15000, 10000, 4000, "999.99"], 200),
    ],
)
def test_twenty_percent_a_year_and_the_fifth_year(revenues, refund):
    assert formulas.yearly(D(10000), [D(each) for each in revenues], RULES).amount == refund


def test_frontage_is_refunded_at_the_lower_of_the_two_prices():
    assert formulas.frontage(D(120), D("5.50"), D("7.00"), RULES).amount == 660
    assert formulas.frontage(D(120), D("5.50"), D("5.00"), RULES).amount == 600


def test_a_bill_is_shared_between_years_by_days():
    billed, years = (date(2017, 11, 5), date(2017, 12, 5)), [date(year, 11, 15) for year in (2016, 2017, 2018, 2019)]
    assert [formulas.share_of_bill(D(90), billed, period) for period in pairwise(years)] == [30, 60, 0]
