from collections.abc import Callable
from typing import Any

from django import forms

from billing.bank_drafts.models import BankSettings
from billing.bank_drafts.numbers import check_number, check_routing
from billing.bills.models import Bill
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import dollars


class BankNumberField(forms.CharField):
    """What was typed is never sent back to the browser."""

    widget = forms.TextInput(attrs={"autocomplete": "off", "inputmode": "numeric"})

    def __init__(self, check: Callable[[str], None], **options: Any) -> None:
        super().__init__(**options)
        self.check = check

    def prepare_value(self, value: Any) -> str:
        return ""

    def clean(self, value: Any) -> str:
        number = "".join(super().clean(value).split())
        try:
            self.check(number)
        except Refusal as problem:
            raise forms.ValidationError(str(problem)) from None
        return number


class EnrollForm(forms.Form):
    holder = forms.CharField(label="Name on the bank account", max_length=200)
    routing = BankNumberField(check_routing, label="Routing number")
    number = BankNumberField(check_number, label="Bank account number")
    again = BankNumberField(check_number, label="The same number, again")
    kind = forms.ChoiceField(label="Type", choices=[("checking", "Checking"), ("savings", "Savings")])
    authorized = forms.BooleanField(label="The member's signed authorization is on file")

    def __init__(self, *args: Any, bill: Bill | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if bill:
            label = f"Also draft the bill for {dollars(bill.amount_due)} that is due on {written(bill.due_date)}"
            self.fields["current_bill"] = forms.BooleanField(label=label, required=False)

    def clean_again(self) -> str:
        again = self.cleaned_data["again"]
        if self.cleaned_data.get("number", again) != again:
            raise forms.ValidationError("The two account numbers differ.")
        return again


class BankSettingsForm(forms.ModelForm):
    class Meta:
        model = BankSettings
        fields = ("bank_name", "routing", "company_name", "company_id", "origin", "description", "lead_days",
                  "prenote_days", "prenotes")  # fmt: skip
