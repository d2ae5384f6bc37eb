from datetime import timedelta

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from billing.runs.jobs import Job, Jobs
from tariffs.common.days import written


class Night(Job):
    scheduled_for = models.DateTimeField(null=True, blank=True, unique=True, help_text="Blank if a person started it.")
    told = ArrayField(models.EmailField(), null=True, blank=True, help_text="Who was emailed about its failed steps.")
    tried_to_tell_at = models.DateTimeField(null=True, blank=True)

    objects = Jobs.as_manager()

    class Meta:
        verbose_name = "nightly job"
        ordering = ["-pk"]
        default_permissions = ("add", "view")

    def __str__(self) -> str:
        return f"Nightly job for {written(self.date)}"

    def get_absolute_url(self) -> str:
        return reverse("admin:night", args=[self.pk])

    @property
    def failed_steps(self) -> list["StepResult"]:
        return [step for step in self.steps.all() if step.succeeded is False]

    @property
    def state(self) -> str:
        state = super().state
        return "Failed" if state == "Done" and self.failed_steps else state


class StepResult(models.Model):
    night = models.ForeignKey(Night, models.CASCADE, related_name="steps")
    name = models.CharField(max_length=100)
    tries = models.PositiveSmallIntegerField(default=0)
    succeeded = models.BooleanField(null=True, help_text="Blank until it ends.")
    report = models.TextField(default="Not finished.")
    took = models.DurationField(default=timedelta)

    class Meta:
        ordering = ["pk"]
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["night", "name"], name="step_once_a_night")]

    def __str__(self) -> str:
        return f"{self.name}: {self.report}"
