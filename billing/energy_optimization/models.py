from django.db import models
from django.db.models import Q

from tariffs.common.columns import author, money
from tariffs.common.frozen import never_changes


class ProgramCost(models.Model):
    """Money spent on the energy optimization program. A negative amount corrects an earlier entry."""

    date = models.DateField(db_index=True)
    description = models.CharField(max_length=200)
    amount = money()
    by = author()

    class Meta:
        verbose_name = "EO program cost"
        default_permissions = ("add",)
        constraints = [models.CheckConstraint(condition=~Q(amount=0), name="program_cost_is_something")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return self.description
