import pytest
from django.urls import reverse

from members.yearly_use.queries import misfits
from tariffs.catalog.models import Schedule
from tariffs.common.roles import Role
from tests.builders import day, open_account, service_of
from tests.support.staff import signed_in

pytestmark = pytest.mark.slow


def used(schedule, *periods, **facts):
    service = service_of(open_account(schedule, start="2018-01-15", **facts))
    for start, end, kwh in periods:
        service.usage.create(start=start, end=end, month=day(end).replace(day=1), kwh=kwh)
    return service


def year(kwh):
    return "2017-01-01", "2018-01-01", kwh


def listed(on="2018-02-01"):
    return {row.service_id: (row.kwh, row.finding.split(" kWh")[0]) for row in misfits(day(on))}


def test_sgs_is_listed_from_2400_kwh_until_someone_keeps_it(thumb, time_machine):
    # Half of the second period's 30 days are in 2017.
    pump = used("SGS", ("2017-01-01", "2017-12-17", 2300), ("2017-12-17", "2018-01-16", 200), residential=False)
    used("SGS", year(2399), residential=False)
    used("GS", year(9000), residential=False)
    used("A-S", year(9000))
    assert listed() == {pump.pk: (2400, "Not under 2,400")}

    time_machine.move_to("2018-02-01 18:00Z")
    csr, keep = signed_in(Role.CSR), f"{reverse('admin:keep_schedule', args=[pump.account_id])}?service={pump.pk}"
    assert keep in csr.get(reverse("admin:yearly_use")).text
    assert csr.post(keep, {"reason": "Irrigation"}).status_code == 302
    assert "reviewed already" in csr.post(keep, {"reason": "Irrigation"}).text
    assert listed() == {}
    pump.usage.create(start="2018-01-16", end="2018-10-01", month="2018-10-01", kwh=2500)
    assert listed("2019-02-01") == {pump.pk: (2600, "Not under 2,400")}


def test_a_seasonal_home_may_have_schedule_a_only_above_8000_kwh(alger_delta):
    def moved_to_a(*periods):
        service = used("AS", *periods)
        service.rates.update(end="2018-01-20")
        service.rates.create(schedule=Schedule.objects.get(code="A"), start="2018-01-20")
        return service

    busy, quiet = used("AS", year(8001)), moved_to_a(year(8000))
    used("AS", year(8000))
    used("A", year(3000))
    moved_to_a(year(8001))
    moved_to_a(("2017-01-01", "2017-10-01", 7000))  # The rest of its year is not billed yet.
    assert listed() == {busy.pk: (8001, "Over 8,000"), quiet.pk: (8000, "Not over 8,000")}
