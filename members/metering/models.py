from decimal import Decimal

import pghistory
import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from members.services.models import Service
from tariffs.common.dated import Dated, no_overlap
from tariffs.common.history import keep_edits


@keep_edits
class Meter(models.Model):
    number = models.CharField("meter number", max_length=40, unique=True)
    dials = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(10)],
        help_text="Whole-number digits on the register. Without them, a rollover cannot be recognised.",
    )

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("admin:meter", args=[self.pk])


@keep_edits
class Installation(Dated):
    """A meter's time on a service. Meters that are on one service at once are summed."""

    service = models.ForeignKey(Service, models.PROTECT, related_name="installations")
    meter = models.ForeignKey(Meter, models.PROTECT, related_name="installations")
    multiplier = models.DecimalField(max_digits=12, decimal_places=4, default=Decimal(1))

    class Meta:
        constraints = [
            no_overlap("meter_in_one_place", "meter", message="The meter is on another service at that time."),
            models.CheckConstraint(condition=Q(multiplier__gt=0), name="multiplier_positive"),
        ]

    def __str__(self) -> str:
        return f"Meter {self.meter}"


def _measure(name: str) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(
        name, max_digits=14, decimal_places=3, null=True, blank=True, validators=[MinValueValidator(0)]
    )


class ReadKind(models.TextChoices):
    ACTUAL = "actual", "Actual"
    MEMBER = "member", "Read by the member"
    ESTIMATE = "estimate", "Estimated"


@keep_edits
class Read(models.Model):
    """What a meter's registers showed at the start of a day, before the multiplier."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="reads", db_index=False, db_constraint=False)
    date = models.DateField()
    reading = models.DecimalField(max_digits=14, decimal_places=3, validators=[MinValueValidator(0)])
    received = _measure("reading for energy received from the member")
    kw = _measure("kW")
    on_peak_kw = _measure("on-peak kW")
    power_factor = models.DecimalField(max_digits=5, decimal_places=4, null=True, blank=True)
    periods = models.JSONField(null=True, blank=True, help_text="A time-of-day meter's register for each period.")
    kind = models.CharField(max_length=10, choices=ReadKind, default=ReadKind.ACTUAL, db_default=ReadKind.ACTUAL)
    origin = models.CharField(max_length=200, blank=True, db_default="", help_text="The file or person it came from.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["meter", "date"], name="one_read_a_day"),
            models.CheckConstraint(condition=Q(reading__gte=0), name="reading_not_negative"),
            models.CheckConstraint(
                condition=Q(power_factor__gt=0, power_factor__lte=1) | Q(power_factor=None), name="power_factor_range"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.meter} on {self.date}"


class Flow(models.TextChoices):
    DELIVERED = "delivered"
    RECEIVED = "received"
    NET = "net"


# Each night's file adds to the UTC day that the last one began. That replaces nothing, so it leaves no history.
_MORE_THAN_AN_ADDITION = pgtrigger.Condition(
    "((OLD.meter_id, OLD.flow, OLD.day, OLD.seconds, OLD.offset, OLD.values) IS DISTINCT FROM "
    "(NEW.meter_id, NEW.flow, NEW.day, NEW.seconds, NEW.offset, NEW.values[:cardinality(OLD.values)]))"
)


@pghistory.track(
    pghistory.UpdateEvent("before_edit", row=pghistory.Old, condition=_MORE_THAN_AN_ADDITION),
    pghistory.DeleteEvent("deleted"),
    meta={"indexes": [models.Index(fields=["meter", "day"], name="earlier_interval_days")]},
)
class IntervalDay(models.Model):
    """The intervals of one channel that start on one UTC day.

    Value i starts `offset + i * seconds` after midnight UTC. It is milliwatt-hours at the service, so no multiplier
    applies, and NULL is a gap. A day whose interval length changes has a row for each length; values never overlap.
    """

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="interval_days", db_index=False, db_constraint=False)
    flow = models.CharField(max_length=10, choices=Flow)
    day = models.DateField()
    seconds = models.PositiveIntegerField()
    offset = models.PositiveIntegerField(default=0, db_default=0)
    values = ArrayField(models.BigIntegerField(null=True))

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["meter", "day", "flow", "seconds", "offset"], name="one_row_a_channel_day")
        ]
        indexes = [models.Index(fields=["meter"], condition=Q(seconds__gt=24 * 3600), name="intervals_over_a_day")]

    def __str__(self) -> str:
        return f"{self.meter} {self.flow} on {self.day}"


class UsagePeriod(models.Model):
    """A service's metered use in one billed period, here or in the system before.

    Ratchets, checks, estimates and charts read this. Cancelling a bill removes its periods.
    """

    service = models.ForeignKey(Service, models.PROTECT, related_name="usage", db_index=False, db_constraint=False)
    start = models.DateField()
    end = models.DateField()
    month = models.DateField("billing month", help_text="The first day of the bill date's month.")
    kwh = models.DecimalField("kWh", max_digits=14, decimal_places=3)
    kwh_received = _measure("kWh received")
    kw = _measure("kW")
    on_peak_kw = _measure("on-peak kW")
    estimated = models.BooleanField(default=False, db_default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["service", "start"], name="usage_once"),
            models.CheckConstraint(condition=Q(end__gt=F("start")), name="usage_ends_after_start"),
        ]

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"
