from datetime import date

from django.urls import reverse

from tariffs.common.roles import Role
from tests.support.sites import serve
from tests.support.staff import confirm, review, signed_in


def test_a_new_meter_keeps_the_old_multiplier_unless_another_is_given(thumb, time_machine):
    time_machine.move_to(date(2026, 1, 20))
    csr, plant = signed_in(Role.CSR), serve("GS", multiplier=40)
    url = reverse("admin:exchange_meter", args=[plant.account_id])
    entries = {"installation": plant.installations.get().pk, "closing": "25", "number": "NEW1"}

    assert "The multiplier changes from 40 to 1." in review(csr, url, **entries, multiplier="1").text
    effects = confirm(csr, url, **entries)
    assert (effects["Use since"], effects["Multiplier"]) == ("1,000 kWh in 15 days", "40")
    assert plant.installations.get(meter__number="NEW1").multiplier == 40
