from typing import Any

from django import forms
from django.db.models import QuerySet

from billing.plans.months import MOST_INSTALLMENTS
from members.desk.account_task import AccountTask


class InstallmentsField(forms.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"label": "Monthly installments", "min_value": 1, "max_value": MOST_INSTALLMENTS, **options})


def pick_one(rows: QuerySet[Any]) -> "forms.ModelChoiceField[Any]":
    return forms.ModelChoiceField(rows.order_by("pk"), widget=forms.RadioSelect, initial=rows.order_by("pk").first())


class WaivableTask(AccountTask):
    """Its form has an OverrideMixin."""

    def form_arguments(self) -> dict[str, Any]:
        return {"user": self.user}
