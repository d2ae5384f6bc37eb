from django.conf import settings
from django.db import models

from members.accounts.models import Account
from tariffs.common.frozen import never_changes

SUPERVISES = "members.add_override"


class Override(models.Model):
    """A rule or charge that a supervisor set aside for an account."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="overrides")
    date = models.DateField()
    rule = models.TextField("what was set aside")
    reason = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "waiver"
        default_permissions = ("add", "view")
        triggers = [never_changes()]

    def __str__(self) -> str:
        return self.rule
