"""Contracts to sell, their meters, and the avoided costs that price them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction

from billing.purchases.models import AvoidedCost, Option, SalesContract, SalesMeter
from billing.purchases.queries import options_offered, sells_itself, settled_to
from billing.purchases.settling import lock
from members.availability.models import Election
from members.metering.models import Meter
from members.metering.operations import record_read
from members.metering.values import Reading
from members.overrides.operations import override
from members.rate_changes.operations import end_row, is_net_metered, keep_generator, locked
from members.services.models import Service
from tariffs.common.days import add_months, written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import ZERO, figure, price
from tariffs.queries import current_book

_ORIGIN = "Sales contract"


class SecondMeter(NamedTuple):
    number: str
    multiplier: Decimal = Decimal(1)
    dials: int | None = None
    reading: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class CapacityTerms:
    availability_percent: Decimal
    capacity_percent: Decimal
    energy_price: Decimal | None = None
    capacity_price: Decimal | None = None

    def __str__(self) -> str:
        energy, capacity = (
            "avoided cost" if rate is None else price(rate) for rate in (self.energy_price, self.capacity_price)
        )
        factors = f"{figure(self.availability_percent)}% × {figure(self.capacity_percent)}%"
        return f"Energy at {energy}; capacity at {capacity} × {factors}."


@transaction.atomic
def start_contract(
    *,
    service: Service,
    option: Option,
    kw: Decimal,
    start: date,
    meter: SecondMeter | None = None,
    by_check: bool = False,
    terms: CapacityTerms | None = None,
    capacity_from: date | None = None,
    months: int | None = None,
    waiver: str = "",
    on: date,
    by: User | None,
) -> SalesContract:
    """`terms`, `months` and `capacity_from`, which ends a test period, are for a contract to sell capacity."""
    service, book = locked(service), current_book()
    rules = book.rules.on(on)
    if option not in options_offered(rules):
        raise RuleViolation(f"“{option.label}” is not offered.", source=rules.source("generation.buyer"))
    if not service.holds_on(start):
        raise Refusal(f"The service is not connected on {written(start)}.")
    if other := service.sales_contracts.during(start, date.max).first():
        raise Refusal(f"{other} covers the service on or after {written(start)}. End it first.")
    contract = SalesContract(service=service, option=option, start=start, by_check=by_check)
    if sells_itself(book, contract, start) or is_net_metered(service, start):
        raise Refusal("The service's bills already credit the energy received, so it cannot be sold as well.")
    if kw >= (limit := rules.generation.standard_below_kw):
        rule = f"A generator of {figure(limit)} kW or more needs terms of its own."
        source = rules.source("generation.standard_below_kw")
        override(account=service.account, rule=rule, source=source, reason=waiver, on=on, by=by)
    if option == Option.CAPACITY:
        least = rules.generation.capacity_contract_months
        if (months := months or least) < least:
            source = rules.source("generation.capacity_contract_months")
            raise RuleViolation(f"A contract to sell capacity runs for at least {least} months.", source=source)
        if terms is None:
            raise Refusal("Give the availability and capacity factors.")
        if (first := capacity_from or start) < start:
            raise Refusal("The test period cannot end before the contract starts.")
        contract.capacity_from, contract.term_end = first, add_months(first, months)
        _set_terms(contract, terms)
    contract.save()
    keep_generator(service, kw)
    if meter:
        _install(contract, meter, start)
    _note(contract, f"{option.label}, from {written(start)}, for {figure(kw)} kW. {terms or ''}", on, by)
    return contract


@transaction.atomic
def change_terms(*, contract: SalesContract, terms: CapacityTerms, reason: str, on: date, by: User | None) -> None:
    """For every period that is not settled yet."""
    lock(contract)
    if contract.option != Option.CAPACITY:
        raise Refusal("Only a contract to sell capacity has prices and factors of its own.")
    _set_terms(contract, terms)
    contract.save()
    _note(contract, f"From {written(settled_to(contract))}: {terms} {reason}", on, by)


@transaction.atomic
def set_meter(
    *, contract: SalesContract, meter: SecondMeter, day: date, closing: Decimal | None, on: date, by: User | None
) -> None:
    """Fit a second meter, in place of the present one if there is one. `closing` is that one's last reading."""
    lock(contract)
    _check_unsettled(contract, day)
    if contract.effective_end and day >= contract.effective_end:
        raise Refusal(f"The contract ends on {written(contract.effective_end)}.")
    for old in contract.meters.during(day, date.max):
        if closing is not None and old.start < day:
            record_read(meter=old.meter, reading=Reading(day, closing), origin=_ORIGIN)
        end_row(old, day)
    _install(contract, meter, day)
    _note(contract, f"Meter {meter.number} measures the energy sold from {written(day)}.", on, by)


