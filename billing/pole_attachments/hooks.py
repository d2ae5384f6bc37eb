from collections.abc import Iterator, Sequence
from datetime import date

from billing.ledger.models import Kind
from billing.ledger.verify import checks, faults
from billing.payments.events import Movement, after_payment
from billing.pole_attachments.invoicing import assess_lateness
from billing.pole_attachments.models import PoleInvoice


@after_payment(order=10)
def reassess_late_rent(movements: Sequence[Movement], on: date) -> None:
    """A payment may be entered late, or come back, after the due date was looked at."""
    checked = PoleInvoice.objects.filter(late_checked=True, late_percent__gt=0, cancelled=None)
    accounts, since = {each.account_id for each in movements}, min(each.date for each in movements)
    for invoice in checked.filter(contract__account__in=accounts, due__gte=since).order_by("due"):
        assess_lateness(invoice, on)


@checks()
def rent_matches_invoices() -> Iterator[str]:
    yield from faults(
        "Account {} has {} of pole rent in the ledger, but its invoices come to {}.",
        """
        SELECT account.number, sum(posted), sum(invoiced)
        FROM (
            SELECT account_id, change AS posted, 0 AS invoiced FROM billing_posting WHERE kind = %(kind)s
            UNION ALL
            SELECT contract.account_id, 0, invoice.poles * invoice.rent + coalesce(late.amount, 0)
            FROM billing_poleinvoice invoice
            JOIN billing_polecontract contract ON contract.id = invoice.contract_id
            LEFT JOIN billing_posting late ON late.id = invoice.late_charge_id
            WHERE invoice.cancelled IS NULL
        ) AS sides
        JOIN members_account account ON account.id = account_id
        GROUP BY account.number HAVING sum(posted) <> sum(invoiced)
        """,
        kind=Kind.RENT,
    )
