from django.db import models
from django.db.models.functions import Now

from retail_access.suppliers.models import Supplier
from tariffs.common.columns import author


class ApiKey(models.Model):
    """A supplier's key. Only its first characters and its hash are kept."""

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="keys")
    label = models.CharField(max_length=60)
    prefix = models.CharField(max_length=8, unique=True)
    digest = models.CharField(max_length=150)
    issued = models.DateField()
    issued_by = author()
    last_used = models.DateField(null=True, blank=True)
    revoked = models.DateField(null=True, blank=True)
    revoked_by = author()

    class Meta:
        verbose_name = "API key"
        default_permissions = ("view", "change")

    def __str__(self) -> str:
        return f"{self.label} ({self.prefix}…)"


class Reply(models.Model):
    """The answer that was given under an idempotency key. `fingerprint` is a hash of the call."""

    supplier = models.ForeignKey(Supplier, models.CASCADE, related_name="replies", db_index=False)
    key = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(null=True)
    body = models.TextField()
    at = models.DateTimeField(db_default=Now())

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["supplier", "key"], name="one_reply_a_key")]

    def __str__(self) -> str:
        return self.key


class CallCount(models.Model):
    """A supplier's calls in the latest minute. It is a row so that every web process counts together."""

    supplier = models.OneToOneField(Supplier, models.CASCADE, primary_key=True, related_name="+")
    minute = models.BigIntegerField(help_text="Minutes since 1970.")
    calls = models.PositiveIntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.calls} calls"
