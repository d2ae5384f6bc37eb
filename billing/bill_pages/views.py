from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from billing.bill_pages.difference import difference_from_last
from billing.bill_pages.explain import meter_working, quantity_origin
from billing.bill_pages.ledger import ledger_lines
from billing.bill_pdf.contents import quantity_text, rate_text, statements
from billing.bill_pdf.printing import bill_pdf
from billing.bills.models import Bill
from billing.paper.response import pdf_response
from members.accounts.models import Account
from members.desk.registry import Tile
from tariffs.common.days import written
from tariffs.common.money import dollars, figure
from tariffs.common.pages import page, render

VIEW_BILLS, VIEW_LEDGER = "billing.view_bill", "billing.view_posting"


@page("bills/<int:bill_id>/", "bill", permission=VIEW_BILLS)
def bill_page(request: HttpRequest, bill_id: int) -> HttpResponse:
    if not (found := statements([bill_id])):
        raise Http404
    statement = found[0]
    bill = statement.bill
    sections = [
        {
            "section": section,
            "days": (section.end - section.start).days,
            "meters": [(use, meter_working(use)) for use in meters],
            "periods": [
                (name.replace("_", "-"), kwh)
                for name, kwh in zip(section.period_names, section.period_kwh, strict=True)
            ],
            "lines": [
                (line, quantity_text(line), rate_text(line), quantity_origin(line, section, meters)) for line in lines
            ],
        }
        for section, meters, lines in statement.services
    ]
    due = f"Due {written(bill.due_date)}" if statement.payable else "Nothing to pay"
    others = Bill.objects.filter(account=bill.account_id)
    return render(
        request,
        "billing/bill_pages/bill.html",
        title=str(bill),
        bill=bill,
        statement=statement,
        sections=sections,
        tiles=[
            Tile("Amount due", dollars(bill.amount_due), due),
            Tile("New charges", dollars(bill.total), f"With {dollars(bill.tax)} tax"),
            Tile("kWh billed", figure(bill.kwh), f"{(bill.end - bill.start).days} days, to {written(bill.end)}"),
        ],
        comparison={"difference": difference_from_last(bill)},
        earlier=others.filter(pk__lt=bill.pk).order_by("pk").last(),
        later=others.filter(pk__gt=bill.pk).order_by("pk").first(),
    )


@page("bills/<int:bill_id>/pdf/", "bill_pdf", permission=VIEW_BILLS)
def bill_file(request: HttpRequest, bill_id: int) -> HttpResponse:
    bill = get_object_or_404(Bill, pk=bill_id)
    return pdf_response(bill_pdf(bill), f"bill-{bill.number}.pdf")


@page("accounts/<int:account_id>/ledger/", "account_ledger", permission=VIEW_LEDGER)
def ledger_page(request: HttpRequest, account_id: int) -> HttpResponse:
    account = get_object_or_404(Account.objects.select_related("member"), pk=account_id)
    rows = Paginator(ledger_lines(account), 100).get_page(request.GET.get("page"))
    return render(request, "billing/bill_pages/ledger.html", title="Ledger", account=account, rows=rows)
