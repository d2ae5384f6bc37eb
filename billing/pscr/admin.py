from collections.abc import Iterator
from datetime import date, timedelta

from django.urls import reverse

from billing.bill_pages.views import VIEW_LEDGER
from billing.pscr import task_pages  # noqa: F401  (it registers URLs)
from billing.pscr.access import FILE, RECONCILE, VIEW
from billing.pscr.pages import month_url
from billing.pscr.queries import unfiled_months, unreconciled_years
from billing.pscr.statements import first_month, reconciliation_due, statement_due
from members.accounts.models import Account
from members.desk.probes import has
from members.desk.registry import Event, Flag, account_events, home_flags
from tariffs.common import menu
from tariffs.common.days import written
from tariffs.common.money import dollars, figure
from tariffs.queries import current_book

menu.add("Reports", "Power cost (PSCR)", icon="bolt", url_name="pscr", permission=VIEW, order=80)


def _deadline(what: str, due: date, url: str, today: date, more: str = "") -> Iterator[Flag]:
    if due < today:
        yield Flag(f"{what} was due on {written(due)}.{more}", "bad", url)
    elif due <= today + timedelta(current_book().rules.on(today).pscr.warning_days):
        yield Flag(f"{what} is due by {written(due)}.", "warn", url)


@home_flags(permission=FILE)
def statements_due(today: date) -> Iterator[Flag]:
    if not first_month():
        return
    book = current_book()
    if (months := unfiled_months(book, today)) and (due := statement_due(book, months[0])):
        more = f" {len(months)} months are not filed." if len(months) > 1 else ""
        yield from _deadline(f"The PSCR statement for {months[0]:%B %Y}", due, month_url(months[0]), today, more)


@home_flags(permission=RECONCILE)
def reconciliations_due(today: date) -> Iterator[Flag]:
    for year in unreconciled_years(today)[:1]:
        due, url = reconciliation_due(current_book(), year), reverse("admin:pscr_year", args=[year])
        yield from _deadline(f"The PSCR reconciliation of {year}", due, url, today)


@account_events(permission=VIEW_LEDGER, when=has("pscr_shares"))
def share_events(account: Account, today: date) -> Iterator[Event]:
    for share in account.pscr_shares.exclude(amount=0).select_related("reconciliation").order_by("-pk"):
        if share.posted:
            what = f"{'Refund' if share.amount < 0 else 'Surcharge'} of {dollars(abs(share.amount))}"
            yield Event(
                share.posted, "Power cost", f"{what} for {share.reconciliation.year}, on {figure(share.kwh)} kWh"
            )
