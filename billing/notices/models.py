"""The outbox. A notice can go two ways, by email and on paper, and each way has its own state."""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now

from billing.bills.models import Bill
from billing.notices import markup
from billing.notices.kinds import title_of
from members.accounts.models import Account, Address
from tariffs.common.addresses import address
from tariffs.common.columns import author
from tariffs.revisions.models import Revision


class PrintFile(models.Model):
    """One mailing, in ZIP-code order."""

    date = models.DateField("made on")
    made_by = author()
    pieces = models.PositiveIntegerField()
    mailed_on = models.DateField(null=True, blank=True)
    mailed_by = author()

    class Meta:
        default_permissions = ("view", "add")
        permissions = [("download_printfile", "Can download print files"), ("mail_printfile", "Can mark them mailed")]

    def __str__(self) -> str:
        return f"Print file {self.pk}"

    def get_absolute_url(self) -> str:
        return address("print_file", self.pk)


class PrintPart(models.Model):
    """One PDF of a print file. Once it is drawn, `first_pages` has the page on which each of `notice_ids` starts."""

    print_file = models.ForeignKey(PrintFile, models.PROTECT, related_name="parts")
    number = models.PositiveIntegerField()
    first_zip = models.CharField(max_length=10)
    last_zip = models.CharField(max_length=10)
    notice_ids = ArrayField(models.BigIntegerField())
    first_pages = ArrayField(models.PositiveIntegerField(), default=list, blank=True)
    pages = models.PositiveIntegerField(null=True, blank=True, help_text="Blank until it is drawn.")
    pdf = models.BinaryField(null=True, help_text="In the database, so that a worker on any machine can draw it.")
    error = models.TextField(blank=True)

    class Meta:
        default_permissions = ()
        ordering = ["print_file_id", "number"]
        constraints = [models.UniqueConstraint(fields=["print_file", "number"], name="one_part_of_a_number")]

    def __str__(self) -> str:
        return f"Part {self.number} of print file {self.print_file_id}"


class Email(models.TextChoices):
    NONE = "", "Not by email"
    WAITING = "waiting", "Waiting to be emailed"
    SENT = "sent", "Emailed"
    SAVED = "saved", "Email saved to a file"
    FAILED = "failed", "Email failed"
    WITHDRAWN = "withdrawn", "Withdrawn"


class Paper(models.TextChoices):
    NONE = "", "Not on paper"
    WAITING = "waiting", "Waiting to be printed"
    FILED = "filed", "In a print file"
    MAILED = "mailed", "Mailed"
    HANDED = "handed", "Handed over"
    WITHDRAWN = "withdrawn", "Withdrawn"


def _as_sent(row: str) -> str:
    return ", ".join(
        f"{row}.{name}" for name in ("subject", "body", "name", "address", "city", "state", "zip", "email")
    )


class Notice(Address):
    """A bill's notice is the bill itself. Its subject and body are those of the covering email, once that is sent."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="notices", db_constraint=False)
    kind = models.CharField(max_length=40)
    key = models.CharField(max_length=100, help_text="Names the cause, so that it is told only once.")
    date = models.DateField()
    bill = models.ForeignKey(
        Bill, models.PROTECT, null=True, blank=True, related_name="+", db_index=False, db_constraint=False
    )
    copy_of = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="copies", db_index=False, db_constraint=False
    )
    by = author(db_index=False, db_constraint=False)

    account_number = models.CharField(max_length=30)
    name = models.CharField(max_length=200)
    to_member = models.BooleanField(db_default=True)
    email = models.EmailField(blank=True)
    subject = models.TextField(blank=True, db_default="")
    body = models.TextField(blank=True, db_default="")
    template_fault = models.TextField(blank=True, db_default="")

    by_email = models.CharField(max_length=10, choices=Email, blank=True)
    attempts = models.PositiveSmallIntegerField(db_default=0)
    try_at = models.DateTimeField(db_default=Now())
    error = models.TextField(blank=True, db_default="")
    emailed_at = models.DateTimeField(null=True, blank=True)

    on_paper = models.CharField(max_length=10, choices=Paper, blank=True)
    # Print files are never deleted, and a constraint would be checked for each of a night's notices in turn.
    print_file = models.ForeignKey(
        PrintFile, models.PROTECT, null=True, blank=True, related_name="+", db_index=False, db_constraint=False
    )

    sent_on = models.DateField(null=True, blank=True, help_text="Where there is paper, the day that it was mailed.")
    withdrawn_on = models.DateField(null=True, blank=True)
    withdrawn_because = models.TextField(blank=True, db_default="")

    class Meta:
        default_permissions = ("view",)
        permissions = [("send_notice", "Can send copies"), ("announce_rates", "Can send rate change notices")]
        constraints = [models.UniqueConstraint(fields=["kind", "key"], name="notice_queued_once")]
        # These hold only the few rows that need attention, so they cost the billing run little.
        indexes = [
            models.Index(fields=["try_at"], condition=Q(by_email="waiting"), name="notices_to_email"),
            models.Index(fields=["id"], condition=Q(on_paper="waiting"), name="notices_to_print"),
            models.Index(fields=["date"], condition=Q(by_email="failed"), name="notices_failed"),
            models.Index(fields=["date"], condition=~Q(template_fault=""), name="notices_with_faults"),
            models.Index(fields=["copy_of"], condition=Q(copy_of__isnull=False), name="notice_copies"),
        ]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="text_is_kept",
                when=pgtrigger.After,  # One that runs before would lock and read each row a second time.
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition(f"OLD.body <> '' AND ({_as_sent('OLD')}) <> ({_as_sent('NEW')})"),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.title} for account {self.account_number}"

    def get_absolute_url(self) -> str:
        return address("notice", self.pk)

    @property
    def title(self) -> str:
        return f"{title_of(self.kind)} (copy)" if self.copy_of_id else title_of(self.kind)

    @property
    def text(self) -> str:
        return markup.as_text(self.body)

    @property
    def status(self) -> str:
        ways = [Email(self.by_email).label] if self.by_email else []
        ways += [Paper(self.on_paper).label] if self.on_paper else []
        return "; ".join(dict.fromkeys(ways)).capitalize()


class RateAnnouncement(models.Model):
    """An order to tell a schedule's members of a revision. It is `finished` once all their notices are queued."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    date = models.DateField()
    prices = models.JSONField(help_text="Each charge that changes, with its old and new price, as staff saw them.")
    explanation = models.TextField(blank=True)
    by = author()
    finished = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"Notice of {self.revision}"
