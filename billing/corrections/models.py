from decimal import Decimal
from itertools import count

from django.db import models
from django.urls import reverse

from members.accounts.models import Account
from members.services.models import Service
from tariffs.common.columns import author, money
from tariffs.common.days import add_months
from tariffs.common.frozen import never_changes
from tariffs.common.money import ZERO


class Reason(models.TextChoices):
    MISREAD = "misread", "Wrong reading"
    MULTIPLIER = "multiplier", "Wrong multiplier"
    SCHEDULE = "schedule", "Wrong schedule"
    TAX = "tax", "Wrong tax"
    BILLING_ERROR = "billing_error", "Other billing error"
    FAST_METER = "fast_meter", "Fast meter"
    SLOW_METER = "slow_meter", "Slow meter"
    STOPPED_METER = "stopped_meter", "Stopped meter"
    UNAUTHORIZED_USE = "unauthorized_use", "Unauthorized use"
    CONVERSION = "conversion", "Wrong opening balance"
    SMALL_BALANCE = "small_balance", "Small balance cleared"
    GOODWILL = "goodwill", "Goodwill"


class BillCorrection(models.Model):
    """A change to what was billed, with its reason. `amount` is what it added to the balance, interest included."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="corrections")
    service = models.ForeignKey(Service, models.PROTECT, null=True, blank=True, related_name="corrections")
    date = models.DateField()
    reason = models.CharField(max_length=20, choices=Reason)
    note = models.CharField(max_length=300, blank=True)
    rebilled = models.BooleanField("cancelled and rebilled", default=False)
    amount = money()
    to_budget = money("added to the budget difference", default=ZERO)
    off_agreement = money("taken off an agreement", default=ZERO)
    by = author()

    class Meta:
        verbose_name = "correction"
        default_permissions = ("add", "view")
        permissions = [("adjust_balance", "Can post an adjustment")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Correction: {self.get_reason_display().lower()}"

    def get_absolute_url(self) -> str:
        return reverse("admin:correction", args=[self.pk])

    @property
    def installment_months(self) -> int:
        """A member may take as long to pay an undercharge as the error lasted, unless the use was unauthorized."""
        short = [period for period in self.periods.all() if period.change > 0]
        if self.amount <= 0 or not short or self.reason == Reason.UNAUTHORIZED_USE:
            return 0
        first, last = short[0].start, max(period.end for period in short)
        return next(months for months in count(1) if add_months(first, months) >= last)


class CorrectedPeriod(models.Model):
    correction = models.ForeignKey(BillCorrection, models.PROTECT, related_name="periods")
    start = models.DateField()
    end = models.DateField()
    kwh_before = models.DecimalField(max_digits=16, decimal_places=3)
    kwh_after = models.DecimalField(max_digits=16, decimal_places=3)
    before = money()
    after = money()
    forgiven = money("too old to bill", default=ZERO)
    interest = money(default=ZERO)

    class Meta:
        default_permissions = ()
        ordering = ["start", "pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"

    @property
    def change(self) -> Decimal:
        return self.after - self.before - self.forgiven - self.interest
