from decimal import Decimal

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from members.accounts.models import Account
from tariffs.common.columns import money
from tariffs.common.frozen import never_changes
from tariffs.common.history import keep_edits

# The code of the book's monthly figure, and of the charge that bills it.
PSCR = "pscr"


def _kwh(name: str = "kWh") -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(name, max_digits=16, decimal_places=3)


class Supplied(models.TextChoices):
    UNDER_CLAUSE = "clause", "Pays the factor"
    FIXED_PRICE = "fixed", "Our power, at a price with no factor"
    APART = "apart", "A supplier's power, or power billed at cost"


class Tally(models.Model):
    """What like bills issued together sold, so that a statement need not read every line.

    It also holds what the lines cannot tell: a factor of zero writes no line. A cancellation is a negative tally.
    """

    month = models.DateField(help_text="The first day of the month that it is booked in.")
    priced_in = models.DateField(help_text="The month whose factor they paid. A rebill keeps the original's.")
    schedule = models.CharField(max_length=30)
    supplied = models.CharField(max_length=10, choices=Supplied)
    factor = models.DecimalField(max_digits=24, decimal_places=8)
    kwh = _kwh()
    revenue = money()
    # One element for each service billed.
    bills = ArrayField(models.BigIntegerField())
    kwhs = ArrayField(_kwh())
    revenues = ArrayField(money())

    class Meta:
        db_table = "billing_pscr_tally"
        default_permissions = ()
        indexes = [models.Index(fields=["month", "supplied"], name="pscr_tallies_of_month")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Schedule {self.schedule} in {self.month:%B %Y}"


@keep_edits
class PowerCost(models.Model):
    month = models.DateField(unique=True)
    cost = money()
    kwh = _kwh()
    forecast = models.BooleanField(default=False)
    note = models.CharField(max_length=200, blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        default_permissions = ("view", "change")
        constraints = [
            models.CheckConstraint(name="power_cost_of_a_month", condition=Q(month__day=1, cost__gte=0, kwh__gt=0))
        ]

    def __str__(self) -> str:
        return f"Power cost of {self.month:%B %Y}"


class PscrFiling(models.Model):
    """A month's statement as it was filed. A later one for the month amends it."""

    month = models.DateField()
    date = models.DateField()
    reference = models.CharField(max_length=100, blank=True)
    kwh = _kwh()
    revenue = money()
    allowance = money()
    cost = money()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "PSCR filing"
        default_permissions = ("add",)
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"PSCR statement for {self.month:%B %Y}"


class Reconciliation(models.Model):
    """A year's settlement. Its balances are positive when they are owed to members."""

    year = models.SmallIntegerField(unique=True)
    date = models.DateField()
    authority = models.CharField(max_length=200)
    kwh = _kwh()
    recovered = money()
    cost = money()
    brought_forward = money()
    adjustment = money()
    adjustment_reason = models.CharField(max_length=300, blank=True)
    rolled_from = models.DateField(null=True, blank=True, help_text="The first month whose factor carries the balance.")
    rolled_per_kwh = models.DecimalField(max_digits=20, decimal_places=8, default=0)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "PSCR reconciliation"
        default_permissions = ("add",)
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"PSCR reconciliation of {self.year}"

    @property
    def balance(self) -> Decimal:
        return self.recovered - self.cost + self.brought_forward + self.adjustment


class Share(models.Model):
    """An account's part of a reconciliation. `amount` is added to its balance, so a refund is negative."""

    reconciliation = models.ForeignKey(Reconciliation, models.PROTECT, related_name="shares", db_index=False)
    account = models.ForeignKey(Account, models.PROTECT, related_name="pscr_shares")
    kwh = _kwh()
    amount = money()
    posted = models.DateField(null=True, blank=True)

    class Meta:
        db_table = "billing_pscr_share"
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["reconciliation", "account"], name="one_pscr_share_a_year")]
        indexes = [models.Index(fields=["account"], condition=Q(posted=None), name="pscr_shares_to_post")]

    def __str__(self) -> str:
        return f"Share of the {self.reconciliation}"
