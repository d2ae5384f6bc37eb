import pytest

from members.accounts.models import Premises
from members.load_shedding.models import Circuit, CircuitLink, EssentialService
from tests.builders import meter_of, open_account, serve
from tests.members.imports.support import counts, imported

pytestmark = pytest.mark.slow


def test_good_rows_go_in_and_each_bad_one_says_why(thumb):
    home, station, farm = open_account(), open_account(), open_account()
    barn = serve(farm, "A", premises=Premises.objects.create(address="9 Example Ln", city="Ubly", state="MI", zip="1"))
    file = f"""Acct #,Meter,Feeder,Substation,Feeder kW,Essential
{home.number},,01,North,"1,200",
{int(station.number)},,1,,,Fire station
,{meter_of(barn).number},S2,South,,no
{farm.number},,S2,,,
{home.number},,S9,,,
,{meter_of(farm).number},s2,East,,
nobody,,S8,,,
{home.number},{meter_of(barn).number},S2,,,
{home.number},,01,,,bakery
"""
    assert counts(imported("circuits", file, preview=True)) == (3, 0, 0, 6)
    assert not Circuit.objects.exists()
    batch = imported("circuits", file)
    reasons = (
        "name the meter",
        "row 2 gives this premises the circuit",
        "the substation",
        "no account",
        "not at",
        "bakery",
    )
    assert all(reason in problem for reason, problem in zip(reasons, batch.first_problems, strict=True))
    assert "New circuits: 01, S2." in batch.notes
    assert [(str(each), each.load_kw, each.links.count()) for each in Circuit.objects.all()] == [
        ("01 (North)", 1200, 2),
        ("S2 (South)", None, 1),
    ]

    assert counts(imported("circuits", f"account,circuit\n{home.number},1\n{station.number},s2\n")) == (0, 1, 1, 0)
    flagged = EssentialService.objects.get()
    assert (flagged.category, CircuitLink.objects.get(premises=flagged.premises).circuit.number) == ("fire", "S2")
