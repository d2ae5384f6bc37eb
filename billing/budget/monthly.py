"""What a plan does to one bill. It works from the plan's state alone, so a rebill is figured as its original was."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from billing.bills.drafts import Draft
from billing.budget import amounts
from billing.budget.models import BudgetBill, Ending
from billing.budget.queries import State
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry
from billing.plans.costs import Cost, History
from billing.plans.months import comes_after, is_new_month
from tariffs.common.money import ZERO, dollars
from tariffs.rating.book import Book


def priced_on(draft: Draft) -> date:
    return max(section.case.bill_date or draft.bill_date for section in draft.sections)


@dataclass
class Turn:
    """`superseded` means that the member has a newer plan for the same days."""

    book: Book
    state: State
    draft: Draft
    superseded: bool

    def __post_init__(self) -> None:
        state = self.state
        self.rules = self.book.rules.on(priced_on(self.draft)).budget
        self.counts = is_new_month(self.book, self.draft, mark=state.plan.billed_to, last=state.month_end)
        self.year, self.month = state.next_month(self.rules) if self.counts else (state.year, state.month)
        self.missed = state.missed
        changes = [change for change in state.waiting if comes_after(self.book, self.draft, change.billed_to)]
        self.change_id = changes[-1].pk if changes else state.last.change_id if state.last else None
        self.amount = self.amount_before = changes[-1].amount if changes else state.billed_amount

    @property
    def ending(self) -> Ending | None:
        left_at = self.state.plan.left_at
        if self.draft.final:
            return Ending.FINAL
        if self.superseded or (left_at and comes_after(self.book, self.draft, left_at)):
            return Ending.LEFT
        return Ending.REMOVED if self.missed >= self.rules.missed_payments_to_remove else None

    @property
    def ends_year(self) -> bool:
        return self.counts and not self.ending and self.month >= self.rules.year_months

    @property
    def is_review(self) -> bool:
        return self.counts and not self.ending and self.month in self.rules.review_months

    def review(self, history: History) -> None:
        """The year's last review sets the next year's amount. The others apply to the bill that announces them."""
        for section in self.draft.sections:
            history.add(section.profile.service.id, Cost(section.case.start, section.case.end, section.rated.total))
        if self.ends_year:
            self.amount = amounts.yearly_amount(history, self.rules)
            return
        after = self.rules.year_months - self.month
        ahead = amounts.expected(history, self.rules, self.draft.end, after)
        self.amount = amounts.reviewed(
            self.amount, self.state.balance + self.draft.total + ahead, after + 1, self.rules
        )

    def row(self) -> BudgetBill:
        actual = self.draft.total
        if self.ending:
            asked = actual
        elif self.counts:
            asked = self.amount_before if self.ends_year else self.amount
        else:
            asked = ZERO
        balance = self.state.balance + actual - asked
        settled = balance if self.ending or self.ends_year else ZERO
        return BudgetBill(
            plan_id=self.state.plan.pk,
            bill_id=self.draft.id,
            year=self.year,
            month=self.month,
            counts=self.counts,
            ends_year=self.ends_year,
            ends_plan=bool(self.ending),
            missed=self.missed,
            amount=self.amount,
            change_id=self.change_id,
            actual=actual,
            asked=asked,
            settled=settled,
            balance=balance - settled,
        )

    def entries(self, row: BudgetBill) -> Iterator[Entry]:
        whose = "Budget year's" if row.ends_year else "Budget plan's"
        settlement = f"{whose} {'balance' if row.settled > 0 else 'credit'}"
        for text, amount in (("Budget adjustment", row.adjustment), (settlement, row.settled)):
            if amount:
                sides = GL.RECEIVABLE, GL.BUDGET_DEFERRED
                yield Entry(self.draft.account.id, self.draft.bill_date, Kind.BUDGET, text, *sides, amount)

    def messages(self, row: BudgetBill) -> Iterator[str]:
        if self.ending:
            why = {Ending.LEFT: " at your request", Ending.REMOVED: " because payments were missed"}.get(
                self.ending, ""
            )
            settled = f" and settles the difference, {amounts.difference_in_words(row.settled)}" if row.settled else ""
            yield f"Budget billing has ended{why}. This bill is for your actual charges{settled}."
            return
        if self.counts:
            lead = f"Budget billing, month {self.month} of {self.rules.year_months}: {dollars(row.asked)} is billed"
        else:
            lead = "Budget billing: this bill falls between your monthly ones, so you pay nothing more"
        yield (
            f"{lead} for actual charges of {dollars(row.actual)}."
            f" Running difference: {amounts.difference_in_words(row.balance + row.settled)}."
        )
        if self.ends_year:
            yield f"Your budget year ends with this bill, which settles that difference.{self._options(row.settled)}"
        if self.amount != self.amount_before:
            when = "your next bill" if self.ends_year else "this bill"
            change = f"from {dollars(self.amount_before)} to {dollars(self.amount)}"
            yield f"We have reviewed your budget amount. It changes {change}, starting with {when}."
        if self.counts and self.missed:
            yield (
                "We have not received your last budget payment. Unless you pay it and this one, your next bill may"
                " take you off budget billing, with the whole running difference due."
            )

    def _options(self, settled: Decimal) -> str:
        if settled > 0:
            return " Call us before the due date if you would rather pay it in installments."
        return " Call us if you would rather have the credit refunded." if -settled > self.rules.refund_over else ""
