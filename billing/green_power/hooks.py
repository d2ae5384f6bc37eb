from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User

from billing.bills.drafts import Drafts, after_cancel, after_issue
from billing.bills.models import Bill
from billing.green_power.models import CertificateLot, GreenSale
from billing.green_power.queries import stock_on
from billing.ledger.verify import checks, faults
from members.availability.obstacles import Obstacle
from members.availability.programs import GREEN_CHARGE, green_riders
from members.availability.situation import metered_year
from members.rate_changes.requests import RiderRequest, rider_checks
from tariffs.common.money import figure, thousandths
from tariffs.rating.book import Book
from tariffs.rating.timing import MONTHS_A_YEAR


@rider_checks()
def blocks_are_available(request: RiderRequest) -> Iterator[Obstacle]:
    book, service = request.book, request.service
    if request.code not in green_riders(book):
        return
    rules = book.rules.on(request.on)
    block, source = rules.green_power.block_kwh, rules.source("green_power.block_kwh")
    average = metered_year([service.pk], request.on)[1]
    average = request.expected.monthly_kwh if average is None else average
    if average is None:
        yield Obstacle("No use has been billed here yet. Give the kWh a month that the member expects.", source)
    elif request.count * block > average:
        text = f"Blocks of {block} kWh may not pass the average use of {figure(average)} kWh a month"
        yield Obstacle(f"{text}, which allows {average // block}.", source)

    list(CertificateLot.objects.select_for_update().order_by("pk").values_list("pk"))  # Subscribers take turns.
    left = stock_on(request.on, start=request.start).blocks_left
    # A member who changes the count keeps the blocks held until then, however short the stock is.
    held = service.riders.filter(rider__code=request.code, end=request.start).values_list("count", flat=True).first()
    if request.count > max(left, held or 0):
        yield Obstacle(f"Blocks that the certificates on hand still cover: {left:,}.", source)


@after_issue()
def use_certificates(book: Book, drafts: Drafts) -> None:
    """For the blocks that were charged, whatever the meter showed."""
    blocks: dict[int, Decimal] = defaultdict(Decimal)
    for draft in drafts:
        for section in draft.sections:
            for line in section.rated.lines if GREEN_CHARGE in section.priced.by_code else ():
                if line.code == GREEN_CHARGE:
                    blocks[draft.id] += line.quantity * (MONTHS_A_YEAR if line.unit == "year" else 1)
    on = drafts.bill_date
    sales = (
        GreenSale(bill_id=pk, date=on, kwh=thousandths(count * book.rules.on(on).green_power.block_kwh))
        for pk, count in blocks.items()
        if count
    )
    GreenSale.objects.bulk_create(sales)


@after_cancel()
def return_certificates(bill: Bill, on: date, by: User | None) -> None:
    GreenSale.objects.filter(bill=bill).delete()


@checks()
def sales_are_on_standing_bills() -> Iterator[str]:
    yield from faults(
        "Bill {:08d} is cancelled, but still uses renewable energy certificates.",
        "SELECT bill_id FROM billing_greensale JOIN billing_cancellation USING (bill_id)",
    )
