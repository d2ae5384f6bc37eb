from datetime import date
from typing import Any

from django import forms
from django.db.models import QuerySet

from members.accounts.models import Account
from members.desk.account_task import AccountTask
from retail_access.consents import operations
from retail_access.consents.forms import PaperForm
from retail_access.consents.models import Authorization
from retail_access.desk.buttons import retail_task
from retail_access.permissions import AGREEMENT, AUTHORIZE
from retail_access.suppliers.fields import SupplierField
from retail_access.switching.eligibility import meters_without_intervals, open_services
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.fields import DayField
from tariffs.common.task_page import Outcome
from tariffs.queries import today


@retail_task("agreement/", "retail_agreement", permission=AGREEMENT)
class RecordAgreement(AccountTask):
    title = "Record the member's agreement"
    intro = (
        "The member signs a retail access agreement with the cooperative before any supplier can switch the account."
    )
    confirm_label = "Record it"
    previews = False
    form_class = PaperForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return not account.retail_agreements.on(today).exists()

    def perform(self, form: PaperForm) -> Outcome:
        operations.record_agreement(account=self.account, **form.cleaned_data, on=today(), by=self.user)
        return Outcome("The agreement is on file.")


@retail_task("interval-meters/", "retail_interval_meters", permission=AGREEMENT)
class RecordIntervalMeters(AccountTask):
    title = "Confirm interval meters"
    intro = (
        "Retail access needs an interval demand meter at each metering point. Confirm those that are such meters "
        "but have sent no intervals shorter than an hour. If one is not, exchange it first."
    )

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return meters_without_intervals(open_services(today).filter(account=account), today).exists()

    def perform(self, form: forms.Form) -> Outcome:
        if not (records := operations.record_interval_meters(account=self.account, on=today())):
            raise Refusal("Every meter that needs to be an interval meter is known to be one.")
        return Outcome("The meters are recorded.", [(f"Meter {each}", "An interval demand meter") for each in records])


class AuthorizationForm(PaperForm):
    supplier = SupplierField()
    until = DayField(label="Runs out on", required=False, help_text="Leave it blank if the member set no date.")
    field_order = ["supplier", "signed", "until"]


@retail_task("authorize/", "authorize_supplier", permission=AUTHORIZE)
class Authorize(AccountTask):
    title = "Authorize a supplier"
    intro = "Record the member's written permission for a supplier to see this account's usage and billing history."
    confirm_label = "Record it"
    form_class = AuthorizationForm

    def perform(self, form: AuthorizationForm) -> Outcome:
        given = operations.authorize(account=self.account, **form.cleaned_data, on=today(), by=self.user)
        until = written(given.end) if given.end else "The member revokes it"
        return Outcome(
            f"{given.supplier} is authorized.", [("May see the history", str(given.supplier)), ("Until", until)]
        )


class RevokeForm(forms.Form):
    def __init__(self, *args: Any, held: QuerySet[Authorization]) -> None:
        super().__init__(*args)
        self.fields["authorization"] = forms.ModelChoiceField(held, empty_label=None, widget=forms.RadioSelect)


@retail_task("revoke/", "revoke_authorization", permission=AUTHORIZE)
class Revoke(AccountTask):
    title = "Revoke an authorization"
    intro = "From now on the supplier gets no usage or billing history for this account."
    confirm_label = "Revoke it"
    previews = False
    form_class = RevokeForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return account.authorizations.on(today).exists()

    def form_arguments(self) -> dict[str, Any]:
        return {"held": self.account.authorizations.on(today())}

    def perform(self, form: RevokeForm) -> Outcome:
        operations.revoke_authorization(**form.cleaned_data, on=today())
        return Outcome("The authorization is revoked.")
