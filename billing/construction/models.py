from datetime import date
from decimal import Decimal

from django.db import models
from django.db.models import Q
from django.urls import reverse

from billing.construction.estimate import Pot
from billing.construction.facts import Facts
from billing.construction.kinds import KINDS, Back, JobKind
from billing.ledger.models import Posting
from members.accounts.models import Account, Address
from members.services.models import Service
from tariffs.common.columns import author, money
from tariffs.common.days import add_months
from tariffs.common.frozen import never_changes
from tariffs.common.history import keep_edits
from tariffs.queries import current_book
from tariffs.rating.timing import MONTHS_A_YEAR
from tariffs.rules.ruleset import Rules


def _day() -> "models.DateField[date | None, date | None]":
    return models.DateField(null=True, blank=True)


def years_after(day: date, years: int) -> date:
    return add_months(day, years * MONTHS_A_YEAR)


@keep_edits
class ConstructionJob(Address):
    """A quote, and then the work. Its address is the site. Its account is the only one that refunds can go to."""

    kind = models.CharField(max_length=20, choices=[(kind.code, kind.title) for kind in KINDS.values()])
    account = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, related_name="construction_jobs")
    applicant = models.CharField(max_length=200)
    phone = models.CharField(max_length=40, blank=True)
    mailing = models.JSONField(default=dict, blank=True, help_text="Until there is an account, if not the site.")
    extends = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="later_lots")
    work_order = models.CharField(max_length=30, blank=True)
    note = models.TextField(blank=True)
    measured = models.JSONField(default=dict)
    kept = money("not refundable")
    refundable = money()
    frontage = money("refundable as frontage")

    quoted_on = models.DateField()
    good_through = models.DateField()
    wanted_by = _day()
    accepted_on = _day()
    completed_on = _day()
    settled_on = _day()
    actual_cost = models.DecimalField(max_digits=14, decimal_places=2, null=True, blank=True)
    cancelled_on = _day()
    cancelled_because = models.CharField(max_length=300, blank=True)
    review_on = models.DateField(null=True, blank=True, db_index=True, help_text="When a refund may next fall due.")
    by = author(db_index=False)

    class Meta:
        default_permissions = ("view", "add", "change")
        permissions = [("take_advance", "Can take a construction advance")]
        constraints = [
            models.CheckConstraint(
                condition=Q(kept__gte=0, refundable__gte=0, frontage__gte=0), name="quote_not_negative"
            ),
            models.CheckConstraint(
                condition=Q(accepted_on=None) | Q(account__isnull=False), name="advance_has_account"
            ),
        ]

    def __str__(self) -> str:
        return f"Job {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:construction_job", args=[self.pk])

    @property
    def type(self) -> JobKind:
        return KINDS[self.kind]

    @property
    def facts(self) -> Facts:
        return Facts.of(self.measured)

    @property
    def rules(self) -> Rules:
        """A job keeps the terms that it was quoted on."""
        return current_book().rules.on(self.quoted_on)

    @property
    def contributor(self) -> Account:
        assert self.account, "An accepted job has an account."
        return self.account

    @property
    def all_refundable(self) -> Decimal:
        return self.refundable + self.frontage

    @property
    def total(self) -> Decimal:
        return self.kept + self.all_refundable

    @property
    def status(self) -> str:
        stages = {"Cancelled": self.cancelled_on, "Complete": self.completed_on, "To build": self.accepted_on}
        return next((stage for stage, day in stages.items() if day), "Quoted")

    @property
    def is_quote(self) -> bool:
        return not (self.accepted_on or self.cancelled_on)

    @property
    def is_under_way(self) -> bool:
        """Accepted and not cancelled, whether or not it is built."""
        return bool(self.accepted_on) and not self.cancelled_on

    @property
    def awaits_actual_cost(self) -> bool:
        return bool(self.type.back & Back.TRUE_UP and self.refundable and self.completed_on and not self.settled_on)

    def refunds_end(self, pot: Pot) -> date | None:
        """The first day that earns nothing. None if the period has not begun, or the pot has none."""
        terms, back = self.rules.advances, self.type.back
        if pot == Pot.FRONTAGE:
            start, years = self.completed_on, terms.frontage_years
        elif Back.HOMES in back:
            start, years = self.completed_on, terms.subdivision_years
        elif back & (Back.YEARLY | Back.LATER_SERVICES):
            start, years = self.accepted_on, terms.doubtful_years if Back.YEARLY in back else terms.years
        else:
            return None
        return years_after(start, years) if start else None


