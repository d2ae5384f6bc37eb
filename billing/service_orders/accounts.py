"""New members and accounts, and the debts that an applicant may have left."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import connection, transaction

from billing.collections.shelter import shelters
from billing.ledger.chart import GL
from billing.ledger.open_items import standings
from billing.payments.queries import written_off
from billing.service_orders.models import AccountNumber
from billing.special_charges.operations import charge_amount, fee_price
from members.accounts.models import Account, Address, Delivery, Member
from members.accounts.search import search_accounts
from members.overrides.operations import override
from tariffs.common.bulk import next_ids
from tariffs.common.errors import Refusal
from tariffs.common.locks import lock_named
from tariffs.common.money import dollars
from tariffs.queries import current_book

ADDRESS = ("address", "city", "state", "zip")
MEMBERSHIP = "membership"
_DIGITS = 7
_LOCAL_NUMBER = 7
_HIGHEST = """
    SELECT number FROM (SELECT number FROM members_account UNION ALL SELECT number FROM members_member) AS taken
    WHERE number ~ '^[0-9]{1,15}$' ORDER BY number::bigint DESC LIMIT 1
"""


def address_of(place: Address) -> dict[str, str]:
    return {name: getattr(place, name) for name in ADDRESS}


def _next_number() -> str:
    """The sequence jumps past the numbers that came from another system, and keeps their width."""
    lock_named("account numbers")
    with connection.cursor() as cursor:
        cursor.execute(_HIGHEST)
        highest = (cursor.fetchone() or ("0" * _DIGITS,))[0]
        number = next_ids(AccountNumber, 1)[0]
        if number <= int(highest):
            number = int(highest) + 1
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [AccountNumber._meta.db_table, number]
            )
    return str(number).zfill(len(highest))


@transaction.atomic
def open_account(
    *, member: Member, mailing: Mapping[str, str], delivery: str = Delivery.PAPER, on: date, by: User | None
) -> Account:
    """An unsaved `member` joins the cooperative, and pays the membership fee if the fee schedule has one."""
    if delivery == Delivery.EMAIL and not member.email:
        raise Refusal("Bills cannot go by email, since the member has no email address.")
    number, joins = _next_number(), member.pk is None
    if joins:
        member.number, member.joined = number, on
        member.save()
    account = Account.objects.create(number=number, member=member, delivery=delivery, opened=on, **mailing)
    if joins and MEMBERSHIP in current_book().rules.on(on).fees():
        name, amount, source = fee_price(MEMBERSHIP, on=on)
        charge_amount(
            account=account,
            code=MEMBERSHIP,
            description=name,
            amount=amount,
            source=source,
            credit=GL.MEMBERSHIPS,
            on=on,
            by=by,
        )
    return account


class Debt(NamedTuple):
    account: Account
    link: str
    owed: Decimal
    written_off: Decimal

    def __str__(self) -> str:
        amounts = ((self.owed, "unpaid"), (self.written_off, "written off"))
        debts = " and ".join(f"{dollars(amount)} {state}" for amount, state in amounts if amount > 0)
        return f"Account {self.account.number} of {self.account.member.name} ({self.link}) has {debts}."


def old_debts(member: Member, on: date) -> list[Debt]:
    """What is past due, left on a closed account or written off, under this member or one who looks the same."""
    candidates = set(member.accounts.values_list("pk", flat=True)) if member.pk else set()
    for text in (member.name, _digits(member.phone)[-_LOCAL_NUMBER:], member.email):
        candidates.update(search_accounts(text).values_list("pk", flat=True))
    accounts = Account.objects.filter(pk__in=candidates).select_related("member").prefetch_related("services")
    linked = {account: link for account in accounts.order_by("number") if (link := _link(member, account.member))}
    ids = [account.pk for account in linked]
    ledgers, lost = standings(ids), written_off(ids)
    debts = []
    for account, link in linked.items():
        owed = ledgers[account.pk].past_due(on) if _is_served(account, on) else ledgers[account.pk].balance
        if owed > 0 or lost[account.pk] > 0:
            debts.append(Debt(account, link, owed, lost[account.pk]))
    return debts


def check_own_debts(*, account: Account, waiver: str, on: date, by: User | None) -> None:
    """Only the member's own debts bar service, and only those that are late and undisputed. A look-alike's never do."""
    rules = current_book().rules.on(on)
    if not rules.service.old_debt_bars_start:
        return
    own = account.member.accounts.order_by("number").prefetch_related("services")
    closed = {each.pk: each for each in own if not _is_served(each, on)}
    ledgers, lost = standings(closed), written_off(list(closed))
    for pk, shelter in shelters(ledgers, rules).items():
        if (owed := ledgers[pk].past_due(on) + lost[pk] - shelter.disputed) > 0:
            rule = (
                f"The member owes {dollars(owed)} on closed account {closed[pk].number}, which must be paid or put"
                " under a settlement agreement before service starts."
            )
            source = rules.source("service.old_debt_bars_start")
            override(account=account, rule=rule, source=source, reason=waiver, on=on, by=by)


def _is_served(account: Account, on: date) -> bool:
    return any(service.end is None or service.end > on for service in account.services.all())


def _link(applicant: Member, other: Member) -> str:
    if applicant.pk == other.pk:
        return "the same member"
    ours, theirs = _digits(applicant.phone), _digits(other.phone)
    same = {
        "name": _name(applicant.name) == _name(other.name),
        "phone": min(len(ours), len(theirs)) >= _LOCAL_NUMBER and (ours.endswith(theirs) or theirs.endswith(ours)),
        "email": applicant.email and applicant.email.casefold() == other.email.casefold(),
    }
    shared = [what for what, alike in same.items() if alike]
    return f"the same {' and '.join(shared)}" if shared else ""


def _digits(phone: str) -> str:
    return re.sub(r"\D", "", phone)


def _name(name: str) -> set[str]:
    """A name's words in any order, without initials."""
    return {word for word in re.findall(r"\w+", name.casefold().replace("'", "")) if len(word) > 1}
