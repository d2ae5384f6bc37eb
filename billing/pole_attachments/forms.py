from decimal import Decimal
from typing import Any

from django import forms

from billing.service_orders.accounts import ADDRESS
from members.accounts.models import Account, Delivery
from tariffs.common.fields import DayField, MoneyField, NumberField, ReasonField
from tariffs.queries import current_book, today


def _usual_days() -> int:
    return current_book().rules.on(today()).billing.due_days


class PolesField(NumberField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_digits": 7, "decimal_places": 0, **options})

    def clean(self, value: Any) -> int:
        return int(super().clean(value))


class TermsForm(forms.Form):
    reference = forms.CharField(label="Contract number", max_length=40)
    filed = DayField(label="Filed on", required=False, help_text="With the Commission.")
    due_days = forms.IntegerField(label="Days to pay", min_value=0, max_value=365, initial=_usual_days)
    late_percent = NumberField(
        label="Late charge, %",
        max_digits=4,
        decimal_places=2,
        initial=Decimal(0),
        help_text="Only if the contract has one.",
    )
    utility_rent = MoneyField(
        label="A utility's rent a pole",
        max_digits=8,
        required=False,
        help_text="The rate book's price does not cover utilities. Leave it blank for any other company.",
    )


class ContractForm(TermsForm):
    """For a company that is on record already."""

    signed = DayField(label="Signed on")
    start = DayField(label="Bill from", help_text="The first day of the first year to bill here.")
    poles = PolesField(label="Poles on that day")
    has_rights_of_way = forms.BooleanField(label="The company holds the rights of way that it needs", required=False)

    field_order = ["reference", "signed", "start", "poles"]


class NewCompanyForm(ContractForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields = {
            "name": forms.CharField(label="Company", max_length=200),
            **forms.fields_for_model(Account, ADDRESS),
            "phone": forms.CharField(max_length=40, required=False),
            "email": forms.EmailField(max_length=254, required=False),
            "delivery": forms.ChoiceField(label="Invoices go", choices=Delivery.choices),
            **self.fields,
        }


class CountForm(forms.Form):
    day = DayField(label="As of", initial=today)
    poles = PolesField(label="Poles in all")
    note = ReasonField(required=False, help_text="Such as the permit or the field audit.")


class EndForm(forms.Form):
    end = DayField(label="First day without the contract", required=False, help_text="Blank lets it run on.")
