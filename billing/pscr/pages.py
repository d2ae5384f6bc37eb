"""The year's and the month's pages, and their downloads."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.http import require_GET

from billing.pscr.access import VIEW
from billing.pscr.models import Share
from billing.pscr.pdf import statement_pdf
from billing.pscr.queries import factor_for, monthly_value
from billing.pscr.statements import Statement, Year, last_day, reconciliation_due, statement, year_of
from billing.pscr.wording import filing_state, recovery, settlement, summary
from members.desk.registry import Tile
from tariffs.common.charts import Bar
from tariffs.common.money import dollars, figure
from tariffs.common.pages import page, render
from tariffs.common.spreadsheet import csv_download
from tariffs.queries import current_book, today

MONTH = "pscr/<int:year>/<int:month>/"


def month_of(year: int, month: int = 1) -> date:
    if not (1901 <= year <= 2200 and 1 <= month <= 12):
        raise Http404
    return date(year, month, 1)


def month_url(month: date) -> str:
    return reverse("admin:pscr_month", args=[month.year, month.month])


@page("pscr/", "pscr", permission=VIEW)
def this_year(request: HttpRequest) -> HttpResponse:
    return year_page(request, today().year)


@page("pscr/<int:year>/", "pscr_year", permission=VIEW)
def year_page(request: HttpRequest, year: int) -> HttpResponse:
    book, on = current_book(), today()
    found = year_of(book, month_of(year).year)
    done, counted = found.reconciliation, f"In {len(found.counted)} of 12 months"
    return render(
        request,
        "billing/pscr/year.html",
        title="Power supply cost recovery",
        year=found,
        tiles=[
            Tile("Sold under the clause", figure(round(found.kwh, 0)), "kWh"),
            Tile("Recovered", dollars(found.recovered), "By the factor and base rates"),
            Tile("Power cost", dollars(found.cost), "Under the clause"),
            Tile(*recovery(found.over), counted),
        ],
        months=[(each, monthly_value(book, each.month), filing_state(each), _tone(each, on)) for each in found.months],
        bars=[
            Bar(f"{each.month:%b}", over, "warn" if over < 0 else "good")
            for each in found.counted
            if (over := each.over) is not None
        ],
        settlement=settlement(done) if done else None,
        waiting=done.shares.filter(posted=None).count() if done else 0,
        due=reconciliation_due(book, year),
        over=on.year > year,
        rolls=found.months[-1].rules.pscr.settled_by == "factor",
    )


def _tone(found: Statement, on: date) -> str:
    if found.filing:
        return "warn" if found.changed_since_filed else "good"
    return "bad" if found.due and found.due < on else ""


@page(MONTH, "pscr_month", permission=VIEW)
def month_page(request: HttpRequest, year: int, month: int) -> HttpResponse:
    book, on, first = current_book(), today(), month_of(year, month)
    found = statement(book, first)
    bars = [Bar("Base", found.allowance), Bar("Factor", found.revenue), Bar("Recovered", found.recovered, "current")]
    return render(
        request,
        "billing/pscr/month.html",
        title="PSCR statement",
        statement=found,
        summary=summary(found),
        state=filing_state(found),
        tone=_tone(found, on),
        over=on > last_day(first),
        bars=bars if found.cost is None else [*bars, Bar("Cost", found.cost, "warn")],
        working=factor_for(book, first, costs_through=first, months=1) if found.entry else None,
        billed=monthly_value(book, first),
        source=found.rules.source("pscr.loss_multiplier"),
    )


@page(MONTH + "statement.pdf", "pscr_month_pdf", permission=VIEW)
@require_GET
def month_pdf(request: HttpRequest, year: int, month: int) -> HttpResponse:
    found = statement(current_book(), month_of(year, month))
    response = HttpResponse(statement_pdf(found, draft=not found.booked), content_type="application/pdf")
    response["Content-Disposition"] = f'inline; filename="pscr-{found.month:%Y-%m}.pdf"'
    return response


_TOTALS = ("kWh", "Factor revenue", "Allowance", "Recovered", "Power cost", "Over-recovered")


@page(MONTH + "statement.csv", "pscr_month_csv", permission=VIEW)
@require_GET
def month_csv(request: HttpRequest, year: int, month: int) -> HttpResponse:
    found = statement(current_book(), month_of(year, month))
    rows: list[Sequence[Any]] = [
        (
            *(row.schedule, f"{row.priced_in:%Y-%m}", row.factor.normalize(), row.base.normalize()),
            *(row.kwh, row.revenue, row.allowance, row.recovered, None, None),
        )
        for row in found.rows
    ]
    rows.append(("Total", None, None, None, *_totals(found)))
    return csv_download(f"pscr-{found.month:%Y-%m}", ("Schedule", "Prices of", "Factor", "Base", *_TOTALS), rows)


def _totals(found: Statement | Year) -> Sequence[Any]:
    return found.kwh, found.revenue, found.allowance, found.recovered, found.cost, found.over


@page("pscr/<int:year>/year.csv", "pscr_year_csv", permission=VIEW)
@require_GET
def year_csv(request: HttpRequest, year: int) -> HttpResponse:
    found = year_of(current_book(), month_of(year).year)
    rows = [(f"{each.month:%Y-%m}", *_totals(each), filing_state(each)) for each in found.months]
    rows.append(("Billed months with a booked cost", *_totals(found), None))
    return csv_download(f"pscr-{year}", ("Month", *_TOTALS, "Statement"), rows)


@page("pscr/<int:year>/shares.csv", "pscr_shares_csv", permission=VIEW)
@require_GET
def shares_csv(request: HttpRequest, year: int) -> HttpResponse:
    shares = Share.objects.filter(reconciliation__year=month_of(year).year).order_by("account__number")
    rows = shares.values_list("account__number", "account__member__name", "kwh", "amount", "posted")
    return csv_download(
        f"pscr-shares-{year}", ("Account", "Name", "kWh", "Added to balance", "Posted"), rows.iterator()
    )
