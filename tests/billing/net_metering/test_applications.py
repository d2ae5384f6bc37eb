from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from billing.ledger.queries import balance
from billing.net_metering import operations
from billing.net_metering.queries import room_on
from billing.net_metering.sizing import Needs
from members.availability.queries import standing_obstacles
from members.availability.situation import Expected
from members.rate_changes.operations import add_rider, change_rate
from members.services.models import Service
from tariffs.catalog.models import Rider, Schedule
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.roles import Role
from tests.billing.net_metering.support import ON, READ, apply, approve, connect, peak
from tests.builders import assert_books_agree
from tests.members.imports.support import imported, table
from tests.support.sites import START, serve, used
from tests.support.staff import confirm, review, signed_in, staff_member


def riders(service):
    return list(service.riders.order_by("start").values_list("rider__code", "start", "end"))


def test_from_application_to_rider_with_no_way_round_the_limit(thumb):
    house, neighbor = serve("A"), serve("A")
    for months in range(-12, 0):
        used(house, add_months(START, months), 800)
    with pytest.raises(Refusal, match="10,000 kWh against 9,600 kWh"):
        apply(house, 6, 4, needs=Needs())
    first, second = apply(house, 5, "4.6", needs=Needs()), apply(neighbor, 6)
    assert (first.rider.code, first.due, balance(house.account_id)) == ("NET", date(2026, 1, 26), 25)

    with pytest.raises(Refusal, match="peak load of 2025"):
        approve(first)
    peak(3000)  # 0.5% is 15 kW
    with pytest.raises(Refusal, match=r"may total 15 kW, and 9\.6 kW is taken.*number 1 in line"):
        approve(second)
    rider = Rider.objects.get(code="NET")
    with pytest.raises(Refusal, match="needs an approved application"):
        add_rider(service=neighbor, rider=rider, generator_kw=Decimal(6), start=READ, on=ON, by=None)
    with pytest.raises(Refusal, match="in review"):
        connect(first)
    with pytest.raises(Refusal, match="before the inspection"):
        connect(approve(first), start=START)

    connect(first, equipment_cost=Decimal(140))
    assert (riders(house), house.generator.kw) == ([("NET", READ, None)], Decimal("9.6"))
    assert balance(house.account_id) == 165
    assert "until at least Feb 4, 2036" in " ".join(house.account.notices.latest("pk").text.split())
    with pytest.raises(Refusal, match="needs an application"):
        operations.record_size(service=house, kw=Decimal(12), on=ON, by=None)
    bigger, schedule = Expected(generator_kw=Decimal(12)), Schedule.objects.get(code="GS")
    with pytest.raises(Refusal, match="changes under Net metering"):
        change_rate(service=house, schedule=schedule, start=READ, expected=bigger, on=ON, by=None)
    operations.record_size(service=house, kw=Decimal(9), on=ON, by=None)
    assert approve(second).status == "approved"
    assert_books_agree()


@pytest.mark.slow
def test_a_site_is_summed_for_its_rider_and_its_fees(thumb):
    peak(40_000)
    house = serve("A")
    barn = serve("GS", beside=house)
    connect(approve(apply(house, 15)), start=START, inspected=START)
    with pytest.raises(Refusal, match="come to 151 kW, and net metering is for at most 150"):
        apply(barn, 136)
    application = apply(barn, 6)
    assert (application.rider.code, balance(house.account_id)) == ("NET-MODIFIED", 25 + 25 + 75)
    with pytest.raises(Refusal, match="is open for this premises"):
        apply(house, 16)
    connect(approve(application))
    assert riders(house) == [("NET", START, READ), ("NET-MODIFIED", READ, None)]
    assert riders(barn) == [("NET-MODIFIED", READ, None)]
    assert standing_obstacles(barn, READ) == standing_obstacles(house, READ) == []
    assert [share.connected for share in room_on(READ).shares] == [0, 21, 0]


@pytest.mark.slow
def test_a_book_with_one_rider_stops_at_20_kw(cherryland):
    house = serve("A")
    with pytest.raises(Refusal, match=r"at most 20 kW.*Cherryland, Sheet D-19\.00"):
        apply(house, 12, "8.001")
    charge = apply(house, 12, 8).charges.get()
    assert (charge.amount, charge.source) == (25, "Cherryland, Sheet D-19.01")


@pytest.mark.slow
def test_imported_generators_count_and_an_ended_service_does_not(thumb):
    light = {"schedule": "PL", "meter": "", "lights": "MV175"}
    rows = (light, {"riders": "NET", "generator_kw": "7.5"}, {"account": "8", "meter": "M8", "address": "8 Lake Dr"})
    imported("accounts", table(*rows[:2], rows[2] | {"riders": "NET"}))
    assert room_on(ON).shares[0].connected == Decimal("27.5")  # The one with no size counts as 20.
    unknown = Service.objects.get(account__number="8")
    operations.record_size(service=unknown, kw=Decimal(4), on=ON, by=None)
    assert room_on(ON).shares[0].connected == Decimal("11.5")
    Service.objects.filter(pk=unknown.pk).update(end=ON)
    assert room_on(ON).shares[0].connected == Decimal("7.5")


@pytest.mark.slow
def test_the_pages_carry_an_application_through(thumb, time_machine):
    time_machine.move_to(date(2026, 1, 13))
    house, other = serve("A"), serve("A")
    csr, clerk, analyst = map(signed_in, (Role.CSR, Role.BILLING_CLERK, Role.RATE_ANALYST))
    assert "15 kW" in confirm(analyst, reverse("admin:enter_system_peak"), kw="3,000", source="Bill").values()
    ahead = apply(other, 10, waiver="Hardship", by=staff_member(Role.SUPERVISOR))
    assert balance(other.account_id) == 0

    url = reverse("admin:apply_for_net_metering", args=[house.account_id])
    entries = {"kw_1": "7", "kwh_1": "8,000", "sizing": "agreed", "agreed_kwh": "9000", "agreed_how": "New house"}
    assert "kwh_2" in review(csr, url, **entries, signed=True, kw_2="1").context["form"].errors
    confirm(csr, url, **entries, signed=True)
    application = house.net_metering_applications.get()
    assert "no room for it" in house.account.notices.get().text
    assert "number 1 in line" in csr.get(application.get_absolute_url()).text
    assert "waiting for room" in csr.get(reverse("admin:net_metering")).text
    assert "application is open" in csr.get(house.account.get_absolute_url()).text

    confirm(clerk, reverse("admin:deny_net_metering", args=[other.account_id, ahead.pk]), reason="No site plan")
    assert "No site plan" in other.account.notices.latest("pk").text
    steps = [
        reverse(f"admin:{s}_net_metering", args=[house.account_id, application.pk]) for s in ("approve", "connect")
    ]
    confirm(clerk, steps[0], plans=True, protection=True, own_use=True)
    confirm(clerk, steps[1], inspector="Sample County", metered=True)
    assert riders(house) == [("NET", READ, None)]
