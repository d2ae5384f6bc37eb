"""What is billed for others: sales tax, the low-income fund (LIEAF) and energy optimization (EO)."""

from collections.abc import Iterable
from decimal import Decimal

from billing.bills.revenue import NOT_REVENUE
from billing.closing.journal import credited
from billing.closing.kept import total
from billing.closing.periods import Period
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.reports.billed import Charged, charged, charged_as
from billing.reports.layout import Chart, Column, Sheet, Table, Tie, grouped, money, quantity, rate, trend
from tariffs.common.money import cents, thousandths
from tariffs.rating.values import Category

_NOT_SALES = (Category.SALES_TAX, Category.LIEAF, Category.PURCHASED_ENERGY, Category.NET_METERING_CREDIT)


def _amount(rows: Iterable[Charged]) -> Decimal:
    return total(row.amount for row in rows)


def _quantity(rows: Iterable[Charged]) -> Decimal:
    return total(row.quantity for row in rows)


def _billed_and_adjusted(period: Period, category: Category) -> tuple[Decimal, Decimal]:
    """The first comes from the bills' lines. The second has no record but the ledger."""
    gl = NOT_REVENUE[category]
    return _amount(charged_as(period, category)), credited(period, gl) - credited(period, gl, Kind.BILL)


def _due(period: Period, category: Category, title: str, key: str = "due") -> Table:
    year = [_billed_and_adjusted(month, category) for month in period.with_earlier(period.month.month)]
    entries = ("On bills, less cancellations", "Adjustments")
    rows = [(entry, year[-1][at], total(month[at] for month in year)) for at, entry in enumerate(entries)]
    return Table(key, title, [Column("Entry"), money(str(period)), money("Year to date")], rows)


def _tie(period: Period, category: Category, what: str) -> Tie:
    gl = NOT_REVENUE[category]
    return Tie(what, total(_billed_and_adjusted(period, category)), f"account {gl.value}", credited(period, gl))


def _chart(period: Period, category: Category) -> Chart:
    return trend("Billed, in dollars", period, lambda month: credited(month, NOT_REVENUE[category]))


def sales_tax(period: Period) -> Sheet:
    rates: list[tuple[object, ...]] = []
    taxes = charged_as(period, Category.SALES_TAX)
    for percent, rows in grouped((row for row in taxes if row.tax_percent), lambda row: row.tax_percent):
        # A partly exempt service is billed at a lower rate on all of its charges.
        sales, taxable = cents(_quantity(rows)), cents(total(row.quantity * row.rate for row in rows) * 100 / percent)
        rates.append((f"{percent.normalize():f}%", sales, sales - taxable, taxable, _amount(rows)))
    all_sales = _amount(row for row in charged(period) if row.category not in _NOT_SALES)
    if untaxed := all_sales - total(row[1] for row in rates):  # type: ignore[misc]
        rates.append(("No tax", untaxed, untaxed, None, None))
    columns = [Column("Rate"), money("Sales"), money("Exempt"), money("Taxable"), money("Tax")]
    note = "Tax is rounded on each bill, so it can differ by cents from the rate times the taxable sales."
    tables = [Table("rates", "By rate", columns, rates, note), _due(period, Category.SALES_TAX, "Sales tax to remit")]
    ties = [_tie(period, Category.SALES_TAX, "Sales tax")]
    local = _tie(period, Category.LOCAL_TAX, "Local taxes")
    if local.reported or local.ledger:
        districts = grouped(charged_as(period, Category.LOCAL_TAX), lambda row: row.description)
        by_name = [(name, _amount(rows)) for name, rows in districts]
        tables.append(Table("local", "Local taxes and franchise fees", [Column("Tax"), money("Billed")], by_name))
        tables.append(_due(period, Category.LOCAL_TAX, "Local taxes to remit", "local-due"))
        ties.append(local)
    return Sheet(tables, ties, _chart(period, Category.SALES_TAX))


def lieaf(period: Period) -> Sheet:
    rows = [
        (GL(gl).label, price, unit, thousandths(_quantity(found)), _amount(found))
        for (gl, price, unit), found in grouped(
            charged_as(period, Category.LIEAF), lambda row: (row.gl, row.rate, row.unit)
        )
    ]
    columns = [Column("Class"), rate("Factor"), Column("Per"), quantity("Meters billed"), money("Amount")]
    note = "A meter that is billed for part of a month, or for several, counts as that many months."
    tables = [Table("classes", "By class", columns, rows, note), _due(period, Category.LIEAF, "LIEAF to remit")]
    return Sheet(tables, [_tie(period, Category.LIEAF, "LIEAF")], _chart(period, Category.LIEAF))


def energy_optimization(period: Period) -> Sheet:
    lines = grouped(charged_as(period, Category.EO), lambda row: (row.gl, row.schedule, row.rate, row.unit))
    rows = [(GL(gl).label, *terms, thousandths(_quantity(found)), _amount(found)) for (gl, *terms), found in lines]
    columns = [Column("Class"), Column("Schedule"), rate("Surcharge"), Column("Per"), quantity("Units", adds_up=False)]
    tables = [
        Table("schedules", "By schedule", [*columns, money("Amount")], rows),
        _due(period, Category.EO, "EO collected"),
    ]
    return Sheet(tables, [_tie(period, Category.EO, "EO")], _chart(period, Category.EO))
