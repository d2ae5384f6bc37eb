from collections.abc import Iterator
from datetime import date

from django.db.models import F
from django.db.models.functions import Least

from billing.ledger.chart import GL
from billing.ledger.verify import checks, faults
from billing.purchases.models import SalesMeter
from members.availability.obstacles import Obstacle
from members.availability.programs import net_metering_riders
from members.metering.uses import OtherUse, other_uses
from members.rate_changes.requests import RiderRequest, rider_checks


@rider_checks()
def is_not_sold(request: RiderRequest) -> Iterator[Obstacle]:
    book = request.book
    if request.code in net_metering_riders(book):
        for contract in request.service.sales_contracts.during(request.start, date.max):
            text = f"{contract} sells this generator's output. End it before net metering starts."
            yield Obstacle(text, book.rules.on(request.on).source("generation.buyer"))


@other_uses()
def sales_meters() -> OtherUse:
    rows = SalesMeter.objects.annotate(
        until=Least("end", "contract__service__end"), account_number=F("contract__service__account__number")
    )
    return OtherUse("the energy sold", rows)


@checks()
def purchases_agree_with_the_ledger() -> Iterator[str]:
    yield from faults(
        "Statement {} of energy sold is for {} less a charge of {}, but the ledger holds {} and {}.",
        """SELECT * FROM (
               SELECT purchase.id,
                      CASE WHEN cancelled IS NULL THEN energy + capacity ELSE 0 END AS bought,
                      CASE WHEN cancelled IS NULL THEN charge ELSE 0 END AS charged,
                      coalesce(sum(row.amount) FILTER (WHERE row.debit = %(power)s AND mirror.id IS NULL), 0) AS paid,
                      coalesce(sum(row.amount) FILTER (WHERE row.credit = %(fees)s AND mirror.id IS NULL), 0) AS fees
               FROM billing_purchase AS purchase
               LEFT JOIN billing_purchase_postings AS link ON link.purchase_id = purchase.id
               LEFT JOIN billing_posting AS row ON row.id = link.posting_id
               LEFT JOIN billing_posting AS mirror ON mirror.reverses_id = row.id
               GROUP BY purchase.id
           ) AS statements WHERE (bought, charged) <> (paid, fees)""",
        power=GL.PURCHASED_POWER,
        fees=GL.SERVICE_FEES,
    )
