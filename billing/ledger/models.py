from django.conf import settings
from django.db import models
from django.db.models import Case, F, Q, Value, When
from django.db.models.functions import Now

from billing.closing.guards import refuses_new_rows
from billing.ledger.chart import GL
from members.accounts.models import Account
from members.services.models import Service
from tariffs.common.frozen import never_changes


class Kind(models.TextChoices):
    OPENING = "opening", "Opening balance"
    BILL = "bill", "Bill"
    PAYMENT = "payment", "Payment"
    LATE_CHARGE = "late_charge", "Late charge"
    FEE = "fee", "Special charge"
    ADJUSTMENT = "adjustment", "Adjustment"
    DEPOSIT = "deposit", "Deposit"
    INTEREST = "interest", "Interest"
    BUDGET = "budget", "Budget billing"
    AGREEMENT = "agreement", "Settlement agreement"
    NET_METERING = "net_metering", "Net metering"
    REFUND = "refund", "Refund"
    TRANSFER = "transfer", "Transfer"
    WRITE_OFF = "write_off", "Write-off"
    SUPPLIER = "supplier", "Supplier's charge"
    CONSTRUCTION = "construction", "Construction"
    RENT = "rent", "Pole rental"
    PURCHASE = "purchase", "Energy purchased"
    RECONCILIATION = "reconciliation", "Power cost reconciliation"


class Posting(models.Model):
    """One ledger row. It moves an amount between two general-ledger accounts, so the ledger always balances."""

    # Keys without a constraint are checked by `verify`, as billing/bills/models.py explains.
    account = models.ForeignKey(Account, models.PROTECT, related_name="postings", db_index=False, db_constraint=False)
    date = models.DateField()
    kind = models.CharField(max_length=20, choices=Kind)
    description = models.CharField(max_length=400)
    debit = models.CharField(max_length=10, choices=GL)
    credit = models.CharField(max_length=10, choices=GL)
    amount = models.DecimalField(max_digits=14, decimal_places=2)
    change = models.GeneratedField(
        verbose_name="change in the member's balance",
        expression=Case(
            When(debit=GL.RECEIVABLE, then=F("amount")),
            When(credit=GL.RECEIVABLE, then=-F("amount")),
            default=Value(0),
            output_field=models.DecimalField(max_digits=14, decimal_places=2),
        ),
        output_field=models.DecimalField(max_digits=14, decimal_places=2),
        db_persist=True,
    )
    due = models.DateField(null=True, blank=True, help_text="Blank on a charge that falls due with the next bill.")
    # With no index of its own, so find a bill's rows among its account's.
    bill = models.ForeignKey(
        "billing.Bill",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="postings",
        db_index=False,
        db_constraint=False,
    )
    service = models.ForeignKey(
        Service, models.PROTECT, null=True, blank=True, related_name="+", db_index=False, db_constraint=False
    )
    reverses = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="reversals", db_index=False, db_constraint=False
    )
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        db_index=False,
        db_constraint=False,
    )
    posted_at = models.DateTimeField(db_default=Now())

    class Meta:
        verbose_name = "ledger row"
        default_permissions = ("view",)
        indexes = [
            models.Index(fields=["account", "id"], name="postings_of_account"),
            models.Index(
                fields=["account"],
                condition=Q(debit=GL.NET_METERING) | Q(credit=GL.NET_METERING),
                name="net_metering_rows",
            ),
        ]
        constraints = [
            models.CheckConstraint(condition=Q(amount__gt=0), name="posting_positive"),
            models.CheckConstraint(condition=~Q(debit=F("credit")), name="posting_has_two_sides"),
            models.UniqueConstraint(fields=["reverses"], condition=Q(reverses__isnull=False), name="reversed_once"),
        ]
        triggers = [
            never_changes(),
            refuses_new_rows(
                "not_into_a_closed_month",
                where="id <= (SELECT (last_ids ->> 'billing_posting')::bigint FROM billing_monthend"
                " ORDER BY month DESC LIMIT 1)",
                message="That ledger row would fall in a closed month.",
            ),
        ]

    def __str__(self) -> str:
        return self.description
