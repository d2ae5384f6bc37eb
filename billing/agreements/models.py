from decimal import Decimal

from django.db import models
from django.db.models import F, Q

from billing.bills.models import Bill
from members.accounts.models import Account
from tariffs.common.columns import author, money
from tariffs.common.days import written
from tariffs.common.frozen import never_changes
from tariffs.common.money import dollars


class Purpose(models.TextChoices):
    ARREARS = "arrears", "Past-due balance"
    BUDGET = "budget", "Budget year's balance"
    UNDERCHARGE = "undercharge", "Undercharge"


class Ending(models.TextChoices):
    PAID = "paid", "Paid in full"
    ENDED_EARLY = "early", "Ended early"
    DEFAULTED = "defaulted", "Defaulted"


class Agreement(models.Model):
    """A promise to pay a debt in installments. The debt leaves the balance, and each installment brings part back."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="agreements")
    purpose = models.CharField("for", max_length=20, choices=Purpose)
    start = models.DateField("made on")
    billed_to = models.DateField(help_text="Installments go on the bills for later days.")
    amount = money()
    down_payment = money()
    down_payment_due = models.DateField()
    installments = models.PositiveSmallIntegerField()
    on_bills = models.BooleanField(help_text="Without monthly bills, installments fall due on the same day each month.")
    ended_on = models.DateField(null=True, blank=True)
    outcome = models.CharField(max_length=20, choices=Ending, blank=True)
    by = author()

    class Meta:
        verbose_name = "settlement agreement"
        default_permissions = ("view", "add")
        constraints = [
            models.CheckConstraint(
                condition=Q(down_payment__gte=0, down_payment__lt=F("amount")), name="agreement_defers_something"
            ),
            models.UniqueConstraint(
                fields=["account"], condition=Q(ended_on=None, purpose="arrears"), name="one_arrears_agreement"
            ),
        ]

    def __str__(self) -> str:
        return f"Settlement agreement of {written(self.start)} for {dollars(self.amount)}"

    def get_absolute_url(self) -> str:
        return self.account.get_absolute_url()

    @property
    def deferred(self) -> Decimal:
        return self.amount - self.down_payment


class Installment(models.Model):
    """Part of the debt put back on the balance. One whose bill has been cancelled does not count."""

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="charged")
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, blank=True, related_name="+")
    date = models.DateField()
    amount = money()
    is_reduction = models.BooleanField(default=False, help_text="A correction's credit paid it, so it takes no turn.")

    class Meta:
        default_permissions = ()
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Installment of {dollars(self.amount)}"
