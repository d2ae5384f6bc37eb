from collections.abc import Iterator
from datetime import date

from django.contrib.auth.models import User

from billing.agreements.models import Installment
from billing.agreements.operations import charge, charge_now, installment_text
from billing.agreements.queries import by_account
from billing.bills.drafts import Drafts, after_cancel, before_issue
from billing.bills.models import Bill
from billing.ledger.chart import GL
from billing.ledger.verify import checks, faults
from billing.plans.months import is_new_month
from billing.plans.tie_out import ties_to_ledger
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.rating.book import Book


@before_issue(order=30)
def add_installments(book: Book, drafts: Drafts) -> None:
    agreements, rows = by_account(drafts.account_ids), []
    for draft in drafts.of_accounts(agreements):
        for state in agreements[draft.account.id]:
            agreement = state.agreement
            if not state.remaining or not agreement.on_bills:
                continue
            if draft.final:
                amount, text = state.remaining, "Rest of the settlement agreement"
            elif is_new_month(book, draft, mark=agreement.billed_to, last=state.last_billed_to):
                amount, text = state.next_amount, installment_text(state)
            else:
                continue
            draft.adjustments.append(charge(agreement, amount, text, draft.bill_date))
            rows.append(Installment(agreement=agreement, bill_id=draft.id, date=draft.bill_date, amount=amount))
            left = state.remaining - amount
            name = f"your settlement agreement of {written(agreement.start)}"
            draft.messages.append(
                f"After this bill, {dollars(left)} remains under {name}."
                if left
                else f"Paying this bill completes {name}."
            )
    Installment.objects.bulk_create(rows)


@after_cancel()
def keep_installments_of_ended_agreements(bill: Bill, on: date, by: User | None) -> None:
    """An agreement in force bills the installment again. One that has ended cannot, so it is charged here."""
    for row in Installment.objects.filter(bill=bill, agreement__ended_on__isnull=False):
        charge_now(row.agreement, row.amount, "Agreement installment from a cancelled bill", on=on, due=None, by=by)


@checks()
def agreements_agree_with_the_ledger() -> Iterator[str]:
    remaining = """
        SELECT agreement.id, account_id, ended_on, agreement.amount - down_payment - coalesce((
            SELECT sum(amount) FROM billing_installment AS part WHERE agreement_id = agreement.id
            AND NOT EXISTS (SELECT FROM billing_cancellation WHERE bill_id = part.bill_id)
        ), 0) AS amount FROM billing_agreement AS agreement
    """
    yield from ties_to_ledger("debt under settlement agreements", remaining, GL.AGREEMENT_DEFERRED)
    yield from faults(
        "Account {}: a settlement agreement has {} left, which can never be billed.",
        f"""SELECT number, amount FROM ({remaining}) AS each JOIN members_account AS account ON account.id = account_id
            WHERE amount < 0 OR (amount > 0 AND ended_on IS NOT NULL)""",
    )
