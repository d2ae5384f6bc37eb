from django.urls import reverse

from members.load_shedding.circuits import save_circuit
from members.load_shedding.models import Outage, Shortage
from tariffs.common.roles import Role
from tests.builders import open_account
from tests.support.screens import Clerk, Screen
from tests.support.staff import confirm, review, signed_in


def off_now():
    return sorted(Outage.objects.filter(end=None).values_list("circuit__number", flat=True))


def send(screen, button):
    """Press a button of a form that posts to another address."""
    [pressed] = screen.main.xpath(".//button[normalize-space()=$button]", button=button)[:1]
    [form] = pressed.xpath("ancestor::form")
    data = {}
    for name, value in [*form.form_values(), (pressed.get("name", "pressed"), pressed.get("value", ""))]:
        data.setdefault(name, []).append(value)
    return Screen(screen.client, screen.client.post(form.action, data, follow=True), form.action)


def test_a_dispatcher_sheds_rotates_and_restores_with_one_click_each(thumb):
    circuits = [save_circuit(number=f"N{n}", load_kw=400) for n in range(1, 7)]
    csr, hospital, home = signed_in(Role.CSR), open_account(), open_account()
    review(csr, reverse("admin:set_circuit", args=[hospital.pk]), circuit=circuits[0].pk, category="hospital")
    review(csr, reverse("admin:set_circuit", args=[home.pk]), circuit=circuits[1].pk)
    assert "Hospital" in csr.get(circuits[0].get_absolute_url()).text

    board = Clerk("dispatcher", "view_outage", "add_outage").open(reverse("admin:load_shedding"))
    proposal = board.press("Propose", {"kw": "700"})
    board = send(proposal, "Log ticked as off")
    send(proposal, "Log ticked as off")
    assert off_now() == ["N2", "N3"]
    assert "Off for load shedding since" in csr.get(home.get_absolute_url()).text
    assert "Circuits off for load shedding: 2" in csr.get("/admin/").text
    rotate = "Log ticked as off, and the others as back on"
    after = send(board, rotate)
    send(board, rotate)
    assert off_now() == ["N4", "N5"]
    assert "The rotation has only 400 kW" in after.text
    after = send(after, "Back on")
    assert len(off_now()) == 1
    ending = send(after, "Log all as back on").follow("End the shortage")
    assert "Advise the Commission promptly" in ending.press("Save").text
    assert Shortage.objects.get().end


def test_an_earlier_outage_is_logged_flagged_exported_and_corrected(thumb):
    csr, circuit = signed_in(Role.CSR), save_circuit(number="N1", substation="=North", load_kw=400)
    times = {"start": "2017-11-05T00:15", "end": "2017-11-05T01:45", "end_fold": "1"}
    confirm(csr, reverse("admin:log_outage"), circuit=circuit.pk, **times)
    outage = Outage.objects.get()
    row = csr.get(outage.shortage.get_absolute_url(), {"csv": 1}).text.splitlines()[1]
    assert ",N1,'=North,2017-11-05T00:15-04:00,2017-11-05T01:45-05:00,150,400,,\"2 h 30 min at a time" in row
    url = reverse("admin:correct_outage", args=[outage.pk])
    assert confirm(csr, url, start="2017-11-05T00:45") == {"Outage of circuit N1 (=North)": "2 h"}
    assert "Over the limit" not in csr.get(outage.shortage.get_absolute_url()).text
