from django.db import models
from django.db.models import F, Q

from billing.bills.models import Bill
from tariffs.common.columns import author
from tariffs.common.history import keep_edits


@keep_edits
class CertificateLot(models.Model):
    """Renewable energy certificates that were bought together. Each stands for one megawatt-hour."""

    received = models.DateField()
    facility = models.CharField(max_length=200)
    serials = models.CharField("serial numbers", max_length=200, unique=True)
    count = models.PositiveIntegerField("certificates")
    price = models.DecimalField("price each", max_digits=8, decimal_places=2)
    removed = models.PositiveIntegerField(default=0, help_text="Expired, sold, or entered in error.")
    removed_because = models.TextField(blank=True)
    by = author()

    class Meta:
        default_permissions = ("view", "change")
        constraints = [models.CheckConstraint(condition=Q(removed__lte=F("count")), name="lot_not_overdrawn")]

    def __str__(self) -> str:
        return self.serials


class GreenSale(models.Model):
    """The green power on one standing bill, which uses up certificates."""

    bill = models.OneToOneField(Bill, models.PROTECT, primary_key=True, related_name="+")
    date = models.DateField()
    kwh = models.DecimalField("kWh", max_digits=14, decimal_places=3)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.kwh} kWh"
