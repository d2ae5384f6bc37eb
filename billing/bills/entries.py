"""The ledger rows of a bill."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from billing.bills.drafts import Draft
from billing.bills.models import bill_number
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry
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
        amounts[credit] = amounts[credit] + line.amount if credit in amounts else line.amount
    return amounts


def bill_entries(book: Book, drafts: Iterable[Draft]) -> list[Entry]:
    entries = []
    for draft in drafts:
        account, on, due, pk = draft.account.id, draft.bill_date, draft.due_date, draft.id
        name = f"Bill {bill_number(pk)}"
        for section in draft.sections:
            service = section.service_id
            for credit, amount in amounts_by_account(book, section.rated).items():
                entries.append(Entry(account, on, _BILL, name, _RECEIVABLE, credit, amount, due, pk, service))
            if earned := section.rated.credit_earned:
                what = Kind.NET_METERING, "Net-metering credit earned", GL.PURCHASED_POWER, GL.NET_METERING
                entries.append(Entry(account, on, *what, earned, None, pk, service))
        for entry in draft.adjustments:
            entries.append(entry._replace(bill_id=pk, due=entry.due or due))
    return entries
