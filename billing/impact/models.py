from decimal import Decimal

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse
from django.utils import timezone

from members.accounts.models import Account
from tariffs.revisions.models import Revision


class ImpactPreview(models.Model):
    """The latest rerating of the accounts that a draft reaches. It stays with the revision once that is approved."""

    revision = models.OneToOneField(Revision, models.CASCADE, related_name="+")
    fingerprint = models.CharField(max_length=128, help_text="Of the draft and of the sheet that it was set against.")
    date = models.DateField("prices of")
    active_at = models.DateTimeField(default=timezone.now, help_text="When it was last queued, or got further.")
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        default_permissions = ("add", "view")

    def __str__(self) -> str:
        return f"Impact of {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("admin:impact", args=[self.revision_id])


class ImpactChunk(models.Model):
    preview = models.ForeignKey(ImpactPreview, models.CASCADE, related_name="chunks")
    account_ids = ArrayField(models.BigIntegerField())
    size = models.PositiveIntegerField()
    done = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.size} accounts"


def _money(help_text: str) -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(max_digits=20, decimal_places=2, help_text=help_text)


class AccountImpact(models.Model):
    """One account's year under both sets of prices, over the periods that both could rate."""

    preview = models.ForeignKey(ImpactPreview, models.CASCADE, related_name="accounts", db_index=False)
    account = models.ForeignKey(Account, models.CASCADE, related_name="+")
    schedules = models.TextField()
    days = models.PositiveIntegerField(help_text="Rerated for its longest affected service; 0 if none could be.")
    before = _money("Its bills at today's prices, with tax.")
    change = _money("What the draft adds to those bills.")
    monthly_change = _money("The same, for an average month.")
    revenue_before = _money("The cooperative's own part of the bills.")
    revenue_change = _money("What the draft adds to that part.")
    problem = models.TextField(blank=True, help_text="Why some or all of its periods are left out.")

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["preview", "account"], name="account_previewed_once")]

    def __str__(self) -> str:
        return str(self.account)

    @property
    def after(self) -> Decimal:
        return self.before + self.change

    @property
    def percent(self) -> Decimal | None:
        return percent_of(self.change, self.before)


def percent_of(change: Decimal, before: Decimal) -> Decimal | None:
    return 100 * change / before if before > 0 else None
