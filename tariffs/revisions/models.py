"""Dated revisions of tariff sheets. Columns have the names of the fields in `tariffs.rating`, which checks them."""

from functools import reduce
from operator import or_

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from tariffs.catalog.columns import Loaded, codes, number, tracked, whole, word
from tariffs.catalog.models import Clause, Listed, Rider, Schedule, TaxDistrict
from tariffs.catalog.stamp import RENEW_STAMP, renews_stamp
from tariffs.common.columns import author
from tariffs.rating.base import Basis
from tariffs.rating.charges import KINDS
from tariffs.rating.values import Category, Feed, Supply

OWNERS = ("schedule", "rider", "clause", "district")
_PHASES = [(1, "Single-phase"), (3, "Three-phase")]
_HAS_BILLED = "RAISE EXCEPTION 'A revision that has billed cannot change. Enter a later one.';"


class Status(models.TextChoices):
    DRAFT = "draft"
    APPROVED = "approved"


class Terms(models.Model):
    """Terms of payment and availability."""

    follows = word("payment terms", ("own", "base_schedule", "allowable_charges"), default="allowable_charges")
    due_days = whole()
    late_percent = number("late charge, percent")
    net_of_tax = models.BooleanField("late charge is net of tax", default=False)

    closed = models.BooleanField(default=False)
    non_transferable = models.BooleanField(default=False)
    residential_only = models.BooleanField(default=False)
    full_supply_only = models.BooleanField("not under retail access", default=False)
    min_kw = number("least demand, kW")
    max_kw = number("greatest demand, kW")
    min_transformer_kva = number("smallest transformer, kVA")
    max_transformer_kva = number("largest transformer, kVA")
    min_generator_kw = number("smallest generator, kW")
    max_generator_kw = number("largest generator, kW")
    min_monthly_kwh = number("least average use, kWh a month")
    phases = whole(choices=_PHASES)
    max_dwellings = whole("most dwellings on one meter")
    needs_base = models.BooleanField("needs a main service", default=False)
    base_schedules = codes()
    excludes = codes()
    minimum_term_months = whole()
    term_charges_due = models.BooleanField("the rest of the term is due on leaving early", default=False)
    control_minutes_per_hour = whole()
    control_hours_per_day = whole()
    control_hours_per_year = whole()
    note = models.CharField(max_length=200, blank=True)

    class Meta:
        abstract = True


@tracked
class Revision(Terms, Loaded):
    schedule = models.ForeignKey(Schedule, models.PROTECT, null=True, blank=True, related_name="revisions")
    rider = models.ForeignKey(Rider, models.PROTECT, null=True, blank=True, related_name="revisions")
    clause = models.ForeignKey(Clause, models.PROTECT, null=True, blank=True, related_name="revisions")
    district = models.ForeignKey(TaxDistrict, models.PROTECT, null=True, blank=True, related_name="revisions")

    sheet = models.CharField(max_length=200)
    authority = models.CharField(max_length=200, blank=True)
    effective = models.DateField()
    basis = word(among=Basis, default=Basis.SERVICE.value)
    cancelled = models.BooleanField(default=False)
    subject_to = codes()
    demand_minutes = whole("demand window, minutes")
    seasonal = models.BooleanField("may be billed without a reading", default=False)

    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    drafted_by = author()
    approved_by = author()
    approved_at = models.DateTimeField(null=True, blank=True)
    billed = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["effective", "id"]
        permissions = [("approve_revision", "Can approve a revision")]
        constraints = [
            models.CheckConstraint(
                name="revision_of_one_tariff",
                condition=reduce(or_, (Q(**{f"{o}__isnull": o != owner for o in OWNERS}) for owner in OWNERS)),
            ),
            models.CheckConstraint(name="drafts_do_not_bill", condition=Q(billed=False) | Q(status="approved")),
            *(
                models.UniqueConstraint(
                    name=f"one_approved_{owner}_revision_a_date",
                    fields=[owner, "effective"],
                    condition=Q(status="approved"),
                    violation_error_message="Another approved revision takes effect on that date.",
                )
                for owner in OWNERS
            ),
        ]
        triggers = [
            renews_stamp(pgtrigger.Insert | pgtrigger.Delete),
            # Marking a revision as billed must not make every worker in the run build its book again.
            pgtrigger.Trigger(
                name="edit_renews_stamp",
                when=pgtrigger.After,
                operation=pgtrigger.Update,
                condition=pgtrigger.AnyChange(exclude=["billed"]),
                func=RENEW_STAMP,
            ),
            pgtrigger.Trigger(
                name="frozen_once_billed",
                when=pgtrigger.Before,
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__billed=True),
                func=f"IF NEW IS DISTINCT FROM OLD THEN {_HAS_BILLED} END IF; RETURN NEW;",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.tariff.code}, from {self.effective}"

    @property
    def owner(self) -> str:
        """The name of the column that says what this is a revision of."""
        return next(owner for owner in OWNERS if getattr(self, f"{owner}_id"))

    @property
    def tariff(self) -> Listed:
        return getattr(self, self.owner)


