from members.load_shedding.circuits import save_circuit
from members.load_shedding.models import Circuit, Outage
from members.load_shedding.operations import switch
from tests.members.load_control.support import at
from tests.support.pages import supplies


@supplies("circuit_id")
def circuit(made):
    return save_circuit(number="N1", load_kw=400).pk


@supplies("outage_id")
def outage(made):
    return switch(off=Circuit.objects.filter(pk=made["circuit_id"]), at=at("2017-01-09 17:00"), by=None)[0][0].pk


@supplies("shortage_id")
def shortage(made):
    return Outage.objects.get(pk=made["outage_id"]).shortage_id
