from django.db import models
from django.db.models import Q

from members.accounts.models import Account
from tariffs.common.columns import author


class PreferredDueDate(models.Model):
    """A member's choice of how soon bills fall due. A change ends one row and starts another."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="preferred_due_dates")
    days = models.PositiveSmallIntegerField()
    start = models.DateField()
    is_change = models.BooleanField(help_text="It differs from the member's choice before it.")
    ended_on = models.DateField(null=True, blank=True)
    lost = models.BooleanField("ended for late payment", default=False)
    by = author()

    class Meta:
        default_permissions = ("view", "change")
        constraints = [
            models.UniqueConstraint(fields=["account"], condition=Q(ended_on=None), name="one_preferred_due_date")
        ]

    def __str__(self) -> str:
        return f"Bills are due after {self.days} days"
