import pytest
from django.urls import reverse

from tariffs.common.roles import Role
from tests.billing.closing.support import close
from tests.builders import bill, open_account, set_figure
from tests.support.staff import confirm, signed_in

pytestmark = pytest.mark.slow


def test_collections_are_set_against_costs_and_carried_forward(thumb, time_machine):
    """Schedule A pays $0.00216 a kWh."""
    time_machine.move_to("2017-02-10 18:00Z")
    set_figure("pscr", 0, "2017-01-01")
    account, clerk = open_account("A"), signed_in(Role.BILLING_CLERK)
    bill(account, "2016-12-15", 1000)
    close("2016-12")
    bill(account, "2017-01-15", 3000)
    url, enter = reverse("admin:eo_reconciliation"), reverse("admin:enter_eo_cost")
    for on, amount in (("2016-12-31", "1.00"), ("2017-02-01", "9.00"), ("2017-02-02", "-2.00")):
        confirm(clerk, enter, day=on, description="Sample rebates", amount=amount)
    assert "once it has been" in clerk.post(enter, {"day": "2017-02-11", "description": "Sample", "amount": "1"}).text

    assert clerk.get(f"{url}?csv").text.splitlines()[1:] == [
        "Brought forward,,,1.16",
        "January,4.32,0.00,5.48",
        "February,0.00,7.00,-1.52",
        "All of 2017,4.32,7.00,-1.52",
    ]
    assert "$1.52 under-recovered" in clerk.get(url).text
    assert "$1.16 over-recovered" in clerk.get(f"{url}?year=2016").text