@transaction.atomic
def read_meter(*, contract: SalesContract, day: date, reading: Decimal, on: date, by: User | None) -> None:
    lock(contract)
    if day > on:
        raise Refusal("The reading's date is still to come.")
    fitted = contract.meters.filter(start__lte=day).exclude(end__lt=day).order_by("start").last()
    if fitted is None:
        raise Refusal(f"The contract has no second meter on {written(day)}.")
    if contract.purchases.filter(cancelled=None, end__gte=day).exists():
        raise Refusal("That day is settled. Cancel its statement before correcting the reading.")
    record_read(meter=fitted.meter, reading=Reading(day, reading), origin=by.get_username() if by else _ORIGIN)


@transaction.atomic
def end_contract(*, contract: SalesContract, end: date, waiver: str = "", on: date, by: User | None) -> None:
    """Ending it on the day that it starts withdraws it."""
    lock(contract)
    _check_unsettled(contract, end)
    if contract.end and contract.end <= end:
        raise Refusal(f"The contract ends on {written(contract.end)} already.")
    if contract.term_end and contract.capacity_from and contract.capacity_from < end < contract.term_end:
        rule = f"The contract to sell capacity runs until {written(contract.term_end)}."
        source = current_book().rules.on(on).source("generation.capacity_contract_months")
        override(account=contract.service.account, rule=rule, source=source, reason=waiver, on=on, by=by)
    for meter in contract.meters.during(end, date.max):
        end_row(meter, end)
    contract.end, contract.waiting = end, ""
    contract.save()
    _note(contract, f"Ends on {written(end)}.", on, by)


def enter_avoided_cost(
    *,
    month: date,
    energy_cost: Decimal,
    kwh: Decimal,
    demand_cost: Decimal | None = None,
    kw: Decimal | None = None,
    peaks: Sequence[datetime] = (),
    source: str,
    on: date,
    by: User | None,
) -> AvoidedCost:
    book, month = current_book(), month.replace(day=1)
    if add_months(month, 1) > on:
        raise Refusal(f"{month:%B %Y} is not over, so its power bills cannot have come.")
    if kwh <= 0:
        raise Refusal("The kWh bought must be above zero.")
    if (demand_cost is None) != (not kw):
        raise Refusal("Give both the demand charges and the kW billed, or neither.")
    days, wanted = {peak.astimezone(book.zone).date() for peak in peaks}, book.rules.on(month).generation.weekly_peaks
    if peaks and (len(days) != wanted or len(peaks) != wanted or any(day.replace(day=1) != month for day in days)):
        raise Refusal(f"Give {wanted} weekly peaks, on different days of {month:%B %Y}, or none.")
    figures = {"energy_cost": energy_cost, "kwh": kwh, "demand_cost": demand_cost or ZERO, "kw": kw}
    return AvoidedCost.objects.update_or_create(
        month=month, defaults={**figures, "peaks": sorted(peaks), "source": source, "by": by}
    )[0]


def _set_terms(contract: SalesContract, terms: CapacityTerms) -> None:
    if not (0 < terms.availability_percent <= 100 and 0 < terms.capacity_percent <= 100):
        raise Refusal("Each factor is a percentage above 0 and up to 100.")
    for name, value in asdict(terms).items():
        setattr(contract, name, value)


def _check_unsettled(contract: SalesContract, day: date) -> None:
    if day < (settled := settled_to(contract)):
        raise Refusal(f"The contract starts on, or is settled to, {written(settled)}. Choose that day or a later one.")


def _install(contract: SalesContract, new: SecondMeter, day: date) -> None:
    meter = Meter.objects.select_for_update(no_key=True).get_or_create(number=new.number)[0]
    for earlier in meter.sales.during(day, date.max).select_related("contract__service"):
        ended = earlier.contract.effective_end
        if not ended or ended > day:
            raise Refusal(f"Meter {meter} is on {str(earlier.contract).lower()}.")
        end_row(earlier, ended)
    if used := meter.installations.during(day, date.max).select_related("service__account").first():
        raise Refusal(
            f"Meter {meter} bills account {used.service.account.number}. To use the service's own meter, leave the "
            "second meter blank."
        )
    if new.dials and new.dials != meter.dials:
        meter.dials = new.dials
        meter.save(update_fields=["dials"])
    if new.reading is not None:
        record_read(meter=meter, reading=Reading(day, new.reading), origin=_ORIGIN)
    SalesMeter.objects.create(contract=contract, meter=meter, multiplier=new.multiplier, start=day, end=contract.end)


def _note(contract: SalesContract, text: str, on: date, by: User | None) -> None:
    text = f"Generation sold at {contract.service}. {text}".strip()
    Election.objects.create(service=contract.service, date=on, text=text, by=by)
