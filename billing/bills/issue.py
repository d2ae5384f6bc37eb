"""Turn drafts into bills and ledger rows, in a fixed number of queries. The caller holds the accounts' locks."""

from billing.bills import drafts as hooks
from billing.bills.drafts import Drafts
from billing.bills.entries import bill_entries, credit_refund
from billing.bills.models import Bill
from billing.bills.rows import store_bills
from billing.ledger.models import Kind
from billing.ledger.operations import post_all
from members.estimates.readings import store_estimates
from tariffs.common.bulk import fetch, next_ids
from tariffs.common.lookups import array
from tariffs.rating.book import Book

_BALANCE_FORWARD = """
    SELECT account.id, coalesce(last.ledger_to, 0), coalesce(last.amount_due, 0) + opening, paid, other
    FROM unnest(%(ids)s::bigint[]) AS account (id)
    LEFT JOIN LATERAL (
        SELECT ledger_to, amount_due FROM billing_bill WHERE account_id = account.id ORDER BY id DESC LIMIT 1
    ) AS last ON true
    CROSS JOIN LATERAL (
        SELECT coalesce(sum(change) FILTER (WHERE kind = %(opening)s), 0) AS opening,
               coalesce(sum(change) FILTER (WHERE kind = %(payment)s), 0) AS paid,
               coalesce(sum(change) FILTER (WHERE kind NOT IN (%(opening)s, %(payment)s)), 0) AS other
        FROM billing_posting WHERE account_id = account.id AND id > coalesce(last.ledger_to, 0)
    ) AS since
"""
_LAST_POSTING = "SELECT coalesce(max(id), 0) FROM billing_posting"


def issue(book: Book, drafts: Drafts, *, run_id: int | None = None) -> None:
    if not drafts:
        return
    _bring_forward(drafts)
    estimates = []
    for draft, pk in zip(drafts, next_ids(Bill, len(drafts)), strict=True):
        draft.id = pk
        for section in draft.sections:
            if section.rated.credit_carried and section.closes_service:
                draft.adjustments.append(credit_refund(draft, section))
            estimates += section.estimates
    for hook in hooks.before_issue:
        hook(book, drafts)

    post_all(bill_entries(drafts))
    [(ledger_to,)] = fetch(_LAST_POSTING, [])
    store_bills(book, drafts, run_id=run_id, ledger_to=ledger_to)
    store_estimates(estimates)
    for hook in hooks.after_issue:
        hook(book, drafts)


def _bring_forward(drafts: Drafts) -> None:
    kinds = {"opening": Kind.OPENING, "payment": Kind.PAYMENT}
    for row in fetch(_BALANCE_FORWARD, {"ids": array(drafts.account_ids), **kinds}):
        draft = drafts.by_account[row[0]]
        _, draft.ledger_from, draft.previous_balance, draft.payments, draft.other_charges = row
