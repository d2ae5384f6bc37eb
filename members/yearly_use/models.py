from django.db import models

from members.services.models import Service
from tariffs.common.columns import author


class UseReview(models.Model):
    """Why a service stays on its schedule, whatever it used in a calendar year."""

    service = models.ForeignKey(Service, models.PROTECT, related_name="use_reviews", db_index=False)
    year = models.PositiveSmallIntegerField()
    reason = models.CharField(max_length=300)
    by = author()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["service", "year"], name="use_reviewed_once")]

    def __str__(self) -> str:
        return self.reason
