import pytest
from django.urls import reverse

from members.yearly_reads.queries import meters_to_read
from tariffs.common.roles import Role
from tests.builders import day, intervals, open_account, read
from tests.support.staff import signed_in

pytestmark = pytest.mark.slow


def test_a_seasonal_meter_is_listed_until_the_cooperative_reads_it(thumb, time_machine):
    unread, self_read, visited, automatic = (open_account("A-S") for _ in range(4))
    open_account("A")
    read(self_read, "2017-06-01", 100, kind="member")
    read(visited, "2017-06-01", 100)
    intervals(automatic, "2017-06-01", "2017-06-02", lambda _: 1)

    assert not meters_to_read(day("2017-09-15"))
    assert [each.service.account for each in meters_to_read(day("2017-09-16"))] == [unread, self_read]
    time_machine.move_to("2017-11-16 18:00Z")
    assert signed_in(Role.CSR).get(reverse("admin:yearly_reads")).text.count("Nov 15, 2017 <strong>Overdue") == 2
