"""Consolidated billing on the account page."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet

from billing.ledger.open_items import standing
from billing.ledger.queries import balance
from members.accounts.models import Account
from members.desk import registry
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import account_probe, has
from retail_access.consents.forms import PaperForm
from retail_access.supplier_billing import agreements
from retail_access.supplier_billing.charges import hand_back
from retail_access.supplier_billing.models import BillingAgreement
from retail_access.supplier_billing.queries import unpaid_parts
from retail_access.suppliers.models import Supplier
from tariffs.common import roles
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import today

VIEW_CHARGES, HAND_BACK = "retail_access.view_suppliercharge", "retail_access.change_suppliercharge"
CONSENT = "retail_access.change_billingconsent"
_SHOWN = 12

roles.grant(VIEW_CHARGES, to=roles.EVERYONE)
roles.grant(HAND_BACK, to=(Role.BILLING_CLERK,))
roles.grant(CONSENT, to=(Role.CSR,))

_has_charges = has("supplier_charges")


def _owed_to_suppliers(account: Account) -> Decimal:
    return standing(account.pk).owed_to_suppliers


@registry.account_flags(permission=VIEW_CHARGES, order=80, when=_has_charges)
def suppliers_part(account: Account, today: date) -> Iterator[registry.Flag]:
    if owed := _owed_to_suppliers(account):
        yield registry.Flag(f"{dollars(owed)} of the balance is for a supplier. It is never a ground for shutoff.", "")


@registry.account_panels(permission=VIEW_CHARGES, order=45, when=_has_charges)
def charges_panel(account: Account, today: date) -> Iterator[registry.Panel]:
    if charges := list(account.supplier_charges.select_related("supplier", "posting").order_by("-pk")[:_SHOWN]):
        unpaid = unpaid_parts(charges, today)
        rows = [(charge, unpaid[charge.pk]) for charge in charges]
        yield registry.Panel("retail_access/supplier_billing/account_panel.html", {"rows": rows})


@registry.account_events(permission=VIEW_CHARGES, when=has("billing_consents"))
def consents(account: Account, today: date) -> Iterator[registry.Event]:
    for each in account.billing_consents.select_related("supplier", "by").order_by("-start"):
        if each.end:
            yield registry.Event(each.end, "Retail access", f"Stopped taking charges from {each.supplier}")
        text = f"Agreed to have charges from {each.supplier} on our bill"
        yield registry.Event(each.start, "Retail access", text, by=str(each.by or ""))


class SupplierForm(forms.Form):
    def __init__(self, *args: Any, suppliers: QuerySet[Supplier], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {"supplier": forms.ModelChoiceField(suppliers, empty_label=None), **self.fields}


class ConsentForm(SupplierForm, PaperForm):
    pass


def _consented(account: Account, on: date) -> QuerySet[Supplier]:
    return Supplier.objects.filter(pk__in=account.billing_consents.on(on).values("supplier"))


def _could_consent(account: Account, on: date) -> QuerySet[Supplier]:
    ours = Supplier.objects.filter(pk__in=BillingAgreement.objects.on(on).values("supplier"))
    return ours.filter(pk__in=account.enrollments.values("supplier")).exclude(pk__in=_consented(account, on))


@account_task("single-bill/", "consent_to_single_bill", permission=CONSENT, group="Billing", order=85)
class Consent(AccountTask):
    title = "Put a supplier on our bill"
    intro = "The member must have agreed in writing that we collect for this supplier."
    confirm_label = "Record the consent"
    previews = False
    form_class = ConsentForm
    is_offered = account_probe(_could_consent)

    def form_arguments(self) -> dict[str, Any]:
        return {"suppliers": _could_consent(self.account, today())}

    def perform(self, form: ConsentForm) -> Outcome:
        consent = agreements.record_consent(account=self.account, **form.cleaned_data, on=today(), by=self.user)
        return Outcome(f"{consent.supplier} may now put its charges on this account's bills.")


@account_task("separate-bills/", "end_single_bill", permission=CONSENT, group="Billing", order=86)
class EndConsent(AccountTask):
    title = "Take a supplier off our bill"
    intro = "The supplier must then bill the member itself. Charges that we have already accepted are still billed."
    confirm_label = "Take it off"
    previews = False
    form_class = SupplierForm
    is_offered = account_probe(_consented)

    def form_arguments(self) -> dict[str, Any]:
        return {"suppliers": _consented(self.account, today())}

    def perform(self, form: SupplierForm) -> Outcome:
        agreements.end_consent(account=self.account, **form.cleaned_data, on=today())
        return Outcome("New charges from that supplier will be refused.")


@account_task("hand-back/", "hand_back_supplier_charges", permission=HAND_BACK, group="Billing", order=87)
class HandBack(AccountTask):
    title = "Hand back supplier charges"
    intro = "What is unpaid comes off the account, for the supplier to collect itself."
    confirm_label = "Hand them back"

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return bool(_owed_to_suppliers(account))

    def perform(self, form: forms.Form) -> Outcome:
        credits = hand_back(account=self.account, on=today(), by=self.user)
        effects = [(f"{each.supplier}, to {written(each.end)}", dollars(each.amount)) for each in credits]
        return Outcome("The charges are handed back.", [*effects, ("New balance", dollars(balance(self.account.pk)))])
