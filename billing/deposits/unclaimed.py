"""Deposits that were credited to a closed account and never collected (Thumb, Sheet C-9.00)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, Min, OuterRef, Q, QuerySet, Subquery, Sum

from billing.deposits.models import Deposit, DepositTransaction, Step
from billing.deposits.operations import post_now
from billing.deposits.queries import service_ends
from billing.ledger.models import Posting
from billing.ledger.queries import balances
from members.accounts.locks import lock_account
from members.services.models import Service
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import ZERO
from tariffs.queries import current_book

COLUMNS = (
    *("account", "name", "address", "city", "state", "zip", "deposit", "deposit_date", "unclaimed"),
    *("service_ended", "report_from", "reported_on", "keep_until"),
)


@dataclass(frozen=True)
class Unclaimed:
    deposit: Deposit
    amount: Decimal
    service_ended: date
    report_from: date
    keep_until: date
    reported_on: date | None

    def cells(self) -> tuple[object, ...]:
        deposit, account = self.deposit, self.deposit.account
        who = account.number, account.member.name, account.address, account.city, account.state, account.zip
        dates = self.service_ended, self.report_from, self.reported_on, self.keep_until
        return *who, deposit.amount, deposit.requested_on, self.amount, *dates


def register(on: date, deposits: QuerySet[Deposit] | None = None) -> list[Unclaimed]:
    """Those still owed, and those reported to the state, by the day on which each is to be reported."""
    standing = Q(transactions__bill__cancellation=None)
    credited = standing & Q(transactions__step__in=(Step.RETURNED, Step.INTEREST))
    reported = Q(transactions__step=Step.REPORTED)
    postings = Posting.objects.filter(account=OuterRef("account")).values("account")
    served = Service.objects.filter(account=OuterRef("account")).exclude(end__lte=on)
    handed_over = DepositTransaction.objects.filter(step=Step.REPORTED).values("deposit")
    found = (
        (Deposit.objects.all() if deposits is None else deposits)
        .filter(~Exists(served) | Q(pk__in=handed_over), closed_on__isnull=False)
        .annotate(
            credited=Sum("transactions__amount", filter=credited, default=ZERO),
            reported=Sum("transactions__amount", filter=reported, default=ZERO),
            reported_on=Min("transactions__date", filter=reported),
            owed=Subquery(postings.annotate(total=Sum("change")).values("total")),
        )
        .filter(Q(reported__gt=0) | Q(owed__lt=0, credited__gt=0))
        .select_related("account__member")
        .order_by("-pk")
    )
    ids = {deposit.account_id for deposit in found}
    ends, owed, rules = service_ends(ids), balances(ids), current_book().rules.on(on).unclaimed_deposits
    rows = []
    for deposit in found:
        amount = deposit.reported
        if not amount:
            amount = min(deposit.credited, -owed[deposit.account_id])
            owed[deposit.account_id] += amount
        ended = ends.get(deposit.account_id) or deposit.closed_on
        # A deposit that was returned while service went on has been claimed, whatever credit came later.
        if amount > 0 and ended and deposit.closed_on and (deposit.final_bill_id or deposit.closed_on >= ended):
            report_from, keep_until = (
                add_months(ended, n) for n in (rules.report_after_months, rules.keep_record_months)
            )
            rows.append(Unclaimed(deposit, amount, ended, report_from, keep_until, deposit.reported_on))
    return sorted(rows, key=lambda row: (bool(row.reported_on), row.report_from, row.deposit.pk))


def may_be_due(on: date) -> QuerySet[Deposit]:
    """A few deposits, among which are all that are to be reported: those of accounts long closed and in credit."""
    months = current_book().rules.on(on).unclaimed_deposits.report_after_months
    # A month's grace, since adding months and taking them away do not agree at a month's end.
    served = Service.objects.filter(account=OuterRef("account")).exclude(end__lte=add_months(on, 1 - months))
    postings = Posting.objects.filter(account=OuterRef("account")).values("account")
    closed = Deposit.objects.filter(~Exists(served), closed_on__isnull=False)
    in_credit = closed.alias(owed=Subquery(postings.annotate(total=Sum("change")).values("total"))).filter(owed__lt=0)
    return Deposit.objects.filter(pk__in=in_credit.values("pk"))


def to_report(rows: Iterable[Unclaimed], on: date) -> list[Unclaimed]:
    return [row for row in rows if not row.reported_on and row.report_from <= on]


@transaction.atomic
def report_unclaimed(*, deposit: Deposit, on: date, by: User | None) -> Unclaimed:
    """Take the credit off the member's account and make it payable to the state."""
    account = lock_account(deposit.account_id)
    row = next((row for row in register(on, account.deposits.all()) if row.deposit == deposit), None)
    if not row:
        raise Refusal("Nothing of this deposit is unclaimed.")
    if row.reported_on:
        raise Refusal(f"This deposit was reported on {written(row.reported_on)}.")
    if on < row.report_from:
        source = current_book().rules.on(on).source("unclaimed_deposits.report_after_months")
        raise RuleViolation(f"This deposit is not unclaimed property until {written(row.report_from)}.", source=source)
    post_now(deposit, Step.REPORTED, row.amount, "Unclaimed deposit, payable to the state", on=on, due=None, by=by)
    return row
