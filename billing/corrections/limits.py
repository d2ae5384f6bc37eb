"""How far back an error is put right, and the record of putting it right."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User

from billing.agreements.operations import reduce_agreements
from billing.corrections.models import BillCorrection, CorrectedPeriod
from billing.corrections.notices import tell_member
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post
from billing.payments.balances import recover_from_credit
from tariffs.common.days import add_months
from tariffs.rules.ruleset import Rules


def earliest_refund(rules: Rules) -> date:
    return add_months(rules.day, -rules.back_billing.overcharge_months)


def earliest_back_bill(rules: Rules) -> date:
    return add_months(rules.day, -rules.back_billing.undercharge_months)


def record(
    correction: BillCorrection, periods: Sequence[CorrectedPeriod], by: User | None, *, deferred: Decimal
) -> BillCorrection:
    """Save a correction with its periods, credit their interest and tell the member.

    `deferred` is the part of the corrected bills that is under settlement agreements. A credit comes off that first.
    """
    correction.amount = sum((period.change for period in periods), -correction.to_budget)
    if (credit := min(-correction.amount, deferred)) > 0:
        taken = reduce_agreements(account_id=correction.account_id, amount=credit, on=correction.date, by=by)
        correction.off_agreement = taken
        correction.amount += taken
    correction.by = by
    correction.save()
    for period in periods:
        period.correction = correction
    CorrectedPeriod.objects.bulk_create(periods)
    if interest := sum(period.interest for period in periods):
        sides = GL.INTEREST_EXPENSE, GL.RECEIVABLE
        entry = Entry(correction.account_id, correction.date, Kind.INTEREST, "Interest on overcharge", *sides, interest)
        post(entry._replace(by_id=by.pk if by else None))
    recover_from_credit(account_id=correction.account_id, on=correction.date, by=by)
    if correction.amount or correction.to_budget or correction.off_agreement:
        tell_member(correction)
    return correction
