from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from billing.runs.jobs import Job, Jobs
from members.accounts.models import Account


class BillingRun(Job):
    dry = models.BooleanField("dry run", default=False)
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    moved_ids = ArrayField(
        models.BigIntegerField(), default=list, help_text="Accounts with a real reading for a move that was estimated."
    )

    objects = Jobs.as_manager()

    class Meta:
        ordering = ["-pk"]
        default_permissions = ("add", "view")

    def __str__(self) -> str:
        return f"{'Dry run' if self.dry else 'Billing run'} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:run", args=[self.pk])


class Chunk(models.Model):
    """Accounts that are billed in one transaction. A worker claims it by locking its row."""

    run = models.ForeignKey(BillingRun, models.CASCADE, related_name="chunks")
    account_ids = ArrayField(models.BigIntegerField())
    size = models.PositiveIntegerField()
    done = models.BooleanField(default=False)
    worker = models.TextField(blank=True)
    billed_at = models.DateTimeField(null=True, blank=True)
    accounts_billed = models.PositiveIntegerField(default=0)
    bills = models.PositiveIntegerField(default=0)
    kwh = models.DecimalField(max_digits=18, decimal_places=3, default=0)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.size} accounts"


class ChargeTotal(models.Model):
    chunk = models.ForeignKey(Chunk, models.CASCADE, related_name="totals")
    code = models.CharField(max_length=60)
    amount = models.DecimalField(max_digits=16, decimal_places=2)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.code


class Holding(models.Model):
    reason = models.TextField()
    waiting = models.BooleanField(help_text="Its meter data has not come, and no one need act yet.")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.reason


class RunHold(Holding):
    """An account that one run could not bill."""

    run = models.ForeignKey(BillingRun, models.CASCADE, related_name="holds")
    account = models.ForeignKey(Account, models.PROTECT, related_name="+")

    class Meta:
        default_permissions = ()


class HeldAccount(Holding):
    """An account that is due and still unbilled, with the latest reason."""

    account = models.OneToOneField(Account, models.PROTECT, primary_key=True, related_name="hold")
    since = models.DateField("held since")

    class Meta:
        default_permissions = ("view",)

    def get_absolute_url(self) -> str:
        return self.account.get_absolute_url()
