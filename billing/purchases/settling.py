"""From metered energy to the ledger and a statement, and back again."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from django.contrib.auth.models import User
from django.db import transaction

from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post, reverse
from billing.notices.operations import queue, withdraw
from billing.payments.queries import due_date_of_charge
from billing.purchases.measuring import Output, Sold
from billing.purchases.models import AvoidedCost, Option, Purchase, SalesContract
from billing.purchases.notices import STATEMENT
from billing.purchases.pricing import price_period, sells_capacity
from billing.purchases.queries import latest_end, period_end, priced_month, sells_itself, settled_to, with_position
from members.accounts.locks import lock_account
from members.services.calendar import PeriodCalendar
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import figure
from tariffs.queries import current_book


def settle_purchases(on: date) -> str:
    """The nightly step."""
    book, contracts = current_book(), list(with_position().order_by("pk"))
    made = waiting = 0
    calendar = PeriodCalendar(book, on) if contracts else None
    for contract in contracts:
        if calendar and (period_end(contract, contract.settled_to, calendar, book) or date.max) <= on:
            made += len(settle(contract=contract, on=on, by=None))
            waiting += bool(contract.waiting)
    return f"Statements of energy sold: {made}. Contracts waiting: {waiting}."


@transaction.atomic
def settle(*, contract: SalesContract, on: date, by: User | None) -> list[Purchase]:
    """Every period that is due, until one must wait. The contract then says why."""
    lock(contract)
    book, start, made = current_book(), settled_to(contract), []
    calendar, contract.waiting = PeriodCalendar(book, on), ""
    while (due := period_end(contract, start, calendar, book)) and due <= on:
        try:
            with transaction.atomic():
                made.append(_settle_metered(contract, start, due, on, by))
        except Refusal as refusal:
            contract.waiting = str(refusal)
            break
        start = made[-1].end
    contract.save(update_fields=["waiting"])
    return made


@transaction.atomic
def settle_by_hand(
    *,
    contract: SalesContract,
    end: date,
    kwh: Decimal,
    least_peak_kw: Decimal | None = None,
    basis: str,
    on: date,
    by: User | None,
) -> Purchase:
    """The next period, from figures that the meter data cannot give, such as the buyer's own."""
    lock(contract)
    start = settled_to(contract)
    if contract.effective_end and start >= contract.effective_end:
        raise Refusal("The contract is settled to its end.")
    if not start < end <= (latest := min(on, latest_end(contract, start))):
        raise Refusal(f"The period starts on {written(start)}, and must end after that and by {written(latest)}.")

    def at_peaks() -> dict[str, Decimal]:
        if least_peak_kw is None:
            raise Refusal("Give the generator's lowest output at the weekly system peaks.")
        return {"the lowest of them": least_peak_kw}

    contract.waiting = ""
    contract.save(update_fields=["waiting"])
    return _record(contract, start, Sold(end, kwh, f"Entered by hand: {basis}"), at_peaks, on, by)


@transaction.atomic
def cancel_from(*, purchase: Purchase, reason: str, on: date, by: User | None) -> list[Purchase]:
    """Cancel a statement and the later ones, which start where it ends. Their periods are due again."""
    lock(purchase.contract)
    cancelled = list(purchase.contract.purchases.filter(cancelled=None, start__gte=purchase.start).order_by("start"))
    if purchase not in cancelled:
        raise Refusal(f"{purchase} has already been cancelled.")
    for each in cancelled:
        for posting in each.postings.order_by("pk"):
            reverse(posting=posting, on=on, description=f"{posting.description} (cancelled)", by=by)
        each.cancelled, each.cancelled_because = on, reason
        each.save(update_fields=["cancelled", "cancelled_because"])
    withdraw(STATEMENT, [each.pk for each in cancelled], on=on, reason="The statement was cancelled.")
    return cancelled


def lock(contract: SalesContract) -> None:
    lock_account(contract.service.account_id)
    contract.refresh_from_db()
    contract.service.refresh_from_db()


def _cost(start: date, end: date) -> AvoidedCost:
    month = priced_month(start, end)
    if cost := AvoidedCost.objects.filter(month=month).first():
        return cost
    raise Refusal(f"The avoided cost for {month:%B %Y} has not been entered.")


def _settle_metered(contract: SalesContract, start: date, due: date, on: date, by: User | None) -> Purchase:
    book = current_book()
    output = Output(book, contract, start, on)
    # Capacity is tested month by month, so one late reading may not stand for two months.
    latest = latest_end(contract, start)
    if sells_capacity(contract, start):
        latest = min(latest, due + timedelta(output.rules.billing.read_window_days))
    sold = output.up_to(due, latest=latest)

    def at_peaks() -> dict[str, Decimal]:
        cost = _cost(start, sold.end)
        if not cost.peaks:
            raise Refusal(f"The weekly system peaks of {cost.month:%B %Y} have not been entered.")
        return output.at_peaks(cost.peaks, sold.end)

    return _record(contract, start, sold, at_peaks, on, by)


def _record(
    contract: SalesContract,
    start: date,
    sold: Sold,
    at_peaks: Callable[[], Mapping[str, Decimal]],
    on: date,
    by: User | None,
) -> Purchase:
    book, service = current_book(), contract.service
    if any(sells_itself(book, contract, day) for day in (start, sold.end - timedelta(1))):
        raise Refusal("The service's bills now credit the energy received. End the contract, or it is paid for twice.")
    rules, cost = book.rules.on(start), cache(lambda: _cost(start, sold.end))
    priced = price_period(contract, start=start, kwh=sold.kwh, cost=cost, at_peaks=at_peaks, rules=rules)
    replaces = contract.purchases.filter(start__lt=sold.end, end__gt=start).exists()
    purchase = Purchase.objects.create(
        contract=contract,
        date=on,
        start=start,
        month=priced_month(start, sold.end),
        source=rules.source("generation.charge_mills"),
        by_check=contract.by_check and priced.energy + priced.capacity > priced.charge,
        by=by,
        **sold._asdict(),
        **asdict(priced),
    )
    purchase.postings.set([post(entry) for entry in _entries(purchase) if entry.amount])
    context = {"purchase": purchase, "place": str(service), "replaces": replaces}
    context["buying"] = contract.option != Option.WHOLESALER
    queue(STATEMENT, account=service.account, key=purchase.pk, on=on, context=context, by=by)
    return purchase


def _entries(purchase: Purchase) -> list[Entry]:
    """A purchase that is paid by check goes straight to accounts payable, and never touches the member's balance."""
    service, on = purchase.contract.service, purchase.date
    member = GL.PAYABLE if purchase.by_check else GL.RECEIVABLE
    what = f"{figure(purchase.kwh)} kWh sold, {written(purchase.start)} to {written(purchase.end)}"
    due = None if purchase.by_check else due_date_of_charge(service.account_id, on)
    rows = (
        (Kind.PURCHASE, f"Energy: {what}", GL.PURCHASED_POWER, member, purchase.energy, None),
        (Kind.PURCHASE, f"Capacity: {what}", GL.PURCHASED_POWER, member, purchase.capacity, None),
        (Kind.FEE, f"Administrative charge: {what}", member, GL.SERVICE_FEES, purchase.charge, due),
    )
    return [Entry(service.account_id, on, *row, service_id=service.pk, by_id=purchase.by_id) for row in rows]
