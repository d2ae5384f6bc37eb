import datetime

from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import BigIntegerRangeField, DateRangeField, RangeOperators
from django.db import models
from django.db.models import F, Func, Q, Value
from django.db.models.functions import Now
from django.urls import reverse

from billing.service_orders.models import ServiceOrder
from billing.special_charges.models import SpecialCharge
from members.accounts.models import Account
from members.services.models import Cycle, Service
from retail_access.suppliers.models import Supplier
from tariffs.common.columns import author
from tariffs.common.dated import Dated, no_overlap
from tariffs.common.frozen import never_changes


class Kind(models.TextChoices):
    SWITCH = "switch", "Switch"
    DROP = "drop", "Drop"
    RETURN = "return", "Return to full service"
    EARLY_RETURN = "early_return", "Early return"


class Status(models.TextChoices):
    PENDING = "pending", "Pending"
    DENIED = "denied", "Denied"
    CANCELLED = "cancelled", "Cancelled"
    COMPLETED = "completed", "Completed"
    REVERSED = "reversed", "Reversed as slamming"


VALID = (Status.PENDING, Status.COMPLETED)


class Origin(models.TextChoices):
    SUPPLIER = "supplier", "The supplier's request"
    MEMBER = "member", "The member's request"
    EXIT = "exit", "The supplier's bankruptcy or withdrawal"
    TELEPHONE = "telephone", "The meter's telephone line"
    CONVERSION = "conversion", "Brought from another system"


class Code(models.TextChoices):
    """Reasons for a denial, as the X12 814 enrollment transaction codes them."""

    NOT_FOUND = "A76", "Account not found"
    NOT_ACTIVE = "008", "Account not active"
    NOT_ELIGIBLE = "ANE", "Not eligible"
    NOT_LICENSED = "ANL", "Supplier not licensed"
    DUPLICATE = "ABN", "Duplicate request"
    NOT_FIRST = "NFI", "Not first in"
    BAD_DATE = "DIV", "Date invalid"
    INCOMPLETE = "API", "Information missing"
    OTHER = "A13", "Other"


class RequestQuerySet(models.QuerySet["SupplyRequest"]):
    def valid(self) -> "RequestQuerySet":
        return self.filter(status__in=VALID)

    def pending(self) -> "RequestQuerySet":
        return self.filter(status=Status.PENDING)

    def ahead(self, on: datetime.date) -> "RequestQuerySet":
        """Those whose read date has not come, so that they can still be cancelled."""
        return self.pending().filter(scheduled__gt=on)


class SupplyRequest(models.Model):
    """A change in who supplies an account: a supplier's switch or drop, or a member's return."""

    kind = models.CharField(max_length=20, choices=Kind)
    origin = models.CharField(max_length=20, choices=Origin, default=Origin.SUPPLIER)
    status = models.CharField(max_length=20, choices=Status)
    supplier = models.ForeignKey(Supplier, models.PROTECT, null=True, blank=True, related_name="requests")
    account = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, related_name="supply_requests")
    services = models.ManyToManyField(Service, blank=True, related_name="+")
    cycle = models.ForeignKey(Cycle, models.PROTECT, null=True, blank=True, related_name="+")

    account_number = models.CharField(max_length=30, blank=True, help_text="As the supplier sent it.")
    reference = models.CharField("supplier's reference", max_length=80, blank=True)
    signed_on = models.DateField("enrollment signed on", null=True, blank=True)
    not_before = models.DateField(null=True, blank=True)

    received = models.DateField()
    received_at = models.DateTimeField(db_default=Now())
    confirmed = models.DateField(null=True, blank=True)
    scheduled = models.DateField("scheduled read date", null=True, blank=True)
    effective = models.DateField("took effect on", null=True, blank=True)
    closed = models.DateField(null=True, blank=True)

    replaces = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="On a switch, the notice to return that it sets aside.",
    )
    fee = models.ForeignKey(SpecialCharge, models.PROTECT, null=True, blank=True, related_name="+")
    deadline = models.DateField(null=True, blank=True, help_text="When default service runs out, after an exit.")
    order = models.ForeignKey(ServiceOrder, models.PROTECT, null=True, blank=True, related_name="+")

    objects = RequestQuerySet.as_manager()

    class Meta:
        verbose_name = "switch, drop or return"
        verbose_name_plural = "switches, drops and returns"
        default_permissions = ("view", "change")
        permissions = [
            ("approve_early_return", "Can approve an early return to full service"),
            ("reverse_slamming", "Can reverse a switch made without consent"),
            ("record_present_supplier", "Can record the supplier of an account from another system"),
            ("end_retail_access", "Can end a member's retail access"),
        ]
        indexes = [models.Index(fields=["scheduled"], condition=Q(status="pending"), name="pending_supply_requests")]
        constraints = [
            # A switch holds the account from its receipt to its read date, which covers the rest of that read cycle.
            ExclusionConstraint(
                name="first_switch_wins",
                expressions=[
                    (
                        Func(
                            F("account"),
                            F("account"),
                            Value("[]"),
                            function="int8range",
                            output_field=BigIntegerRangeField(),
                        ),
                        RangeOperators.OVERLAPS,
                    ),
                    (
                        Func(F("received"), F("scheduled"), function="daterange", output_field=DateRangeField()),
                        RangeOperators.OVERLAPS,
                    ),
                ],
                condition=Q(kind="switch", status__in=["pending", "completed"]),
            ),
            models.CheckConstraint(
                condition=Q(status="denied") | Q(account__isnull=False, cycle__isnull=False, scheduled__isnull=False),
                name="accepted_request_is_scheduled",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:supply_request", args=[self.pk])

    @property
    def read_date(self) -> datetime.date:
        """The scheduled date, which every request has unless it was denied."""
        assert self.scheduled
        return self.scheduled

    @property
    def is_voluntary(self) -> bool:
        """A change that the cooperative imposed cannot be cancelled."""
        return self.origin in (Origin.SUPPLIER, Origin.MEMBER)

    @property
    def is_reversible(self) -> bool:
        return self.kind == Kind.SWITCH and self.origin == Origin.SUPPLIER and self.status in VALID

    @property
    def date(self) -> datetime.date:
        """The day it took effect or, until the meter is read, the day it should."""
        return self.effective or self.read_date


class DenialReason(models.Model):
    """`text` is for the supplier and names only the rule. `detail` has the member's facts, for staff alone."""

    request = models.ForeignKey(SupplyRequest, models.PROTECT, related_name="reasons")
    code = models.CharField(max_length=3, choices=Code)
    text = models.TextField()
    detail = models.TextField(blank=True)

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return f"{self.code}: {self.text}"


class RequestStep(models.Model):
    """One line of a request's timeline, for staff."""

    request = models.ForeignKey(SupplyRequest, models.PROTECT, related_name="steps")
    date = models.DateField()
    text = models.TextField()
    by = author()

    class Meta:
        default_permissions = ()
        ordering = ["pk"]
        triggers = [never_changes()]

    def __str__(self) -> str:
        return self.text


class Enrollment(Dated):
    """Who supplies a service when. It is worked out from the valid requests, so a pending one shows in the future."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="enrollments")
    service = models.ForeignKey(Service, models.PROTECT, related_name="enrollments")
    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="enrollments")

    class Meta:
        default_permissions = ()
        constraints = [no_overlap("one_supplier_at_a_time", "service", message="A service has one supplier at a time.")]

    def __str__(self) -> str:
        return f"{self.supplier} from {self.start}"
