"""Consolidated billing on the supplier's page. `desk` has its part of the account page."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from members.desk import registry
from members.desk.probes import anywhere
from retail_access.consents.forms import PaperForm
from retail_access.supplier_billing import agreements, ledger
from retail_access.supplier_billing.desk import VIEW_CHARGES
from retail_access.supplier_billing.models import Remittance
from retail_access.supplier_billing.queries import unremitted
from retail_access.supplier_billing.remittances import remit
from retail_access.suppliers.admin import SupplierTask
from retail_access.suppliers.models import Supplier
from retail_access.suppliers.registry import supplier_panel
from tariffs.common import menu, roles
from tariffs.common.days import add_months, written
from tariffs.common.fields import MoneyField, ReasonField
from tariffs.common.lists import money_column
from tariffs.common.money import ZERO, dollars
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.roles import Role
from tariffs.common.spreadsheet import csv_download
from tariffs.common.task_page import Outcome
from tariffs.queries import today

VIEW, REMIT = "retail_access.view_remittance", "retail_access.add_remittance"
AGREE, POST = "retail_access.change_billingagreement", "retail_access.add_supplierentry"

roles.grant(VIEW, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(REMIT, POST, to=(Role.BILLING_CLERK,))
roles.grant(AGREE)
menu.add(
    "Retail access",
    "Remittances",
    icon="request_quote",
    url_name="retail_access_remittance_changelist",
    permission=VIEW,
    order=70,
)


@supplier_panel(order=50)
def billing_panel(supplier: Supplier, user: User) -> Iterator[registry.Panel]:
    if user.has_perms([VIEW, VIEW_CHARGES]):
        context = {
            "agreement": supplier.billing_agreements.on(today()).first(),
            "collected": sum(unremitted(supplier, today()).values(), ZERO),
            "owed": ledger.owed_by(supplier),
            "entries": supplier.entries.filter(remittance=None),
            "remittances": supplier.remittances.order_by("-pk")[:6],
        }
        yield registry.Panel("retail_access/supplier_billing/supplier_panel.html", context)


@registry.home_tiles(permission=REMIT, order=85, when=anywhere(Supplier, charges__isnull=False))
def remittances_due(today: date) -> Iterator[registry.Tile]:
    billed_for = Supplier.objects.filter(charges__isnull=False).annotate(last=Max("remittances__date"))
    stale = [each for each in billed_for if not each.last or each.last <= add_months(today, -1)]
    if due := [each for each in stale if unremitted(each, today)]:
        url = reverse("admin:remit", args=[due[0].pk])
        yield registry.Tile("Remittances to make", str(len(due)), ", ".join(map(str, due)), url, "warn")


@page("suppliers/<int:supplier_id>/billing/agree/", "agree_to_bill", permission=AGREE)
class AgreeToBill(SupplierTask):
    title = "Record a billing agreement"
    intro = "The supplier can then put its charges on the bill of each member who has agreed to that in writing."
    confirm_label = "Record the agreement"
    previews = False
    form_class = PaperForm

    def perform(self, form: PaperForm) -> Outcome:
        agreements.agree_to_bill(supplier=self.supplier, **form.cleaned_data, on=today(), by=self.user)
        return Outcome("The billing agreement is recorded.")


@page("suppliers/<int:supplier_id>/billing/stop/", "stop_billing_for", permission=AGREE)
class StopBilling(SupplierTask):
    title = "End the billing agreement"
    intro = "New charges are refused from today. Those already accepted are still billed, collected and remitted."
    confirm_label = "End the agreement"
    previews = False

    def perform(self, form: forms.Form) -> Outcome:
        agreements.stop_billing_for(supplier=self.supplier, on=today())
        return Outcome("The billing agreement has ended.")


class EntryForm(forms.Form):
    kind = forms.ChoiceField(
        label="This is", choices=[("charge", "A charge to the supplier"), ("credit", "Its payment, or a credit")]
    )
    amount = MoneyField()
    description = ReasonField(help_text="The supplier sees this on its next statement.")


@page("suppliers/<int:supplier_id>/billing/entry/", "post_to_supplier", permission=POST)
class PostToSupplier(SupplierTask):
    title = "Charge or credit the supplier"
    intro = "For ancillary, standby and optional services, and for what the supplier pays toward them."
    confirm_label = "Post it"
    form_class = EntryForm

    def perform(self, form: EntryForm) -> Outcome:
        facts = dict(form.cleaned_data)
        post = ledger.charge_supplier if facts.pop("kind") == "charge" else ledger.credit_supplier
        entry = post(supplier=self.supplier, **facts, on=today(), by=self.user)
        owed = dollars(ledger.owed_by(self.supplier))
        return Outcome("It is posted.", [(entry.description, dollars(entry.amount)), ("The supplier then owes", owed)])


@page("suppliers/<int:supplier_id>/billing/remit/", "remit", permission=REMIT)
class Remit(SupplierTask):
    title = "Make a remittance statement"
    intro = "It states what members have paid since the last statement, less what the supplier owes the cooperative."
    confirm_label = "Issue the statement"

    def perform(self, form: forms.Form) -> Outcome:
        made = remit(supplier=self.supplier, on=today(), by=self.user)
        return Outcome(
            f"The statement is issued. Pay {self.supplier} {dollars(made.remitted)}.",
            [(label, dollars(amount)) for label, amount in _summary(made)],
            next_url=made.get_absolute_url(),
        )


def _summary(remittance: Remittance) -> list[tuple[str, Decimal]]:
    return [
        ("Collected from members", remittance.collected),
        ("Less owed from the last statement", remittance.owed_before),
        ("Less charged to the supplier since", remittance.charged),
        ("Still owed by the supplier", remittance.owed_after),
        ("To pay the supplier", remittance.remitted),
    ]


@admin.register(Remittance)
class RemittanceAdmin(PagedListAdmin):
    list_display = ["__str__", "date", "supplier", "from_members", "paid", "still_owed"]
    from_members = staticmethod(money_column("collected", "Collected from members"))
    paid = staticmethod(money_column("remitted", "Paid to the supplier"))
    still_owed = staticmethod(money_column("owed_after", "Still owed by the supplier"))
    list_filter = ["supplier"]
    list_select_related = ["supplier"]


@page("remittances/<int:remittance_id>/", "remittance", permission=VIEW)
def remittance_page(request: HttpRequest, remittance_id: int) -> HttpResponse:
    remittance = get_object_or_404(Remittance, pk=remittance_id)
    lines = remittance.lines.select_related("charge__account__member")
    if "csv" not in request.GET:
        title = f"{remittance} to {remittance.supplier}, {written(remittance.date)}"
        template = "retail_access/supplier_billing/remittance.html"
        return render(request, template, title=title, remittance=remittance, lines=lines, summary=_summary(remittance))
    rows = [
        *((each.charge.account.number, each.charge.reference, each.charge.description, each.amount) for each in lines),
        *(("", "", entry.description, -entry.amount) for entry in remittance.entries.all()),
        ("", "", "Owed from the last statement", ZERO - remittance.owed_before),
        ("", "", "Owed, carried forward", remittance.owed_after),
    ]
    return csv_download(f"remittance-{remittance.pk}", ("account", "reference", "description", "amount"), rows)
