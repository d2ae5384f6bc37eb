"""An issued bill. It keeps a copy of everything that it says, and the database refuses to change it.

The rows that a billing run writes have no foreign-key constraints, whose checks would take half of its database time.
It holds their accounts' locks, accounts and bills are never deleted, and `verify` looks for strays.
"""

from decimal import Decimal

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q

from billing.bills.lines import LinesField
from billing.runs.models import BillingRun
from members.accounts.models import Account, Address
from members.services.models import Service
from tariffs.common.addresses import address
from tariffs.common.columns import author, money
from tariffs.common.frozen import never_changes


def _measure(name: str | None = None) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(name, max_digits=16, decimal_places=3, null=True, blank=True)


class BillQuerySet(models.QuerySet["Bill"]):
    def standing(self) -> "BillQuerySet":
        return self.filter(cancellation=None)


class Bill(Address):
    account = models.ForeignKey(Account, models.PROTECT, related_name="bills", db_index=False, db_constraint=False)
    run = models.ForeignKey(
        BillingRun, models.PROTECT, null=True, blank=True, related_name="bills", db_constraint=False
    )
    account_number = models.CharField(max_length=30)
    name = models.CharField(max_length=200)
    start = models.DateField("service from")
    end = models.DateField("service until")
    bill_date = models.DateField()
    due_date = models.DateField()
    kwh = models.DecimalField("kWh", max_digits=16, decimal_places=3)
    estimated = models.BooleanField()
    final = models.BooleanField()

    previous_balance = money()
    payments = money("payments since the last bill")
    other_charges = money("other charges and credits since the last bill")
    total = money("this bill's charges, with tax")
    tax = money()
    adjustments = money("adjustments made with this bill")
    amount_due = money()
    messages = ArrayField(models.TextField(), blank=True)

    ledger_from = models.BigIntegerField(help_text="The bill accounts for the account's ledger rows after this id…")
    ledger_to = models.BigIntegerField(help_text="…up to this id, its own among them.")

    objects = BillQuerySet.as_manager()

    class Meta:
        default_permissions = ("view",)
        permissions = [("cancel_bill", "Can cancel and rebill")]
        indexes = [
            models.Index(fields=["account", "id"], name="bills_of_account"),
            models.Index(fields=["due_date"], name="bills_by_due_date"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(
                    amount_due=F("previous_balance")
                    + F("payments")
                    + F("other_charges")
                    + F("total")
                    + F("adjustments")
                ),
                name="bill_adds_up",
            )
        ]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Bill {self.number}"

    def get_absolute_url(self) -> str:
        return address("bill", self.pk)

    @property
    def number(self) -> str:
        return bill_number(self.pk)


def bill_number(bill_id: int) -> str:
    return f"{bill_id:08d}"


class Section(models.Model):
    """One service's part of a bill, with the quantities that were rated."""

    bill = models.ForeignKey(Bill, models.PROTECT, related_name="sections", db_constraint=False)
    service = models.ForeignKey(Service, models.PROTECT, related_name="sections", db_index=False, db_constraint=False)
    title = models.CharField(max_length=500)
    schedule = models.CharField(max_length=30)
    schedule_name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10)
    start = models.DateField()
    end = models.DateField()
    priced_on = models.DateField(help_text="The bill date that chose the prices. A rebill keeps the original's.")
    advance_months = models.SmallIntegerField("months charged in advance", null=True, blank=True)
    usage_start = models.DateField(null=True, blank=True, help_text="Blank where no energy was metered.")
    usage_end = models.DateField(null=True, blank=True)
    kwh = _measure("kWh")
    kwh_received = _measure("kWh received")
    period_names = ArrayField(models.CharField(max_length=40), blank=True)
    period_kwh = ArrayField(models.DecimalField(max_digits=16, decimal_places=3), blank=True)
    period_kwh_received = ArrayField(models.DecimalField(max_digits=16, decimal_places=3), blank=True)
    kw = _measure("kW")
    on_peak_kw = _measure("on-peak kW")
    power_factor = models.DecimalField(max_digits=5, decimal_places=4, null=True, blank=True)
    contract_kw = _measure("contract demand after this bill")
    estimated = models.BooleanField()
    lines = LinesField()
    total = money()
    tax = money()
    credit_brought = money("net-metering credit brought")
    credit_carried = money("net-metering credit carried")
    cancelled = models.BooleanField(db_default=False)

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        constraints = [
            # Each period starts where the last one ended, so this is what prevents a second bill.
            models.UniqueConstraint(
                fields=["service", "start"], condition=Q(cancelled=False, end__gt=F("start")), name="billed_once"
            ),
            # An annual service opens with a bill in advance, for no days.
            models.UniqueConstraint(
                fields=["service", "start"], condition=Q(cancelled=False, end=F("start")), name="opened_once"
            ),
        ]
        indexes = [
            models.Index(fields=["service", "end", "id"], name="sections_of_service"),
            models.Index(fields=["service"], condition=Q(cancelled=True), name="cancelled_sections"),
            models.Index(fields=["service"], condition=Q(estimated=True), name="estimated_sections"),
        ]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="only_cancelled", operation=pgtrigger.Update, condition=pgtrigger.AnyChange(exclude=["cancelled"])
            ),
            pgtrigger.Protect(
                name="stays_cancelled", operation=pgtrigger.Update, condition=pgtrigger.Q(old__cancelled=True)
            ),
        ]

    def __str__(self) -> str:
        return self.title


class MeterUse(models.Model):
    """What one meter measured for a section. Without readings, it came from intervals."""

    section = models.ForeignKey(Section, models.PROTECT, related_name="meters", db_constraint=False)
    meter = models.CharField(max_length=40)
    received = models.BooleanField("energy received from the member")
    start = models.DateField()
    end = models.DateField()
    start_reading = _measure()
    end_reading = _measure()
    multiplier = models.DecimalField(max_digits=12, decimal_places=4)
    kwh = models.DecimalField("kWh", max_digits=16, decimal_places=3)
    kw = _measure("kW")
    estimated = models.BooleanField()
    note = models.TextField(blank=True)

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Meter {self.meter}"


class Cancellation(models.Model):
    bill = models.OneToOneField(Bill, models.PROTECT, related_name="cancellation")
    date = models.DateField()
    reason = models.CharField(max_length=300)
    by = author()

    class Meta:
        default_permissions = ()
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Cancellation of {self.bill}"
