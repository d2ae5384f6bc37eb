from django.db import models

from billing.special_charges.models import SpecialCharge
from members.services.models import Service
from tariffs.common.columns import author
from tariffs.common.frozen import never_changes


class LampReplacement(models.Model):
    """A new lamp in a member's yard light. One with no charge was the free one."""

    service = models.ForeignKey(Service, models.PROTECT, related_name="lamp_replacements")
    type = models.ForeignKey("tariffs.LightType", models.PROTECT, related_name="+")
    fixture = models.PositiveIntegerField(help_text="Which of the service's lights of that type, from 1.")
    date = models.DateField()
    charge = models.OneToOneField(SpecialCharge, models.PROTECT, null=True, blank=True, related_name="+")
    by = author()

    class Meta:
        default_permissions = ()
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Lamp replaced: {self.type.name}, fixture {self.fixture}"
