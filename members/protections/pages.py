"""The account page's tasks for recording and ending protections."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import Any

from django import forms

from members.accounts.models import Account
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import account_probe
from members.overrides.forms import OverrideMixin
from members.protections import operations
from members.protections.medical import days_used, same_person
from members.protections.models import Kind, Protection
from members.protections.queries import is_home, unexpired, winter
from tariffs.common.days import written
from tariffs.common.fields import DayField, MoneyField, ReasonField
from tariffs.common.hooks import Hooks
from tariffs.common.money import dollars
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book, today

VIEW, ADD, END = "members.view_protection", "members.add_protection", "members.change_protection"
HOLD = "members.hold_collection"

# Each gives preview rows that say where a task has left the account's collection.
consequences: Hooks[Callable[[Account, date], Iterable[tuple[str, str]]]] = Hooks()


def period(protection: Protection) -> str:
    if protection.end == protection.start:
        return "It covered no whole day"
    since = written(protection.start)
    if protection.last_day:
        return f"{since} through {written(protection.last_day)}"
    return f"Every winter from {since}" if protection.kind == Kind.SENIOR else f"From {since} until it is decided"


class ProtectionTask(AccountTask):
    confirm_label = "Record the protection"
    homes_only = True

    @classmethod
    def is_offered(cls, account: Account, today: date) -> bool:
        return not cls.homes_only or is_home(account, today)

    def record(self, form: Any, on: date) -> Protection:
        raise NotImplementedError

    def terms(self, protection: Protection, on: date) -> Iterable[tuple[str, str]]:
        return ()

    def perform(self, form: Any) -> Outcome:
        protection = self.record(form, on := today())
        effects = [(str(protection), period(protection)), *self.terms(protection, on)]
        effects += [row for hook in consequences for row in hook(self.account, on)]
        return Outcome(f"{protection}: {'ended' if protection.ended else 'recorded'}.", effects)


class PersonForm(forms.Form):
    person = forms.CharField(label="Person in the household", max_length=200)
    note = ReasonField(label="Evidence shown", help_text="Which document it was. Do not record its number.")


class CertificateForm(PersonForm):
    note = ReasonField(label="Evidence shown", help_text="Who signed it, and when. Do not record a diagnosis.")


class MedicalForm(OverrideMixin, CertificateForm):
    start = DayField(label="First day", required=False, help_text="Blank for today, or to follow the present one.")
    days = forms.IntegerField(min_value=1, required=False, help_text="Blank for the most that the rule allows.")
    field_order = ["person", "start", "days"]


@account_task("protections/medical/", "protect_medical", permission=ADD, group="Collections", order=20)
class Medical(ProtectionTask):
    title = "Medical emergency"
    intro = "A physician's or public health official's certificate postpones shutoff."
    form_class = MedicalForm

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user}

    def record(self, form: MedicalForm, on: date) -> Protection:
        entries = {name: form.cleaned_data[name] for name in ("person", "start", "days", "note")}
        return operations.certify_medical_emergency(
            account=self.account, **entries, waiver=form.override_reason, on=on, by=self.user
        )

    def terms(self, protection: Protection, on: date) -> Iterator[tuple[str, str]]:
        rules, end = current_book().rules.on(on), protection.end or on
        limits, household = rules.protections, list(self.account.protections.filter(kind=Kind.MEDICAL))
        own = [each for each in household if same_person(each.person, protection.person)]
        window = f"days in {limits.medical_window_months} months"
        yield "This person", f"{days_used(own, end, rules)} of {limits.medical_days_per_person} {window}"
        yield "The household", f"{days_used(household, end, rules)} of {limits.medical_days_per_household} {window}"


class CriticalCareForm(CertificateForm):
    certified = DayField(label="Date of the certificate")
    field_order = ["person", "certified"]


@account_task("protections/critical-care/", "protect_critical_care", permission=ADD, group="Collections", order=21)
class CriticalCare(ProtectionTask):
    title = "Critical care"
    intro = "Someone in the home depends on electric medical equipment. Record each renewal here too."
    form_class = CriticalCareForm

    def record(self, form: CriticalCareForm, on: date) -> Protection:
        return operations.certify_critical_care(account=self.account, **form.cleaned_data, on=on, by=self.user)


class SeniorForm(PersonForm):
    born = DayField(label="Date of birth", help_text="It is checked, and not kept.")
    field_order = ["person", "born"]


@account_task("protections/senior/", "protect_senior", permission=ADD, group="Collections", order=22)
class Senior(ProtectionTask):
    title = "Winter protection: senior"
    intro = "Record it once. It holds every winter, with no set payment."
    form_class = SeniorForm

    def record(self, form: SeniorForm, on: date) -> Protection:
        return operations.protect_senior(account=self.account, **form.cleaned_data, on=on, by=self.user)

    def terms(self, protection: Protection, on: date) -> Iterator[tuple[str, str]]:
        season = winter(current_book().rules.on(on))
        yield "This winter", period(Protection(start=max(season.start, protection.start), end=season.end))


@account_task("protections/military/", "protect_military", permission=ADD, group="Collections", order=24)
class Military(ProtectionTask):
    title = "Military service"
    intro = "The member or a spouse is called to active duty. A request made while it runs extends it."
    form_class = PersonForm

    def record(self, form: PersonForm, on: date) -> Protection:
        return operations.protect_military(account=self.account, **form.cleaned_data, on=on, by=self.user)

    def terms(self, protection: Protection, on: date) -> Iterator[tuple[str, str]]:
        months = current_book().rules.on(on).protections.military_repay_months
        yield "Afterwards", f"Up to {months} months to repay"


class DisputeForm(forms.Form):
    amount = MoneyField(label="Amount in dispute")
    note = ReasonField(label="What is disputed, and why")


@account_task("protections/dispute/", "open_dispute", permission=ADD, group="Collections", order=26)
class Dispute(ProtectionTask):
    title = "Disputed amount"
    intro = "This amount cannot bring a shutoff until you end the dispute with its decision. The rest is still owed."
    form_class = DisputeForm
    homes_only = False

    def record(self, form: DisputeForm, on: date) -> Protection:
        return operations.open_dispute(account=self.account, **form.cleaned_data, on=on, by=self.user)

    def terms(self, protection: Protection, on: date) -> Iterator[tuple[str, str]]:
        yield "Protected", dollars(protection.amount)


class HoldForm(forms.Form):
    through = DayField(label="Last day of the hold")
    note = ReasonField(label="Reason")


@account_task("protections/hold/", "hold_collection", permission=HOLD, group="Collections", order=27)
class Hold(ProtectionTask):
    title = "Hold collection"
    intro = "For a case that no rule covers, such as a pledge of assistance on its way. Late charges go on."
    confirm_label = "Hold collection"
    form_class = HoldForm
    homes_only = False

    def record(self, form: HoldForm, on: date) -> Protection:
        return operations.hold_collection(account=self.account, **form.cleaned_data, on=on, by=self.user)


class ProtectionChoice(forms.ModelChoiceField):
    def label_from_instance(self, protection: Any) -> str:
        return " · ".join(filter(None, (str(protection), protection.person, period(protection))))


class EndForm(forms.Form):
    reason = ReasonField(label="Reason, or the decision on a dispute")

    def __init__(self, *args: Any, account: Account, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = unexpired(today()).filter(account=account).order_by("start")
        self.fields = {"protection": ProtectionChoice(choices, widget=forms.RadioSelect), **self.fields}


@account_task("protections/end/", "end_protection", permission=END, group="Collections", order=29)
class End(ProtectionTask):
    title = "End a protection or dispute"
    intro = "It stops today. Any shutoff after that needs a new notice."
    confirm_label = "End it"
    form_class = EndForm
    is_offered = account_probe(lambda account, today: unexpired(today).filter(account=account))

    def form_arguments(self) -> dict[str, Any]:
        return {"account": self.account}

    def record(self, form: EndForm, on: date) -> Protection:
        operations.end_protection(**form.cleaned_data, on=on, by=self.user)
        return form.cleaned_data["protection"]
