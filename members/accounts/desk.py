"""The account page's tasks for notes, contact details and addresses."""

import re
from datetime import date
from typing import Any

from django import forms
from django.db.models import DecimalField, QuerySet

from members.accounts import operations
from members.accounts.facts import FACTS, change_facts, relevant_facts
from members.accounts.models import Account, Member, Note, Premises
from members.accounts.queries import open_services
from members.desk.account_task import AccountTask, account_task
from members.desk.edit_form import EditForm
from members.desk.probes import has
from members.desk.service_task import ServiceTask
from members.services.models import Service
from tariffs.common import roles
from tariffs.common.fields import NumberField
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import today

ADDRESS = ("address", "city", "state", "zip")
_SHORTEST_PHONE = 7

roles.grant("members.add_note", "members.change_note", to=(Role.CSR, Role.CASHIER, Role.BILLING_CLERK))
roles.grant(
    *(f"members.change_{model}" for model in ("member", "account", "premises", "service")),
    to=(Role.CSR, Role.BILLING_CLERK),
)


class NoteForm(forms.Form):
    text = forms.CharField(label="Note", max_length=2000, widget=forms.Textarea(attrs={"rows": 4, "autofocus": True}))
    pinned = forms.BooleanField(label="Show it at the top of the account", required=False)


@account_task("note/", "add_note", permission="members.add_note", group="Account", order=10)
class AddNote(AccountTask):
    title = "Add a note"
    confirm_label = "Add the note"
    previews = False
    form_class = NoteForm

    def perform(self, form: NoteForm) -> Outcome:
        operations.add_note(account=self.account, **form.cleaned_data, on=today(), by=self.user)
        return Outcome("The note was added.")


class UnpinForm(forms.Form):
    def __init__(self, *args: Any, notes: QuerySet[Note], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["note"] = forms.ModelChoiceField(notes, widget=forms.RadioSelect, initial=notes.first())


@account_task("unpin/", "unpin_note", permission="members.change_note", group="Account", order=11)
class UnpinNote(AccountTask):
    title = "Unpin a note"
    intro = "The note leaves the top of the account and stays on the timeline."
    confirm_label = "Unpin"
    previews = False
    form_class = UnpinForm
    is_offered = has("notes", pinned=True)

    def form_arguments(self) -> dict[str, Any]:
        return {"notes": self.account.notes.filter(pinned=True).order_by("pk")}

    def perform(self, form: UnpinForm) -> Outcome:
        operations.unpin_note(note=form.cleaned_data["note"])
        return Outcome("The note was unpinned.")


class ContactForm(EditForm):
    class Meta:
        model = Member
        fields = ("name", "phone", "email")

    def clean_phone(self) -> str:
        phone = self.cleaned_data["phone"]
        if phone and "phone" in self.changed_data and len(re.findall(r"\d", phone)) < _SHORTEST_PHONE:
            raise forms.ValidationError("That is too short for a phone number.")
        return phone


@account_task("contact/", "change_contact", permission="members.change_member", group="Account", order=20)
class ChangeContact(AccountTask):
    title = "Change name, phone or email"
    intro = "This is for the same person. A new occupant needs an account of their own."
    form_class = ContactForm

    def form_arguments(self) -> dict[str, Any]:
        return {"instance": self.account.member}

    def perform(self, form: ContactForm) -> Outcome:
        member = self.account.member
        operations.change_contact(member=member, **form.cleaned_data)
        count = member.accounts.count()
        warnings = [f"This changes all {count} of the member's accounts."] if count > 1 else []
        return Outcome("The member's details were changed.", form.effects(), warnings)


class MailingForm(EditForm):
    class Meta:
        model = Account
        fields = (*ADDRESS, "delivery")


@account_task("mailing/", "change_mailing", permission="members.change_account", group="Account", order=21)
class ChangeMailing(AccountTask):
    title = "Change mailing address or delivery"
    form_class = MailingForm

    def form_arguments(self) -> dict[str, Any]:
        return {"instance": self.account}

    def perform(self, form: MailingForm) -> Outcome:
        operations.change_mailing(account=self.account, **form.cleaned_data)
        return Outcome("The mailing details were changed.", form.effects())


class PremisesForm(EditForm):
    class Meta:
        model = Premises
        fields = (*ADDRESS, "tax_district")


@account_task("premises/", "correct_premises", permission="members.change_premises", group="Account", order=30)
class CorrectPremises(ServiceTask):
    title = "Correct the service address"
    intro = "This corrects how the same place is written and taxed. It does not move the service."
    form_class = PremisesForm

    @classmethod
    def services(cls, account: Account, today: date) -> QuerySet[Service]:
        first_at_each = account.services.order_by("premises", "-end", "pk").distinct("premises")
        return account.services.filter(pk__in=first_at_each.values("pk"))

    def form_arguments(self) -> dict[str, Any]:
        return {"instance": self.service.premises}

    def perform(self, form: PremisesForm) -> Outcome:
        accounts = operations.correct_premises(premises=self.service.premises, **form.cleaned_data)
        warnings = [f"Account {other} shares this premises." for other in accounts if other != self.account]
        if "tax_district" in form.edits():
            warnings.append("The tax district applies from the next bill. Bills already issued do not change.")
        return Outcome("The service address was corrected.", form.effects(), warnings)


class FactsForm(EditForm):
    class Meta:
        model = Service
        fields = FACTS
        field_classes = {field.name: NumberField for field in Service._meta.fields if isinstance(field, DecimalField)}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: self.fields[name] for name in relevant_facts(self.instance, today())}


@account_task("facts/", "change_facts", permission="members.change_service", group="Service", order=40)
class ChangeFacts(ServiceTask):
    title = "Edit billing facts"
    intro = "These apply to every period that has not been billed yet."
    form_class = FactsForm

    def form_arguments(self) -> dict[str, Any]:
        return {"instance": self.service}

    def perform(self, form: FactsForm) -> Outcome:
        edits = form.edits()
        change_facts(service=self.service, facts=edits, on=today(), by=self.user)
        warnings = []
        if "cycle" in edits:
            warnings.append("The period that is running will be longer or shorter, and may be prorated.")
            if open_services(self.account, today()).exclude(cycle=edits["cycle"]).exists():
                warnings.append("The account has services on another cycle. Move them too, to keep one bill a month.")
        return Outcome("The billing facts were changed.", form.effects(), warnings)
