from datetime import date
from decimal import Decimal

import pghistory
import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from billing.ledger.models import Posting
from members.metering.models import Meter
from members.services.models import Service
from tariffs.common.columns import author, money
from tariffs.common.dated import Dated, no_overlap


def _rate(name: str) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(name, max_digits=14, decimal_places=6, null=True, blank=True)


@pghistory.track()
class AvoidedCost(models.Model):
    """A month's power supply bills, summed."""

    month = models.DateField(unique=True, help_text="The first day of the month.")
    energy_cost = money("energy charges")
    kwh = models.DecimalField("kWh bought", max_digits=14, decimal_places=0)
    demand_cost = money("demand charges")
    kw = models.DecimalField("kW billed", max_digits=12, decimal_places=3, null=True, blank=True)
    peaks = ArrayField(models.DateTimeField(), blank=True, help_text="The start of each weekly system peak's hour.")
    source = models.CharField(max_length=200)
    by = author()

    class Meta:
        default_permissions = ("change",)
        constraints = [models.CheckConstraint(condition=Q(kwh__gt=0), name="avoided_cost_has_energy")]

    def __str__(self) -> str:
        return f"Avoided cost for {self.month:%B %Y}"


class Option(models.TextChoices):
    ENERGY = "energy", "Option II: energy"
    CAPACITY = "capacity", "Option III: energy and capacity"
    WHOLESALER = "wholesaler", "Sold to the cooperative's power supplier"


class SalesContract(Dated):
    """A member's agreement to sell what a generator sends out. A blank price means the month's avoided cost."""

    service = models.ForeignKey(Service, models.PROTECT, related_name="sales_contracts")
    option = models.CharField(max_length=10, choices=Option)
    by_check = models.BooleanField(default=False, help_text="Otherwise it is credited to the account.")
    capacity_from = models.DateField(null=True, blank=True, help_text="The end of the test period.")
    term_end = models.DateField(null=True, blank=True)
    energy_price = _rate("price a kWh")
    capacity_price = _rate("price a kW, before the factors")
    availability_percent = _rate("availability factor, %")
    capacity_percent = _rate("capacity factor, %")
    waiting = models.TextField(blank=True, help_text="Why the nightly job could not settle the period that is due.")

    class Meta:
        default_permissions = ("view", "change")
        constraints = [no_overlap("one_sales_contract", "service", message="The service has a contract at that time.")]

    def __str__(self) -> str:
        return f"Sales contract {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:sales_contract", args=[self.pk])

    @property
    def effective_end(self) -> date | None:
        """It ends with its service, if not before."""
        return min(filter(None, (self.end, self.service.end)), default=None)


class SalesMeter(Dated):
    """A second meter, for the energy sold. It is not on the service, whose bills would add it to the member's use."""

    contract = models.ForeignKey(SalesContract, models.PROTECT, related_name="meters")
    meter = models.ForeignKey(Meter, models.PROTECT, related_name="sales")
    multiplier = models.DecimalField(max_digits=12, decimal_places=4)

    class Meta:
        default_permissions = ()
        constraints = [no_overlap("sales_meter_in_one_place", "meter", message="The meter is on another contract.")]

    def __str__(self) -> str:
        return f"Meter {self.meter}"


class Purchase(models.Model):
    """One period's statement. It changes only by being cancelled."""

    contract = models.ForeignKey(SalesContract, models.PROTECT, related_name="purchases")
    date = models.DateField()
    start = models.DateField()
    end = models.DateField()
    month = models.DateField(help_text="The month whose avoided cost applies.")
    kwh = models.DecimalField("kWh", max_digits=14, decimal_places=3)
    basis = models.TextField()
    energy_rate = _rate("price a kWh")
    energy = money()
    kw = models.DecimalField("kW", max_digits=14, decimal_places=3, null=True, blank=True)
    capacity_rate = _rate("price a kW")
    capacity = money()
    capacity_basis = models.TextField(blank=True)
    charge_rate = _rate("administrative charge a kWh")
    charge = money("administrative charge")
    source = models.CharField(max_length=200)
    by_check = models.BooleanField()
    postings = models.ManyToManyField(Posting, related_name="+")
    by = author()
    cancelled = models.DateField(null=True, blank=True)
    cancelled_because = models.CharField(max_length=300, blank=True)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["contract", "start"], condition=Q(cancelled=None), name="purchased_once"),
            models.CheckConstraint(condition=Q(end__gt=F("start"), kwh__gte=0), name="purchase_is_sound"),
        ]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="only_cancelled",
                operation=pgtrigger.Update,
                condition=pgtrigger.AnyChange(exclude=["cancelled", "cancelled_because"]),
            ),
        ]

    def __str__(self) -> str:
        return f"Statement {self.pk}"

    @property
    def net(self) -> Decimal:
        """What the member is owed."""
        return self.energy + self.capacity - self.charge
