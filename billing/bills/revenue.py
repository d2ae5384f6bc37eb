"""Where a bill's lines go in the general ledger."""

from decimal import Decimal

from billing.ledger.chart import GL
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


def amounts_by_account(book: Book, rated: Rated) -> dict[GL, Decimal]:
    """What the lines credit to each general-ledger account."""
    revenue = REVENUE[book.schedule(rated.schedule).revenue_class]
    amounts: dict[GL, Decimal] = {}
    for line in rated.lines:
        credit = NOT_REVENUE.get(line.category, revenue)
        amounts[credit] = amounts[credit] + line.amount if credit in amounts else line.amount
    return amounts