class QuoteLine(models.Model):
    job = models.ForeignKey(ConstructionJob, models.CASCADE, related_name="lines")
    description = models.CharField(max_length=200)
    basis = models.CharField(max_length=200, blank=True)
    amount = money()
    pot = models.CharField(max_length=10)
    source = models.TextField()

    class Meta:
        default_permissions = ()
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.description

    @property
    def is_refundable(self) -> bool:
        return self.pot != Pot.KEPT


class AdvanceStep(models.TextChoices):
    RECEIVED = "received", "Payment received"
    RETURNED = "returned", "Payment taken back"
    CONTRIBUTED = "contributed", "Not refundable, to contributions"
    SPENT = "spent", "Cost of the work"
    REFUNDED = "refunded", "Refund"
    EXPIRED = "expired", "Left unrefunded, to contributions"


class AdvanceEntry(models.Model):
    """A ledger row of a job. `amount` is what it added to the advance that is held."""

    job = models.ForeignKey(ConstructionJob, models.PROTECT, related_name="entries")
    step = models.CharField(max_length=12, choices=AdvanceStep)
    pot = models.CharField(max_length=10, blank=True)
    amount = money()
    posting = models.OneToOneField(Posting, models.PROTECT, related_name="+")

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return self.get_step_display()


class JobConnection(models.Model):
    """A service on a job's facilities: one that they were built for, or a later one that earns a refund."""

    job = models.ForeignKey(ConstructionJob, models.PROTECT, related_name="connections")
    service = models.ForeignKey(Service, models.CASCADE, related_name="job_connections")  # A start can be cancelled.
    later = models.BooleanField()
    unused = models.BooleanField("billed although not taken", default=False)
    date = models.DateField()
    by = author(db_index=False)

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["job", "service"], name="connected_once"),
            models.UniqueConstraint(fields=["service"], condition=Q(later=True), name="service_earns_one_refund"),
        ]

    def __str__(self) -> str:
        return str(self.service)


class Decision(models.TextChoices):
    PROPOSED = "proposed", "To decide"
    NOTHING = "nothing", "Nothing due"
    CREDITED = "credited", "Credited"
    CHECK = "check", "Paid by check"
    DECLINED = "declined", "Declined"


class AdvanceRefund(models.Model):
    """Until someone decides it, each review works it out afresh. `key` says what earned it."""

    job = models.ForeignKey(ConstructionJob, models.PROTECT, related_name="refunds", db_index=False)
    key = models.CharField(max_length=40)
    pot = models.CharField(max_length=10)
    earned_on = models.DateField()
    title = models.CharField(max_length=400)
    working = models.TextField()
    source = models.TextField()
    amount = money()
    decision = models.CharField(max_length=10, choices=Decision)
    decided_on = _day()
    declined_because = models.CharField(max_length=300, blank=True)
    by = author(db_index=False)

    class Meta:
        default_permissions = ()
        permissions = [("decide_advance_refund", "Can approve or decline a construction refund")]
        ordering = ["earned_on", "pk"]
        indexes = [
            models.Index(fields=["earned_on"], condition=Q(decision=Decision.PROPOSED), name="refunds_to_decide")
        ]
        constraints = [
            models.UniqueConstraint(fields=["job", "key"], name="refund_earned_once"),
            models.CheckConstraint(condition=Q(amount__gte=0), name="refund_not_negative"),
        ]

    def __str__(self) -> str:
        return self.title
