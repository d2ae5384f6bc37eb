from datetime import date
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from members.accounts.models import Account, Premises
from members.desk.account_task import account_task
from members.desk.service_task import ServiceTask
from members.load_control.clock import now
from members.load_shedding.access import EDIT_CIRCUITS, PLACE, VIEW_CIRCUITS
from members.load_shedding.circuits import place_premises, save_circuit
from members.load_shedding.models import Category, Circuit, CircuitLink, EssentialService
from members.load_shedding.queries import by_circuit, essentials, judged
from tariffs.common.fields import ReasonField
from tariffs.common.pages import page, render
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

PAGE_SIZE = 50


@page("circuits/", "circuits", permission=VIEW_CIRCUITS)
def circuits_page(request: HttpRequest) -> HttpResponse:
    services, fed = essentials(today()), dict(CircuitLink.objects.values_list("circuit").annotate(Count("pk")))
    kinds = by_circuit(services)
    return render(
        request,
        "members/load_shedding/circuits.html",
        title="Circuits",
        circuits=[(circuit, fed.get(circuit.pk, 0), kinds[circuit.pk]) for circuit in Circuit.objects.all()],
        unlinked=Premises.objects.count() - sum(fed.values()),
        essentials=[each for each in services if each.circuit_id is None],
    )


@page("circuits/<int:circuit_id>/", "circuit", permission=VIEW_CIRCUITS)
def circuit_page(request: HttpRequest, circuit_id: int) -> HttpResponse:
    circuit, book = get_object_or_404(Circuit, pk=circuit_id), current_book()
    fed = Premises.objects.filter(circuit_link__circuit=circuit).order_by("address", "pk")
    return render(
        request,
        "members/load_shedding/circuit.html",
        title=f"Circuit {circuit}",
        circuit=circuit,
        essentials=[each for each in essentials(today()) if each.circuit_id == circuit.pk],
        fed=Paginator(fed, PAGE_SIZE).get_page(request.GET.get("page")),
        rows=judged(circuit.outages.order_by("-start")[:PAGE_SIZE], now(), book),
        zone=book.zone,
    )


class CircuitForm(forms.Form):
    number = forms.CharField(label="Circuit number", max_length=30)
    substation = forms.CharField(max_length=100, required=False)
    load_kw = forms.IntegerField(label="Load at peak, kW", required=False, min_value=0, max_value=1_000_000)
    in_rotation = forms.BooleanField(label="It takes its turn in load shedding", required=False, initial=True)


@page("circuits/new/", "add_circuit", permission=EDIT_CIRCUITS)
@page("circuits/<int:circuit_id>/edit/", "edit_circuit", permission=EDIT_CIRCUITS)
class SaveCircuit(TaskPage):
    title = "Add a circuit"
    confirm_label = "Save"
    previews = False
    form_class = CircuitForm
    back_to = "circuits"

    @cached_property
    def circuit(self) -> Circuit | None:
        return get_object_or_404(Circuit, pk=self.kwargs["circuit_id"]) if self.kwargs else None

    def form_arguments(self) -> dict[str, Any]:
        if self.circuit is None:
            return {}
        self.title = f"Edit circuit {self.circuit}"
        return {"initial": forms.model_to_dict(self.circuit)}

    def perform(self, form: CircuitForm) -> Outcome:
        return Outcome(f"Circuit {save_circuit(circuit=self.circuit, **form.cleaned_data)} is saved.")


class PlaceForm(forms.Form):
    circuit = forms.ModelChoiceField(Circuit.objects.all(), required=False, empty_label="Not known")
    category = forms.ChoiceField(
        label="Essential health or safety service",
        choices=[("", "No"), *Category.choices],
        required=False,
        help_text="A fire station counts if it is public and attended, a hospital if it does surgery, and a water or "
        "sewage plant if it is public. Where one is fed from two sources, flag only one.",
    )
    note = ReasonField(required=False, help_text="For an essential service: whom to call, and any generator.")


@account_task("circuit/", "set_circuit", permission=PLACE, group="Service", order=85)
class SetCircuit(ServiceTask):
    title = "Set the circuit or essential service"
    intro = "Both belong to the premises, and stay when its occupant changes."
    confirm_label = "Save"
    previews = False
    form_class = PlaceForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return True

    def form_arguments(self) -> dict[str, Any]:
        here = {"premises": self.service.premises_id}
        link = CircuitLink.objects.filter(**here).values("circuit").first()
        flag = EssentialService.objects.filter(**here).values("category", "note").first()
        return {"initial": {**(link or {}), **(flag or {})}}

    def perform(self, form: PlaceForm) -> Outcome:
        place_premises(premises=self.service.premises, **form.cleaned_data)
        return Outcome(f"The circuit and essential service of {self.service.premises.address} are saved.")
