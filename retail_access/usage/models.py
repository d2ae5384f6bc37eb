from decimal import Decimal

from django.db import models
from django.urls import reverse

from billing.special_charges.models import SpecialCharge
from members.accounts.models import Account
from retail_access.suppliers.models import Supplier
from tariffs.common.columns import author
from tariffs.common.frozen import never_changes
from tariffs.common.money import ZERO


class UsageRequest(models.Model):
    """A release of an account's usage and billing history, to a supplier or, without one, to the member."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="usage_requests")
    supplier = models.ForeignKey(Supplier, models.PROTECT, null=True, blank=True, related_name="usage_requests")
    date = models.DateField()
    start = models.DateField("history from")
    charge = models.ForeignKey(SpecialCharge, models.PROTECT, null=True, blank=True, related_name="+")
    by = author()

    class Meta:
        default_permissions = ("view", "add")
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Usage history for {self.supplier or 'the member'}"

    def get_absolute_url(self) -> str:
        return reverse("admin:usage_request", args=[self.pk])

    @property
    def fee(self) -> Decimal:
        return self.charge.amount if self.charge and self.charge.posting_id else ZERO
