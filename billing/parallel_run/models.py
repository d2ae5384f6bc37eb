from django.db import models
from django.utils import timezone

from members.accounts.models import Account
from tariffs.common.columns import money


class OldBill(models.Model):
    """A bill as the previous system issued it. Nothing here reaches the ledger."""

    account = models.ForeignKey(Account, models.CASCADE, related_name="+", db_index=False)
    day = models.DateField(db_index=True, help_text="The end of its period or, if that was not given, its date.")
    start = models.DateField(null=True, blank=True)
    end = models.DateField(null=True, blank=True)
    bill_date = models.DateField(null=True, blank=True)
    total = money()
    kwh = models.DecimalField("kWh", max_digits=16, decimal_places=3, null=True, blank=True)
    active_at = models.DateTimeField(default=timezone.now, help_text="When it was last queued, or compared.")

    class Meta:
        default_permissions = ("add", "view")
        constraints = [models.UniqueConstraint(fields=["account", "day"], name="one_old_bill_a_day")]

    def __str__(self) -> str:
        return f"{self.account} on {self.day}"


class Finding(models.TextChoices):
    MATCH = "match", "Match to the cent"
    KWH = "kwh", "kWh differ"
    DAYS = "days", "Days differ"
    LINE = "line", "Equal to one of our lines"
    ROUNDING = "rounding", "Rounding"
    UNEXPLAINED = "unexplained", "No cause shows"
    NOT_RATED = "not_rated", "Could not be rated"


class Comparison(models.Model):
    """Our rating of an old bill's period. A bill without one is waiting to be compared."""

    old = models.OneToOneField(OldBill, models.CASCADE, primary_key=True, related_name="ours")
    finding = models.CharField(max_length=12, choices=Finding)
    cause = models.TextField(blank=True)
    start = models.DateField(null=True)
    end = models.DateField(null=True)
    kwh = models.DecimalField("kWh", max_digits=20, decimal_places=3, null=True)
    total = models.DecimalField(max_digits=20, decimal_places=2, null=True)
    difference = models.DecimalField(max_digits=20, decimal_places=2, null=True, help_text="Ours less theirs.")
    lines = models.JSONField(default=list, help_text="Each line's description, arithmetic, amount and source, as text.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.get_finding_display()
