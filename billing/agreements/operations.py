from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal
from functools import partial

from django.contrib.auth.models import User
from django.db import transaction

from billing.agreements import notices
from billing.agreements.models import Agreement, Ending, Installment, Purpose
from billing.agreements.queries import Progress, in_force, progress
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.open_items import standing
from billing.ledger.operations import Entry, post
from billing.notices.operations import queue
from billing.payments.queries import due_date_of_charge
from billing.plans.months import billed_to, in_words, is_billed_monthly, split
from members.accounts.locks import lock_account
from members.accounts.models import Account
from members.overrides.operations import override
from members.protections.queries import repaying_after_military_service
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.hooks import Hooks
from tariffs.common.money import ZERO, dollars
from tariffs.queries import current_book

agreement_made: Hooks[Callable[[Agreement, date, User | None], None]] = Hooks()


def charge(
    agreement: Agreement, amount: Decimal, text: str, on: date, due: date | None = None, by: User | None = None
) -> Entry:
    sides = GL.RECEIVABLE, GL.AGREEMENT_DEFERRED
    return Entry(agreement.account_id, on, Kind.AGREEMENT, text, *sides, amount, due, by_id=by.pk if by else None)


def installment_text(state: Progress) -> str:
    return f"Agreement installment {state.count + 1} of {state.agreement.installments}"


def charge_now(
    agreement: Agreement, amount: Decimal, text: str, *, on: date, due: date | None, by: User | None
) -> None:
    if amount:
        post(charge(agreement, amount, text, on, due, by))
        Installment.objects.create(agreement=agreement, date=on, amount=amount)


def due_day(agreement: Agreement, number: int) -> date:
    """When an installment that no bill carries falls due."""
    return current_book().rules.calendar.next_business_day(add_months(agreement.start, number))


@transaction.atomic
def make_agreement(
    *,
    account: Account,
    amount: Decimal,
    installments: int,
    down_payment: Decimal = ZERO,
    down_payment_due: date | None = None,
    purpose: Purpose = Purpose.ARREARS,
    waiver: str = "",
    on: date,
    by: User | None,
) -> Agreement:
    """Defer `amount`, less the down payment. That stays on the balance, so it is the first thing a payment pays."""
    account = lock_account(account.pk)
    rules, waive = current_book().rules.on(on), partial(override, account=account, reason=waiver, on=on, by=by)
    _check_debt(account, amount, purpose, on)
    if not ZERO <= down_payment < amount:
        raise Refusal(f"The down payment must be less than the {dollars(amount)} that the agreement covers.")
    parts = split(amount - down_payment, installments)
    due = (down_payment_due or on) if down_payment else on
    if due < on:
        raise Refusal("The down payment cannot be due in the past.")
    if due > on + timedelta(days := rules.agreements.down_payment_days):
        rule = f"A down payment is due within {days} days."
        waive(rule=rule, source=rules.source("agreements.down_payment_days"))
    most = rules.agreements.most_installments
    if after_military := purpose == Purpose.ARREARS and bool(repaying_after_military_service([account.pk], rules)):
        most = max(most, rules.protections.military_repay_months)
    if purpose == Purpose.UNDERCHARGE:  # It may be repaid over as long as it took to arise, however long that was.
        most = max([most, *(correction.installment_months for correction in account.corrections.all())])
    if installments > most:
        rule = f"An agreement has at most {most} installments."
        waive(rule=rule, source=rules.source("agreements.most_installments"))

    agreement = Agreement.objects.create(
        account=account,
        purpose=purpose,
        start=on,
        billed_to=billed_to(account),
        amount=amount,
        down_payment=down_payment,
        down_payment_due=due,
        installments=installments,
        on_bills=is_billed_monthly(account, on),
        by=by,
    )
    post(charge(agreement, -agreement.deferred, "Moved to a settlement agreement", on, by=by))
    dated = [] if agreement.on_bills else [(due_day(agreement, n), part) for n, part in enumerate(parts, 1)]
    context = {
        "agreement": agreement,
        "parts": in_words(parts),
        "dated": dated,
        "after_military_service": after_military,
        "grace_days": rules.agreements.grace_days,
    }
    queue(notices.AGREEMENT, account=account, key=agreement.pk, on=on, context=context, by=by)
    for hook in agreement_made:
        hook(agreement, on, by)
    return agreement


def _check_debt(account: Account, amount: Decimal, purpose: Purpose, on: date) -> None:
    owed = standing(account.pk)
    if amount > owed.balance:
        raise Refusal(f"An agreement cannot cover more than the balance, {dollars(owed.balance)}.")
    if purpose != Purpose.ARREARS:
        return
    if earlier := account.agreements.filter(purpose=purpose, ended_on=None).first():
        raise RuleViolation(
            f"The agreement of {written(earlier.start)} is still in force. End it before making another."
        )
    if amount < (late := owed.past_due(on)):
        raise Refusal(f"The agreement must cover all that is past due, {dollars(late)}. Part may be a down payment.")


def reduce_agreements(*, account_id: int, amount: Decimal, on: date, by: User | None) -> Decimal:
    """Use the credit from a corrected bill, up to `amount`, on the debt that is deferred. Returns how much it took."""
    taken = ZERO
    for state in progress(in_force([account_id])):
        if part := min(amount - taken, state.remaining):
            text, due = "Correction taken off the settlement agreement", due_date_of_charge(account_id, on)
            post(charge(state.agreement, part, text, on, due, by))
            Installment.objects.create(agreement=state.agreement, date=on, amount=part, is_reduction=True)
            taken += part
    return taken


def finish(state: Progress, outcome: Ending, *, on: date, by: User | None) -> None:
    """Whatever is still deferred falls due that day."""
    agreement = state.agreement
    charge_now(agreement, state.remaining, "Rest of the settlement agreement", on=on, due=on, by=by)
    agreement.ended_on, agreement.outcome = on, outcome
    agreement.save(update_fields=["ended_on", "outcome"])


@transaction.atomic
def end_agreement(*, agreement: Agreement, on: date, by: User | None) -> Decimal:
    """End it early, to pay it off or to agree on new terms. Returns what goes back on the balance."""
    lock_account(agreement.account_id)
    agreement.refresh_from_db()
    if agreement.ended_on:
        raise Refusal(f"This agreement ended on {written(agreement.ended_on)}.")
    [state] = progress([agreement])
    finish(state, Ending.ENDED_EARLY, on=on, by=by)
    return state.remaining


@transaction.atomic
def call_in(*, account: Account, on: date, by: User | None) -> Decimal:
    """End every agreement of the account, so that its balance is all that it owes."""
    lock_account(account.pk)
    return sum((end_agreement(agreement=each, on=on, by=by) for each in in_force([account.pk])), ZERO)
