"""The money that goes with putting a light up or taking it down."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.ledger.chart import GL
from billing.ledger.models import Kind, Posting
from billing.ledger.operations import Entry, post
from members.availability.tenure import light_term
from members.overrides.operations import override
from members.rate_changes import lights
from members.services.models import Light, Service
from tariffs.catalog.models import LightType, Schedule
from tariffs.common.days import add_months, written
from tariffs.common.money import cents, dollars, price
from tariffs.queries import current_book


@dataclass(frozen=True)
class Charge:
    description: str
    amount: Decimal
    source: str
    due: date | None = None  # Otherwise it falls due with the next bill.


@transaction.atomic
def install_light(
    *,
    beside: Service,
    schedule: Schedule,
    type: LightType,
    count: int = 1,
    label: str = "",
    start: date,
    waiver: str = "",
    on: date,
    by: User | None,
) -> tuple[Light, Posting | None]:
    """Add lights and post the sheet's installation charge, unless a supervisor waives it."""
    light = lights.add_light(
        beside=beside, schedule=schedule, type=type, count=count, label=label, start=start, on=on, by=by
    )
    book = current_book()
    sheet = book.schedule(schedule.code).on(start)
    if not (each := sheet.fixtures[type.code].installation_charge):
        return light, None
    charge = Charge(f"Installing {light} at {price(each)}", cents(each * count), book.cite(sheet.sheet))
    return light, _post_or_waive(charge, light.service, waiver=waiver, on=on, by=by)


@transaction.atomic
def remove_light(
    *, light: Light, count: int, end: date, notice: date | None = None, waiver: str = "", on: date, by: User | None
) -> tuple[date, Posting | None]:
    """End lights, and post the rest of their term where the sheet makes it due, unless a supervisor waives it.

    `notice` is the day that the member's written notice came, if that was before `on`.
    """
    effective = lights.effective_end(light, count, end)
    _check_notice(light, effective, notice or on, waiver=waiver, on=on, by=by)
    charge = early_ending_charge(light, count, effective)
    end = lights.end_light(light=light, count=count, end=end, term_settled=bool(charge), waiver=waiver, on=on, by=by)
    return end, _post_or_waive(charge, light.service, waiver=waiver, on=on, by=by) if charge else None


def _check_notice(light: Light, end: date, notice: date, *, waiver: str, on: date, by: User | None) -> None:
    book = current_book()
    rules = book.rules.on(on)
    days = rules.service.light_notice_days
    if days and end < (earliest := notice + timedelta(days)) and not light_term(book, light, end):
        rule = f"A light ends on {days} days' written notice, so the earliest day is {written(earliest)}."
        source = rules.source("service.light_notice_days")
        override(account=light.service.account, rule=rule, source=source, reason=waiver, on=on, by=by)


def early_ending_charge(light: Light, count: int, end: date) -> Charge | None:
    """The lamp charge for the whole months left in the term, and for the odd days as a part month. Due at once."""
    book = current_book()
    term = light_term(book, light, end)
    if not term or not term.charges_due:
        return None
    code = light.service.rates.filter(start__lte=end).latest("start").schedule.code
    fixture = book.schedule(code).on(end).fixtures.get(light.type.code)
    if fixture is None:
        return None
    months = max(months for months in range(term.months + 1) if add_months(end, months) <= term.end)
    days, month_days = (term.end - add_months(end, months)).days, book.proration.days_per_month
    amount = cents(fixture.rate * count * (months * month_days + days) / month_days)
    left = " and ".join(f"{n} {unit}{'s' * (n != 1)}" for n, unit in ((months, "month"), (days, "day")) if n)
    words = f"Rest of the term to {written(term.end)}: {count} × {light.type.name}, {left} at {price(fixture.rate)}"
    return Charge(words, amount, term.source, due=end)


def _post_or_waive(charge: Charge, service: Service, *, waiver: str, on: date, by: User | None) -> Posting | None:
    if waiver.strip():
        rule = f"{charge.description}: {dollars(charge.amount)} is due."
        override(account=service.account, rule=rule, source=charge.source, reason=waiver, on=on, by=by)
        return None
    entry = Entry(
        service.account_id,
        on,
        Kind.FEE,
        f"{charge.description} ({charge.source})",
        GL.RECEIVABLE,
        GL.SERVICE_FEES,
        charge.amount,
        charge.due and max(charge.due, on),
        service_id=service.pk,
        by_id=by.pk if by else None,
    )
    return post(entry)
