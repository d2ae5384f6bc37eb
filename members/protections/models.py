from datetime import date, timedelta
from decimal import Decimal

from django.db import models
from django.db.models import F, Q

from members.accounts.models import Account
from tariffs.common.columns import author, money
from tariffs.common.dated import Dated
from tariffs.common.history import keep_edits
from tariffs.common.money import ZERO


class Kind(models.TextChoices):
    MEDICAL = "medical", "Medical emergency"
    CRITICAL_CARE = "critical_care", "Critical care"
    SENIOR = "senior", "Winter protection for a senior"
    LOW_INCOME = "low_income", "Low-income winter protection"
    MILITARY = "military", "Military service"
    DISPUTE = "dispute", "Disputed amount"
    HOLD = "hold", "Hold on collection"


@keep_edits
class Protection(Dated):
    """A time during which an account is not shut off. A senior's has no end, and counts in winter only."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="protections")
    kind = models.CharField(max_length=20, choices=Kind)
    person = models.CharField(max_length=200, blank=True)
    note = models.TextField(blank=True, help_text="The evidence that was shown, or what is disputed.")
    amount = money("amount in dispute, or arrears on enrolling for the winter", default=ZERO)
    monthly_share = money("monthly share of the estimated annual bill", default=ZERO)
    installment = money("monthly installment on the arrears", default=ZERO)

    recorded = models.DateField("recorded on")
    by = author()
    ended = models.DateField("ended by staff on", null=True, blank=True)
    ended_because = models.TextField(blank=True)
    ended_by = author()

    class Meta:
        default_permissions = ("view", "add", "change")
        permissions = [("hold_collection", "Can put collection on hold")]
        constraints = [
            models.CheckConstraint(condition=Q(end=None) | Q(end__gte=F("start")), name="protection_ends_afterwards")
        ]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def last_day(self) -> date | None:
        return self.end and self.end - timedelta(1)

    @property
    def monthly_payment(self) -> Decimal:
        return self.monthly_share + self.installment
