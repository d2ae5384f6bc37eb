from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import Exists, OuterRef, Subquery

from billing.bills.models import Cancellation
from billing.budget.models import AmountChange, BudgetBill, BudgetPlan
from members.accounts.models import Account
from tariffs.common.bulk import instances
from tariffs.common.lookups import id_array
from tariffs.common.remembering import remembered
from tariffs.rules.groups.billing import Budget


@dataclass
class State:
    """Where its standing bills leave a plan. `monthly` is the latest that counted as a month."""

    plan: BudgetPlan
    last: BudgetBill | None = None
    monthly: BudgetBill | None = None
    changes: list[AmountChange] = field(default_factory=list)

    @property
    def month(self) -> int:
        return self.last.month if self.last else self.plan.opening_month

    @property
    def year(self) -> int:
        return self.last.year if self.last else 1

    @property
    def balance(self) -> Decimal:
        return self.last.balance if self.last else self.plan.opening_balance

    @property
    def missed(self) -> int:
        return self.last.missed if self.last else 0

    @property
    def billed_amount(self) -> Decimal:
        return self.last.amount if self.last else self.plan.amount

    @property
    def waiting(self) -> list[AmountChange]:
        """The changes that no standing bill has taken up."""
        taken = (self.last and self.last.change_id) or 0
        return [change for change in self.changes if change.pk > taken]

    @property
    def amount(self) -> Decimal:
        return self.waiting[-1].amount if self.waiting else self.billed_amount

    @property
    def month_end(self) -> date | None:
        return self.monthly.bill.end if self.monthly else None

    def next_month(self, rules: Budget) -> tuple[int, int]:
        """The year and month of the next monthly bill."""
        over = self.monthly.ends_year if self.monthly else self.month >= rules.year_months
        return (self.year + 1, 1) if over else (self.year, self.month + 1)


def states(plans: Iterable[BudgetPlan]) -> list[State]:
    found = {plan.pk: State(plan) for plan in plans}
    for row in _latest(list(found)):
        found[row.plan_id].last, found[row.plan_id].monthly = row, row if row.counts else None
    between_months = [pk for pk, state in found.items() if state.last and not state.monthly]
    for row in _latest(between_months, counts=True):
        found[row.plan_id].monthly = row
    for change in AmountChange.objects.filter(plan__in=id_array(found)).order_by("pk"):
        found[change.plan_id].changes.append(change)
    return list(found.values())


def _latest(plan_ids: list[int], **only: bool) -> list[BudgetBill]:
    if not plan_ids:
        return []
    standing = BudgetBill.objects.filter(~Exists(Cancellation.objects.filter(bill=OuterRef("bill"))), **only)
    newest = standing.filter(plan=OuterRef("pk")).order_by("-pk").values("pk")[:1]
    rows = BudgetPlan.objects.filter(pk__in=id_array(plan_ids)).values(row=Subquery(newest))
    return instances(BudgetBill.objects.filter(pk__in=rows), "bill")


def open_states(account_ids: Iterable[int]) -> list[State]:
    return states(instances(BudgetPlan.objects.filter(account__in=id_array(account_ids), ended_on=None).order_by("pk")))


@remembered
def open_plan(account: Account) -> State | None:
    """There is more than one only between cancelling the bill that ended an old plan and rebilling it."""
    return next(reversed(open_states([account.pk])), None)


@remembered
def year_to_settle(account: Account) -> BudgetBill | None:
    """The bill that closed a budget year, for as long as the member may still defer its balance or have it refunded."""
    state = open_plan(account)
    row = state.monthly if state else None
    if row and row.ends_year and row.settled and not row.plan.choices.filter(year=row.year).exists():
        return row
    return None
