from collections.abc import Sequence
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.views.decorators.http import require_GET

from billing.closing.access import VIEW
from billing.ledger.queries import snapshot
from billing.reports.catalog import REPORTS, period_named
from billing.reports.layout import ACCOUNT, Table
from tariffs.common import menu
from tariffs.common.pages import page, render

PAGE_SIZE = 50


def _shown(table: Table, cells: Sequence[Any]) -> list[dict[str, Any]]:
    return [
        {"text": "" if cell is None else column.show(cell), "numeric": column.numeric, "account": column is ACCOUNT}
        for column, cell in zip(table.columns, cells, strict=True)
    ]


def _on_screen(table: Table, page_number: str | None) -> dict[str, Any]:
    paged = Paginator(table.rows, PAGE_SIZE).get_page(page_number) if table.by_account else None
    rows = [_shown(table, table.cells(row)) for row in (table.rows if paged is None else paged)]
    return {"table": table, "rows": rows, "page": paged, "totals": table.totals and _shown(table, table.totals)}


def _serve(name: str, order: int) -> None:
    report, url_name = REPORTS[name], f"report_{name.replace('-', '_')}"
    menu.add("Reports", report.title, icon=report.icon, url_name=url_name, permission=VIEW, order=order)

    @page(f"reports/{name}/", url_name, permission=VIEW)
    def report_page(request: HttpRequest) -> HttpResponse:
        with snapshot():
            sheet = report.draw(period := period_named(request.GET.get("month", "")))
            tables = [_on_screen(table, request.GET.get("page")) for table in sheet.tables]
        return render(
            request,
            "billing/reports/report.html",
            title=report.title,
            period=period,
            months=period.books.months()[::-1],
            sheet=sheet,
            untied=any(tie.difference for tie in sheet.ties),
            tables=tables,
            csv_url_name=f"admin:{url_name}_csv",
        )

    @page(f"reports/{name}.csv", f"{url_name}_csv", permission=VIEW)
    @require_GET
    def report_csv(request: HttpRequest) -> StreamingHttpResponse:
        with snapshot():
            period = period_named(request.GET.get("month", ""))
            table = report.draw(period).table(request.GET.get("table", ""))
        file = f"{name}-{table.key}-{period.month:%Y-%m}{'' if period.closed else '-open'}.csv"
        headers = {"Content-Disposition": f'attachment; filename="{file}"'}
        return StreamingHttpResponse(table.csv(), content_type="text/csv; charset=utf-8", headers=headers)


for position, key in enumerate(REPORTS, 10):
    _serve(key, position)
