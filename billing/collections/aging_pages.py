from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_GET

from billing.collections.access import VIEW
from billing.collections.aging import FIRST_LATE, age_receivables, late_tones
from billing.ledger.chart import GL
from members.accounts.models import Account
from tariffs.common.charts import Bar
from tariffs.common.pages import page, render
from tariffs.common.spreadsheet import csv_download
from tariffs.queries import today

PAGE_SIZE = 50


@page("collections/aging/", "aging", permission=VIEW)
def aging_page(request: HttpRequest) -> HttpResponse:
    aging = age_receivables(on := today())
    totals, names = aging.totals, aging.columns[FIRST_LATE:]
    late = sorted((row for row in aging.rows if row.past_due), key=lambda row: (-row.past_due, row.account_id))
    rows = Paginator(late, PAGE_SIZE).get_page(request.GET.get("page"))
    accounts = Account.objects.select_related("member").in_bulk([row.account_id for row in rows])
    counts = [sum(bool(row.amounts[at]) for row in aging.rows) for at in range(len(aging.columns))]
    return render(
        request,
        "billing/collections/aging.html",
        title="Aging",
        on=on,
        aging=aging,
        totals=totals,
        summary=zip(aging.columns, counts, totals.amounts, strict=True),
        bars=[Bar(*bar) for bar in zip(names, totals.amounts[FIRST_LATE:], late_tones(len(names)), strict=True)],
        receivable=aging.ledger[GL.RECEIVABLE],
        deferred=[(gl, total) for gl, total in aging.ledger.items() if gl != GL.RECEIVABLE and total],
        columns=aging.columns[1:],
        rows=rows,
        late=[(accounts[row.account_id], row) for row in rows],
    )


@page("collections/aging.csv", "aging_csv", permission=VIEW)
@require_GET
def aging_csv(request: HttpRequest) -> HttpResponse:
    aging = age_receivables(on := today())
    aged = {row.account_id: row for row in aging.rows}
    names = Account.objects.order_by("number").values_list("pk", "number", "member__name")
    header = ["Account", "Name", *(column.replace("–", "-") for column in aging.columns), "Balance"]
    rows = ((number, name, *aged[pk].amounts, aged[pk].balance) for pk, number, name in names if pk in aged)
    return csv_download(f"aging-{on}", header, rows)
