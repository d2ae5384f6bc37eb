from django.urls import reverse

from members.load_control.models import ControlPeriod
from tariffs.common.roles import Role
from tests.support.staff import confirm, review, signed_in


def test_times_around_a_clock_change_are_asked_about_and_counted_as_they_elapsed(thumb):
    csr, url = signed_in(Role.CSR), reverse("admin:log_control")
    entries = {"codes": "CWH:3", "cause": "peak", "note": "=SUM(1)"}
    skipped = review(csr, url, **entries, start="2017-03-12T02:30", end="2017-03-12T04:00")
    assert "clocks went forward" in skipped.context["form"].errors["start"][0]
    entries |= {"start": "2017-11-05T00:00", "end": "2017-11-05T01:30"}
    assert "came twice" in review(csr, url, **entries).context["form"].errors["end_fold"][0]
    effects = confirm(csr, url, **entries, end_fold="1")
    assert effects == {"Length": "2 h 30 min", "CWH:3": "2 h 30 min of 2 h on Nov 5, 2017: 30 min over"}

    log = reverse("admin:load_control")
    assert "30 min over" in csr.get(log, {"day": "2017-11-05", "over": "on"}).text
    row = csr.get(log, {"csv": 1}).text.splitlines()[1]
    assert row.startswith("CWH:3,2017-11-05T00:00-04:00,2017-11-05T01:30-05:00,150,60,Peak demand,'=SUM(1),")
    review(csr, reverse("admin:strike_control", args=[ControlPeriod.objects.get().pk]), reason="Wrong day")
    assert "30 min over" not in csr.get(log, {"day": "2017-11-05"}).text
    assert "valid date" in csr.get(log, {"day": "soon"}).text
