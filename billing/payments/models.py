from decimal import Decimal

import pgtrigger
from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now, Upper

from billing.ledger.models import Posting
from members.accounts.models import Account
from members.imports.models import ImportBatch
from tariffs.common.addresses import address
from tariffs.common.columns import author, money
from tariffs.common.frozen import never_changes


class Tender(models.TextChoices):
    CASH = "cash", "Cash"
    CHECK = "check", "Check"
    MONEY_ORDER = "money_order", "Money order"
    CARD = "card", "Card"
    LOCKBOX = "lockbox", "Lockbox"
    DRAFT = "draft", "Bank draft"


COUNTER_TENDERS = (Tender.CASH, Tender.CHECK, Tender.MONEY_ORDER, Tender.CARD)


class Drawer(models.Model):
    """One cashier's cash drawer, from opening to the count."""

    cashier = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    date = models.DateField()
    opening_float = money()
    closed_on = models.DateField(null=True, blank=True)
    closed_by = author()
    explanation = models.CharField(max_length=300, blank=True)

    class Meta:
        verbose_name = "cash drawer"
        default_permissions = ("view",)
        permissions = [("close_any_drawer", "Can close another cashier's drawer")]
        constraints = [
            models.UniqueConstraint(fields=["cashier"], condition=Q(closed_on=None), name="one_open_drawer"),
            models.CheckConstraint(condition=Q(opening_float__gte=0), name="float_not_negative"),
        ]
        triggers = [
            pgtrigger.Protect(
                name="stays_closed",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__closed_on__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return f"Drawer {self.pk}"

    def get_absolute_url(self) -> str:
        return address("drawer", self.pk)


class DrawerCount(models.Model):
    """What a drawer held of one tender when it closed. The cash figures include the float."""

    drawer = models.ForeignKey(Drawer, models.PROTECT, related_name="counts", db_index=False)
    tender = models.CharField(max_length=20, choices=Tender)
    expected = money()
    counted = money()

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["drawer", "tender"], name="tender_counted_once")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return self.get_tender_display()

    @property
    def over(self) -> Decimal:
        return self.counted - self.expected


class OtherReceipt(models.Model):
    """Money in a drawer that is no payment on an electric balance, such as a construction advance."""

    drawer = models.ForeignKey(Drawer, models.PROTECT, related_name="other_receipts")
    tender = models.CharField(max_length=20, choices=Tender)
    posting = models.OneToOneField(Posting, models.PROTECT, related_name="+")
    void = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.posting.description


class Status(models.TextChoices):
    POSTED = "posted", "Posted"
    SUSPENSE = "suspense", "In suspense"
    RETURNED = "returned", "Returned"
    VOID = "void", "Void"
    REFUNDED = "refunded", "Refunded from suspense"


class Payment(models.Model):
    """Money received. One in suspense has no account, and so no ledger row, until a clerk places it."""

    account = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, related_name="payments")
    date = models.DateField()
    amount = money()
    tender = models.CharField(max_length=20, choices=Tender)
    reference = models.CharField(max_length=100, blank=True)
    written = models.CharField("account as written", max_length=300, blank=True)
    key = models.CharField(max_length=64, blank=True, help_text="Tells a repeat of this payment from a new one.")
    status = models.CharField(max_length=10, choices=Status)
    posting = models.OneToOneField(Posting, models.PROTECT, null=True, blank=True, related_name="payment")
    recovery = models.ForeignKey(
        Posting,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        db_index=False,
        help_text="The written-off amount that it brought back.",
    )
    drawer = models.ForeignKey(Drawer, models.PROTECT, null=True, blank=True, related_name="payments")
    batch = models.ForeignKey(ImportBatch, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)
    by = author(db_index=False)
    entered_at = models.DateTimeField(db_default=Now())

    class Meta:
        default_permissions = ("view",)
        permissions = [
            ("take_payment", "Can take payments at the counter"),
            ("import_payments", "Can import payments"),
            ("correct_payment", "Can place, move and return payments"),
            ("refund_credit", "Can refund a credit"),
            ("transfer_balance", "Can transfer a balance between accounts"),
            ("write_off_balance", "Can write off and reinstate a balance"),
        ]
        indexes = [
            models.Index(fields=["date"], condition=Q(status=Status.SUSPENSE), name="payments_in_suspense"),
            models.Index(fields=["date"], name="payments_by_date"),
            models.Index(fields=["amount"], name="payments_by_amount"),
            models.Index(Upper("reference"), name="payments_by_reference"),
        ]
        constraints = [
            models.CheckConstraint(condition=Q(amount__gt=0), name="payment_positive"),
            models.UniqueConstraint(fields=["key"], condition=~Q(key=""), name="received_once"),
            models.CheckConstraint(
                condition=Q(account=None, posting=None) & ~Q(status=Status.POSTED)
                | Q(account__isnull=False, posting__isnull=False) & ~Q(status__in=(Status.SUSPENSE, Status.REFUNDED)),
                name="placed_payment_is_posted",
            ),
        ]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="as_received", fields=["date", "amount", "tender", "reference", "key", "drawer"]),
        ]

    def __str__(self) -> str:
        return f"Payment {self.pk}"

    def get_absolute_url(self) -> str:
        return address("payment", self.pk)

    @property
    def how(self) -> str:
        return f"{self.get_tender_display().lower()} {self.reference}".strip()


class Correction(models.Model):
    """Something that was done to a payment after it arrived. `status` is what that left it as."""

    payment = models.ForeignKey(Payment, models.PROTECT, related_name="corrections")
    date = models.DateField()
    status = models.CharField(max_length=10, choices=Status)
    text = models.TextField()
    by = author()

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return self.text
