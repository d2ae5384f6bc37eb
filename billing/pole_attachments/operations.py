"""Contracts and counts. Each change bills, cancels or rebills whatever years it affects, there and then."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.db import transaction

from billing.pole_attachments.invoicing import Changes, bring_up_to_date, lock_contract, rent_a_pole
from billing.pole_attachments.models import PoleContract
from billing.service_orders.accounts import open_account
from members.accounts.models import Delivery, Member
from members.accounts.search import refresh_search
from tariffs.common.bulk import next_ids
from tariffs.common.days import written
from tariffs.common.errors import Refusal, RuleViolation
from tariffs.common.money import ZERO
from tariffs.queries import current_book


@transaction.atomic
def sign_contract(
    *,
    company: Member,
    mailing: Mapping[str, str],
    delivery: str = Delivery.PAPER,
    reference: str,
    signed: date,
    has_rights_of_way: bool,
    start: date,
    poles: int,
    filed: date | None = None,
    utility_rent: Decimal | None = None,
    due_days: int,
    late_percent: Decimal = ZERO,
    on: date,
    by: User | None,
) -> tuple[PoleContract, Changes]:
    """The contract gets an account of its own, so that unpaid rent can never lead to a shutoff of electric service.

    An unsaved `company` is put on record without joining the cooperative.
    """
    contract = PoleContract(signed=signed, start=start)
    if signed > on:
        raise Refusal("Enter a contract once it has been signed.")
    if not has_rights_of_way and utility_rent is None:
        rule = "The company must hold the rights of way that it needs before the contract is signed."
        raise RuleViolation(rule, source=current_book().rules.on(on).source("poles.yearly_rent"))
    _set_terms(contract, reference, filed, utility_rent, due_days, late_percent, on)
    if company.pk is None:
        company.pk = next_ids(Member, 1)[0]
        company.number = f"POLE-{company.pk}"
        company.save(force_insert=True)
    contract.account = open_account(member=company, mailing=mailing, delivery=delivery, on=on, by=by)
    contract.save()
    refresh_search([contract.account_id])
    return contract, record_count(contract=contract, day=start, poles=poles, note="By the contract", on=on, by=by)


@transaction.atomic
def record_count(
    *, contract: PoleContract, day: date, poles: int, note: str = "", on: date, by: User | None
) -> Changes:
    """A second count for a day replaces the first."""
    lock_contract(contract)
    if poles < 0:
        raise Refusal("A count of poles cannot be negative.")
    if day < contract.start:
        raise Refusal(f"Billing starts on {written(contract.start)}, so date the count then or later.")
    if not contract.holds_on(day):
        raise Refusal(f"The contract has ended by {written(day)}.")
    contract.counts.update_or_create(date=day, defaults={"poles": poles, "note": note, "by": by})
    return bring_up_to_date(contract, on=on, by=by)


@transaction.atomic
def change_terms(
    *,
    contract: PoleContract,
    reference: str,
    filed: date | None,
    utility_rent: Decimal | None,
    due_days: int,
    late_percent: Decimal,
    on: date,
) -> None:
    """Invoices that have been issued keep their terms."""
    lock_contract(contract)
    _set_terms(contract, reference, filed, utility_rent, due_days, late_percent, on)
    contract.save()


@transaction.atomic
def end_contract(*, contract: PoleContract, end: date | None, on: date, by: User | None) -> Changes:
    """A year that began before `end` stays owed in full, and later ones are cancelled. No `end` renews the contract."""
    lock_contract(contract)
    if end and end < contract.start:
        raise Refusal(
            f"The contract cannot end before {written(contract.start)}. Ending it then cancels every invoice."
        )
    contract.end = end
    contract.save()
    return bring_up_to_date(contract, on=on, by=by)


def _set_terms(
    contract: PoleContract,
    reference: str,
    filed: date | None,
    utility_rent: Decimal | None,
    due_days: int,
    late_percent: Decimal,
    on: date,
) -> None:
    if filed and not contract.signed <= filed <= on:
        raise Refusal(f"The filing date must be from the signing, on {written(contract.signed)}, to today.")
    if utility_rent is not None and utility_rent <= 0:
        raise Refusal("A utility's rent must be more than zero.")
    others = PoleContract.objects.filter(reference__iexact=reference, next_year__isnull=False)
    if twin := others.exclude(pk=contract.pk or 0).first():
        raise Refusal(f"Contract {twin.reference} is already being billed, to {twin.account.member.name}.")
    contract.reference, contract.filed, contract.utility_rent = reference, filed, utility_rent
    contract.due_days, contract.late_percent = due_days, late_percent
    rent_a_pole(contract, contract.start)  # A year with no price is refused now, rather than at night.
