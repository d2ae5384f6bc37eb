"""The ledger rows of a bill."""

from collections.abc import Iterator
from decimal import Decimal

from billing.bills.drafts import Draft
from billing.bills.models import bill_number
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry
from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.values import Category, Rated, RevenueClass

REVENUE = {
    RevenueClass.RESIDENTIAL: GL.RESIDENTIAL,
    RevenueClass.SEASONAL: GL.SEASONAL,
    RevenueClass.IRRIGATION: GL.IRRIGATION,
    RevenueClass.SMALL_COMMERCIAL: GL.SMALL_COMMERCIAL,
    RevenueClass.LARGE_COMMERCIAL: GL.LARGE_COMMERCIAL,
    RevenueClass.STREET_LIGHTING: GL.STREET_LIGHTING,
    RevenueClass.PUBLIC_AUTHORITY: GL.PUBLIC_AUTHORITIES,
}
NOT_REVENUE = {
    Category.EO: GL.ENERGY_OPTIMIZATION,
    Category.LIEAF: GL.LOW_INCOME_FUND,
    Category.SALES_TAX: GL.SALES_TAX,
    Category.LOCAL_TAX: GL.LOCAL_TAX,
    Category.PURCHASED_ENERGY: GL.PURCHASED_POWER,
    Category.NET_METERING_CREDIT: GL.NET_METERING,
}
_BILL, _RECEIVABLE = Kind.BILL, GL.RECEIVABLE  # Looking up an enum member is slow before Python 3.12.


def credit_refunds(draft: Draft) -> Iterator[Entry]:
    """Net-metering credit that is left when a service ends goes to the member's balance."""
    for section in draft.sections:
        if section.rated.credit_carried and section.closes_service:
            yield Entry(
                draft.account.id,
                draft.bill_date,
                Kind.NET_METERING,
                "Net-metering credit refunded",
                GL.NET_METERING,
                GL.RECEIVABLE,
                section.rated.credit_carried,
                service_id=section.service_id,
            )


def amounts_by_account(book: Book, rated: Rated) -> dict[GL, Decimal]:
    """What the lines credit to each general-ledger account."""
    revenue = REVENUE[book.schedule(rated.schedule).revenue_class]
    amounts: dict[GL, Decimal] = {}
    for line in rated.lines:
        credit = NOT_REVENUE.get(line.category, revenue)
        amounts[credit] = amounts.get(credit, ZERO) + line.amount
    return amounts


def bill_entries(book: Book, draft: Draft) -> Iterator[Entry]:
    account, on, name = draft.account.id, draft.bill_date, f"Bill {bill_number(draft.id)}"
    for section in draft.sections:
        rated, links = section.rated, (draft.id, section.service_id)
        for credit, amount in amounts_by_account(book, rated).items():
            yield Entry(account, on, _BILL, name, _RECEIVABLE, credit, amount, draft.due_date, *links)
        if rated.credit_earned:
            sides = GL.PURCHASED_POWER, GL.NET_METERING
            yield Entry(
                account, on, Kind.NET_METERING, "Net-metering credit earned", *sides, rated.credit_earned, None, *links
            )
    for entry in draft.adjustments:
        yield entry._replace(bill_id=draft.id, due=entry.due or draft.due_date)
