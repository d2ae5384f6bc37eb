from datetime import datetime

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from members.accounts.models import Premises
from members.load_control.spans import Span
from tariffs.common.columns import author
from tariffs.common.history import keep_edits


@keep_edits
class Circuit(models.Model):
    """A feeder that can be switched off by itself."""

    number = models.CharField("circuit", max_length=30, unique=True)
    substation = models.CharField(max_length=100, blank=True)
    load_kw = models.PositiveIntegerField("load at peak, kW", null=True, blank=True)
    in_rotation = models.BooleanField("takes its turn in load shedding", default=True)

    class Meta:
        ordering = ["number"]
        default_permissions = ("view", "change")

    def __str__(self) -> str:
        return f"{self.number} ({self.substation})" if self.substation else self.number

    def get_absolute_url(self) -> str:
        return reverse("admin:circuit", args=[self.pk])


@keep_edits
class CircuitLink(models.Model):
    premises = models.OneToOneField(Premises, models.PROTECT, related_name="circuit_link")
    circuit = models.ForeignKey(Circuit, models.PROTECT, related_name="links")

    class Meta:
        default_permissions = ("change",)

    def __str__(self) -> str:
        return f"{self.premises} is on circuit {self.circuit}"


class Category(models.TextChoices):
    DETENTION = "detention", "Jail or other place of detention"
    FIRE = "fire", "Fire station"
    HOSPITAL = "hospital", "Hospital"
    LIFE_SUPPORT = "life_support", "Life support"
    WATER = "water", "Water pumping plant"
    SEWAGE = "sewage", "Sewage plant"
    BROADCAST = "broadcast", "Radio or television station"
    OTHER = "other", "Other, named by the Commission"


@keep_edits
class EssentialService(models.Model):
    """It belongs to the premises, so that a change of account cannot drop a hospital from the list."""

    premises = models.OneToOneField(Premises, models.PROTECT, related_name="essential_service")
    category = models.CharField(max_length=20, choices=Category)
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.get_category_display()


class Nature(models.TextChoices):
    ANTICIPATED = "anticipated", "Anticipated short-term shortage"
    SUDDEN = "sudden", "Sudden short-term shortage"
    LONG_TERM = "long_term", "Long-term capacity or fuel shortage"


@keep_edits
class Shortage(models.Model):
    nature = models.CharField(max_length=20, choices=Nature)
    start = models.DateTimeField()
    end = models.DateTimeField(null=True, blank=True)
    advised = models.DateTimeField("Commission advised", null=True, blank=True)
    limits_lifted = models.DateTimeField("Commission told of longer outages", null=True, blank=True)
    note = models.TextField(blank=True)

    class Meta:
        default_permissions = ()
        constraints = [
            models.CheckConstraint(condition=Q(end=None) | Q(end__gte=F("start")), name="shortage_ends_afterwards"),
        ]

    def __str__(self) -> str:
        return self.get_nature_display()

    def get_absolute_url(self) -> str:
        return reverse("admin:shortage", args=[self.pk])


@keep_edits
class Outage(models.Model):
    """One circuit's turn. `essential` names the kinds of essential service that were on it when it was logged."""

    shortage = models.ForeignKey(Shortage, models.PROTECT, related_name="outages")
    circuit = models.ForeignKey(Circuit, models.PROTECT, related_name="outages")
    start = models.DateTimeField("off at")
    end = models.DateTimeField("back on at", null=True, blank=True)
    load_kw = models.PositiveIntegerField(null=True, blank=True)
    essential = models.TextField(blank=True)
    by = author()
    struck_because = models.CharField(max_length=300, blank=True)

    class Meta:
        default_permissions = ("view", "add")
        constraints = [
            models.UniqueConstraint(
                fields=["circuit"], condition=Q(end=None, struck_because=""), name="circuit_off_once"
            ),
            models.CheckConstraint(condition=Q(end=None) | Q(end__gte=F("start")), name="outage_ends_afterwards"),
        ]

    def __str__(self) -> str:
        return f"Outage of circuit {self.circuit}"

    def span(self, now: datetime) -> Span:
        return Span.of(self.start, self.end or max(now, self.start))
