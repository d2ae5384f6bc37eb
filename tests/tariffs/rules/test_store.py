from datetime import date
from decimal import Decimal

import pytest
from django.apps import apps
from django.db import IntegrityError

from tariffs.common.errors import Refusal
from tariffs.rules import operations
from tariffs.rules.models import FeePrice, HolidayRule, RuleValue
from tariffs.rules.ruleset import RuleSet
from tariffs.rules.store import store_rules, stored_rules

pytestmark = pytest.mark.django_db

THUMB = RuleSet(own="thumb")
NEW_YEAR, EVE = date(2027, 1, 1), date(2026, 12, 31)


def events():
    return [
        apps.get_model("tariffs", f"{name}Event").objects.count() for name in ("RuleValue", "FeePrice", "HolidayRule")
    ]


def change_due_days(value, start=NEW_YEAR):
    operations.change_rule(key="billing.due_days", value=value, start=start, source="Resolution 7")


def due_days(day):
    return stored_rules().on(day).billing.due_days


@pytest.mark.parametrize("book", ["thumb", "cherryland", "alger-delta"])
def test_rules_come_back_as_they_went_in_and_loading_again_writes_nothing(book):
    store_rules(RuleSet(own=book))
    written = events()
    store_rules(RuleSet(own=book))
    assert stored_rules() == RuleSet(own=book)
    assert events() == written


class TestLoaded:
    @pytest.fixture(autouse=True)
    def _thumb(self):
        store_rules(THUMB)

    def test_a_change_holds_from_its_date_until_the_next(self):
        change_due_days(30, date(2028, 1, 1))
        change_due_days(25)
        assert [due_days(day) for day in (EVE, NEW_YEAR, date(2028, 1, 1))] == [21, 25, 30]
        assert RuleValue.objects.get(whole=25).end == date(2028, 1, 1)

    def test_a_value_out_of_range_is_refused(self):
        with pytest.raises(Refusal, match=r"A bill is due after: .* greater than or equal to 1"):
            change_due_days(0)

    def test_the_database_forbids_overlaps(self):
        held = RuleValue.objects.get(subject__key="billing.due_days")
        with pytest.raises(IntegrityError, match="rule_values_do_not_overlap"):
            RuleValue.objects.create(subject=held.subject, start=NEW_YEAR, whole=30, source="x")

    def test_loading_again_keeps_edits_and_adds_what_is_new(self):
        change_due_days(25)
        operations.end_holiday(holiday=HolidayRule.objects.get(subject__key="Good Friday"), end=NEW_YEAR)
        edited = stored_rules()
        RuleValue.objects.filter(subject__key="shutoff.notice_days").delete()
        store_rules(THUMB)
        assert stored_rules() == edited
        assert RuleValue.objects.get(subject__key="shutoff.notice_days").whole == 10

    def test_an_uploaded_value_replaces_an_edit_and_survives_the_next_load(self):
        change_due_days(25)
        entry = {"value": 28, "start": NEW_YEAR, "source": "File"}
        store_rules(RuleSet(own="thumb", values={"billing.due_days": entry}), over_edits=True)
        store_rules(THUMB)
        assert due_days(NEW_YEAR) == 28

    def test_a_books_own_fee_displaces_a_borrowed_one(self):
        own = {"name": "Opt-out", "amount": "40", "source": "Sheet 9"}
        store_rules(RuleSet(own="thumb", fees={"non_standard_meter": own}))
        assert stored_rules().on(NEW_YEAR).fee("non_standard_meter").amount == 40

    def test_only_a_change_still_to_come_can_be_withdrawn(self):
        change_due_days(25)
        change = {"table": RuleValue, "key": "billing.due_days", "start": NEW_YEAR}
        with pytest.raises(Refusal, match="took effect on Jan 1, 2027"):
            operations.withdraw_change(**change, on=NEW_YEAR)
        operations.withdraw_change(**change, on=EVE)
        assert RuleValue.objects.on(NEW_YEAR).get(subject__key="billing.due_days").whole == 21

    def test_the_upper_peninsula_fees_can_replace_the_books_own_and_give_way_again(self):
        operations.adopt_fees(source_code="upper-peninsula", start=NEW_YEAR)
        operations.adopt_fees(source_code="thumb", start=date(2028, 1, 1))
        store_rules(THUMB)
        fees = [stored_rules().on(day).fee("reconnect") for day in (EVE, NEW_YEAR, date(2028, 1, 1))]
        assert [(fee.amount, fee.after_hours, fee.borrowed_from) for fee in fees] == [
            (50, 70, ""),
            (60, 90, "Upper Peninsula rules"),
            (50, 70, ""),
        ]
        assert stored_rules().on(NEW_YEAR).fee("collection").amount == 25

    def test_a_fee_is_added_once(self):
        fee = {"amount": Decimal("5.00"), "start": NEW_YEAR, "source": "Bylaws"}
        assert operations.add_fee(name="Membership fee", **fee) == "membership_fee"
        with pytest.raises(Refusal, match="already a fee called"):
            operations.add_fee(name="special meter READING", **fee)
        assert FeePrice.objects.filter(amount=5).count() == 1

    def test_a_holiday_can_end_and_come_back_changed(self):
        again = {"name": "Good Friday", "easter": True, "days_after": -2, "start": NEW_YEAR, "source": "Board"}
        with pytest.raises(Refusal, match="already kept"):
            operations.add_holiday(**again)
        operations.end_holiday(holiday=HolidayRule.objects.get(subject__key="Good Friday"), end=NEW_YEAR)
        operations.add_holiday(**again, office_only=True)
        calendar = stored_rules().calendar
        assert calendar.is_holiday(date(2026, 4, 3))
        assert not calendar.is_holiday(date(2027, 3, 26))
        assert not calendar.is_business_day(date(2027, 3, 26))