class RevisionRow(models.Model):
    class Meta:
        abstract = True
        ordering = ["id"]
        triggers = [
            renews_stamp(),
            pgtrigger.Trigger(
                name="frozen_once_billed",
                when=pgtrigger.Before,
                operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
                func=f"""
                    IF EXISTS (SELECT FROM tariffs_revision WHERE billed AND id IN (OLD.revision_id, NEW.revision_id))
                    THEN {_HAS_BILLED} END IF;
                    RETURN COALESCE(NEW, OLD);
                """,
            ),
        ]


@tracked
class Option(RevisionRow):
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="options")
    code = models.CharField(max_length=30)
    name = models.CharField(max_length=200)
    closed = models.BooleanField(default=False)
    min_tank_gallons = whole("smallest tank, gallons")
    control_hours_per_day = whole()
    control_hours_per_year = whole()

    def __str__(self) -> str:
        return f"Option {self.code}: {self.name}"


@tracked
class Charge(RevisionRow):
    """A kind uses the columns that its class in `KINDS` has as fields. The `when_` columns are its conditions."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="charges")
    position = models.PositiveSmallIntegerField(default=0)
    kind = word(among=KINDS, blank=False)
    code = word(help_text="Groups this charge in control totals and reports.")
    description = models.CharField(max_length=200, blank=True)
    sheet = models.CharField(max_length=200, blank=True, help_text="Only where it differs from the revision's.")
    category = word(among=Category)
    taxed = models.BooleanField(default=True)
    on_top = models.BooleanField("outside the minimum and discounts", default=False)

    rate = number()
    annual_rate = number()
    percent = number()
    per = word(among=("month", "day"))
    each = word("for each", among=("service", "dwelling", "meter", "site", "unit"))
    from_dwellings = whole("count dwellings from")
    figure = word("monthly figure")

    rate_from = word("add the price of schedule")
    period = word("time period")
    over_kwh = number("block starts over, kWh")
    up_to_kwh = number("block ends at, kWh")
    received = models.BooleanField("on energy received from the member", default=False)

    on_peak = models.BooleanField("on the on-peak demand", default=False)
    floor_kw = number("least billing demand, kW")
    contract = models.BooleanField("contract demand that rises for good", default=False)
    ratchet_percent = number()
    ratchet_lookback = whole("ratchet looks back, months")
    ratchet_months = ArrayField(models.PositiveSmallIntegerField(), default=list, blank=True)
    ratchet_on_peak = models.BooleanField("ratchet uses on-peak demand", default=False)
    power_factor_percent = number("least power factor, percent")
    power_factor_scales = word(among=("metered", "billing"))

    lights = codes()
    kwh = number("kWh a month")
    closed = models.BooleanField(default=False)
    installation_charge = number()

    min_kwh = number("least kWh for each unit")
    one_per_meter = models.BooleanField(default=False)
    day = word("day of the year", help_text="As 09-30.")

    includes = codes("includes the charges coded")
    demand_kw = number("plus demand charges for, kW")
    per_kva = number("plus, per kVA of transformer")
    over_kva = number("over, kVA")

    when_schedules = codes("schedules")
    when_metered = models.BooleanField("metered", null=True, blank=True)
    when_supply = word("supply", among=Supply)
    when_option = word("option")
    when_season = word("season")
    when_residential = models.BooleanField("residential", null=True, blank=True)
    when_phases = whole("phases", choices=_PHASES)
    when_feed = word("fed from", among=Feed)
    when_primary_voltage = models.BooleanField("at primary voltage", null=True, blank=True)
    when_primary_metering = models.BooleanField("with primary metering", null=True, blank=True)
    when_member_owned = models.BooleanField("owned by the member", null=True, blank=True)
    when_base_schedule = word("base schedule")

    class Meta(RevisionRow.Meta):
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.description or self.kind
