"""Bank numbers are only ever stored sealed, and these tables keep no history that could hold a copy."""

import pghistory
import pgtrigger
from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse

from billing.bills.models import Bill
from billing.payments.models import Payment
from members.accounts.models import Account
from members.services.models import Service
from tariffs.common.columns import author, money
from tariffs.common.frozen import never_changes


@pghistory.track()
class BankSettings(models.Model):
    """What the cooperative's bank has given it for originating drafts. There is one row."""

    bank_name = models.CharField(max_length=23)
    routing = models.CharField("bank's routing number", max_length=9)
    company_name = models.CharField(max_length=16, help_text="As members' bank statements show it.")
    company_id = models.CharField("company ID", max_length=10, help_text="Ten characters, from the bank.")
    origin = models.CharField(
        "immediate origin", max_length=10, blank=True, help_text="Only if the bank wants other than the company ID."
    )
    description = models.CharField("entry description", max_length=10, default="ELECTRIC")
    lead_days = models.PositiveSmallIntegerField(
        "business days ahead", default=2, help_text="How long before the due date the file is made."
    )
    prenote_days = models.PositiveSmallIntegerField(
        "business days to wait after a prenote", default=3, help_text="NACHA's rules ask for at least three."
    )
    prenotes = models.BooleanField("test each new bank account with a prenote", default=False)

    class Meta:
        default_permissions = ("change",)
        constraints = [models.CheckConstraint(condition=Q(id=1), name="one_bank")]

    def __str__(self) -> str:
        return self.bank_name


class DraftAuthorization(models.Model):
    """A member's permission to draft one bank account."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="draft_authorizations")
    holder = models.CharField("name on the bank account", max_length=200)
    sealed = models.BinaryField()
    masked = models.CharField(max_length=40)
    start = models.DateField()
    end = models.DateField(null=True, blank=True)
    ended_because = models.TextField(blank=True)
    needs_prenote = models.BooleanField()
    usable_from = models.DateField(null=True, blank=True, help_text="When the wait after its prenote is over.")
    by = author()
    ended_by = author()

    class Meta:
        default_permissions = ("change",)
        constraints = [models.UniqueConstraint(fields=["account"], condition=Q(end=None), name="one_bank_account")]
        indexes = [models.Index(fields=["id"], condition=Q(needs_prenote=True, end=None), name="awaiting_prenote")]

    def __str__(self) -> str:
        return self.masked


class DraftFile(models.Model):
    date = models.DateField()
    modifier = models.CharField(max_length=1, help_text="Tells one day's files apart.")
    sealed = models.BinaryField()
    entries = models.PositiveIntegerField()
    total = money()
    first_effective = models.DateField("effective")
    last_sequence = models.PositiveIntegerField(help_text="Where the next file's trace numbers go on from.")

    class Meta:
        default_permissions = ("view",)
        permissions = [("exchange_draftfile", "Can download draft files and import the bank's returns")]
        constraints = [models.UniqueConstraint(fields=["date", "modifier"], name="draft_file_named_once")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"drafts-{self.date}-{self.modifier}.ach"

    def get_absolute_url(self) -> str:
        return reverse("admin:draft_file", args=[self.pk])


class DraftDownload(models.Model):
    file = models.ForeignKey(DraftFile, models.PROTECT, related_name="downloads")
    at = models.DateTimeField(auto_now_add=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"Download of {self.file}"


class State(models.TextChoices):
    SCHEDULED = "scheduled", "Scheduled"
    SKIPPED = "skipped", "Not drafted"
    FILED = "filed", "In a file"
    POSTED = "posted", "Posted"
    PRENOTE = "prenote", "Prenote"


class BankDraft(models.Model):
    """One bill's draft, or a prenote. Until it is filed, `amount` is the most that may be taken."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="bank_drafts", db_constraint=False)
    bill = models.OneToOneField(
        Bill, models.PROTECT, null=True, blank=True, related_name="bank_draft", db_constraint=False
    )
    due_date = models.DateField()
    amount = money()
    state = models.CharField(max_length=10, choices=State)
    note = models.TextField(blank=True)
    authorization = models.ForeignKey(DraftAuthorization, models.PROTECT, null=True, blank=True, related_name="+")
    file = models.ForeignKey(DraftFile, models.PROTECT, null=True, blank=True, related_name="drafts")
    trace = models.CharField(max_length=15, blank=True)
    payment = models.OneToOneField(Payment, models.PROTECT, null=True, blank=True, related_name="bank_draft")

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=["trace"], name="drafts_by_trace"),
            models.Index(fields=["account", "due_date"], condition=Q(state=State.SCHEDULED), name="drafts_to_file"),
            models.Index(fields=["account", "due_date"], condition=Q(state=State.FILED), name="drafts_to_post"),
        ]
        triggers = [
            pgtrigger.Protect(
                name="filed_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(
                    "OLD.file_id IS NOT NULL AND (NEW.file_id, NEW.amount, NEW.trace) "
                    "IS DISTINCT FROM (OLD.file_id, OLD.amount, OLD.trace)"
                ),
            )
        ]

    def __str__(self) -> str:
        return f"Draft due {self.due_date}"

    @property
    def stands(self) -> bool:
        return self.state != State.SKIPPED


class DraftedPeriod(models.Model):
    """A service's period that has been in a draft file. A rebill has a new number, but starts on the same day."""

    draft = models.ForeignKey(BankDraft, models.PROTECT, related_name="+", db_index=False)
    service = models.ForeignKey(Service, models.PROTECT, related_name="+", db_index=False)
    start = models.DateField()
    opening = models.BooleanField(help_text="An annual service opens with a bill for no days.")

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["service", "start", "opening"], name="drafted_once")]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"{self.service} from {self.start}"


class BankReply(models.Model):
    """A return or a notice of change. One that matches no draft is kept for a clerk to look into."""

    date = models.DateField("received")
    trace = models.CharField("original trace number", max_length=15)
    code = models.CharField(max_length=3)
    name = models.CharField(max_length=22)
    amount = money()
    draft = models.ForeignKey(BankDraft, models.PROTECT, null=True, blank=True, related_name="replies")
    outcome = models.TextField()

    class Meta:
        verbose_name = "bank return or change"
        verbose_name_plural = "bank returns and changes"
        default_permissions = ("view",)
        constraints = [
            models.UniqueConstraint(fields=["trace", "code", "amount", "draft"], nulls_distinct=False, name="read_once")
        ]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"{self.code} for trace {self.trace}"
