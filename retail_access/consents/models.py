"""What staff put on file before a member can take retail access."""

from django.db import models

from members.accounts.models import Account
from members.metering.models import Meter
from retail_access.suppliers.models import Supplier
from tariffs.common.columns import author
from tariffs.common.dated import Dated, no_overlap
from tariffs.common.history import keep_edits


class Paper(Dated):
    """Something that a member signed on `start`."""

    document = models.CharField("where it is filed", max_length=200, blank=True)
    by = author()

    class Meta:
        abstract = True


@keep_edits
class MemberAgreement(Paper):
    """The member's retail access agreement with the cooperative."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="retail_agreements")

    class Meta:
        default_permissions = ("add",)
        constraints = [no_overlap("one_retail_agreement", "account", message="An agreement is on file already.")]

    def __str__(self) -> str:
        return "Retail access agreement"


@keep_edits
class Authorization(Paper):
    """The member's written permission to give one supplier the account's usage and billing history."""

    account = models.ForeignKey(Account, models.PROTECT, related_name="authorizations")
    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="authorizations")

    class Meta:
        default_permissions = ("add",)
        constraints = [
            no_overlap("one_authorization", "account", "supplier", message="The supplier is authorized already.")
        ]

    def __str__(self) -> str:
        return f"Authorization for {self.supplier}"


class IntervalMeter(models.Model):
    """A meter that staff vouch for as an interval demand meter. One that sends such intervals needs no record."""

    meter = models.OneToOneField(Meter, models.CASCADE, related_name="interval_record")
    recorded = models.DateField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.meter)
