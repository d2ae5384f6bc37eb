from datetime import date

import pytest
from django.urls import reverse

from members.overrides.models import Override
from members.rate_changes.dates import period_starts
from members.rate_changes.operations import add_rider, change_rate, end_rider
from tariffs.catalog.models import Rider, Schedule
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests import builders
from tests.support.sites import START, serve, used
from tests.support.staff import confirm, review, signed_in, staff_member

pytestmark = pytest.mark.usefixtures("thumb")

FEBRUARY, MARCH = date(2026, 2, 4), date(2026, 3, 4)


def change(service, code, start, role=Role.CSR, **options):
    schedule = Schedule.objects.get(code=code)
    return change_rate(service=service, schedule=schedule, start=start, on=start, by=staff_member(role), **options)


def rates(service):
    return list(service.rates.order_by("start").values_list("schedule__code", "start", "end"))


def enroll(service, code, start, **options):
    return add_rider(service=service, rider=Rider.objects.get(code=code), start=start, on=start, by=None, **options)


def test_a_change_falls_on_an_unbilled_read_date():
    house = serve("A")
    used(house, START)
    with pytest.raises(Refusal, match="billed up to Feb 4, 2026"):
        change(house, "GS", START)
    with pytest.raises(Refusal, match="such as Feb 4, 2026 or Mar 4, 2026"):
        change(house, "GS", date(2026, 2, 20))
    with pytest.raises(Refusal, match="already"):
        change(house, "A", MARCH)
    change(house, "GS", MARCH)
    assert rates(house) == [("A", START, MARCH), ("GS", MARCH, None)]


def test_the_billing_run_changes_schedule_on_the_read_date_even_if_the_read_comes_early():
    house = serve("A")
    builders.set_figure("pscr", "0", FEBRUARY, months=2)
    change(house, "GS", FEBRUARY)
    builders.read(house, "2026-02-02", 800)
    bills = [builders.bill(house.account, FEBRUARY), builders.bill(house.account, MARCH, 1600)]
    assert [bill.sections.get().schedule for bill in bills] == ["A", "GS"]


def test_a_read_date_on_which_no_period_will_start_is_not_offered():
    def second(**facts):
        return period_starts(serve("A", **facts), FEBRUARY)[1]

    assert second(billed_annually=True) == date(2026, 12, 4)
    assert second(start=date(2025, 12, 25), converted=False) == FEBRUARY
    assert second(start=date(2025, 12, 24), converted=False) == START


def test_a_second_change_within_a_year_needs_a_supervisor_and_a_reason():
    house = serve("A")
    change(house, "GS", FEBRUARY)
    with pytest.raises(Refusal, match=r"until Feb 4, 2027.*Only a supervisor"):
        change(house, "A-S", MARCH, waiver="Moved away for good")
    with pytest.raises(Refusal, match="give a reason"):
        change(house, "A-S", MARCH, Role.SUPERVISOR)
    with pytest.raises(Refusal, match=r"is closed.*until Feb 4, 2027"):
        change(house, "A-TOD", MARCH, Role.SUPERVISOR, waiver="Moved away for good")
    assert not Override.objects.exists()
    change(house, "A-S", MARCH, Role.SUPERVISOR, waiver="Moved away for good")
    assert Override.objects.get().reason == "Moved away for good"


def test_a_change_on_the_day_of_conversion_counts_as_a_change():
    house = serve("A")
    change(house, "GS", START)
    assert rates(house) == [("GS", START, None)]
    with pytest.raises(Refusal, match="until Jan 4, 2027"):
        change(house, "A", MARCH)


def test_a_change_that_is_still_to_come_can_be_withdrawn_even_from_a_closed_rate():
    house = serve("A-TOD")
    used(house, START, 1200)
    change(house, "A", MARCH)
    change(house, "A-TOD", MARCH)
    assert rates(house) == [("A-TOD", START, None)]


def test_a_rider_has_its_minimum_term():
    house = serve("A")
    heater = enroll(house, "CWH", FEBRUARY, option="1", count=2)
    with pytest.raises(Refusal, match="already"):
        enroll(house, "CWH", MARCH, option="2")
    with pytest.raises(Refusal, match=r"minimum term of 12 months, which runs until Feb 4, 2027. \(Thumb, Sheet D-13"):
        end_rider(enrollment=heater, end=date(2027, 1, 4), on=MARCH, by=None)
    end_rider(enrollment=heater, end=date(2027, 2, 4), on=MARCH, by=None)
    assert house.riders.get().end == date(2027, 2, 4)


def test_a_rider_that_never_started_or_was_converted_has_no_term():
    house = serve("A", riders=["CWH:1"])
    end_rider(enrollment=house.riders.get(), end=MARCH, on=MARCH, by=None)
    end_rider(enrollment=enroll(house, "CWH", MARCH, option="2"), end=MARCH, on=MARCH, by=None)
    assert list(house.riders.values_list("rider__code", "end")) == [("CWH", MARCH)]


def test_a_rider_must_go_with_a_schedule_that_is_still_to_come():
    house = serve("A")
    change(house, "SGS", MARCH)
    with pytest.raises(Refusal, match="not with SGS"):
        enroll(house, "CWH", FEBRUARY, option="1")


def test_the_tasks_from_the_account_page(time_machine):
    time_machine.move_to(date(2026, 2, 15))
    csr, house = signed_in(Role.CSR), serve("A")
    used(house, START)
    rate, rider, end = (
        reverse(f"admin:{n}", args=[house.account_id]) for n in ("change_rate", "add_rider", "end_rider")
    )

    assert csr.get(rate, {"schedule": "GS"}).context["form"]["schedule"].value() == "GS"
    effects = confirm(csr, rate, schedule="GS", transformer_kva="75", residential=False)
    assert (effects["Takes effect"], effects["Next change allowed"]) == ("Mar 4, 2026", "Mar 4, 2027")
    assert "rider" in review(csr, rider, rider="NET").context["form"].errors
    confirm(csr, rider, rider="CWH 1", day="2026-03-04")
    assert house.riders.values_list("start", "option").get() == (MARCH, "1")
    confirm(csr, end)

    house.refresh_from_db()
    assert (house.transformer_kva, house.residential) == (75, False)
    assert not house.riders.exists()
    events = csr.get(house.account.get_absolute_url()).context["events"]
    assert [event.by for event in events if event.kind == "Rate"] == ["csr"] * 3


def test_the_preview_shows_a_waiver_without_recording_it(time_machine):
    time_machine.move_to(date(2026, 2, 15))
    url = reverse("admin:change_rate", args=[serve("A", converted=False).account_id])
    preview = review(signed_in(Role.SUPERVISOR), url, schedule="GS", override_reason="Now a shop")
    assert "You are waiving this: The member took schedule A on Jan 4, 2026" in preview.text
    assert not Override.objects.exists()
