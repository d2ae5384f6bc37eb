import pgtrigger
from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from billing.ledger.models import Posting
from members.accounts.models import Account
from retail_access.consents.models import Paper
from retail_access.suppliers.models import Supplier
from tariffs.common.columns import author, money
from tariffs.common.dated import no_overlap
from tariffs.common.frozen import never_changes
from tariffs.common.history import keep_edits


@keep_edits
class BillingAgreement(Paper):
    """The cooperative's agreement to bill for a supplier."""

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="billing_agreements")

    class Meta:
        default_permissions = ("change",)
        constraints = [no_overlap("one_billing_agreement", "supplier", message="An agreement is in force already.")]

    def __str__(self) -> str:
        return f"Billing agreement with {self.supplier}"


@keep_edits
class BillingConsent(Paper):
    """A member's written agreement to have one supplier's charges on the cooperative's bill."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="billing_consents")
    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="billing_consents")

    class Meta:
        default_permissions = ("change",)
        constraints = [no_overlap("one_billing_consent", "account", "supplier", message="It is on file already.")]

    def __str__(self) -> str:
        return f"One bill with {self.supplier}"


class ChargeStatus(models.TextChoices):
    WAITING = "waiting", "Waiting for the next bill"
    BILLED = "billed", "Billed"
    WITHDRAWN = "withdrawn", "Withdrawn"
    HANDED_BACK = "handed_back", "Handed back unpaid"


class SupplierCharge(models.Model):
    """An amount to bill for a supplier; a negative one is a credit. It waits again if its bill is cancelled."""

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="charges")
    account = models.ForeignKey(Account, models.PROTECT, related_name="supplier_charges")
    reference = models.CharField("supplier's reference", max_length=80)
    description = models.CharField(max_length=120)
    start = models.DateField("service from")
    end = models.DateField("service until")
    amount = money()
    received = models.DateField()
    withdrawn = models.DateField(null=True, blank=True)
    posting = models.OneToOneField(Posting, models.PROTECT, null=True, blank=True, related_name="+")
    hands_back = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="On a credit that the cooperative made, the charge whose unpaid part it takes off the account.",
    )

    class Meta:
        default_permissions = ("view", "change")
        constraints = [
            models.UniqueConstraint(
                fields=["supplier", "reference"], condition=Q(withdrawn=None, hands_back=None), name="charged_once"
            ),
            models.CheckConstraint(condition=~Q(amount=0) & Q(end__gt=F("start")), name="supplier_charge_is_sound"),
            models.CheckConstraint(condition=Q(withdrawn=None) | Q(posting=None), name="withdrawn_is_unbilled"),
        ]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="only_billed_or_withdrawn",
                operation=pgtrigger.Update,
                condition=pgtrigger.AnyChange(exclude=["posting", "withdrawn"]),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.supplier}: {self.description}"

    @property
    def status(self) -> ChargeStatus:
        if self.hands_back_id:
            return ChargeStatus.HANDED_BACK
        if self.withdrawn:
            return ChargeStatus.WITHDRAWN
        return ChargeStatus.BILLED if self.posting_id else ChargeStatus.WAITING


class Remittance(models.Model):
    """A statement of what members paid for a supplier since the last one, less what the supplier owes."""

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="remittances")
    date = models.DateField()
    collected = money("collected from members")
    owed_before = money("owed by the supplier, brought forward")
    charged = money("charged to the supplier since, less its payments")
    remitted = money("paid to the supplier")
    owed_after = money("owed by the supplier, carried forward")
    by = author()

    class Meta:
        default_permissions = ("view", "add")
        constraints = [
            models.CheckConstraint(
                condition=Q(remitted=F("collected") - F("owed_before") - F("charged") + F("owed_after"))
                & Q(remitted__gte=0, owed_after__gte=0),
                name="remittance_adds_up",
            )
        ]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Remittance {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:remittance", args=[self.pk])


class RemittanceLine(models.Model):
    """The change in what has been collected on one charge. It is negative where a payment came back."""

    remittance = models.ForeignKey(Remittance, models.PROTECT, related_name="lines")
    charge = models.ForeignKey(SupplierCharge, models.PROTECT, related_name="remitted")
    amount = money()

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return str(self.charge)

    @property
    def is_correction(self) -> bool:
        return (self.amount < 0) != (self.charge.amount < 0)


class SupplierEntry(models.Model):
    """What a supplier owes the cooperative. A payment or a credit is negative."""

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="entries")
    date = models.DateField()
    description = models.TextField()
    amount = money()
    remittance = models.ForeignKey(Remittance, models.PROTECT, null=True, blank=True, related_name="entries")
    by = author()

    class Meta:
        default_permissions = ("add",)
        ordering = ["pk"]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="only_stated", operation=pgtrigger.Update, condition=pgtrigger.AnyChange(exclude=["remittance"])
            ),
        ]

    def __str__(self) -> str:
        return self.description
