"""Terms that no worked bill reaches, as the sheets state them."""

from datetime import date

import pytest

from billing.construction.facts import Facts
from billing.construction.kinds import LIGHTING
from tariffs.books import bundled
from tariffs.rules.ruleset import RuleSet

DAY = date(2020, 1, 2)
ALLOWABLE, BASE = "allowable_charges", "base_schedule"
LATE_CHARGES = {
    "thumb": {
        ALLOWABLE: "A A-TOD A-S",
        BASE: "IHC DF ES PL",
        "5% with tax": "SGS GS GS-TOD LGS LPDS SB TSB",
        "5% net": "LGS-C LPDS-C",
    },
    "cherryland": {
        BASE: "CH PCH EH RH",
        "2% net": "A",  # EH and RH state the same, and their base is always A.
        "5% with tax": "C COG-LP COG-LPTOD LP LPTOD OL OTD PSDS",
        "5% net": "LCI",
    },
    "alger-delta": {ALLOWABLE: "A AS", "2% net": "B DD LP LP-C SL"},
}


@pytest.mark.parametrize("name", LATE_CHARGES)
def test_each_sheets_late_charge(name):
    terms = {each.code: sheet.payment for each in bundled(name).schedules if (sheet := each.in_force(DAY))}
    stated = {
        code: f"{each.late_percent}% {'net' if each.net_of_tax else 'with tax'}" if each.late_percent else each.follows
        for code, each in terms.items()
    }
    assert stated == {code: words for words, codes in LATE_CHARGES[name].items() for code in codes.split()}


def test_the_upper_peninsula_fees():
    rules = RuleSet(own="cherryland").on(DAY)
    fees = [rules.fee(code) for code in ("meter_reading", "meter_test", "reconnect", "returned_payment")]
    assert [(fee.amount, fee.after_hours) for fee in fees] == [(30, None), (33, None), (60, 90), (20, None)]


def test_alger_delta_finances_street_lighting_up_to_twice_its_revenue():
    facts = Facts.of({"cost": 1000, "annual_revenue": 150})
    assert LIGHTING.estimate(facts, RuleSet(own="alger-delta").on(DAY)).total() == 1000 - 2 * 150


def test_only_alger_delta_charges_a_primary_line_to_lights_in_full():
    facts = Facts.of({"cost": 1000, "annual_revenue": 600, "primary_line": 2500})
    assert LIGHTING.estimate(facts, RuleSet(own="alger-delta").on(DAY)).total() == 2500
    assert LIGHTING.estimate(facts, RuleSet(own="thumb").on(DAY)).total() == 1000 + 2500 - 3 * 600
