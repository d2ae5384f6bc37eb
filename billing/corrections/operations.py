"""Stopped meters, unauthorized use, and plain adjustments."""

from datetime import date, timedelta
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.bills.revenue import REVENUE
from billing.corrections.meter_error import adjust_use, using_at_least
from billing.corrections.models import BillCorrection, Reason
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post
from billing.payments.queries import due_date_of_charge
from billing.special_charges.operations import charge_amount
from members.accounts.locks import lock_account
from members.accounts.models import Account
from members.estimates import usual
from members.overrides.operations import override
from members.services.models import RateAssignment, Service
from members.services.profiles import load_profiles
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO
from tariffs.queries import current_book

ADJUSTMENT_REASONS = (Reason.BILLING_ERROR, Reason.TAX, Reason.CONVERSION, Reason.SMALL_BALANCE, Reason.GOODWILL)


def usual_use(service: Service, start: date, end: date) -> usual.Usual:
    """What the service would have used in the span, going by the time before it."""
    profiles = load_profiles([service.account_id], since=add_months(start, -13))
    history = [past for each in profiles if each.service.id == service.pk for past in each.history if past.end <= start]
    recent = current_book().rules.on(end).estimates.recent_days
    if found := usual.last_year(history, start, end) or usual.lately(history, start, recent):
        return found
    raise Refusal("The service has no history from before that date. Enter the kWh a day that it really used.")


def charge_stopped_meter(
    *, service: Service, start: date, end: date, kwh_a_day: Decimal, note: str = "", on: date, by: User | None
) -> BillCorrection:
    true_use, reason = using_at_least(kwh_a_day), Reason.STOPPED_METER
    correction = adjust_use(
        service=service, start=start, end=end, true_use=true_use, reason=reason, note=note, on=on, by=by
    )
    if correction:
        return correction
    raise Refusal("No bill for those days, within the back-billing limit and not yet adjusted, is for less than that.")


@transaction.atomic
def charge_unauthorized_use(
    *,
    service: Service,
    start: date | None,
    end: date,
    kwh_a_day: Decimal,
    damage: Decimal,
    investigation: Decimal,
    evidence: str,
    on: date,
    by: User | None,
) -> BillCorrection:
    """Lost revenue and costs, all due at once. An unauthorized reconnection has no `start`: its use was metered."""
    account, reason = lock_account(service.account_id), Reason.UNAUTHORIZED_USE
    rules = current_book().rules.on(on)
    due = on + timedelta(rules.back_billing.unauthorized_use_due_days)
    source = rules.source("back_billing.unauthorized_use_due_days")
    for code, text, amount in (
        ("damage", "Damage to the cooperative's equipment", damage),
        ("investigation", "Investigating and correcting unauthorized use", investigation),
    ):
        if amount:
            charge_amount(
                account=account, code=code, description=text, amount=amount, source=source, due=due, on=on, by=by
            )
    true_use = using_at_least(kwh_a_day)
    lost = start and adjust_use(
        service=service, start=start, end=end, true_use=true_use, reason=reason, note=evidence, on=on, by=by
    )
    if not (lost or damage or investigation):
        raise Refusal("There is nothing to charge: no cost is entered, and no bill for those days is for too little.")
    return lost or BillCorrection.objects.create(
        account=account, date=on, reason=reason, note=evidence, amount=ZERO, by=by
    )


@transaction.atomic
def adjust_balance(
    *, account: Account, amount: Decimal, reason: Reason, note: str, on: date, by: User
) -> BillCorrection:
    """A charge, or a credit if negative. It falls due with the next bill, if there will be one."""
    lock_account(account.pk)
    if reason == Reason.GOODWILL:
        override(account=account, rule="Members pay the filed rates in full.", reason=note, on=on, by=by)
    text = f"Adjustment: {reason.label.lower()}"
    due = due_date_of_charge(account.pk, on) if amount > 0 else None
    post(
        Entry(account.pk, on, Kind.ADJUSTMENT, text, GL.RECEIVABLE, _offset(account, reason), amount, due, by_id=by.pk)
    )
    return BillCorrection.objects.create(account=account, date=on, reason=reason, note=note, amount=amount, by=by)


def _offset(account: Account, reason: Reason) -> GL:
    fixed = {Reason.TAX: GL.SALES_TAX, Reason.CONVERSION: GL.CONVERSION, Reason.SMALL_BALANCE: GL.UNCOLLECTIBLE}
    main = RateAssignment.objects.filter(service__account=account).order_by("service", "-start").first()
    if reason in fixed or not main:
        return fixed.get(reason, GL.SERVICE_FEES)
    return REVENUE[current_book().schedule(main.schedule.code).revenue_class]
