"""What bills and the ledger add to the account page."""

from collections.abc import Iterator
from datetime import date

from django.db.models import QuerySet
from django.urls import reverse

from billing.bill_pages.difference import compare
from billing.bill_pages.ledger import ledger_lines
from billing.bill_pages.views import VIEW_BILLS, VIEW_LEDGER
from billing.bills.models import Bill
from billing.ledger.open_items import standing
from members.accounts.models import Account
from members.desk.registry import Event, Panel, Tile, account_events, account_panels, account_tiles
from tariffs.common.compiled import compiled
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.common.remembering import remembered

_BILLS_SHOWN, _LEDGER_LINES_SHOWN = 6, 8


@remembered
@compiled
def _newest_first(account_id: int) -> QuerySet[Bill]:
    return Bill.objects.filter(account=account_id).select_related("cancellation__by").order_by("-pk")


def _last_two(account: Account) -> list[Bill]:
    """Of those that stand, the newest first."""
    return [bill for bill in _newest_first(account.pk) if not hasattr(bill, "cancellation")][:2]


@account_tiles(permission=VIEW_BILLS, order=10)
def money_tiles(account: Account, today: date) -> Iterator[Tile]:
    found, latest = standing(account.pk), next(iter(_last_two(account)), None)
    owed = found.balance + found.owed_to_suppliers
    url = reverse("admin:account_ledger", args=[account.pk])
    if owed < 0:
        yield Tile("Balance", dollars(owed), "In credit", url, "good")
    elif late := found.past_due(today):
        yield Tile("Balance", dollars(owed), f"{dollars(late)} is past due", url, "bad")
    else:
        yield Tile("Balance", dollars(owed), "Nothing past due" if owed else "Paid in full", url)
    if latest:
        detail = f"{dollars(latest.amount_due)}, billed {written(latest.bill_date)}"
        label = "Last bill was due" if latest.due_date < today else "Due date"
        yield Tile(label, written(latest.due_date), detail, latest.get_absolute_url())


@account_panels(permission=VIEW_BILLS, order=10)
def why_it_differs(account: Account, today: date) -> Iterator[Panel]:
    if len(bills := _last_two(account)) > 1 and (difference := compare(bills[1], bills[0])):
        yield Panel("billing/bill_pages/difference.html", {"difference": difference})


@account_panels(permission=VIEW_BILLS, order=30)
def bills_panel(account: Account, today: date) -> Iterator[Panel]:
    if bills := [(bill, (bill.end - bill.start).days) for bill in _newest_first(account.pk)[:_BILLS_SHOWN]]:
        yield Panel("billing/bill_pages/bills_panel.html", {"bills": bills})


@account_panels(permission=VIEW_LEDGER, order=35)
def ledger_panel(account: Account, today: date) -> Iterator[Panel]:
    if lines := ledger_lines(account):
        yield Panel("billing/bill_pages/ledger_panel.html", {"lines": lines[:_LEDGER_LINES_SHOWN]})


@account_events(permission=VIEW_BILLS)
def bill_events(account: Account, today: date) -> Iterator[Event]:
    for bill in _newest_first(account.pk):
        url = bill.get_absolute_url()
        if cancelled := getattr(bill, "cancellation", None):
            yield Event(cancelled.date, "Bill", f"{bill} cancelled: {cancelled.reason}", url, str(cancelled.by or ""))
        yield Event(bill.bill_date, "Bill", f"{bill} for {dollars(bill.total)}, due {written(bill.due_date)}", url)
