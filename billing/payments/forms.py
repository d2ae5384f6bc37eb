from decimal import Decimal
from typing import Any

from django import forms

from billing.payments.models import COUNTER_TENDERS, Tender
from members.accounts.models import Account
from members.metering.forms import not_in_future
from members.overrides.forms import OverrideMixin
from tariffs.common.fields import DayField, MoneyField, ReasonField
from tariffs.queries import today


class AccountField(forms.CharField):
    """An account, by its number. Leading zeros may be left off where only one account fits."""

    def clean(self, value: Any) -> Account:
        number = super().clean(value)
        accounts = Account.objects.select_related("member")
        found = list(accounts.filter(number=number))
        if not found and number.isascii() and number.isdigit():
            found = list(accounts.filter(number__in=[number.lstrip("0").zfill(width) for width in range(1, 31)]))
        if len(found) != 1:
            raise forms.ValidationError("No account has that number. Enter it in full.")
        return found[0]


class CounterForm(forms.Form):
    amount = MoneyField()
    tendered = MoneyField(label="Cash handed over", required=False, help_text="To work out the change.")
    tender = forms.ChoiceField(label="Paid by", choices=[(tender.value, tender.label) for tender in COUNTER_TENDERS])
    reference = forms.CharField(max_length=100, required=False, help_text="The check number or approval code.")
    paid_on = DayField(label="Received earlier, on", required=False, help_text="For the drop box or the mail.")


class OpenDrawerForm(forms.Form):
    opening_float = MoneyField(min_value=Decimal(0), help_text="The cash that is in the drawer now.")


class CloseDrawerForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields[Tender.CASH.value] = MoneyField(label="Cash, with the float", min_value=Decimal(0))
        for tender in COUNTER_TENDERS[1:]:
            self.fields[tender.value] = MoneyField(label=f"{tender.label}s", min_value=Decimal(0), required=False)
        self.fields["explanation"] = ReasonField(required=False, help_text="Needed if the drawer is over or short.")


class ReasonForm(forms.Form):
    reason = ReasonField()


class ReturnForm(OverrideMixin):
    override_help = "A reason here waives the returned payment charge. It is kept on the account."

    on = DayField(label="Returned on", initial=today, validators=[not_in_future])
    reason = ReasonField(label="The bank's reason", initial="Insufficient funds", help_text="The member is told this.")


class MoveForm(forms.Form):
    account = AccountField(label="To account number", max_length=30)
    reason = ReasonField(label="How you know")


class SuspenseRefundForm(forms.Form):
    payee = ReasonField(label="Refund to", help_text="Name and address.")
    reason = ReasonField()


class AmountForm(forms.Form):
    amount = MoneyField()


class RefundForm(AmountForm):
    reference = forms.CharField(max_length=100, required=False, help_text="The check or voucher number.")


class TransferForm(OverrideMixin, AmountForm):
    target = AccountField(label="To account number", max_length=30)


class WriteOffForm(AmountForm):
    reason = ReasonField()
