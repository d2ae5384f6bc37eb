from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

from django import forms

from billing.construction import kinds
from billing.construction.facts import RELOCATIONS, Facts
from billing.construction.kinds import JobKind
from billing.construction.models import ConstructionJob
from billing.construction.quotes import Request
from billing.payments.forms import AccountField
from billing.payments.models import COUNTER_TENDERS, Tender
from billing.service_orders.apply_forms import Section
from billing.service_orders.forms import address_fields, entered_address
from members.metering.forms import not_in_future
from members.services.models import Service
from tariffs.common.fields import DayField, MoneyField, NumberField, ReasonField
from tariffs.queries import today

_feet = partial(NumberField, max_digits=7, decimal_places=1)
_dollars = partial(MoneyField, min_value=Decimal(0), max_digits=10)
_count = partial(forms.IntegerField, min_value=0, max_value=999)
_why = partial(forms.ChoiceField, choices=[(code, text) for code, (text, _) in RELOCATIONS.items()])

# By fact: its field, its label and its help.
_FACTS: dict[str, tuple[Callable[..., forms.Field], str, str]] = {
    "connections": (partial(_count, initial=1), "New services", "0 where the premises has been connected before."),
    "overhead_feet": (_feet, "Overhead line, feet", "Not the service drop. Count line buried by our own choice here."),
    "underground_feet": (_feet, "Underground line, feet", ""),
    "front_feet": (_feet, "Frontage of all the lots, feet", "A corner lot's shorter side; half of a curved one's."),
    "own_front_feet": (_feet, "Of that, the applicant's own", ""),
    "trench_feet": (_feet, "Primary and secondary trench, feet", "Count a shared trench once."),
    "lateral_feet": (_feet, "Buried lateral, feet", "Trench to the meter, apart from any shared trench."),
    "from_overhead": (forms.BooleanField, "The lateral leaves an overhead line", ""),
    "trench_credit": (_dollars, "Credit for the applicant's trench", ""),
    "kva": (_feet, "Underground transformers, kVA", ""),
    "cost": (_dollars, "Estimated cost", ""),
    "annual_revenue": (_dollars, "Annual revenue expected", ""),
    "primary_line": (_dollars, "Cost of extending a primary line", "Leave it out of the lighting's cost."),
    "depreciated": (_dollars, "Overhead line's depreciated cost", ""),
    "removal": (_dollars, "Cost of removal", ""),
    "salvage": (_dollars, "Salvage value", ""),
    "use": (_dollars, "Estimated bills", "For the whole time of service."),
    "crew_hour": (_dollars, "Cost of one crew hour", ""),
    "right_of_way": (_dollars, "Right of way, $", "With clearing and permits."),
    "difference": (_dollars, "Whole cost above overhead", "For rock, wet ground, boring, or others' land."),
    "winter": (_dollars, "Winter trenching", ""),
    "excess": (_dollars, "Non-standard work asked for", ""),
    "cabinet": (_dollars, "Switching cabinet, installed", ""),
    "positions": (_count, "Cabinet positions in use", "Blank if it is for the applicant alone."),
    "own_positions": (_count, "Of those, the applicant's", ""),
    "why": (_why, "Why it is moved", ""),
}


class ExtensionField(forms.ModelChoiceField):
    def label_from_instance(self, job: Any) -> str:
        return f"{job}: {job.address}, {job.applicant}"


