from datetime import date

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, Sum

from billing.construction.kinds import KINDS, Back, codes
from billing.construction.models import (
    AdvanceEntry,
    AdvanceRefund,
    AdvanceStep,
    ConstructionJob,
    Decision,
    JobConnection,
)
from tariffs.common.days import add_months
from tariffs.queries import current_book


def refunds_to_decide() -> QuerySet[AdvanceRefund]:
    return AdvanceRefund.objects.filter(decision=Decision.PROPOSED)


def unused_extensions(on: date) -> QuerySet[ConstructionJob]:
    """Finished in time and long enough ago, with no service of the applicant's attached."""
    months = current_book().rules.on(on).construction.unused_months
    return ConstructionJob.objects.filter(
        Q(wanted_by=None) | Q(wanted_by__gte=F("completed_on")),
        ~Exists(JobConnection.objects.filter(job=OuterRef("pk"), later=False)),
        kind__in=[code for code, kind in KINDS.items() if kind.serves],
        completed_on__lte=add_months(on, -months),
        settled_on=None,
    )


def awaiting_actual_cost() -> QuerySet[ConstructionJob]:
    built = ConstructionJob.objects.exclude(completed_on=None)
    return built.filter(kind__in=codes(Back.TRUE_UP), refundable__gt=0, settled_on=None)


def owing() -> QuerySet[ConstructionJob]:
    """Jobs whose standing payments fall short of the quote, or of the quote with its overrun."""
    payments = AdvanceEntry.objects.filter(job=OuterRef("pk"), step__in=(AdvanceStep.RECEIVED, AdvanceStep.RETURNED))
    paid = Subquery(payments.order_by().values("job").annotate(total=Sum("amount")).values("total"))
    short = Q(paid__lt=F("kept") + F("refundable") + F("frontage"))
    overrun = Q(kind__in=codes(Back.ACTUAL_COST), paid__lt=F("kept") + F("actual_cost"))
    return ConstructionJob.objects.exclude(accepted_on=None).alias(paid=paid).filter(short | overrun)
