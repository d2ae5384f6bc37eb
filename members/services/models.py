from decimal import Decimal

import pghistory
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q

from members.accounts.models import Account, Premises
from tariffs.common.dated import Dated, no_overlap
from tariffs.common.history import keep_edits


@keep_edits
class Cycle(models.Model):
    """Meters that are read on the same day of the month."""

    read_day = models.PositiveSmallIntegerField(unique=True, validators=[MinValueValidator(1), MaxValueValidator(31)])

    class Meta:
        ordering = ["read_day"]
        constraints = [models.CheckConstraint(condition=Q(read_day__range=(1, 31)), name="read_day_in_month")]

    def __str__(self) -> str:
        return f"Cycle {self.read_day}"


@pghistory.track()
class ReadDate(models.Model):
    """A month in which a cycle is read on another day than usual."""

    cycle = models.ForeignKey(Cycle, models.CASCADE, related_name="moved_dates")
    month = models.DateField(help_text="The first day of the month.")
    date = models.DateField("read on")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cycle", "month"], name="one_read_date_a_month")]

    def __str__(self) -> str:
        return f"{self.cycle} on {self.date}"


class Feed(models.TextChoices):
    SUBSTATION = "substation", "At the substation"
    EXISTING_LINE = "existing_line", "From an existing line"
    NEW_LINE = "new_line", "From a new line"


def _quantity(name: str, places: int = 3) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(
        name, max_digits=12, decimal_places=places, null=True, blank=True, validators=[MinValueValidator(0)]
    )


@keep_edits
class Service(Dated):
    """One thing an account is billed for at a premises: the house, a heating meter, the yard light."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="services")
    premises = models.ForeignKey(Premises, models.PROTECT, related_name="services")
    cycle = models.ForeignKey(Cycle, models.PROTECT, related_name="services")
    label = models.CharField(max_length=60, blank=True, help_text="What the bill calls it, such as Barn.")
    converted = models.BooleanField(
        default=False, help_text="Billed by another system up to its start, so its first bill here is a regular one."
    )
    temporary = models.BooleanField("temporary service", default=False)
    billed_annually = models.BooleanField(default=False)

    residential = models.BooleanField(default=True)
    phases = models.PositiveSmallIntegerField(choices=[(1, "Single-phase"), (3, "Three-phase")], default=1)
    dwellings = models.PositiveSmallIntegerField("dwellings on the meter", default=1, validators=[MinValueValidator(1)])
    second_meter = models.BooleanField(
        "further meter at a residential site",
        default=False,
        help_text="Needed only when the site's main meter is on another account.",
    )
    base_schedule = models.ForeignKey(
        "tariffs.Schedule",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="For a second meter whose main meter is on another account.",
    )
    transformer_kva = _quantity("transformer kVA")
    primary_voltage = models.BooleanField("served at primary voltage", default=False)
    primary_metering = models.BooleanField("metered at primary voltage", default=False)
    contract_kva = _quantity("contract kVA")
    contract_kw = _quantity("contract demand, kW")
    contract_minimum = _quantity("contract minimum, $ a month", places=2)
    facility_charge = _quantity("facility charge, $ a month", places=2)
    feed = models.CharField(max_length=20, choices=Feed, blank=True)
    member_owned = models.BooleanField("member owns the lights", default=False)
    tax_exempt_percent = models.DecimalField(
        "exempt from sales tax, %",
        max_digits=5,
        decimal_places=2,
        default=Decimal(0),
        validators=[MinValueValidator(0), MaxValueValidator(100)],
    )

    class Meta:
        constraints = [
            models.CheckConstraint(condition=Q(end=None) | Q(end__gt=F("start")), name="service_ends_after_start")
        ]
        indexes = [
            models.Index(fields=["cycle", "end", "start"], name="services_to_read"),
            models.Index(fields=["account"], condition=Q(end__isnull=False), name="services_ended"),
        ]

    def __str__(self) -> str:
        return f"{self.label}, {self.premises.address}" if self.label else self.premises.address


@keep_edits
class RateAssignment(Dated):
    service = models.ForeignKey(Service, models.PROTECT, related_name="rates")
    schedule = models.ForeignKey("tariffs.Schedule", models.PROTECT, related_name="+")

    class Meta:
        constraints = [no_overlap("one_rate_at_a_time", "service", message="A service has one schedule at a time.")]

    def __str__(self) -> str:
        return str(self.schedule)


@keep_edits
class RiderEnrollment(Dated):
    service = models.ForeignKey(Service, models.PROTECT, related_name="riders")
    rider = models.ForeignKey("tariffs.Rider", models.PROTECT, related_name="+")
    option = models.CharField(max_length=20, blank=True)
    count = models.PositiveIntegerField(default=1, validators=[MinValueValidator(1)])

    class Meta:
        constraints = [no_overlap("rider_once", "service", "rider", message="The service already has this rider.")]

    def __str__(self) -> str:
        return str(self.rider)


@keep_edits
class Light(Dated):
    service = models.ForeignKey(Service, models.PROTECT, related_name="lights")
    type = models.ForeignKey("tariffs.LightType", models.PROTECT, related_name="+")
    count = models.PositiveIntegerField(default=1, validators=[MinValueValidator(1)])

    def __str__(self) -> str:
        return f"{self.count} × {self.type.name}"


class Supply(models.TextChoices):
    CHOICE = "choice", "Alternative supplier"
    DEFAULT = "default", "Default service"
    EARLY_RETURN = "early_return", "Early return"


@keep_edits
class SupplyStatus(Dated):
    """A time during which a service does not take its full requirements from the cooperative."""

    service = models.ForeignKey(Service, models.PROTECT, related_name="supply_statuses")
    supply = models.CharField(max_length=20, choices=Supply)

    class Meta:
        verbose_name_plural = "supply statuses"
        constraints = [no_overlap("one_supply_at_a_time", "service", message="A service has one supply at a time.")]

    def __str__(self) -> str:
        return self.get_supply_display()


@pghistory.track()
class ServiceFigure(models.Model):
    """A monthly figure that belongs to one service, such as its wholesale cost."""

    service = models.ForeignKey(Service, models.PROTECT, related_name="figures")
    name = models.CharField(max_length=40)
    month = models.DateField(help_text="The first day of the month of the cycle's read date.")
    value = models.DecimalField(max_digits=16, decimal_places=6)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["service", "name", "month"], name="one_service_figure_a_month")]

    def __str__(self) -> str:
        return f"{self.name} for {self.month:%B %Y}"
