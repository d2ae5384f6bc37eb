"""Cancel bills and issue them again from corrected facts, at the prices that they had."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Sum

from billing.bills.cancel import cancel_from
from billing.bills.drafts import Draft, SectionDraft
from billing.bills.models import Section
from billing.bills.revenue import amounts_by_account
from billing.corrections import limits
from billing.corrections.fixes import Fixes
from billing.corrections.models import BillCorrection, CorrectedPeriod, Reason
from billing.corrections.overpaid import Overpaid
from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.operations import Entry, post_all
from billing.ledger.queries import balance
from billing.runs.billing import bill_accounts
from members.accounts.locks import lock_account
from members.checks import operations as exceptions
from members.checks.models import ReadException, Status
from members.metering.values import Problem
from members.overrides.operations import override
from tariffs.common.days import written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import ZERO, cents, dollars
from tariffs.queries import current_book


@transaction.atomic
def rebill(
    *, section: Section, reason: Reason, note: str = "", fixes: Fixes | None = None, on: date, by: User
) -> BillCorrection:
    """From the bill that `section` is on to the account's latest."""
    bill = section.bill
    account = lock_account(bill.account_id)
    rules = current_book().rules.on(on)
    if bill.end <= (earliest := limits.earliest_refund(rules)):
        source = rules.source("back_billing.overcharge_months")
        raise RuleViolation(f"Service before {written(earliest)} is no longer corrected.", source=source)

    paid, deferred = Overpaid(current_book(), account.pk, on), balance(account.pk, GL.BUDGET_DEFERRED)
    old = list(Section.objects.filter(bill__account=account, bill__gte=bill.pk, cancelled=False))
    charged = {section.pk: section.total + _forgiven_before(section) for section in old}
    cancel_from(bill=bill, on=on, reason=": ".join(filter(None, (reason.label, note)))[:300], by=by)
    if fixes:
        fixes.apply(section, on, by)
    to_budget = balance(account.pk, GL.BUDGET_DEFERRED) - deferred
    drafts = [draft for draft in _bill_again(account.pk, on, by) if any(each.rebill for each in draft.sections)]
    to_budget -= sum(entry.change for draft in drafts for entry in draft.adjustments if entry.kind == Kind.BUDGET)
    new = {
        (section.profile.service.id, section.case.start, section.case.end > section.case.start): (draft, section)
        for draft in drafts
        for section in draft.sections
        if section.rebill
    }

    periods = []
    for was in old:
        period = _period(was.start, was.end, kwh_before=was.kwh or ZERO, before=charged[was.pk])
        if again := new.pop((was.service_id, was.start, was.end > was.start), None):
            _fill(period, again[1])
            if period.after != was.total:
                _check_not_adjusted(was, fixes.waiver if fixes else "", on, by)
            if period.end == was.end:
                period.interest = paid.interest(was.bill_id, period.before - period.after)
                _forgive(period, *again, limits.earliest_back_bill(rules), by)
        periods.append(period)
    periods += [_fill(_period(draft.case.start, draft.case.end), draft) for _, draft in new.values()]
    correction = BillCorrection(account=account, date=on, reason=reason, note=note, rebilled=True, to_budget=to_budget)
    return limits.record(correction, periods, by, deferred=paid.deferred(was.bill_id for was in old))


def _check_not_adjusted(section: Section, waiver: str, on: date, by: User) -> None:
    """An adjustment for a meter's error outlives the bill, so a new bill could put the same error right again."""
    start, end = section.usage_start or section.start, section.usage_end or section.end
    for period in CorrectedPeriod.objects.filter(correction__service=section.service_id, start__lt=end, end__gt=start):
        if change := period.after - period.before:
            made = period.correction
            rule = (
                f"The use from {written(period.start)} to {written(period.end)} was adjusted by {dollars(change)} on"
                f" {written(made.date)} ({made.get_reason_display().lower()}). That adjustment would stand beside the"
                " new bill, and any part that the new bill repeats must be undone with “Post an adjustment”."
            )
            override(account=made.account, rule=rule, reason=waiver, on=on, by=by)


def _period(start: date, end: date, *, kwh_before: Decimal = ZERO, before: Decimal = ZERO) -> CorrectedPeriod:
    return CorrectedPeriod(start=start, end=end, kwh_before=kwh_before, before=before, kwh_after=ZERO, after=ZERO)


def _fill(period: CorrectedPeriod, section: SectionDraft) -> CorrectedPeriod:
    period.end, period.after = section.case.end, section.rated.total
    period.kwh_after = section.measured.kwh if section.measured else ZERO
    return period


def _bill_again(account_id: int, on: date, by: User) -> Sequence[Draft]:
    """Whoever rebills sees the new use in the preview, so it is not held for being unusual."""
    drafts: list[Draft] = []
    unusual = (Problem.HIGH, Problem.LOW, Problem.ZERO)
    while True:
        billed = bill_accounts([account_id], on=on)
        drafts += billed.bills
        if not billed.held or not _cancelled_and_unbilled(account_id):
            return drafts
        doubts = ReadException.objects.filter(service__account=account_id, status=Status.OPEN, problem__in=unusual)
        if not (doubt := doubts.first()):
            raise Refusal(f"The periods cannot be billed again, so nothing was cancelled. {billed.held[account_id]}")
        exceptions.accept(exception=doubt, on=on, by=by, note="Rebilled")


def _cancelled_and_unbilled(account_id: int) -> bool:
    """False where the hold is on a later period, which never had a bill."""
    ends = Section.objects.filter(bill__account=account_id).values_list("service", "cancelled", "start", "end")
    billed_to = {service: end for service, cancelled, _, end in ends.order_by("end") if not cancelled}
    return any(
        cancelled and start + (end - start) // 2 >= billed_to.get(pk, date.min) for pk, cancelled, start, end in ends
    )


def _forgiven_before(section: Section) -> Decimal:
    rows = Posting.objects.filter(account=section.bill.account_id, bill=section.bill_id, service=section.service_id)
    return rows.filter(kind=Kind.ADJUSTMENT).aggregate(total=Sum("change", default=ZERO))["total"]


def _forgive(period: CorrectedPeriod, draft: Draft, section: SectionDraft, earliest: date, by: User) -> None:
    """Credit back the increase for days that are too old to bill. It goes with the new bill if that is cancelled."""
    increase, days = period.after - period.before, (period.end - period.start).days
    if increase <= 0 or not days or period.start >= earliest:
        return
    period.forgiven = cents(increase * min((earliest - period.start).days, days) / days)
    # Each account that the bill credited gives back its share, tax included, and the largest takes the odd cent.
    amounts = amounts_by_account(current_book(), section.rated)
    shares = {gl: cents(period.forgiven * amount / period.after) for gl, amount in amounts.items()}
    shares[max(amounts, key=amounts.__getitem__)] += period.forgiven - sum(shares.values())
    links = draft.id, section.profile.service.id, by.pk
    text = f"Undercharge too old to bill, {written(period.start)} to {written(period.end)}"
    post_all(
        Entry(draft.account.id, draft.bill_date, Kind.ADJUSTMENT, text, gl, GL.RECEIVABLE, amount, None, *links)
        for gl, amount in shares.items()
    )
