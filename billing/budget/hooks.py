from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.contrib.auth.models import User

from billing.bills.drafts import Drafts, after_cancel, before_issue
from billing.bills.models import Bill
from billing.budget import notices
from billing.budget.models import BudgetBill, BudgetPlan
from billing.budget.monthly import Turn, priced_on
from billing.budget.queries import State, open_states
from billing.ledger.chart import GL
from billing.ledger.open_items import standings
from billing.ledger.verify import checks, faults
from billing.notices.operations import Letter, queue_all, withdraw
from billing.plans.costs import histories
from billing.plans.months import comes_after, is_rebill, owed_before
from billing.plans.tie_out import ties_to_ledger
from members.accounts.models import Account
from tariffs.common.bulk import copy_instances
from tariffs.rating.book import Book


@before_issue(order=20)
def level_bills(book: Book, drafts: Drafts) -> None:
    turns = _turns(book, drafts)
    if not turns:
        return
    _count_missed_payments([turn for turn in turns if turn.counts and not is_rebill(turn.draft)])
    _repeat_missed_payments([turn for turn in turns if is_rebill(turn.draft)])
    _review(book, [turn for turn in turns if turn.is_review])
    rows, changes, ended = [], [], []
    for turn in turns:
        draft, plan = turn.draft, turn.state.plan
        rows.append(row := turn.row())
        draft.adjustments.extend(turn.entries(row))
        draft.messages.extend(turn.messages(row))
        if turn.ending:
            plan.ended_on, plan.outcome = draft.bill_date, turn.ending
            ended.append(plan)
        elif turn.amount != turn.amount_before:
            starts = "your next bill" if row.ends_year else "the bill of the same date as this letter"
            context = notices.change(turn.amount_before, turn.amount, row.balance, starts)
            changes.append((draft, context))
    copy_instances(BudgetBill, rows)
    BudgetPlan.objects.bulk_update(ended, ["ended_on", "outcome"])
    accounts = Account.objects.in_bulk([draft.account.id for draft, _ in changes])
    letters = [Letter(accounts[draft.account.id], f"bill:{draft.id}", context) for draft, context in changes]
    queue_all(notices.CHANGE, letters, on=drafts.bill_date)


def _turns(book: Book, drafts: Drafts) -> list[Turn]:
    by_account = drafts.by_account
    covering: dict[int, list[State]] = defaultdict(list)
    for state in open_states(by_account):
        draft = by_account[state.plan.account_id]
        if draft.final or comes_after(book, draft, state.plan.billed_to):
            covering[state.plan.account_id].append(state)
    return [Turn(book, found[0], by_account[pk], len(found) > 1) for pk, found in covering.items()]


def _count_missed_payments(turns: Sequence[Turn]) -> None:
    """A bill that is not due yet, as when several are issued together, leaves the count as it was."""
    owing = standings(turn.draft.account.id for turn in turns if turn.state.monthly and owed_before(turn.draft) > 0)
    for turn in turns:
        standing, monthly = owing.get(turn.draft.account.id), turn.state.monthly
        item = standing.of_bill(monthly.bill_id) if standing and monthly else None
        if not item or not item.unpaid:
            turn.missed = 0
        elif item.is_past_due(turn.draft.bill_date):
            turn.missed += 1


def _repeat_missed_payments(turns: Sequence[Turn]) -> None:
    """A correction neither forgives a missed payment nor finds one."""
    if not turns:
        return
    by_plan = {turn.state.plan.pk: turn for turn in turns}
    cancelled = BudgetBill.objects.filter(plan__in=list(by_plan), bill__cancellation__isnull=False).order_by("pk")
    for pk, end, missed in cancelled.values_list("plan", "bill__end", "missed"):
        turn = by_plan[pk]
        if abs(end - turn.draft.end) <= timedelta(turn.book.rules.on(end).billing.read_window_days):
            turn.missed = missed


def _review(book: Book, turns: Sequence[Turn]) -> None:
    by_day: dict[date, list[Turn]] = defaultdict(list)
    for turn in turns:
        by_day[priced_on(turn.draft)].append(turn)
    for day, due in by_day.items():
        found = histories(book, [turn.draft.account.id for turn in due], day)
        for turn in due:
            turn.review(found[turn.draft.account.id])


@after_cancel()
def reopen_plan(bill: Bill, on: date, by: User | None) -> None:
    if row := BudgetBill.objects.filter(bill=bill).first():
        withdraw(notices.CHANGE, [f"bill:{bill.pk}"], on=on, reason="The bill with the review was cancelled.")
        if row.ends_plan:
            BudgetPlan.objects.filter(pk=row.plan_id).update(ended_on=None, outcome="")


@checks()
def budget_plans_agree_with_the_ledger() -> Iterator[str]:
    standing = "NOT EXISTS (SELECT FROM billing_cancellation WHERE bill_id = month.bill_id)"
    plans = f"""
        SELECT account_id, ended_on, coalesce((
            SELECT balance FROM billing_budgetbill AS month WHERE plan_id = plan.id AND {standing}
            ORDER BY id DESC LIMIT 1
        ), opening_balance) AS amount FROM billing_budgetplan AS plan
    """
    yield from ties_to_ledger("budget difference", plans, GL.BUDGET_DEFERRED)
    yield from faults(
        "Account {}: a budget plan has ended with a difference of {} unsettled.",
        f"""SELECT number, amount FROM ({plans}) AS each JOIN members_account ON members_account.id = account_id
            WHERE ended_on IS NOT NULL AND amount <> 0""",
    )
    yield from faults(
        "Bill {:08d}: its budget plan has actual charges of {}, not {}.",
        """SELECT bill_id, actual, total FROM billing_budgetbill JOIN billing_bill ON billing_bill.id = bill_id
           WHERE actual <> total""",
    )
