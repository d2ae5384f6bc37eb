import pytest

from members.load_control.spans import HOUR, MINUTE, spoken
from members.load_shedding.circuits import place_premises, save_circuit
from members.load_shedding.models import Category, Circuit, Outage
from members.load_shedding.operations import correct_outage, log_past_outage, switch, update_shortage
from members.load_shedding.queries import candidates, essentials, judged
from members.load_shedding.rotation import Candidate, Limits, excesses, longest_outage, rotation
from members.protections.operations import certify_critical_care
from tariffs.common.errors import Refusal
from tests.builders import day, open_account, service_of
from tests.members.load_control.support import at, span

LIMITS = Limits(2 * HOUR, 4 * HOUR, 30 * MINUTE)
NOW = at("2030-01-01 00:00")


def test_two_hours_at_a_time_and_four_in_any_24():
    earlier = [span("2017-01-09 08:00", "10:00"), span("2017-01-09 17:00", "18:30")]

    def longest(start):
        return spoken(longest_outage(at(start), earlier, LIMITS))

    assert longest("2017-01-09 20:00") == longest("2017-01-10 07:00") == "30 min"
    assert longest("2017-01-10 07:30") == "2 h"  # From 08:00, yesterday's minutes drop out as fast as new ones come.
    assert not excesses(span("2017-01-09 08:00", "10:00"), [], LIMITS)
    assert excesses(span("2017-01-09 10:00", "10:01"), earlier[:1], LIMITS) == [
        "2 h 01 min at a time, against a limit of 2 h."
    ]
    assert excesses(span("2017-01-10 00:00", "00:31"), earlier, LIMITS) == [
        "4 h 01 min in 24 hours, against a limit of 4 h."
    ]
    assert not excesses(span("2017-03-12 00:30", "03:30"), [], LIMITS)
    assert excesses(span("2017-11-05 00:30", "02:30"), [], LIMITS)[0].startswith("3 h at a time")


def test_the_proposal_passes_over_essential_spent_and_resting_circuits():
    def circuit(number, kw=100, *recent, essential="", **facts):
        last_on = recent[-1].end if recent else None
        return Candidate(Circuit(number=number, load_kw=kw, **facts), essential, last_on, recent=recent)

    def proposed(kw, **options):
        turns = rotation(every, kw=kw, length=HOUR, at=at("2017-01-09 20:00"), limits=LIMITS, **options)
        return [turn.candidate.circuit.number for turn in turns if turn.proposed]

    every = [
        circuit("hospital", essential="Hospital"),
        circuit("out", in_rotation=False),
        circuit("spent", 100, span("2017-01-09 06:00", "08:00"), span("2017-01-09 10:00", "11:01")),
        circuit("resting", 100, span("2017-01-09 19:00", "19:31")),
        circuit("noon", 100, span("2017-01-09 11:00", "12:00")),
        circuit("last year", 100, span("2016-01-09 11:00", "12:00")),
        circuit("never"),
    ]
    assert proposed(0) == proposed(100) == ["never"]
    assert proposed(101) == ["never", "last year"]
    assert proposed(900) == ["never", "last year", "noon"]
    assert proposed(900, lifted=True) == ["never", "last year", "spent", "noon"]
    every.append(circuit("unmeasured", None))
    assert proposed(900) == ["never", "unmeasured"]


@pytest.mark.slow
def test_following_the_proposals_shares_the_outages_evenly_and_spares_essential_services(thumb):
    limits = Limits.of(thumb.rules.on(day("2017-01-09")))
    assert limits == LIMITS
    circuits = [save_circuit(number=f"N{n}", load_kw=100) for n in range(1, 8)]
    hospital, home = open_account("GS", residential=False), open_account()
    place_premises(premises=service_of(hospital).premises, circuit=circuits[0], category=Category.HOSPITAL)
    place_premises(premises=service_of(home).premises, circuit=circuits[1])
    certify_critical_care(account=home, person="Sample", certified=day("2017-01-02"), on=day("2017-01-02"))
    off, turns_taken = [], []
    for hour in range(12):
        moment = at("2017-01-09 08:00") + hour * HOUR
        turns = rotation(
            candidates(moment, essentials(day("2017-01-09"))), kw=200, length=HOUR, at=moment, limits=limits
        )
        chosen = [turn.candidate.circuit for turn in turns if turn.proposed]
        off, _ = switch(off=chosen, restore=off, at=moment, by=None)
        turns_taken.append("".join(each.number[1] for each in chosen))
    assert turns_taken[:3] == ["34", "56", "73"]
    assert sorted("".join(turns_taken)) == sorted("34567" * 4)  # Four hours each, and then there is none to give.
    assert [turn.obstacle for turn in turns[-2:]] == ["Essential: Hospital", "Essential: Life support"]
    assert not any(row.over for row in judged(Outage.objects.all(), moment, thumb))


@pytest.mark.slow
def test_an_overrun_is_flagged_unless_the_commission_was_told_first(cherryland):
    circuit = save_circuit(number="7", load_kw=None)
    [outage], _ = switch(off=[circuit], at=at("2017-01-09 17:00"), by=None)
    assert switch(off=[circuit], at=at("2017-01-09 17:01"), by=None) == ([], 0)

    def over():
        return judged(Outage.objects.filter(pk=outage.pk), at("2017-01-09 19:30"), cherryland)[0].over

    def update(told, end=None):
        facts = {"nature": "long_term", "advised": None, "limits_lifted": at(told), "end": end and at(end)}
        update_shortage(shortage=outage.shortage, **facts, now=NOW)

    update("2017-01-09 19:01")
    assert over() == "2 h 30 min at a time, against a limit of 2 h."
    update("2017-01-09 18:59")
    assert over() == ""
    with pytest.raises(Refusal, match="still logged as off"):
        update("2017-01-09 18:59", end="2017-01-09 20:00")
    with pytest.raises(Refusal, match="already logged as off then"):
        log_past_outage(
            circuit=circuit, **span("2017-01-09 16:00", "17:01")._asdict(), shortage=outage.shortage, now=NOW, by=None
        )
    with pytest.raises(Refusal, match="already a circuit 7"):
        save_circuit(number="07", load_kw=None)
    correct_outage(outage=outage, start=outage.start, end=None, struck_because="Wrong circuit", now=NOW)
    assert candidates(NOW, [])[0].last_on is None
