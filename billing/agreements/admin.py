from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin

from billing.agreements.models import Agreement, Ending, Purpose
from billing.agreements.operations import due_day, end_agreement, make_agreement
from billing.agreements.queries import in_force, missed, progress
from billing.ledger.open_items import standing
from billing.ledger.queries import balance
from billing.payments.previews import balance_after
from billing.plans.forms import InstallmentsField, WaivableTask, pick_one
from billing.plans.lists import OpenFilter
from billing.plans.months import in_words, split
from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has
from members.desk.registry import Event, Panel, account_events, account_panels
from members.overrides.forms import OverrideMixin
from tariffs.common import menu, roles
from tariffs.common.days import written
from tariffs.common.fields import DayField, MoneyField
from tariffs.common.lists import money_column
from tariffs.common.money import ZERO, dollars
from tariffs.common.pages import PagedListAdmin
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import today

VIEW, AGREE = "billing.view_agreement", "billing.add_agreement"

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(AGREE, to=(Role.CSR, Role.BILLING_CLERK))
menu.add(
    "Collections", "Agreements", icon="handshake", url_name="billing_agreement_changelist", permission=VIEW, order=60
)


def terms(agreement: Agreement) -> list[tuple[str, str]]:
    rows = [(agreement.get_purpose_display(), dollars(agreement.amount))]
    if agreement.down_payment:
        rows.append(("Down payment", f"{dollars(agreement.down_payment)}, due {written(agreement.down_payment_due)}"))
    when = "on the monthly bills" if agreement.on_bills else f"monthly from {written(due_day(agreement, 1))}"
    return [*rows, ("Installments", f"{in_words(split(agreement.deferred, agreement.installments))}, {when}")]


class AgreementForm(OverrideMixin):
    purpose = forms.ChoiceField(
        label="For",
        choices=[(each.value, each.label) for each in (Purpose.ARREARS, Purpose.UNDERCHARGE)],
        widget=forms.RadioSelect,
        help_text="Offer as many installments on an undercharge as the months that the error lasted.",
    )
    amount = MoneyField(help_text="All that is past due. It may take in the current bill too.")
    down_payment = MoneyField(required=False, min_value=ZERO)
    down_payment_due = DayField(required=False, help_text="Today, if left blank.")
    installments = InstallmentsField()


@account_task("agreements/make/", "make_agreement", permission=AGREE, group="Plans and deposits", order=20)
class MakeAgreement(WaivableTask):
    title = "Make a settlement agreement"
    form_class = AgreementForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return balance(account.pk) > 0

    def form_arguments(self) -> dict[str, Any]:
        owed = standing(self.account.pk)
        usual = {"purpose": Purpose.ARREARS, "amount": owed.past_due(today()) or max(owed.balance, ZERO)}
        return {"user": self.user, "initial": usual | self.request.GET.dict()}

    def perform(self, form: AgreementForm) -> Outcome:
        data = form.cleaned_data
        defaulted = self.account.agreements.filter(outcome=Ending.DEFAULTED).order_by("pk").last()
        agreement = make_agreement(
            account=self.account,
            amount=data["amount"],
            installments=data["installments"],
            down_payment=data["down_payment"] or ZERO,
            down_payment_due=data["down_payment_due"],
            purpose=Purpose(data["purpose"]),
            waiver=form.override_reason,
            on=today(),
            by=self.user,
        )
        warnings = [f"The member defaulted on the agreement of {written(defaulted.start)}."] if defaulted else []
        effects = [*terms(agreement), balance_after(self.account)]
        return Outcome("The agreement is in force, and its notice is in the outbox.", effects, warnings)


class EndForm(forms.Form):
    def __init__(self, *args: Any, account: Account, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["agreement"] = pick_one(account.agreements.filter(ended_on=None))


@account_task("agreements/end/", "end_agreement", permission=AGREE, group="Plans and deposits", order=21)
class EndAgreement(AccountTask):
    title = "Pay off or end an agreement"
    intro = "What remains goes back on the balance, due today. Then take the payment, or make a new agreement."
    form_class = EndForm
    is_offered = has("agreements", ended_on=None)

    def form_arguments(self) -> dict[str, Any]:
        return {"account": self.account}

    def perform(self, form: EndForm) -> Outcome:
        rest = end_agreement(agreement=form.cleaned_data["agreement"], on=today(), by=self.user)
        effects = [(f"Due on {written(today())}", dollars(rest)), balance_after(self.account)]
        return Outcome(f"The agreement has ended, and {dollars(rest)} is back on the balance.", effects)


@admin.register(Agreement)
class AgreementList(PagedListAdmin):
    list_display = ("account", "start", "purpose", "covers", "installments", "status")
    covers = staticmethod(money_column("amount", "Covers"))
    list_filter = (OpenFilter, "outcome", "purpose")
    list_select_related = ("account__member",)
    ordering = ("-pk",)
    search_fields = ("account__number", "account__member__name")

    def status(self, agreement: Agreement) -> str:
        ended = agreement.ended_on
        return f"{agreement.get_outcome_display()}, {written(ended)}" if ended else "In force"


@account_panels(permission=VIEW, order=31, when=has("agreements", ended_on=None))
def agreement_panels(account: Account, today: date) -> Iterator[Panel]:
    for state in progress(in_force([account.pk])):
        agreement = state.agreement
        late = sum((item.unpaid for item in missed(agreement, standing(account.pk), today)), ZERO)
        facts = [
            ("Made on", written(agreement.start)),
            *terms(agreement),
            ("Billed so far", f"{state.count} of {agreement.installments}"),
            ("Still deferred", dollars(state.remaining)),
            ("Standing", f"Broken: {dollars(late)} is late" if late else "Being kept"),
        ]
        yield Panel("billing/plans/panel.html", {"title": "Settlement agreement", "facts": facts}, side=True)


@account_events(permission=VIEW, when=has("agreements"))
def agreement_events(account: Account, today: date) -> Iterator[Event]:
    for agreement in account.agreements.select_related("by").order_by("-pk"):
        if agreement.ended_on:
            yield Event(agreement.ended_on, "Agreement", f"{agreement}: {agreement.get_outcome_display().lower()}")
        text = "; ".join(f"{label}: {value}" for label, value in terms(agreement))
        yield Event(agreement.start, "Agreement", text, by=str(agreement.by or ""))
