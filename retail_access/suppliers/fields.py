from typing import Any

from django import forms

from retail_access.suppliers.models import GONE, Supplier


class SupplierField(forms.ModelChoiceField):
    """One of the suppliers that are still in the market."""

    def __init__(self, **options: Any) -> None:
        super().__init__(Supplier.objects.exclude(status__in=GONE), empty_label="Choose a supplier", **options)
