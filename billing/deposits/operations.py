from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from billing.deposits import notices
from billing.deposits.books import Journal, entry, installment_text
from billing.deposits.grounds import account_grounds
from billing.deposits.models import Deposit, DepositTransaction, Step
from billing.deposits.queries import Holding, average_bill, cap, open_holdings, terms
from billing.ledger.operations import post, reverse
from billing.notices.operations import queue, withdraw
from billing.payments.events import Movement, announce
from billing.payments.queries import is_residential
from billing.plans.months import billed_to, in_words, is_billed_monthly, split
from members.accounts.locks import lock_account
from members.accounts.models import Account
from members.accounts.queries import open_services
from members.overrides.operations import override
from tariffs.common.days import written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import ZERO, dollars, figure
from tariffs.queries import current_book


def post_now(
    deposit: Deposit, step: Step, amount: Decimal, text: str, *, on: date, due: date | None, by: User | None
) -> None:
    row = DepositTransaction(deposit=deposit, date=on, step=step, amount=amount, by=by)
    row.posting = post(entry(row, text, on=on, due=due))
    row.save()


@transaction.atomic
def request_deposit(
    *,
    account: Account,
    amount: Decimal,
    installments: int = 1,
    first_due: date | None = None,
    estimate: Decimal | None = None,
    waiver: str = "",
    on: date,
    by: User | None,
) -> Deposit:
    """With `first_due`, the first installment is charged now. The others go on monthly bills.

    `estimate` stands for the average monthly bill where neither the account nor its premises has any.
    """
    account, book = lock_account(account.pk), current_book()
    if not open_services(account, on).exists():
        raise Refusal("This account has no service for a deposit to secure.")
    if first_due and first_due < on:
        raise Refusal("A deposit cannot be due in the past.")
    parts = split(amount, installments)
    later = parts[1:] if first_due else parts
    if later and not is_billed_monthly(account, on):
        raise Refusal("This account has no monthly bill to carry installments. Ask for one payment, with a due date.")
    residential = is_residential(account, on)
    _check_cap(account, amount, estimate, residential, on)
    if not (grounds := account_grounds(account, on)):
        rule = "Nothing in this account's record allows a deposit to be asked."
        source = book.rules.on(on).source("deposits.notices_to_require")
        override(account=account, rule=rule, source=source, reason=waiver, on=on, by=by)

    deposit = Deposit.objects.create(
        account=account,
        residential=residential,
        requested_on=on,
        billed_to=billed_to(account),
        amount=amount,
        installments=installments,
        reason=" ".join(grounds) or waiver.strip(),
        by=by,
    )
    if first_due:
        post_now(deposit, Step.CHARGED, parts[0], installment_text(deposit, 1), on=on, due=first_due, by=by)
    rules = terms(book, residential=residential, on=on)
    context = {
        "amount": amount,
        "reason": deposit.reason,
        "terms": _payment_terms(deposit),
        "percent": rules.interest_percent,
        "interest_after_months": rules.interest_after_months,
        "return_after_months": rules.return_after_months,
    }
    queue(notices.REQUEST, account=account, key=deposit.pk, on=on, context=context, by=by)
    return deposit


def _check_cap(account: Account, amount: Decimal, estimate: Decimal | None, residential: bool, on: date) -> None:
    earlier = open_holdings(account)
    if any(holding.unbilled for holding in earlier):
        raise Refusal("An earlier deposit is still being billed in installments. Return it before asking for another.")
    average = average_bill(account, on)
    if average is None and (average := estimate) is None:
        raise Refusal("Neither this account nor its premises has been billed. Enter an estimate of the monthly bill.")
    most, already = cap(average, residential=residential, on=on), sum((each.charged for each in earlier), ZERO)
    if amount + already > most:
        book = current_book()
        times = figure(terms(book, residential=residential, on=on).cap_months)
        raise RuleViolation(
            f"A deposit is at most {times} times the average monthly bill of {dollars(average)}, or {dollars(most)}."
            + (f" {dollars(already)} has been asked already." if already else ""),
            source=book.rules.on(on).source(f"{'residential_' * residential}deposits.cap_months"),
        )


def _payment_terms(deposit: Deposit) -> list[tuple[str, str]]:
    parts, rows = split(deposit.amount, deposit.installments), []
    first = deposit.transactions.filter(step=Step.CHARGED, bill=None).first()
    if first and first.posting and first.posting.due:
        rows.append((f"Due by {written(first.posting.due)}", dollars(parts.pop(0))))
    if len(parts) == 1:
        rows.append(("On the next bill", dollars(parts[0])))
    elif parts:
        rows.append(("Installments on the next bills", in_words(parts)))
    return rows


