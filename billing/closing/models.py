import pgtrigger
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now

from billing.closing.guards import refuses_new_rows
from members.accounts.models import Account
from tariffs.common.columns import money
from tariffs.common.frozen import never_changes


class MonthEnd(models.Model):
    """A closed month. It holds the rows that were dated before its end, and written by the time that it closed."""

    month = models.DateField(primary_key=True, help_text="Its first day.")
    closed_on = models.DateField()
    closed_at = models.DateTimeField(db_default=Now())
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    outstanding = ArrayField(models.TextField(), blank=True, help_text="What the checklist still showed.")
    reason = models.CharField("why it was closed regardless", max_length=300, blank=True)
    last_ids = models.JSONField(help_text="By table, the last row written before the close.")
    settled_ids = models.JSONField(help_text="By table, the id up to which every row is in a closed month.")
    suspense = money()

    class Meta:
        ordering = ["month"]
        default_permissions = ("view",)
        permissions = [("close_month", "Can close a month")]
        constraints = [models.CheckConstraint(condition=Q(month__day=1), name="month_starts_on_the_first")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"{self.month:%B %Y}"


def _written_with_the_close() -> pgtrigger.Trigger:
    """The month's own row is written last, so once it is there nothing more can be added."""
    return refuses_new_rows(
        "written_with_the_close",
        where="month_end_id IN (SELECT month FROM billing_monthend)",
        message="That month is closed.",
    )


class KeptRow(models.Model):
    """One row of the figures that a closed month's reports are drawn from."""

    month_end = models.ForeignKey(MonthEnd, models.PROTECT, related_name="kept", db_index=False)
    topic = models.CharField(max_length=40)
    cells = ArrayField(models.TextField(blank=True))

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["month_end", "topic"], name="kept_rows_of_topic")]
        triggers = [never_changes(), _written_with_the_close()]

    def __str__(self) -> str:
        return self.topic


class ClosingBalance(models.Model):
    """An account's balance at the end of a closed month, if it had one."""

    month_end = models.ForeignKey(MonthEnd, models.PROTECT, related_name="balances", db_index=False)
    account = models.ForeignKey(Account, models.PROTECT, related_name="+", db_index=False)
    number = models.CharField(max_length=30)
    name = models.CharField(max_length=200)
    balance = money()
    aged = ArrayField(money())

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["month_end", "number"], name="one_closing_balance")]
        triggers = [never_changes(), _written_with_the_close()]

    def __str__(self) -> str:
        return self.number
