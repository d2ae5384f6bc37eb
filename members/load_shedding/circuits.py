"""Keeping the list of circuits, which premises each feeds, and which of those are essential."""

from django.db import transaction

from members.accounts.models import Premises
from members.load_shedding.models import Category, Circuit, CircuitLink, EssentialService
from tariffs.common.errors import Refusal


def circuit_key(number: str) -> str:
    """Two numbers name one circuit if they differ only in letter case or in the zeros that a spreadsheet drops."""
    return number.casefold().lstrip("0")


def save_circuit(
    *, circuit: Circuit | None = None, number: str, substation: str = "", load_kw: int | None, in_rotation: bool = True
) -> Circuit:
    circuit = circuit or Circuit()
    for other in Circuit.objects.exclude(pk=circuit.pk or 0):
        if circuit_key(other.number) == circuit_key(number):
            raise Refusal(f"There is already a circuit {other}.")
    circuit.number, circuit.substation, circuit.load_kw, circuit.in_rotation = number, substation, load_kw, in_rotation
    circuit.save()
    return circuit


@transaction.atomic
def place_premises(*, premises: Premises, circuit: Circuit | None, category: str = "", note: str = "") -> None:
    """Set both the circuit and the flag. No circuit, or no category, takes the one that was there off."""
    if category == Category.OTHER and not note.strip():
        raise Refusal("Say in the note which order of the Commission makes this service essential.")
    if circuit:
        CircuitLink.objects.update_or_create(premises=premises, defaults={"circuit": circuit})
    else:
        CircuitLink.objects.filter(premises=premises).delete()
    if category:
        EssentialService.objects.update_or_create(premises=premises, defaults={"category": category, "note": note})
    else:
        EssentialService.objects.filter(premises=premises).delete()
