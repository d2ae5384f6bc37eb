"""Charge or refund use that a meter got wrong. Each period is rated again and the difference posted."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.bills.queries import usage_of
from billing.bills.revenue import amounts_by_account
from billing.corrections import limits
from billing.corrections.models import BillCorrection, CorrectedPeriod, Reason
from billing.corrections.overpaid import Overpaid
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post_all
from billing.payments.queries import due_date_alone
from billing.rerating.periods import StoredPeriod
from billing.rerating.rerate import Priced, Rerater
from members.accounts.locks import lock_account
from members.services.models import Service
from members.services.profiles import load_profiles
from tariffs.common.days import add_months, written
from tariffs.common.money import ZERO, thousandths
from tariffs.queries import current_book
from tariffs.rating.book import Book
from tariffs.rating.values import BillKind, Usage
from tariffs.rules.ruleset import Rules

# Given what was metered in a period, the share of it in question and that share's days: what was really used.
TrueUse = Callable[[Usage, Decimal, int], Usage]


def _with_kwh(usage: Usage, kwh: Decimal) -> Usage:
    """Time periods keep their proportions. The last, which takes the remainder, gets it all if nothing was metered."""
    kwh, split = thousandths(kwh), None
    if usage.kwh_by_period:
        split = {name: thousandths(kwh * part / (usage.kwh or 1)) for name, part in usage.kwh_by_period.items()}
        split[max(reversed(split), key=split.__getitem__)] += kwh - sum(split.values())
    return usage._replace(kwh=kwh, kwh_by_period=split)


def registering(percent: Decimal) -> TrueUse:
    """A meter that shows `percent` of the truth."""

    def true_use(usage: Usage, share: Decimal, days: int) -> Usage:
        def scaled(metered: Decimal | None) -> Decimal | None:
            return metered and thousandths(metered * (1 - share) + metered * share * 100 / percent)

        with_energy = _with_kwh(usage, scaled(usage.kwh) or ZERO)
        return with_energy._replace(kw=scaled(usage.kw), on_peak_kw=scaled(usage.on_peak_kw))

    return true_use


def using_at_least(kwh_a_day: Decimal) -> TrueUse:
    def true_use(usage: Usage, share: Decimal, days: int) -> Usage:
        metered = usage.kwh or ZERO
        return _with_kwh(usage, metered + max(kwh_a_day * days - metered * share, ZERO))

    return true_use


@transaction.atomic
def adjust_use(
    *,
    service: Service,
    start: date,
    end: date,
    true_use: TrueUse,
    reason: Reason,
    note: str = "",
    unbilled_kwh: Decimal | None = None,
    on: date,
    by: User | None,
) -> BillCorrection | None:
    """None if there is nothing to adjust. `unbilled_kwh` is what the meter showed from its last bill up to `end`."""
    account, book = lock_account(service.account_id), current_book()
    rules, paid = book.rules.on(on), Overpaid(book, account.pk, on)
    start, adjusted = max(start, service.start, _limit(reason, rules)), _days_adjusted(service)
    profiles = load_profiles([account.pk], since=add_months(start, -13))
    profile = next(each for each in profiles if each.service.id == service.pk)
    as_billed, as_used = Rerater(book, profile), Rerater(book, profile)

    periods, bill_ids = [], []
    owed: dict[GL, Decimal] = defaultdict(Decimal)
    for stored, first, last, bill_id in _metered_periods(service, start, end, unbilled_kwh):
        assert stored.usage
        if not (days := _days(max(first, start), min(last, end)) - adjusted):
            continue
        bill_ids.append(bill_id)
        true = true_use(stored.usage, Decimal(len(days)) / (last - first).days, len(days))
        used = replace(stored, usage=true)
        terms = profile.terms(book, stored.start, stored.end, stored.bill_date)
        before, after = Priced(stored, as_billed.rate(stored, terms)), Priced(used, as_used.rate(used, terms))
        for sign, priced in ((-1, before), (1, after)):
            for gl, amount in _costs(book, priced).items():
                owed[gl] += sign * amount
        periods.append(
            CorrectedPeriod(
                start=min(days),
                end=max(days) + timedelta(1),
                kwh_before=stored.usage.kwh or ZERO,
                kwh_after=true.kwh or ZERO,
                before=before.cost,
                after=after.cost,
                interest=paid.interest(bill_id, before.cost - after.cost),
            )
        )
    if not any(owed.values()):
        return None

    due = due_date_alone(on)
    if reason == Reason.UNAUTHORIZED_USE:
        due = on + timedelta(rules.back_billing.unauthorized_use_due_days)
    text = f"{reason.label}, {written(periods[0].start)} to {written(periods[-1].end)}"
    entry = Entry(account.pk, on, Kind.ADJUSTMENT, text, GL.RECEIVABLE, GL.RECEIVABLE, ZERO, due, None, service.pk)
    post_all(entry._replace(credit=gl, amount=amount, by_id=by.pk if by else None) for gl, amount in owed.items())
    correction = BillCorrection(account=account, service=service, date=on, reason=reason, note=note)
    return limits.record(correction, periods, by, deferred=paid.deferred(bill_ids))


def _limit(reason: Reason, rules: Rules) -> date:
    if reason == Reason.UNAUTHORIZED_USE:
        return date.min
    return limits.earliest_refund(rules) if reason == Reason.FAST_METER else limits.earliest_back_bill(rules)


def _days(start: date, end: date) -> set[date]:
    return {start + timedelta(ahead) for ahead in range((end - start).days)}


def _days_adjusted(service: Service) -> set[date]:
    """No day is adjusted twice."""
    spans = CorrectedPeriod.objects.filter(correction__service=service).values_list("start", "end")
    return {day for span in spans for day in _days(*span)}


def _metered_periods(
    service: Service, start: date, end: date, unbilled_kwh: Decimal | None
) -> Iterator[tuple[StoredPeriod, date, date, int | None]]:
    """Each period that has energy within the span, the days of that energy, and its bill."""
    latest, billed_to = None, service.start
    for section in service.sections.filter(cancelled=False).order_by("end"):
        if section.usage_start and section.usage_end:
            facts = section.schedule, usage_of(section), BillKind(section.kind), section.advance_months
            latest, billed_to = StoredPeriod(section.start, section.end, section.priced_on, *facts), section.usage_end
            if max(section.usage_start, start) < min(billed_to, end):
                yield latest, section.usage_start, billed_to, section.bill_id
    if unbilled_kwh is not None and latest and latest.usage and max(billed_to, start) < end:
        # The next bill will charge what the meter showed, so the error in it is settled now, at the last prices.
        usage = _with_kwh(latest.usage, unbilled_kwh)._replace(start=None)
        yield StoredPeriod(billed_to, end, latest.bill_date, latest.schedule, usage), billed_to, end, None


def _costs(book: Book, priced: Priced) -> Mapping[GL, Decimal]:
    """A change in net-metering credit is settled in money, so that what later bills carried stays true."""
    amounts = amounts_by_account(book, priced.rated)
    amounts.pop(GL.NET_METERING, None)
    amounts[GL.PURCHASED_POWER] = amounts.get(GL.PURCHASED_POWER, ZERO) - priced.rated.credit_earned
    return amounts
