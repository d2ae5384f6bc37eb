from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from billing.ledger.open_items import standing, standings
from billing.pole_attachments import forms
from billing.pole_attachments.invoicing import Changes, rent_a_pole
from billing.pole_attachments.models import PoleContract, PoleCount
from billing.pole_attachments.operations import change_terms, end_contract, record_count, sign_contract
from billing.service_orders.accounts import ADDRESS, address_of
from members.accounts.models import Account, Member
from members.desk import registry
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import anywhere, has_any
from members.desk.registry import Flag, Tile
from tariffs.common import menu, roles
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import today

VIEW, CHANGE = "billing.view_polecontract", "billing.change_polecontract"

roles.grant(VIEW, to=(Role.CSR, Role.CASHIER, Role.BILLING_CLERK))
roles.grant(CHANGE, to=(Role.BILLING_CLERK,))
menu.add("Lines", "Pole attachments", icon="cable", url_name="pole_contracts", permission=VIEW, order=60)


def _contracts(day: date) -> QuerySet[PoleContract]:
    latest = PoleCount.objects.filter(contract=OuterRef("pk"), date__lte=day).order_by("-date").values("poles")[:1]
    return PoleContract.objects.select_related("account__member").annotate(poles=Subquery(latest))


@page("pole-attachments/", "pole_contracts", permission=VIEW)
def contracts_page(request: HttpRequest) -> HttpResponse:
    day = today()
    contracts = list(_contracts(day).order_by("account__member__name", "pk"))
    ledgers = standings(each.account_id for each in contracts)
    rows = [(each, ledgers[each.account_id].balance, ledgers[each.account_id].past_due(day)) for each in contracts]
    return render(request, "billing/pole_attachments/contracts.html", title="Pole attachments", rows=rows)


@page("pole-attachments/<int:pole_contract_id>/", "pole_contract", permission=VIEW)
def contract_page(request: HttpRequest, pole_contract_id: int) -> HttpResponse:
    day = today()
    contract = get_object_or_404(_contracts(day), pk=pole_contract_id)
    ledger, (rent, source) = standing(contract.account_id), rent_a_pole(contract, max(day, contract.start))
    unpaid = {item.posting_id: item.unpaid for item in ledger.items}
    invoices = contract.invoices.select_related("late_charge").order_by("-start", "-pk")
    return render(
        request,
        "billing/pole_attachments/contract.html",
        title=str(contract),
        contract=contract,
        rent=rent,
        source=source,
        balance=ledger.balance,
        invoices=[(invoice, unpaid.get(invoice.posting_id)) for invoice in invoices],
        counts=contract.counts.select_related("by").order_by("-date"),
    )


def _outcome(message: str, contract: PoleContract, changes: Changes) -> Outcome:
    effects = [(f"Cancel the year from {written(each.start)}", dollars(-each.amount)) for each in changes.cancelled]
    for each in changes.issued:
        sum_ = f"{each.poles:,} poles at {dollars(each.rent)}: {dollars(each.amount)}, due {written(each.due)}"
        effects.append((f"Bill the year from {written(each.start)}", sum_))
    effects.append(("Next invoice", written(contract.next_year) if contract.next_year else "None"))
    warnings = ["A copy of the contract has yet to be filed with the Commission."] if contract.needs_filing else []
    return Outcome(message, effects, warnings, contract.get_absolute_url())


class SigningTask(TaskPage):
    title = "Enter a pole attachment contract"
    confirm_label = "Enter the contract"

    def sign(self, **terms: Any) -> Outcome:
        return _outcome("The contract is entered.", *sign_contract(**terms, on=today(), by=self.user))


@page("pole-attachments/new/", "new_pole_contract", permission=CHANGE)
class NewContract(SigningTask):
    intro = "For a company that already has an account here, start from that account's page instead."
    form_class = forms.NewCompanyForm
    back_to = "pole_contracts"

    def perform(self, form: forms.NewCompanyForm) -> Outcome:
        data = dict(form.cleaned_data)
        company = Member(**{name: data.pop(name) for name in ("name", "phone", "email")})
        mailing = {name: data.pop(name) for name in ADDRESS}
        return self.sign(company=company, mailing=mailing, **data)


@account_task("pole-contract/", "add_pole_contract", permission=CHANGE, group="Account", order=90)
class FurtherContract(SigningTask, AccountTask):
    intro = "The rent goes on a new account for this member, apart from any electric service."
    form_class = forms.ContractForm

    def perform(self, form: forms.ContractForm) -> Outcome:
        account = self.account
        return self.sign(
            company=account.member, mailing=address_of(account), delivery=account.delivery, **form.cleaned_data
        )


class ContractTask(TaskPage):
    template = "members/desk/task.html"

    @cached_property
    def contract(self) -> PoleContract:
        return get_object_or_404(PoleContract, pk=self.kwargs["pole_contract_id"])

    def back_url(self) -> str:
        return self.contract.get_absolute_url()

    def page_context(self) -> dict[str, Any]:
        return {"account": self.contract.account}


@page("pole-attachments/<int:pole_contract_id>/count/", "count_poles", permission=CHANGE)
class CountPoles(ContractTask):
    title = "Record a count of poles"
    intro = "Each year is billed for the poles on its first day. A count that changes a billed year rebills it."
    confirm_label = "Record the count"
    form_class = forms.CountForm

    def perform(self, form: forms.CountForm) -> Outcome:
        changes = record_count(contract=self.contract, **form.cleaned_data, on=today(), by=self.user)
        return _outcome("The count is recorded.", self.contract, changes)


@page("pole-attachments/<int:pole_contract_id>/terms/", "change_pole_terms", permission=CHANGE)
class ChangeTerms(ContractTask):
    title = "Record the filing or change the terms"
    intro = "Invoices that have been issued keep their terms."
    confirm_label = "Save"
    previews = False
    form_class = forms.TermsForm

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {name: getattr(self.contract, name) for name in forms.TermsForm.base_fields}}

    def perform(self, form: forms.TermsForm) -> Outcome:
        change_terms(contract=self.contract, **form.cleaned_data, on=today())
        return Outcome("The contract is saved.")


@page("pole-attachments/<int:pole_contract_id>/end/", "end_pole_contract", permission=CHANGE)
class EndContract(ContractTask):
    title = "End the contract"
    intro = "A year that began before the end stays owed in full."
    form_class = forms.EndForm

    def form_arguments(self) -> dict[str, Any]:
        return {"initial": {"end": self.contract.end or self.contract.next_year}}

    def perform(self, form: forms.EndForm) -> Outcome:
        changes = end_contract(contract=self.contract, end=form.cleaned_data["end"], on=today(), by=self.user)
        return _outcome("The contract's end is saved.", self.contract, changes)


@registry.account_flags(permission=VIEW, order=15, when=has_any(PoleContract, "account"))
def contract_flag(account: Account, today: date) -> Iterator[Flag]:
    for contract in PoleContract.objects.filter(account=account):
        following = f" The next invoice is on {written(contract.next_year)}." if contract.next_year else ""
        text = f"This account is for pole rent under contract {contract.reference}.{following}"
        yield Flag(text, "good", contract.get_absolute_url())


@registry.home_tiles(permission=CHANGE, order=80, when=anywhere(PoleContract, filed=None, utility_rent=None))
def unfiled_tile(today: date) -> Iterator[Tile]:
    if count := PoleContract.objects.filter(filed=None, utility_rent=None, next_year__isnull=False).count():
        yield Tile(
            "Pole contracts to file", f"{count:,}", "With the Commission", reverse("admin:pole_contracts"), "warn"
        )