def request_effects(deposit: Deposit) -> list[tuple[str, str]]:
    """What a new request means for the member, for a preview."""
    rules = terms(current_book(), residential=deposit.residential, on=deposit.requested_on)
    wait = f", if held more than {rules.interest_after_months} months" if rules.interest_after_months else ""
    return [
        ("Deposit", dollars(deposit.amount)),
        ("Because", deposit.reason),
        *_payment_terms(deposit),
        ("Interest", f"{figure(rules.interest_percent)}% a year{wait}"),
        ("Returned", f"After {rules.return_after_months} months of prompt payment, or on the final bill"),
    ]


def _locked(deposit: Deposit) -> Holding:
    account = lock_account(deposit.account_id)
    for holding in open_holdings(account):
        if holding.deposit == deposit:
            return holding
    raise Refusal("This deposit has already been returned.")


def _must_be_earned(holding: Holding, waiver: str, on: date, by: User | None) -> None:
    deposit, earned = holding.deposit, holding.earned_on(on)
    if not holding.held or deposit.release or (earned and earned <= on):
        return
    months = terms(holding.book, residential=deposit.residential, on=on).return_after_months
    when = f"which this account reaches on {written(earned)}" if earned else "and this account has a bill past due"
    override(
        account=deposit.account,
        rule=f"A deposit is kept until {months} months of prompt payment, {when}.",
        source=holding.book.rules.on(on).source(f"{deposit.rule_group}.return_after_months"),
        reason=waiver,
        on=on,
        by=by,
    )


class Returned(NamedTuple):
    amount: Decimal
    interest: Decimal
    withdrawn: Decimal


@transaction.atomic
def return_deposit(*, deposit: Deposit, waiver: str = "", on: date, by: User | None) -> Returned:
    """Return what is held, with its interest, as a credit on the account. The rest is no longer asked for."""
    holding = _locked(deposit)
    _must_be_earned(holding, waiver, on, by)
    for row in holding.of(Step.CHARGED):
        # A credit would go to the oldest charge and leave this one to fall past due.
        if row.posting and (item := holding.item_of(row)) and not item.applied:
            undone = reverse(posting=row.posting, on=on, description="Unpaid deposit withdrawn", by=by)
            holding.rows.append(
                deposit.transactions.create(date=on, step=Step.WITHDRAWN, amount=row.amount, posting=undone, by=by)
            )
    journal = Journal(on, by)
    interest = journal.close(holding)
    journal.save([holding.deposit])
    withdraw(notices.REQUEST, [deposit.pk], on=on, reason="The deposit is no longer asked for.")
    announce([Movement(deposit.account_id, on, -holding.charged - interest, "transfer")], on)
    return Returned(holding.held, interest, deposit.amount - holding.held)


@transaction.atomic
def release_deposit(*, deposit: Deposit, waiver: str = "", on: date, by: User | None) -> Holding:
    """Tell the member that the deposit is no longer required. Interest stops on the day that the notice goes out."""
    holding = _locked(deposit)
    deposit = holding.deposit
    if deposit.release:
        raise Refusal(f"The member was told on {written(deposit.release.date)} that this deposit is not required.")
    if not holding.held:
        raise Refusal("Nothing of this deposit has been paid. Use “Return a deposit” to withdraw the request.")
    _must_be_earned(holding, waiver, on, by)
    context = {"amount": holding.held}
    deposit.release = queue(notices.RELEASE, account=deposit.account, key=deposit.pk, on=on, context=context, by=by)
    deposit.save(update_fields=["release"])
    return holding


@transaction.atomic
def pay_interest(*, deposit: Deposit, each_year: bool, on: date, by: User | None) -> tuple[Decimal, date]:
    """Credit the interest if a year's is owed, and note whether the member wants it yearly from now on.

    Returns what was paid, and the first day on which interest can be paid again.
    """
    holding = _locked(deposit)
    due = holding.year_after(Step.INTEREST)
    if due is None:
        raise Refusal("Nothing of this deposit has been paid, so it has earned no interest.")
    journal = Journal(on, by)
    paid = journal.accrue(holding, on, pay=True) if on > due else ZERO
    if not paid and each_year == holding.deposit.yearly_interest:
        source = holding.book.rules.on(on).source(f"{deposit.rule_group}.interest_percent")
        wait = f"Interest is paid once a year, and next from {written(due + timedelta(1))}."
        raise RuleViolation(wait if on <= due else "No interest is owed on this deposit.", source=source)
    journal.save()
    Deposit.objects.filter(pk=deposit.pk).update(yearly_interest=each_year, review_on=on)
    if paid:
        announce([Movement(deposit.account_id, on, -paid, "transfer")], on)
    return paid, (holding.year_after(Step.INTEREST) or due) + timedelta(1)
