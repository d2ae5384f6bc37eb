from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.functional import cached_property

from retail_access.leaving.exits import record_exit
from retail_access.permissions import ADD_SUPPLIER, CHANGE_SUPPLIER, VIEW_SUPPLIER
from retail_access.suppliers.models import GONE, Supplier, SupplierStatus
from retail_access.suppliers.operations import save_supplier
from retail_access.suppliers.queries import served_accounts
from retail_access.suppliers.registry import supplier_panel
from tariffs.common import menu
from tariffs.common.days import written
from tariffs.common.fields import DayField
from tariffs.common.pages import page, render, staff
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today

menu.add("Retail access", "Suppliers", icon="factory", url_name="suppliers", permission=VIEW_SUPPLIER, order=30)


@page("suppliers/", "suppliers", permission=VIEW_SUPPLIER)
def suppliers_page(request: HttpRequest) -> HttpResponse:
    on = today()
    rows = [(each, each.shortcomings(on), served_accounts(each, on).count()) for each in Supplier.objects.all()]
    return render(request, "retail_access/suppliers.html", title="Suppliers", rows=rows)


@page("suppliers/<int:supplier_id>/", "supplier", permission=VIEW_SUPPLIER)
def supplier_page(request: HttpRequest, supplier_id: int) -> HttpResponse:
    supplier, on = get_object_or_404(Supplier, pk=supplier_id), today()
    enrollments = supplier.enrollments.during(on, date.max).select_related("account__member", "service__premises")
    return render(
        request,
        "retail_access/supplier.html",
        title=supplier.name,
        supplier=supplier,
        shortcomings=supplier.shortcomings(on),
        enrollments=enrollments.order_by("account__number", "start"),
        requests=supplier.requests.order_by("-pk")[:8],
        feed=supplier.messages.order_by("-pk")[:8],
        cards=[card for source in supplier_panel for card in source(supplier, staff(request))],
    )


class SupplierForm(forms.Form):
    name = forms.CharField(max_length=200)
    contact = forms.CharField(label="Contact person", max_length=200, required=False)
    phone = forms.CharField(max_length=40, required=False)
    email = forms.EmailField(max_length=254, required=False)
    license_number = forms.CharField(max_length=60, required=False)
    licensed_on = DayField(label="Licensed on", required=False)
    agreement_on = DayField(label="Agreement signed on", required=False)
    tested_on = DayField(label="Tested on", required=False)
    status = forms.ChoiceField(
        choices=[(each.value, each.label) for each in SupplierStatus if each not in GONE],
        help_text="A suspended supplier keeps its members, but cannot enroll more.",
    )


@page("suppliers/new/", "add_supplier", permission=ADD_SUPPLIER)
class AddSupplier(TaskPage):
    title = "Set up a supplier"
    intro = "Its switch requests are denied until it is licensed, has signed the agreement and has been tested."
    confirm_label = "Save"
    previews = False
    form_class = SupplierForm
    back_to = "suppliers"

    def perform(self, form: SupplierForm) -> Outcome:
        supplier = save_supplier(**form.cleaned_data)
        return Outcome(f"{supplier} is set up.", next_url=supplier.get_absolute_url())


class SupplierTask(TaskPage):
    template = "retail_access/task.html"

    @cached_property
    def supplier(self) -> Supplier:
        return get_object_or_404(Supplier, pk=self.kwargs["supplier_id"])

    def back_url(self) -> str:
        return self.supplier.get_absolute_url()

    def page_context(self) -> dict[str, Any]:
        return {"subject": self.supplier}


@page("suppliers/<int:supplier_id>/edit/", "edit_supplier", permission=CHANGE_SUPPLIER)
class EditSupplier(SupplierTask):
    title = "Edit the supplier"
    intro = AddSupplier.intro
    confirm_label = "Save"
    previews = False
    form_class = SupplierForm

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {name: getattr(self.supplier, name) for name in SupplierForm.base_fields}}

    def perform(self, form: SupplierForm) -> Outcome:
        return Outcome(f"{save_supplier(supplier=self.supplier, **form.cleaned_data)} is saved.")


class ExitForm(forms.Form):
    status = forms.ChoiceField(
        label="The supplier is", choices=[(each.value, each.label) for each in GONE], widget=forms.RadioSelect
    )


@page("suppliers/<int:supplier_id>/exit/", "supplier_exit", permission=CHANGE_SUPPLIER)
class SupplierExit(SupplierTask):
    title = "Record a bankruptcy or withdrawal"
    intro = (
        "Its pending switches are cancelled, and each of its members goes to default service at the next read "
        "and is told in writing. This cannot be undone."
    )
    confirm_label = "Drop all its members"
    form_class = ExitForm

    def perform(self, form: ExitForm) -> Outcome:
        status = SupplierStatus(form.cleaned_data["status"])
        drops = record_exit(supplier=self.supplier, status=status, on=today(), by=self.user)
        effects = [
            (str(drop.account), f"Dropped on {written(drop.read_date)}; default service until {written(drop.deadline)}")
            for drop in drops
            if drop.deadline
        ]
        return Outcome(f"{self.supplier} no longer serves anyone.", [("Accounts dropped", str(len(drops))), *effects])
