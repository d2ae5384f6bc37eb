import datetime
from decimal import Decimal

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from billing.notices.models import Notice
from members.accounts.models import Account
from members.connections.models import Ground
from tariffs.common.columns import author, money


class AccountToCheck(models.Model):
    """After `date`, the account may have something past due. One with no row has not. Rows may repeat."""

    account = models.ForeignKey(Account, models.CASCADE, related_name="+", db_constraint=False)
    date = models.DateField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"Account id {self.account_id} after {self.date}"


class Reminder(models.Model):
    """A letter that asks for a past-due amount and threatens no shutoff."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="reminders")
    date = models.DateField()
    amount = money(default=Decimal(0))
    covers = models.DateField(help_text="The latest due date of the charges that it asks for.")
    last_notice = models.BooleanField("the last notice for a closed account", default=False)
    letter = models.OneToOneField(Notice, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return "Last notice" if self.last_notice else "Reminder"


class Ending(models.TextChoices):
    SETTLED = "settled", "No longer owed"
    PROTECTED = "protected", "Protected"
    MAILED_LATE = "mailed_late", "Not mailed in time"
    LAPSED = "lapsed", "Lapsed"
    CALLED_OFF = "called_off", "Called off"
    DISCONNECTED = "disconnected", "Disconnected"


class ShutoffNotice(models.Model):
    """What a member was told, which is all that a shutoff may rest on. Once it has ended, it is never revived."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="shutoff_notices")
    ground = models.CharField(max_length=20, choices=Ground)
    date = models.DateField()
    by = author(db_index=False)
    explanation = models.TextField(blank=True)
    service_ids = ArrayField(models.BigIntegerField())
    days = models.PositiveSmallIntegerField("days of notice")
    shutoff_on = models.DateField("shutoff on or after")
    good_through = models.DateField()
    letters = models.ManyToManyField(Notice, related_name="+", help_text="The member's, and any to the occupants.")

    amount = money(default=Decimal(0))
    disputed = money(default=Decimal(0))
    charge_ids = ArrayField(models.BigIntegerField(), default=list, help_text="The open items that make up the amount.")
    ledger_to = models.BigIntegerField(default=0, help_text="Credits after this ledger row count toward the amount.")

    ordered = models.DateField("disconnect order written on", null=True, blank=True)
    ended = models.DateField(null=True, blank=True)
    ending = models.CharField(max_length=20, choices=Ending, blank=True)
    ended_because = models.TextField(blank=True)

    class Meta:
        default_permissions = ("view", "add")
        constraints = [
            models.UniqueConstraint(fields=["account", "ground"], condition=Q(ended=None), name="one_open_notice")
        ]

    def __str__(self) -> str:
        return f"Shutoff notice: {self.get_ground_display().lower()}"

    @property
    def mail_by(self) -> datetime.date:
        """Mailed any later, it would give a shutoff date that is too early."""
        return self.shutoff_on - datetime.timedelta(self.days)

    @property
    def mailed(self) -> datetime.date | None:
        """The day on which the last of its letters went out."""
        days = [letter.sent_on for letter in self.letters.all()]
        sent = [day for day in days if day]
        return max(sent) if days and len(sent) == len(days) else None


class CallResult(models.TextChoices):
    SPOKE = "spoke", "Spoke to the member"
    MESSAGE = "message", "Left a message"
    NO_ANSWER = "no_answer", "No answer"
    NO_NUMBER = "no_number", "No working number"


class PhoneAttempt(models.Model):
    account = models.ForeignKey(Account, models.PROTECT, related_name="phone_attempts", db_index=False)
    date = models.DateField()
    time = models.TimeField()
    result = models.CharField(max_length=20, choices=CallResult)
    note = models.TextField(blank=True)
    by = author(db_index=False)

    class Meta:
        default_permissions = ("add",)
        constraints = [models.UniqueConstraint(fields=["account", "date", "time"], name="one_call_at_a_time")]

    def __str__(self) -> str:
        return self.get_result_display()


class Decision(models.TextChoices):
    WRITTEN_OFF = "written_off", "Written off"
    KEPT = "kept", "Kept in collection"
    WITHDRAWN = "withdrawn", "Withdrawn"


class WriteOffProposal(models.Model):
    account = models.ForeignKey(Account, models.PROTECT, related_name="write_off_proposals")
    date = models.DateField("proposed on")
    amount = money(default=Decimal(0))
    decided = models.DateField(null=True, blank=True)
    decision = models.CharField(max_length=20, choices=Decision, blank=True)
    reason = models.TextField(blank=True)
    by = author(db_index=False)

    class Meta:
        default_permissions = ("view",)
        permissions = [("decide_writeoffproposal", "Can approve or turn down a proposed write-off")]
        constraints = [models.UniqueConstraint(fields=["account"], condition=Q(decided=None), name="one_open_proposal")]

    def __str__(self) -> str:
        return f"Write-off proposed for account {self.account.number}"
