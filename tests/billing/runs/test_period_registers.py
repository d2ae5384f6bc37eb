"""Cherryland's OTD: $0.18792 a kWh on peak, $0.11369 intermediate and $0.06801 off peak."""

import pytest
from django.urls import reverse

from tariffs.common.roles import Role
from tests.builders import assert_books_agree, bill, held, open_account, service_of, set_figure
from tests.support.staff import confirm, signed_in

pytestmark = pytest.mark.slow


def energy(issued):
    lines = [line for line in issued.sections.get().lines if line.description.endswith("energy")]
    return {line.description.split()[0]: (line.quantity, str(line.amount)) for line in lines}


def test_an_irrigator_reads_each_period_and_a_missed_month_is_made_up(cherryland, time_machine):
    time_machine.move_to("2022-12-01 18:00Z")
    set_figure("pscr", 0, "2022-06-01", 5)
    account, csr = open_account("OTD", start="2022-05-15", residential=False, multiplier=10), signed_in(Role.CSR)
    url = reverse("admin:enter_read", args=[account.pk])
    meter = {"installation": service_of(account).installations.get().pk, "by_member": "on"}

    def phoned(on, total, *periods):
        registers = dict(zip(("period_on_peak", "period_intermediate", "period_off_peak"), periods, strict=False))
        confirm(csr, url, date=on, reading=total, **meter, **registers)

    assert "every time period" in csr.post(url, {**meter, "date": "2022-05-15", "reading": 0, "period_on_peak": 0}).text
    phoned("2022-05-15", 0, 0, 0, 0)
    phoned("2022-06-14", 600, 100, 200, 300)
    june = bill(account, "2022-06-15")
    assert energy(june) == {"On-peak": (1000, "187.92"), "Intermediate": (2000, "227.38"), "Off-peak": (3000, "204.03")}

    assert "waiting for a reading" in held(account, "2022-07-15")
    july = bill(account, "2022-07-18")
    assert (july.kwh, july.sections.get().estimated) == (0, True)

    phoned("2022-08-15", 1300)
    assert "not its register for each time period" in held(account, "2022-08-15")
    phoned("2022-08-15", 1300, 150, 350, 890)
    assert "add up to 7,900 kWh, not 7,000" in held(account, "2022-08-15")
    phoned("2022-08-15", 1300, 150, 350, 800)
    august = bill(account, "2022-08-15")
    assert energy(august) == {"On-peak": (500, "93.96"), "Intermediate": (1500, "170.54"), "Off-peak": (5000, "340.05")}
    assert_books_agree()
