"""A year of generated hourly load, billed here and by NREL's System Advisor Model."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

import numpy as np
import pytest
from PySAM import Utilityrate5

from tariffs.rating.engine import rate
from tariffs.rating.intervals import Run, determinants
from tariffs.rating.values import Case, DemandMonth
from tariffs.rules.ruleset import RuleSet
from tests.tariffs.rating.cases import invented

# SAM's year starts on a Monday and has no leap day, holidays or clock changes.
YEAR = 2035
FIRSTS = [date(YEAR + month // 12, month % 12 + 1, 1) for month in range(13)]
UNLIMITED = 1e38
ONE_PERIOD = [[1] * 24] * 12
AFTERNOONS = [[2 if 14 <= hour < 19 else 1 for hour in range(24)]] * 12
SUMMERS = [[2 if 6 <= month <= 9 else 1] * 24 for month in range(1, 13)]


def generated_load():
    """Milliwatt-hours: a daily swing, a summer peak and noise."""
    hours = np.arange(8760)
    shape = (1.2 + 0.6 * np.sin((hours % 24 - 10) * np.pi / 12)) * (1 + 0.5 * np.sin((hours - 2500) * np.pi / 4380))
    return (shape * np.random.default_rng(7).gamma(6, 1 / 6, 8760) * 1000).astype(np.int64) * 1000


def sam_model(load, **rates):
    model = Utilityrate5.new()
    model.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * 8760, "degradation": [0]})
    model.Load.load = (load / 1e6).tolist()
    flat = {"ur_ec_sched_weekday": ONE_PERIOD, "ur_ec_sched_weekend": ONE_PERIOD}
    model.ElectricityRates.assign({"en_electricity_rates": 1, "rate_escalation": [0], "ur_metering_option": 0})
    model.ElectricityRates.assign(flat | rates)
    return model


def sam(load, **rates):
    model = sam_model(load, **rates)
    model.execute()
    return model.Outputs.export()


def demand_rates(*, flat=0.0, on_peak=0.0):
    return {
        "ur_dc_enable": 1,
        "ur_dc_flat_mat": [[month, 1, UNLIMITED, flat] for month in range(12)],
        "ur_dc_tou_mat": [[1, 1, UNLIMITED, 0], [2, 1, UNLIMITED, on_peak]],
        "ur_dc_sched_weekday": AFTERNOONS,
        "ur_dc_sched_weekend": ONE_PERIOD,
    }


TIME_OF_DAY = demand_rates(on_peak=7) | {
    "ur_ec_tou_mat": [[1, 1, UNLIMITED, 0, 0.06, 0], [2, 1, UNLIMITED, 0, 0.18, 0]],
    "ur_ec_sched_weekday": AFTERNOONS,
}


def sam_like_book():
    return invented().model_copy(update={"time_zone": "Etc/GMT+5", "rules": RuleSet(holidays=())})


def ours(load, schedule, book=None):
    book = book or sam_like_book()
    runs = [Run(datetime(YEAR, 1, 1, tzinfo=book.zone), 3600, load)]
    bills, history = [], ()
    for start, end in pairwise(FIRSTS):
        usage = determinants(book, runs, start, end, demand_minutes=60, by_period=True).usage()
        last = end - timedelta(1)
        bills.append(
            rate(book, Case(schedule=schedule, start=start, end=end, bill_date=last, usage=usage, history=history))
        )
        history += (DemandMonth(last, usage.kw),)
    return bills


def assert_same(bills, code, theirs, *, lines=1):
    """SAM does not round, so each of our lines may differ by half a cent."""
    mine = [float(sum((line.amount for line in bill.lines if line.code == code), Decimal(0))) for bill in bills]
    assert min(theirs) > 0
    assert mine == pytest.approx(theirs, abs=0.00501 * lines)


def test_tiered_and_seasonal_energy():
    load = generated_load()
    winter, summer = [(900, 0.10), (UNLIMITED, 0.085)], [(600, 0.11), (UNLIMITED, 0.145)]
    tiers = [
        [p, t, top, 0, price, 0] for p, rows in enumerate((winter, summer), 1) for t, (top, price) in enumerate(rows, 1)
    ]
    theirs = sam(load, ur_ec_tou_mat=tiers, ur_ec_sched_weekday=SUMMERS, ur_ec_sched_weekend=SUMMERS)
    bills = ours(load, "R")
    assert {sum(line.code == "energy" for line in bill.lines) for bill in bills} == {1, 2}
    assert_same(bills, "energy", theirs["year1_monthly_ec_charge_with_system"], lines=2)


def test_time_of_day_energy_and_on_peak_demand():
    load = generated_load()
    assert_same_time_of_day(ours(load, "TOD"), sam(load, **TIME_OF_DAY))


def assert_same_time_of_day(bills, theirs):
    months = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
    tables = [theirs[f"charge_w_sys_ec_{month}_tp"] for month in months]
    assert_same(bills, "energy", [table[1][1] for table in tables])
    assert_same(bills, "peak_energy", [table[2][1] for table in tables])
    assert_same(bills, "peak_demand", theirs["year1_monthly_dc_tou_with_system"])


def test_ratcheted_demand_with_a_floor():
    load = generated_load()
    theirs = sam(
        load,
        ur_ec_tou_mat=[[1, 1, UNLIMITED, 0, 0.07, 0]],
        ur_enable_billing_demand=1,
        ur_billing_demand_minimum=5,
        ur_billing_demand_lookback_period=11,
        ur_billing_demand_lookback_percentages=[[80, 1]] * 12,
        ur_dc_billing_demand_periods=[[1, 1], [2, 1]],
        ur_yearzero_usage_peaks=[0] * 12,
        **demand_rates(flat=11),
    )
    bills = ours(load, "RATCHET")
    bases = " ".join(line.basis for bill in bills for line in bill.lines)
    assert "80% of" in bases
    assert "least billing demand" in bases
    assert [float(bill.billing_kw) for bill in bills] == pytest.approx(
        theirs["billing_demand_w_sys_ym"][1], abs=0.000501
    )
    # A ratcheted kW is rounded to three decimals, which at $11 is about another half cent.
    assert_same(bills, "demand", theirs["year1_monthly_dc_fixed_with_system"], lines=2.1)
    assert_same(bills, "energy", theirs["year1_monthly_ec_charge_with_system"])
