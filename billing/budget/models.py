from decimal import Decimal

from django.db import models
from django.urls import reverse

from billing.bills.models import Bill
from members.accounts.models import Account
from tariffs.common.columns import author, money
from tariffs.common.days import written
from tariffs.common.frozen import never_changes
from tariffs.common.money import dollars


class Ending(models.TextChoices):
    LEFT = "left", "The member left the plan"
    REMOVED = "removed", "Removed for missed payments"
    FINAL = "final", "Service ended"


class BudgetPlan(models.Model):
    """How a plan began and ended. Its month, amount and running difference are those of its latest standing bill."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="budget_plans")
    start = models.DateField("enrolled on")
    billed_to = models.DateField(help_text="The plan covers the bills for later days.")
    amount = money("first amount")
    basis = models.CharField(max_length=300, help_text="How the first amount was found.")
    opening_month = models.PositiveSmallIntegerField(default=0, help_text="Months billed by the previous system.")
    opening_balance = money(default=0)
    by = author()

    left_on = models.DateField("asked to leave on", null=True, blank=True)
    left_at = models.DateField(null=True, blank=True, help_text="The first bill for later days settles the plan.")
    ended_on = models.DateField(null=True, blank=True)
    outcome = models.CharField(max_length=20, choices=Ending, blank=True)

    class Meta:
        default_permissions = ("view", "change")

    def __str__(self) -> str:
        return f"Budget plan of {written(self.start)}"

    def get_absolute_url(self) -> str:
        return reverse("admin:budget_plan", args=[self.pk])


class AmountChange(models.Model):
    """A new amount between reviews."""

    plan = models.ForeignKey(BudgetPlan, models.PROTECT, related_name="changes")
    date = models.DateField()
    billed_to = models.DateField(help_text="It applies to the bills for later days.")
    amount = money()
    reason = models.CharField(max_length=300)
    by = author()

    class Meta:
        default_permissions = ()
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Budget amount changed to {dollars(self.amount)}: {self.reason}"


class BudgetBill(models.Model):
    """What a plan did to one bill, and where that left it. A positive balance is owed by the member."""

    plan = models.ForeignKey(BudgetPlan, models.PROTECT, related_name="bills", db_index=False)
    bill = models.OneToOneField(Bill, models.PROTECT, related_name="budget", db_constraint=False)
    year = models.PositiveSmallIntegerField()
    month = models.PositiveSmallIntegerField()
    counts = models.BooleanField("counts as a month")
    ends_year = models.BooleanField()
    ends_plan = models.BooleanField()
    missed = models.PositiveSmallIntegerField("payments missed in a row")
    amount = money("budget amount from here on")
    change = models.ForeignKey(AmountChange, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)
    actual = money("actual charges")
    asked = money("billed in their place")
    settled = money("difference settled")
    balance = money("running difference")

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["plan", "id"], name="bills_of_budget_plan")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Month {self.month} of budget year {self.year}"

    @property
    def adjustment(self) -> Decimal:
        return self.asked - self.actual


class YearEndChoice(models.Model):
    """A year's closing difference that the member had deferred, if positive, or refunded."""

    plan = models.ForeignKey(BudgetPlan, models.PROTECT, related_name="choices")
    year = models.PositiveSmallIntegerField()
    date = models.DateField()
    amount = money()
    by = author()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["plan", "year"], name="one_choice_a_budget_year")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        what = "balance deferred" if self.amount > 0 else "credit refunded"
        return f"Budget year's {what}, {dollars(abs(self.amount))}"