class QuoteForm(forms.Form):
    """Asks only for what its kind of job needs, and for the applicant only if there is no account."""

    def __init__(self, *args: Any, kind: JobKind, has_account: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kind = kind
        of_job = partial(forms.fields_for_model, ConstructionJob)
        usual = self._facts(*kind.needs, *kind.takes)
        if kind is kinds.LATER_LOT:
            first = ConstructionJob.objects.filter(kind=kinds.PLATTED.code, cancelled_on=None).exclude(accepted_on=None)
            usual = {"extends": ExtensionField(first.order_by("-pk"), label="The extension that serves it"), **usual}
        closing = {
            "wanted_by": DayField(required=False),
            **of_job(["work_order"]),
            "note": ReasonField(label="Note on the quote", required=False, max_length=1000),
        }
        mail = {} if has_account else address_fields("mail", "Mailing address", required=False)
        layout = [
            ("Applicant", False, {} if has_account else of_job(["applicant", "phone"], labels={"applicant": "Name"})),
            ("Site", False, address_fields("site", "Street address", required=True)),
            ("Mail, if it does not go to the site", True, mail),
            ("The work", False, usual),
            ("Less common charges", True, self._facts(*kind.rarely)),
            ("", False, closing),
        ]
        self._layout = [section for section in layout if section[2]]
        self.fields = {name: field for _, _, fields in layout for name, field in fields.items()}

    def _facts(self, *names: str) -> dict[str, forms.Field]:
        return {
            name: make(label=self.kind.labels.get(name, label), help_text=hint, required=name in self.kind.needs)
            for name in names
            for make, label, hint in [_FACTS[name]]
        }

    @property
    def sections(self) -> list[Section]:
        filled = {field.name for field in self if field.value() or field.errors}
        return [
            Section(title, folds, not filled.isdisjoint(fields), [self[name] for name in fields])
            for title, folds, fields in self._layout
        ]

    def clean(self) -> None:
        self.site, self.mailing = entered_address(self, "site"), entered_address(self, "mail")

    def request(self) -> Request:
        data = self.cleaned_data
        names = ("applicant", "phone", "extends", "wanted_by", "work_order", "note")
        return Request(
            site=self.site or {},
            mailing=self.mailing or {},
            facts=Facts.of({name: data[name] for name in self.kind.facts}),
            **{name: data[name] for name in names if name in data},
        )


class PaymentForm(forms.Form):
    tender = forms.ChoiceField(
        label="Paid by",
        choices=[(tender.value, tender.label) for tender in COUNTER_TENDERS],
        initial=Tender.CHECK.value,
    )
    reference = forms.CharField(max_length=100, required=False, help_text="The check number or approval code.")


class BalanceForm(PaymentForm):
    amount = MoneyField()
    field_order = ("amount",)


class CompleteForm(forms.Form):
    day = DayField(label="Completed on", initial=today, validators=[not_in_future])


class SettleForm(forms.Form):
    cost = _dollars(label="Actual cost", help_text="Labor, materials and overheads, with any removal, less salvage.")


class SettleMoveForm(SettleForm):
    damage = _dollars(label="Repair of damage", initial=Decimal(0))
    unescorted = forms.BooleanField(label="The mover went ahead without our escort", required=False)


class CancelForm(forms.Form):
    reason = ReasonField()


class CancelAcceptedForm(CancelForm):
    spent = _dollars(label="Spent so far", initial=Decimal(0), help_text="It is kept out of the refundable part.")


class AttachForm(forms.Form):
    account = AccountField(label="Account number")
    meter = forms.CharField(label="Meter number", required=False, help_text="If the account has several services.")
    role = forms.ChoiceField(label="It is", widget=forms.RadioSelect)

    def __init__(self, *args: Any, kind: JobKind, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        roles = [
            ("later", "A later service, connected directly to these facilities", kind.takes_later_services),
            ("own", "The applicant's own service, which the job was built for", kind.serves),
        ]
        self.fields["role"].choices = [(role, text) for role, text, fits in roles if fits]  # type: ignore[attr-defined]
        self.fields["role"].initial = "later" if kind.takes_later_services else "own"

    def clean(self) -> None:
        if account := self.cleaned_data.get("account"):
            meter = self.cleaned_data.get("meter")
            wanted = {"installations__meter__number": meter} if meter else {"installations__isnull": False}
            found = list(Service.objects.filter(account=account, **wanted).distinct())
            if len(found) == 1:
                self.service = found[0]
            else:
                cause = "several metered services. Give the meter's number" if found else "no such metered service"
                self.add_error("meter", f"Account {account.number} has {cause}.")


class ApproveForm(forms.Form):
    how = forms.ChoiceField(
        label="Refund it",
        choices=[("credit", "As a credit on the account"), ("check", "By check")],
        widget=forms.RadioSelect,
    )
