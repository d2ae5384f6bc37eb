from datetime import date, timedelta

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from billing.ledger.models import Posting
from billing.notices.models import Notice
from members.accounts.models import Account
from tariffs.common.columns import author, money
from tariffs.common.dated import Dated
from tariffs.common.history import keep_edits


@keep_edits
class PoleContract(Dated):
    """Its years are billed in advance, from `start` and each anniversary of it. `next_year` is the first unbilled."""

    account = models.OneToOneField(Account, models.PROTECT, related_name="pole_contract")
    reference = models.CharField("contract number", max_length=40)
    signed = models.DateField("signed on")
    filed = models.DateField("filed with the Commission on", null=True, blank=True)
    utility_rent = models.DecimalField("a utility's rent a pole", max_digits=8, decimal_places=2, null=True, blank=True)
    due_days = models.PositiveSmallIntegerField("days to pay")
    late_percent = models.DecimalField("late charge, %", max_digits=4, decimal_places=2, default=0)
    next_year = models.DateField(null=True, blank=True)

    class Meta:
        default_permissions = ("view", "change")
        constraints = [
            models.CheckConstraint(condition=Q(end=None) | Q(end__gte=F("start")), name="pole_contract_ends_afterwards")
        ]

    def __str__(self) -> str:
        return f"Pole attachment contract {self.reference}"

    def get_absolute_url(self) -> str:
        return reverse("admin:pole_contract", args=[self.pk])

    @property
    def needs_filing(self) -> bool:
        """The sheet, with its price and its duty to file, does not cover another utility's attachments."""
        return self.filed is None and self.utility_rent is None


@keep_edits
class PoleCount(models.Model):
    """How many poles carry the company's attachments, from this date until the next count."""

    contract = models.ForeignKey(PoleContract, models.PROTECT, related_name="counts")
    date = models.DateField()
    poles = models.PositiveIntegerField()
    note = models.CharField(max_length=300, blank=True)
    by = author()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["contract", "date"], name="one_pole_count_a_day")]

    def __str__(self) -> str:
        return f"{self.poles:,} poles"


class PoleInvoice(models.Model):
    """One year's rent. `late_checked` is set once its due date has passed and been looked at."""

    contract = models.ForeignKey(PoleContract, models.PROTECT, related_name="invoices")
    start = models.DateField()
    end = models.DateField()
    poles = models.PositiveIntegerField()
    rent = models.DecimalField("rent a pole", max_digits=12, decimal_places=2)
    source = models.CharField(max_length=200)
    amount = money()
    issued = models.DateField()
    due = models.DateField()
    late_percent = models.DecimalField(max_digits=4, decimal_places=2)
    late_checked = models.BooleanField(default=False)
    cancelled = models.DateField(null=True, blank=True)
    posting = models.OneToOneField(Posting, models.PROTECT, related_name="+")
    late_charge = models.OneToOneField(Posting, models.PROTECT, null=True, blank=True, related_name="+")
    notice = models.OneToOneField(Notice, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["contract", "start"], condition=Q(cancelled=None), name="pole_year_once")
        ]

    def __str__(self) -> str:
        return f"Invoice {self.number}"

    @property
    def number(self) -> str:
        return f"P{self.pk:06}"

    @property
    def last_day(self) -> date:
        return self.end - timedelta(1)
