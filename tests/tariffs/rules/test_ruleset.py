import subprocess
import sys
from datetime import date, datetime, time
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
import yaml
from pydantic import ValidationError

from tariffs.common.errors import Refusal
from tariffs.rules.fields import MonthDay
from tariffs.rules.groups import RULES
from tariffs.rules.ruleset import RuleSet

BOOKS = ["thumb", "cherryland", "alger-delta"]
DAY = date(2026, 6, 1)
THUMB = RuleSet(own="thumb")


@pytest.mark.parametrize("book", [*BOOKS, ""])
def test_every_rule_has_a_value_and_a_source_long_before_any_price(book):
    rules = RuleSet(own=book).on(date(1998, 1, 1))
    assert all(RULES[key].show(rules.entry(key).value) and rules.source(key) for key in RULES)


def test_values_are_typed():
    rules = THUMB.on(DAY)
    assert rules.billing.due_days == 21
    assert rules.deposits.interest_percent == Decimal(5)
    assert rules.preferred_due_date.day_choices == (10, 15, 20)
    assert rules.office.closes == time(16)
    assert rules.protections.winter_first_day == MonthDay(11, 1)
    assert rules.late_charges.on_estimated_bills is False


def test_thumbs_special_charges():
    fees = {code: (fee.amount, fee.after_hours) for code, fee in THUMB.on(date(2013, 12, 1)).fees().items()}
    assert (
        fees.items()
        >= {
            "special_service": (95, 120),
            "meter_reading": (50, None),
            "meter_test": (50, None),
            "reconnect": (50, 70),
            "disconnect_at_pole": (100, 150),
            "collection": (25, None),
            "returned_payment": (35, None),
            "supplier_change": (10, None),
            "usage_request": (30, None),
            "manual_meter_data": (40, None),
        }.items()
    )


@pytest.mark.parametrize(
    ("key", "lender"),
    [
        ("billing.due_days", ""),
        ("service.gap_charge", "Upper Peninsula rules"),
        ("deposits.cap_months", "Thumb Electric Cooperative"),
        ("shutoff.notice_days", "Michigan's rules"),
        ("reads.high_percent", "Meterbook's defaults"),
    ],
)
def test_a_book_borrows_in_order(key, lender):
    assert RuleSet(own="cherryland").on(DAY).entry(key).borrowed_from == lender


def test_the_next_lender_covers_the_days_before_a_borrowed_fee_starts():
    rules = RuleSet(own="alger-delta")
    assert rules.on(date(2013, 12, 31)).fee("returned_payment").amount == 35
    assert rules.on(date(2014, 1, 1)).fee("returned_payment").amount == 20


def test_a_date_with_no_value_is_refused():
    with pytest.raises(Refusal, match=r"non_standard_meter has no amount on 2019-06-04"):
        THUMB.on(date(2019, 6, 4)).fee("non_standard_meter")
    with pytest.raises(Refusal, match=r"shutoff\.notice_days .* has no value on 2026-06-01"):
        _ = RuleSet(borrows=("thumb",)).on(DAY).shutoff.notice_days


def test_a_fourth_book_gives_its_own_values_inline():
    rules = RuleSet.model_validate(
        {
            "borrows": ["michigan"],
            "values": {"billing.due_days": {"value": 25, "start": "2020-01-01", "source": "Sheet 4"}},
            "holidays": [{"name": "Deer Day", "month": 11, "day": 15, "source": "Sheet 5"}],
        }
    )
    assert rules.on(date(2019, 12, 31)).billing.due_days == 21
    assert (rules.on(DAY).billing.due_days, rules.on(DAY).source("billing.due_days")) == (25, "Sheet 4")
    assert [day for day, _ in rules.calendar.in_year(2026)] == [date(2026, 11, 15)]


@pytest.mark.parametrize("book", BOOKS)
def test_an_export_loads_again_unchanged(book):
    rules = RuleSet(own=book)
    text = yaml.safe_dump(rules.model_dump(mode="json", exclude_defaults=True))
    assert RuleSet.model_validate(yaml.safe_load(text)) == rules


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"own": "../thumb"}, "no bundled rules called"),
        ({"values": {"billing.due": {"value": 1, "source": "x"}}}, "no service rule called billing.due"),
        ({"values": {"billing.due_days": {"value": "soon", "source": "x"}}}, "billing.due_days: .*integer"),
        ({"values": {"office.closes": {"value": 960, "source": "x"}}}, "time of day in quotes"),
        ({"values": {"protections.winter_last_day": {"value": "02-29", "source": "x"}}}, "every year has"),
        ({"values": {"billing.due_days": [{"value": 1, "source": "x"}] * 2}}, "two entries with the same start"),
        ({"fees": {"reconnect": {"name": "R", "amount": "1.005", "source": "x"}}}, "2 decimal places"),
        ({"holidays": [{"name": "H", "month": 4, "day": 31, "source": "x"}]}, "does not have this day"),
        ({"holidays": [{"name": "H", "month": 4, "source": "x"}]}, "needs a month and day"),
        ({"holidays": [{"name": "H", "easter": True, "source": "x"}] * 2}, "listed twice"),
    ],
)
def test_faulty_rules_are_refused_with_the_cause(given, cause):
    with pytest.raises(ValidationError, match=cause):
        RuleSet.model_validate(given)


@pytest.mark.parametrize(
    ("moment", "price"),
    [
        ("2027-03-25 07:29", 70),
        ("2027-03-25 07:30", 50),
        ("2027-03-25 15:59", 50),
        ("2027-03-25 16:00", 70),
        ("2027-03-26 10:00", 70),
        ("2027-03-27 10:00", 70),
    ],
)
def test_the_time_and_the_calendar_choose_the_price(moment, price):
    local = datetime.fromisoformat(moment).replace(tzinfo=ZoneInfo("America/Detroit"))
    assert THUMB.on(local.date()).fee("reconnect").price(regular_hours=THUMB.in_regular_hours(local)) == price


def test_rules_need_no_django():
    code = "import sys, tariffs.rules.ruleset as r; r.RuleSet(); sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
