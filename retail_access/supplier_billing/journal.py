"""What suppliers owe is on no member's account, so the month's journal takes it from here."""

from collections.abc import Iterator

from django.db.models import F, Q, Sum

from billing.closing.journal import Movement, balance_of, credited, outside_the_ledger
from billing.closing.kept import total
from billing.closing.periods import BOOKED, Period
from billing.ledger.chart import GL
from billing.reports.general_ledger import journal_ties
from billing.reports.layout import Tie
from retail_access.supplier_billing.models import Remittance, SupplierEntry
from tariffs.common.money import ZERO

BOOKED[SupplierEntry] = BOOKED[Remittance] = F("date")
_SOURCE = "Suppliers' accounts"


@outside_the_ledger()
def supplier_movements(period: Period) -> Iterator[Movement]:
    entries = period.booked(SupplierEntry).aggregate(
        charged=Sum("amount", filter=Q(amount__gt=0), default=ZERO),
        credited=Sum("amount", filter=Q(amount__lt=0), default=ZERO),
    )
    yield Movement(_SOURCE, GL.OWED_BY_SUPPLIERS, GL.OTHER_REVENUE, entries["charged"])
    # An entry does not say whether it was a payment or a charge taken back, so the accountant clears it.
    yield Movement(_SOURCE, GL.OWED_BY_SUPPLIERS, GL.SUPPLIER_CLEARING, entries["credited"])
    withheld = period.booked(Remittance).aggregate(total=Sum(F("collected") - F("remitted"), default=ZERO))["total"]
    yield Movement(_SOURCE, GL.SUPPLIER_REMITTED, GL.OWED_BY_SUPPLIERS, withheld)


@journal_ties()
def supplier_ties(period: Period) -> Iterator[Tie]:
    statements = period.to_date(Remittance)
    carried = statements.order_by("supplier_id", "-pk").distinct("supplier_id").values_list("owed_after", flat=True)
    unstated = period.to_date(SupplierEntry).exclude(remittance__in=statements).values_list("amount", flat=True)
    remitted = total(period.booked(Remittance).values_list("remitted", flat=True))
    owed = balance_of(period, GL.OWED_BY_SUPPLIERS).closing
    for tie in (
        Tie("Owed by suppliers", total(carried) + total(unstated), "account 143", owed),
        Tie("Remitted to suppliers", remitted, "account 232.2", credited(period, GL.SUPPLIER_REMITTED)),
    ):
        if tie.reported or tie.ledger:
            yield tie
