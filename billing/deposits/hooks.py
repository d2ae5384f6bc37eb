from collections.abc import Iterator, Sequence
from datetime import date

from django.contrib.auth.models import User
from django.db.models import F, Q, Sum

from billing.bills.drafts import Drafts, after_cancel, before_issue
from billing.bills.models import Bill
from billing.deposits import notices
from billing.deposits.books import Journal, installment_text, return_key
from billing.deposits.models import Deposit, DepositTransaction, Step
from billing.deposits.operations import post_now
from billing.deposits.queries import holdings, open_deposits
from billing.deposits.review import review_deposits
from billing.ledger.chart import GL
from billing.ledger.verify import checks, faults
from billing.notices.operations import withdraw
from billing.payments.events import Movement, after_payment
from billing.plans.months import is_new_month
from billing.plans.tie_out import ties_to_ledger
from tariffs.common.lookups import id_array
from tariffs.common.money import ZERO, dollars
from tariffs.rating.book import Book


@before_issue(order=35)
def bill_deposits(book: Book, drafts: Drafts) -> None:
    """Add the next installment to a monthly bill, and apply deposits to a final one."""
    by_account = drafts.by_account
    terms = Deposit.objects.filter(account__in=id_array(by_account), closed_on=None).values_list(
        "pk", "account", "installments"
    )
    if not terms:
        return
    ends: dict[int, list[date | None]] = {pk: [] for pk, *_ in terms}
    charges = DepositTransaction.objects.filter(
        deposit__in=id_array(ends), step__in=(Step.CHARGED, Step.CONVERTED), bill__cancellation=None
    )
    for pk, end in charges.order_by("pk").values_list("deposit", "bill__end"):
        ends[pk].append(end)
    wanted = {pk: account for pk, account, count in terms if by_account[account].final or len(ends[pk]) < count}
    if not wanted:
        return

    journal, charged = Journal(drafts.bill_date), set()
    concerned = [deposit for deposit in open_deposits(wanted.values()) if deposit.pk in wanted]
    for holding in holdings(concerned):
        deposit, so_far = holding.deposit, ends[holding.deposit.pk]
        draft = by_account[deposit.account_id]
        if draft.final:
            interest = journal.close(holding, draft)
            if holding.held:
                earned = f" and {dollars(interest)} of interest" if interest else ""
                draft.messages.append(f"This bill is credited with your deposit of {dollars(holding.held)}{earned}.")
        elif draft.id in charged or deposit.release:
            continue
        elif is_new_month(book, draft, mark=deposit.billed_to, last=so_far[-1] if so_far else None):
            text = installment_text(deposit, len(so_far) + 1)
            journal.add(holding, Step.CHARGED, holding.next_installment, text, draft)
            charged.add(draft.id)  # One to a bill, so that each can be told from the ledger.
    journal.save([deposit for deposit in concerned if deposit.closed_on])


@after_payment(order=40)
def give_receipts(movements: Sequence[Movement], on: date) -> None:
    received = Q(transactions__step__in=(Step.RECEIVED, Step.CONVERTED))
    deposits = Deposit.objects.filter(account__in={each.account_id for each in movements}, closed_on=None)
    awaited = deposits.annotate(held=Sum("transactions__amount", filter=received, default=ZERO))
    undone = [each.account_id for each in movements if each.change > 0]
    if ids := list(awaited.filter(Q(held__lt=F("amount")) | Q(account__in=undone)).values_list("account", flat=True)):
        review_deposits(ids, on=on)


@after_cancel()
def reopen_deposits(bill: Bill, on: date, by: User | None) -> None:
    for deposit in Deposit.objects.filter(final_bill=bill):
        withdraw(notices.RETURN, [return_key(deposit)], on=on, reason="The final bill was cancelled.")
        deposit.closed_on = deposit.final_bill = None
        deposit.save(update_fields=["closed_on", "final_bill"])
    # A deposit that has been credited back will not bill this installment again, and the credit stands.
    for row in DepositTransaction.objects.filter(bill=bill, step=Step.CHARGED, deposit__closed_on__isnull=False):
        post_now(row.deposit, Step.CHARGED, row.amount, "Deposit from a cancelled bill", on=on, due=None, by=by)


@checks()
def deposits_agree_with_the_ledger() -> Iterator[str]:
    on_record = """
        SELECT account_id, closed_on, sum(CASE WHEN step = ANY(%(more)s) THEN entry.amount
                                               WHEN step = ANY(%(less)s) THEN -entry.amount ELSE 0 END) AS amount
        FROM billing_deposit AS deposit JOIN billing_deposittransaction AS entry ON deposit_id = deposit.id
        WHERE NOT EXISTS (SELECT FROM billing_cancellation WHERE bill_id = entry.bill_id) GROUP BY deposit.id
    """
    for name, gl, more, less in (
        ("deposits", GL.DEPOSITS, [Step.CHARGED, Step.CONVERTED], [Step.RETURNED, Step.WITHDRAWN]),
        ("accrued deposit interest", GL.INTEREST_ACCRUED, [Step.ACCRUED], [Step.INTEREST]),
    ):
        steps = {"more": [step.value for step in more], "less": [step.value for step in less]}
        yield from ties_to_ledger(name, f"SELECT account_id, amount FROM ({on_record}) AS each", gl, owed=True, **steps)
        yield from faults(
            f"Account {{}}: a deposit is closed with {{}} of {name} left.",
            f"""SELECT number, amount FROM ({on_record}) AS each JOIN members_account ON members_account.id = account_id
                WHERE closed_on IS NOT NULL AND amount <> 0""",
            **steps,
        )
