from django.db import models
from django.db.models import F, Q

from members.load_control.limits import CONTINUOUS, Control
from members.load_control.spans import Span
from tariffs.common.columns import author
from tariffs.common.history import keep_edits


class Cause(models.TextChoices):
    PEAK = "peak", "Peak demand"
    EMERGENCY = "emergency", "System emergency"
    TEST = "test", "Test"


@keep_edits
class ControlPeriod(models.Model):
    """A time during which the loads on one schedule, rider or option were switched off or cycled."""

    program = models.CharField(max_length=80, help_text="The schedule's or rider's code, and any option: CWH:1.")
    start = models.DateTimeField()
    end = models.DateTimeField()
    minutes_off = models.PositiveSmallIntegerField("minutes off in each hour", default=CONTINUOUS)
    cause = models.CharField(max_length=20, choices=Cause)
    note = models.CharField(max_length=300, blank=True)
    over = models.TextField("limits passed", blank=True)
    by = author()
    struck_because = models.CharField(max_length=300, blank=True)

    class Meta:
        default_permissions = ("view", "add")
        indexes = [models.Index(fields=["start"], name="control_periods_by_start")]
        constraints = [
            models.CheckConstraint(condition=Q(end__gt=F("start")), name="control_ends_after_start"),
            models.CheckConstraint(condition=Q(minutes_off__range=(1, CONTINUOUS)), name="control_minutes_in_hour"),
        ]

    def __str__(self) -> str:
        return f"Control of {self.program}"

    @property
    def control(self) -> Control:
        return Control(Span.of(self.start, self.end), self.minutes_off)
