from django.db import models

from billing.ledger.models import Posting
from billing.service_orders.models import ServiceOrder
from members.accounts.models import Account
from tariffs.common.columns import author, money
from tariffs.common.frozen import never_changes


class SpecialCharge(models.Model):
    """A charge outside the rate schedules. One without a ledger row was waived, or its price is zero."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="special_charges")
    order = models.ForeignKey(ServiceOrder, models.PROTECT, null=True, blank=True, related_name="charges")
    code = models.CharField(max_length=60)
    date = models.DateField()
    description = models.CharField(max_length=400)
    amount = money()
    source = models.CharField(max_length=200)
    posting = models.OneToOneField(Posting, models.PROTECT, null=True, blank=True, related_name="special_charge")
    waiver = models.CharField("reason for the waiver", max_length=300, blank=True)
    by = author(db_index=False)

    class Meta:
        default_permissions = ("view", "add")
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return self.description
