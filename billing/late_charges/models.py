from django.db import models
from django.db.models import Q

from billing.bills.models import Bill
from billing.ledger.models import Posting
from tariffs.common.columns import money


class BillToCheck(models.Model):
    """A bill whose due date the nightly job has not yet passed. It spares the job a search through every bill."""

    bill = models.OneToOneField(Bill, models.PROTECT, primary_key=True, related_name="to_check", db_constraint=False)
    due_date = models.DateField(db_index=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.bill)


class Status(models.TextChoices):
    CHARGED = "charged", "Charged"
    EXEMPT = "exempt", "Exempt"
    UNDONE = "undone", "Paid on time after all"
    WAIVED = "waived", "Waived"
    CANCELLED = "cancelled", "Cancelled with its bill"


class LateCharge(models.Model):
    """What came of a bill's being late. There is one to a bill, and it holds the only ledger row that stands."""

    bill = models.OneToOneField(Bill, models.PROTECT, related_name="late_charge")
    date = models.DateField(db_index=True)
    status = models.CharField(max_length=10, choices=Status)
    unpaid = money("unpaid on the due date")
    amount = money()
    basis = models.TextField()
    posting = models.OneToOneField(Posting, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        default_permissions = ("view",)
        permissions = [("waive_latecharge", "Can waive a late charge")]
        constraints = [
            models.CheckConstraint(
                condition=Q(status=Status.CHARGED, amount__gt=0, posting__isnull=False)
                | Q(amount=0, posting=None) & ~Q(status=Status.CHARGED),
                name="late_charge_is_posted",
            )
        ]

    def __str__(self) -> str:
        return f"Late charge on bill {self.bill.number}"
