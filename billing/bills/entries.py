"""The ledger rows of a bill."""

from collections.abc import Iterable

from billing.bills.drafts import Draft, SectionDraft
from billing.bills.models import bill_number
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry

_BILL, _RECEIVABLE = Kind.BILL, GL.RECEIVABLE  # Looking up an enum member is slow before Python 3.12.


def credit_refund(draft: Draft, section: SectionDraft) -> Entry:
    """Net-metering credit that is left when a service ends goes to the member's balance."""
    what = Kind.NET_METERING, "Net-metering credit refunded", GL.NET_METERING, GL.RECEIVABLE
    return Entry(draft.account.id, draft.bill_date, *what, section.rated.credit_carried, service_id=section.service_id)


def bill_entries(drafts: Iterable[Draft]) -> list[Entry]:
    entries = []
    for draft in drafts:
        account, on, due, pk = draft.account.id, draft.bill_date, draft.due_date, draft.id
        name = f"Bill {bill_number(pk)}"
        for section in draft.sections:
            service = section.service_id
            for credit, amount in section.priced.by_account.items():
                entries.append(Entry(account, on, _BILL, name, _RECEIVABLE, credit, amount, due, pk, service))
            if earned := section.rated.credit_earned:
                what = Kind.NET_METERING, "Net-metering credit earned", GL.PURCHASED_POWER, GL.NET_METERING
                entries.append(Entry(account, on, *what, earned, None, pk, service))
        for entry in draft.adjustments:
            entries.append(entry._replace(bill_id=pk, due=entry.due or due))
    return entries
