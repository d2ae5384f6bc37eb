from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet, Sum

from billing.bills.drafts import after_cancel, after_issue
from billing.bills.lines import EACH_LINE
from billing.bills.models import Bill, Cancellation
from billing.closing.kept import select
from billing.closing.periods import Books
from billing.ledger.models import Kind
from billing.ledger.verify import checks, faults
from billing.pscr.models import PSCR, Tally
from billing.pscr.tallies import tally_cancelled, tally_issued
from tariffs.common.money import ZERO

after_issue()(tally_issued)


@after_cancel()
def take_back_sales(bill: Bill, on: date, by: User | None) -> None:
    tally_cancelled(bill, on)


def _revenue(bill_ids: QuerySet[Any, Any]) -> Decimal:
    sql = f"SELECT sum(amount) FROM billing_section, {EACH_LINE} WHERE code = %(code)s AND bill_id IN {{bills}}"
    [(total,)] = select(sql, {"code": PSCR}, bills=bill_ids)
    return total or ZERO


@checks(order=60)
def statements_agree_with_the_bills() -> Iterator[str]:
    counted = dict(Tally.objects.values_list("month").annotate(Sum("revenue")).order_by("month"))
    for period in map(Books(max(counted)).period, counted) if counted else ():
        revenue = counted[period.month]
        billed = _revenue(period.booked(Bill).values("pk")) - _revenue(period.booked(Cancellation).values("bill"))
        if revenue != billed:
            yield f"The PSCR statement for {period} counts {revenue} of revenue, but the bills' lines come to {billed}."
    yield from faults(
        "Bill {:08d} has a PSCR line, but is in no PSCR statement.",
        f"""SELECT bill_id FROM billing_section, {EACH_LINE}
            WHERE code = %(code)s EXCEPT SELECT unnest(bills) FROM billing_pscr_tally""",
        code=PSCR,
    )
    yield from faults(
        "Bill {:08d} counts for {} kWh in the PSCR statements, where it should count for {}.",
        """SELECT * FROM (
               SELECT bill.id, counted, CASE WHEN cancellation.id IS NULL THEN bill.kwh ELSE 0 END AS expected
               FROM (SELECT id, sum(sale.kwh) AS counted
                     FROM (SELECT bills, kwhs FROM billing_pscr_tally) AS tally, unnest(bills, kwhs) AS sale (id, kwh)
                     GROUP BY 1) AS sales
               JOIN billing_bill AS bill USING (id)
               LEFT JOIN billing_cancellation AS cancellation ON cancellation.bill_id = bill.id
           ) AS bills WHERE counted <> expected""",
    )


@checks(order=60)
def reconciliations_reach_the_members() -> Iterator[str]:
    yield from faults(
        "The PSCR reconciliation of {} owes members {}, but their shares come to {}.",
        """SELECT * FROM (
               SELECT year, recovered - cost + brought_forward + adjustment AS owed,
                      (SELECT coalesce(-sum(amount), 0) FROM billing_pscr_share WHERE reconciliation_id = done.id)
                      AS shared
               FROM billing_reconciliation AS done WHERE rolled_from IS NULL
           ) AS years WHERE owed <> shared""",
    )
    yield from faults(
        "Account {}: its posted PSCR shares come to {}, but the ledger holds {}.",
        """SELECT number, sum(shared), sum(held) FROM (
               SELECT account_id, amount AS shared, 0 AS held FROM billing_pscr_share WHERE posted IS NOT NULL
               UNION ALL SELECT account_id, 0, change FROM billing_posting WHERE kind = %(kind)s
           ) AS entries JOIN members_account AS account ON account.id = account_id
           GROUP BY number HAVING sum(shared) <> sum(held)""",
        kind=Kind.RECONCILIATION,
    )
