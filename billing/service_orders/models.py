from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.urls import reverse

from billing.service_orders.kinds import KINDS
from members.accounts.models import Account, Premises
from members.connections.models import Ground
from members.services.models import Service
from tariffs.common.columns import author
from tariffs.common.history import keep_edits


class Status(models.TextChoices):
    AWAITING_RELEASE = "awaiting_release", "Awaiting release"
    OPEN = "open", "Open"
    COMPLETED = "completed", "Completed"
    CANCELLED = "cancelled", "Cancelled"


PENDING = (Status.AWAITING_RELEASE, Status.OPEN)


class OrderQuerySet(models.QuerySet["ServiceOrder"]):
    def pending(self) -> "OrderQuerySet":
        return self.filter(status__in=PENDING)


@keep_edits
class ServiceOrder(models.Model):
    """Work at a premises. A blank user means the nightly job."""

    kind = models.CharField(max_length=30)
    account = models.ForeignKey(Account, models.PROTECT, related_name="orders")
    premises = models.ForeignKey(Premises, models.PROTECT, related_name="orders")
    # Blank only once a start is cancelled, since that service never was.
    service = models.ForeignKey(Service, models.SET_NULL, null=True, blank=True, related_name="orders")
    along = models.ManyToManyField(Service, blank=True, related_name="orders_along", verbose_name="further services")
    ground = models.CharField(max_length=20, choices=Ground, blank=True)
    wanted = models.DateField("date wanted")
    time = models.TimeField("time asked for", null=True, blank=True)
    instructions = models.TextField(blank=True)
    details = models.JSONField(default=dict, blank=True, help_text="What only this kind of order needs.")
    follows = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="followers",
        help_text="On a move-in, the stop whose reading it shares.",
    )
    status = models.CharField(max_length=20, choices=Status)

    taken = models.DateField("taken on")
    taken_by = author(db_index=False)
    taken_at = models.DateTimeField(db_default=Now())
    released = models.DateField("released on", null=True, blank=True)
    released_by = author(db_index=False)
    closed = models.DateField("done or cancelled on", null=True, blank=True)
    closed_time = models.TimeField("done at", null=True, blank=True)
    closed_by = author(db_index=False)
    result = models.TextField(blank=True)

    objects = OrderQuerySet.as_manager()

    class Meta:
        default_permissions = ("view", "add", "change")
        permissions = [("release_serviceorder", "Can release a disconnect order")]
        indexes = [models.Index(fields=["wanted"], condition=Q(status__in=PENDING), name="pending_orders")]
        constraints = [
            models.UniqueConstraint(
                fields=["service", "kind"], condition=Q(status__in=PENDING), name="one_pending_order_of_a_kind"
            ),
            models.CheckConstraint(
                condition=Q(status__in=PENDING, closed=None) | (~Q(status__in=PENDING) & ~Q(closed=None)),
                name="closed_order_has_a_date",
            ),
        ]

    def __str__(self) -> str:
        return f"Order {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:order", args=[self.pk])

    @property
    def title(self) -> str:
        title = KINDS[self.kind].title
        return f"{title}: {self.get_ground_display().lower()}" if self.ground else title

    @property
    def is_pending(self) -> bool:
        return self.status in PENDING

    @property
    def forwarding(self) -> str:
        """On a stop, where the mail goes afterwards."""
        parts = self.details.get("forwarding")
        return Premises(**parts).full_address if parts else ""

    @property
    def services(self) -> list[Service]:
        return [self.service, *self.along.order_by("pk")] if self.service else []


class Trip(models.Model):
    """A visit at which the work could not be done."""

    order = models.ForeignKey(ServiceOrder, models.PROTECT, related_name="trips")
    date = models.DateField()
    cause = models.CharField(max_length=300)
    members_fault = models.BooleanField("the member was absent or not ready")
    by = author(db_index=False)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.cause


class AccountNumber(models.Model):
    """Has no rows. The sequence behind its id numbers new accounts and members."""

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.pk)
