import pghistory
from django.db import models
from django.db.models import Q
from django.urls import reverse

from billing.special_charges.models import SpecialCharge
from members.services.models import Service
from tariffs.common.columns import author
from tariffs.common.history import keep_edits


@pghistory.track()
class SystemPeak(models.Model):
    """The cooperative's peak load in a calendar year, which sets the next year's limits."""

    year = models.PositiveSmallIntegerField(unique=True)
    kw = models.DecimalField("peak load, kW", max_digits=12, decimal_places=3)
    source = models.CharField(max_length=200)
    by = author()

    class Meta:
        default_permissions = ("change",)
        constraints = [models.CheckConstraint(condition=Q(kw__gt=0), name="system_peak_positive")]

    def __str__(self) -> str:
        return f"Peak of {self.year}"


class Status(models.TextChoices):
    RECEIVED = "received", "In review"
    APPROVED = "approved", "Approved to build"
    CONNECTED = "connected", "Connected"
    DENIED = "denied", "Denied"
    WITHDRAWN = "withdrawn", "Withdrawn"


OPEN = (Status.RECEIVED, Status.APPROVED)


class Sizing(models.TextChoices):
    ENERGY = "energy", "Yearly output against past use"
    DEMAND = "demand", "Nameplate against the highest metered demand"
    AGREED = "agreed", "Yearly output against a use agreed with the member"


@keep_edits
class NetMeteringApplication(models.Model):
    """It covers every generator behind the service, so one for an addition lists the old ones too."""

    service = models.ForeignKey(Service, models.PROTECT, related_name="net_metering_applications")
    rider = models.ForeignKey("tariffs.Rider", models.PROTECT, related_name="+")
    status = models.CharField(max_length=10, choices=Status, default=Status.RECEIVED, db_index=True)
    received = models.DateField()
    kw = models.DecimalField("nameplate kW", max_digits=12, decimal_places=3)
    sizing = models.CharField(max_length=10, choices=Sizing)
    sizing_basis = models.TextField()
    due = models.DateField(null=True, blank=True, help_text="When the next step becomes overdue.")
    approved = models.DateField(null=True, blank=True)
    conditions = models.CharField(max_length=300, blank=True)
    inspected = models.DateField(null=True, blank=True)
    inspector = models.CharField(max_length=200, blank=True)
    start = models.DateField("net-metered from", null=True, blank=True)
    closed = models.DateField(null=True, blank=True)
    reason = models.CharField(max_length=300, blank=True)
    charges = models.ManyToManyField(SpecialCharge, related_name="+")

    class Meta:
        default_permissions = ("view", "add")
        permissions = [("review_netmeteringapplication", "Can approve, deny and connect net metering")]
        constraints = [
            models.UniqueConstraint(fields=["service"], condition=Q(status__in=OPEN), name="one_open_application")
        ]

    def __str__(self) -> str:
        return f"Net metering application {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:net_metering_application", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.status in OPEN


class Resource(models.TextChoices):
    """The eligible kinds of generator."""

    SOLAR = "solar"
    WIND = "wind"
    GEOTHERMAL = "geothermal"
    BIOMASS = "biomass"
    WASTE = "waste", "Waste to energy"
    LANDFILL_GAS = "landfill_gas", "Landfill gas"
    HYDRO = "hydro", "Hydroelectric"


class GeneratingUnit(models.Model):
    application = models.ForeignKey(NetMeteringApplication, models.PROTECT, related_name="units")
    resource = models.CharField(max_length=20, choices=Resource)
    kw = models.DecimalField("nameplate kW", max_digits=12, decimal_places=3)
    yearly_kwh = models.DecimalField("projected kWh a year", max_digits=12, decimal_places=0)

    class Meta:
        default_permissions = ()
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_resource_display()
