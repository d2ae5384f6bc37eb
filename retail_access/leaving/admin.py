from datetime import date
from decimal import Decimal

from django import forms

from billing.corrections.effects import outcome_of
from members.accounts.models import Account
from members.desk.account_task import AccountTask
from retail_access.desk.buttons import retail_task
from retail_access.leaving.operations import approve_early_return, give_notice_to_return, pending_return
from retail_access.leaving.slamming import reverse_slamming
from retail_access.permissions import EARLY_RETURN, ENTER, SLAMMING
from retail_access.switching.admin import RequestTask
from retail_access.switching.course import Course, course_of
from retail_access.switching.models import Kind
from tariffs.common.days import add_months, written
from tariffs.common.fields import DayField, MoneyField, ReasonField
from tariffs.common.money import dollars
from tariffs.common.pages import page
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book, today


class NoticeForm(forms.Form):
    received = DayField(label="The written notice came on", initial=today)


@retail_task("return/", "notice_to_return", permission=ENTER)
class NoticeToReturn(AccountTask):
    title = "Enter a notice to return"
    intro = (
        "The member returns to full service at the first read that the stay away, the notice period and the "
        "summer rule all allow. The member and the supplier are told the date."
    )
    confirm_label = "Enter the notice"
    form_class = NoticeForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return not course_of(account).on(today).is_home and not pending_return(account)

    def perform(self, form: NoticeForm) -> Outcome:
        change = give_notice_to_return(account=self.account, **form.cleaned_data, on=today(), by=self.user)
        until = Course(self.account).before(change.read_date)
        terms = current_book().rules.on(today()).retail_access
        effects = [
            ("Full service from", written(change.read_date)),
            ("Supply until then", str(until)),
            ("The stay away ends", written(add_months(until.left or today(), terms.stay_away_months))),
            ("The member then stays for", f"At least {terms.stay_home_months} months"),
        ]
        return Outcome(f"The member returns to full service on {written(change.read_date)}.", effects)


class EarlyReturnForm(forms.Form):
    reason = ReasonField()


@retail_task("early-return/", "early_return", permission=EARLY_RETURN)
class EarlyReturn(AccountTask):
    title = "Approve an early return"
    intro = (
        "Until the ordinary return date, each bill is the greater of default service with delivery and the "
        "full-service rate with its premium. If the member has given no notice to return, this counts as one."
    )
    confirm_label = "Approve"
    form_class = EarlyReturnForm

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        early = account.supply_requests.pending().filter(kind=Kind.EARLY_RETURN)
        return not course_of(account).on(today).is_home and not early.exists()

    def perform(self, form: EarlyReturnForm) -> Outcome:
        change = approve_early_return(account=self.account, **form.cleaned_data, on=today(), by=self.user)
        ordinary = pending_return(self.account)
        assert ordinary
        effects = [
            ("Early-return price from", written(change.read_date)),
            ("Regular rate from", written(ordinary.date)),
        ]
        return Outcome(f"The member returns early, on {written(change.read_date)}.", effects)


class SlammingForm(forms.Form):
    cost = MoneyField(label="Our administrative cost", min_value=Decimal(0), help_text="The supplier is billed for it.")
    note = ReasonField(label="What shows that the member did not consent")


@page("retail-access/requests/<int:request_id>/slamming/", "reverse_slamming", permission=SLAMMING)
class ReverseSlamming(RequestTask):
    title = "Reverse a switch made without consent"
    intro = "The account is put back and rebilled as if the switch had never been. No stay or notice period follows."
    confirm_label = "Reverse the switch"
    form_class = SlammingForm

    def perform(self, form: SlammingForm) -> Outcome:
        done = reverse_slamming(request=self.change, **form.cleaned_data, on=today(), by=self.user)
        effects = [
            (f"Supply from {written(self.change.date)}", str(done.restored)),
            ("Switching fee refunded to the member", dollars(done.refunded)),
            ("The supplier's charges taken off the account", dollars(done.voided)),
            (f"Charged to {self.change.supplier}", dollars(done.supplier_owes)),
        ]
        message = "The switch is reversed."
        if done.correction:
            return outcome_of(done.correction, message, *effects)
        return Outcome(message, [*effects, ("Bills", "None needs to change")])
