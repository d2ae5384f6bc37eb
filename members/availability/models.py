from django.db import models

from members.services.models import Service
from tariffs.common.columns import author
from tariffs.common.history import keep_edits


@keep_edits
class Generator(models.Model):
    """The member's own generation behind a service, summed."""

    service = models.OneToOneField(Service, models.PROTECT, related_name="generator")
    kw = models.DecimalField("nameplate kW", max_digits=12, decimal_places=3)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.kw} kW"


class Election(models.Model):
    """A schedule, rider or light that a member took or gave up at the desk."""

    service = models.ForeignKey(Service, models.PROTECT, related_name="elections")
    date = models.DateField()
    text = models.TextField()
    rate_from = models.DateField(null=True, blank=True, help_text="On a rate change, the day that it takes effect.")
    by = author()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.text
