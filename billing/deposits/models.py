from django.db import models
from django.db.models import Q
from django.urls import reverse

from billing.bills.models import Bill
from billing.ledger.models import Posting
from billing.notices.models import Notice
from members.accounts.models import Account
from tariffs.common.columns import author, money
from tariffs.common.days import written
from tariffs.common.frozen import never_changes
from tariffs.common.money import dollars


class Deposit(models.Model):
    """Security asked of a member. How much of it is held follows from what the member has paid."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="deposits")
    residential = models.BooleanField()
    requested_on = models.DateField()
    billed_to = models.DateField(help_text="Installments go on the bills for later days.")
    amount = money("amount asked")
    installments = models.PositiveSmallIntegerField(default=1)
    reason = models.TextField()
    by = author()

    interest_from = models.DateField(null=True, blank=True, help_text="The previous system paid interest to this day.")
    prompt_since = models.DateField(null=True, blank=True, help_text="The payment record is unknown before this day.")
    yearly_interest = models.BooleanField("interest paid each year", default=False)
    release = models.ForeignKey(
        Notice, models.PROTECT, null=True, blank=True, related_name="+", help_text="Says that it is no longer required."
    )
    earned_on = models.DateField("earned back on", null=True, blank=True)
    closed_on = models.DateField(null=True, blank=True)
    final_bill = models.ForeignKey(Bill, models.PROTECT, null=True, blank=True, related_name="+")

    # The nightly job passes over a deposit until one of these says that something may have changed.
    review_on = models.DateField(null=True, blank=True)
    ledger_seen = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = ("view", "add")
        permissions = [
            ("return_deposit", "Can return a deposit"),
            ("report_deposit", "Can report an unclaimed deposit"),
        ]
        constraints = [models.CheckConstraint(condition=Q(amount__gt=0), name="deposit_positive")]

    def __str__(self) -> str:
        return f"Deposit of {dollars(self.amount)}, {written(self.requested_on)}"

    def get_absolute_url(self) -> str:
        return reverse("admin:deposit", args=[self.pk])

    @property
    def status(self) -> str:
        if self.closed_on:
            return f"{'Applied to the final bill' if self.final_bill_id else 'Closed'} on {written(self.closed_on)}"
        if self.earned_on:
            return f"To return: earned back on {written(self.earned_on)}"
        return "To return: offered back" if self.release_id else "Open"

    @property
    def rule_group(self) -> str:
        return "residential_deposits" if self.residential else "deposits"


class Step(models.TextChoices):
    CONVERTED = "converted", "Brought from the previous system"
    CHARGED = "charged", "Charged"
    RECEIVED = "received", "Received"
    ACCRUED = "accrued", "Interest accrued"
    INTEREST = "interest", "Interest paid"
    RETURNED = "returned", "Returned"
    WITHDRAWN = "withdrawn", "Unpaid part withdrawn"
    REPORTED = "reported", "Reported to the state as unclaimed"


class DepositTransaction(models.Model):
    """One whose bill has been cancelled stays on record and does not count."""

    deposit = models.ForeignKey(Deposit, models.PROTECT, related_name="transactions")
    date = models.DateField()
    step = models.CharField(max_length=20, choices=Step)
    amount = money()
    through = models.DateField(null=True, blank=True, help_text="The day to which interest was figured.")
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, blank=True, related_name="+")
    posting = models.ForeignKey(Posting, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)
    by = author()

    class Meta:
        default_permissions = ()
        triggers = [never_changes()]

    def __str__(self) -> str:
        if self.step == Step.RECEIVED and self.amount < 0:
            return "Payment undone"
        return self.get_step_display() + (f" to {written(self.through)}" if self.through else "")
