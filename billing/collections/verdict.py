"""Whether an account can be shut off on a day. The nightly job, release, completion and the account page ask here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet

from billing.collections import timing
from billing.collections.models import Ending, PhoneAttempt, ShutoffNotice
from billing.collections.shelter import AGREEMENT, Shelter, shelters
from billing.ledger.models import Kind
from billing.ledger.open_items import Item, Standing, standings
from billing.notices.models import Notice
from billing.payments.queries import in_suspense
from billing.service_orders import kinds
from billing.service_orders.models import ServiceOrder
from members.connections.models import Disconnection, Ground
from members.protections.models import Kind as ProtectionKind
from members.services.models import Service
from tariffs.common.compiled import compiled
from tariffs.common.days import written
from tariffs.common.money import ZERO, dollars
from tariffs.common.remembering import remembered
from tariffs.queries import current_book
from tariffs.rules.ruleset import Rules

FOR_MONEY = (Ground.NONPAYMENT, Ground.DEPOSIT)
WITH_NOTICE = (*FOR_MONEY, Ground.RULES, Ground.CONTRACT, Ground.ACCESS, Ground.CONDEMNED, Ground.FRAUD)
WITHOUT_NOTICE = (Ground.HAZARD, Ground.DISTURBANCE, Ground.RECONNECTION, Ground.TAMPERING)


class Bar(NamedTuple):
    """Why no notice or order may stand. `reason` is a clause."""

    ending: Ending
    reason: str


@dataclass
class Verdict:
    """`services` are the account's open ones, and `powered` those of them that are not disconnected.

    `moves` are the premises with a start or stop due, and `unplaced` the payments in suspense.
    """

    account_id: int
    ground: str
    rules: Rules
    standing: Standing
    shelter: Shelter
    services: list[Service]
    powered: list[Service]
    notice: ShutoffNotice | None
    calls: list[date]
    moves: set[int]
    unplaced: list[tuple[Decimal, date]]

    @property
    def day(self) -> date:
        return self.rules.day

    @cached_property
    def charges(self) -> list[Item]:
        """What is past due. An unpaid deposit is a ground of its own."""
        late = (item for item in self.standing.open if item.is_past_due(self.day))
        return [item for item in late if (item.kind == Kind.DEPOSIT) == (self.ground == Ground.DEPOSIT)]

    def undisputed(self, charges: Iterable[Item]) -> Decimal:
        return max(sum((item.unpaid for item in charges), -self.shelter.disputed), ZERO)

    @property
    def owed(self) -> Decimal:
        return self.undisputed(self.charges)

    def left_of(self, notice: ShutoffNotice) -> Decimal:
        """Later bills never count, and whatever was credited since the notice does, wherever it was applied."""
        parts = (part for item in self.standing.items for part in item.applied)
        credited = sum((part.amount for part in parts if part.posting_id > notice.ledger_to), ZERO)
        newly_disputed = max(self.shelter.disputed - notice.disputed, ZERO)
        unpaid = self.undisputed(item for item in self.charges if item.posting_id in notice.charge_ids)
        return max(min(unpaid, notice.amount - credited - newly_disputed), ZERO)

    @property
    def protection(self) -> str:
        """Every protection bars a shutoff for money. A medical emergency or a hold bars the others too."""
        reasons = self.shelter.reasons
        if self.ground not in FOR_MONEY:
            barring = () if self.ground == Ground.CONDEMNED else (ProtectionKind.MEDICAL, ProtectionKind.HOLD)
            reasons = {kind: text for kind, text in reasons.items() if kind in barring}
        return " and ".join(reasons.values())

    def is_worth_a_letter(self, amount: Decimal) -> bool:
        """A member who is paying as arranged is not reminded of the arrears."""
        arranged = self.shelter.reasons.keys() & {AGREEMENT, ProtectionKind.LOW_INCOME, ProtectionKind.HOLD}
        return bool(amount) and amount >= self.rules.collections.minimum_for_reminder and not arranged

    @property
    def spares_write_off(self) -> bool:
        return bool(self.shelter.disputed or self.shelter.reasons.keys() & {AGREEMENT, ProtectionKind.HOLD})

    @property
    def bar(self) -> Bar | None:
        """What forbids a notice, or ends the one that is open."""
        if self.protection:
            return Bar(Ending.PROTECTED, self.protection)
        if self.ground in FOR_MONEY and (reason := self._too_little()):
            return Bar(Ending.SETTLED, reason)
        if not self.powered:
            return Bar(Ending.LAPSED, "the service is disconnected" if self.services else "the account has no service")
        return self._flaw(self.notice) if self.notice else None

    def _too_little(self) -> str:
        least, source = self.rules.collections.minimum_for_shutoff, self.rules.source("collections.minimum_for_shutoff")
        if not self.charges:
            return "no deposit is past due" if self.ground == Ground.DEPOSIT else self._nothing_past_due()
        if not self.owed:
            return f"all that is past due is in dispute ({self.rules.source('protections.disputed_amounts')})"
        left = self.left_of(self.notice) if self.notice else self.owed
        if not left:
            return "nothing that the shutoff notice asked for is still unpaid and undisputed"
        if left < least:
            what = "left of the shutoff notice" if self.notice else "past due"
            undisputed = " and undisputed" if self.shelter.disputed else ""
            return f"the {dollars(left)} that is {what}{undisputed} is under the {dollars(least)} minimum ({source})"
        return ""

    def _nothing_past_due(self) -> str:
        return "only a deposit is past due" if self.standing.past_due(self.day) else "nothing is past due"

    def _flaw(self, notice: ShutoffNotice) -> Bar | None:
        named = [service for service in self.services if service.pk in notice.service_ids]
        if len(named) < len(notice.service_ids) or not set(named) & set(self.powered):
            return Bar(Ending.LAPSED, "a service that the notice names has been stopped or disconnected")
        if (needed := timing.notice_days(named, self.rules)) > notice.days:
            return Bar(Ending.LAPSED, f"the notice gave {notice.days} days, and {needed} are now needed")
        if (notice.mailed or self.day) > notice.mail_by:
            late = (
                f"the notice was not mailed by {written(notice.mail_by)}, {notice.days} days before the date it gives"
            )
            return Bar(Ending.MAILED_LATE, f"{late} ({self.rules.source('shutoff.notice_days')})")
        if self.day > notice.good_through:
            return Bar(Ending.LAPSED, f"the notice went stale after {written(notice.good_through)}")
        return None

    @property
    def is_ripe(self) -> bool:
        """Whether a notice stands, and its days have run."""
        return bool(self.notice and not self.bar and self.notice.mailed and self.day >= self.notice.shutoff_on)

    @property
    def obstacles(self) -> list[str]:
        """A clause for each thing that prevents a shutoff on the day."""
        if bar := self.bar:
            return [bar.reason]
        if self.notice is None:
            return [f"no shutoff notice is in force ({self.rules.source('shutoff.notice_days')})"]
        return list(self._lacking(self.notice))

    @property
    def calls_lacking(self) -> int:
        """Those made too lately to count today are among the attempts, since they will count."""
        return max(self.rules.shutoff.phone_attempts - len(self.calls), 0)

    def _lacking(self, notice: ShutoffNotice) -> Iterator[str]:
        rules, source = self.rules.shutoff, self.rules.source
        if not notice.mailed:
            yield f"the shutoff notice has yet to be mailed, by {written(notice.mail_by)}"
        elif self.day < notice.shutoff_on:
            yield f"the notice allows no shutoff before {written(notice.shutoff_on)} ({source('shutoff.notice_days')})"
        elif not timing.is_shutoff_day(self.day, self.rules):
            following = written(timing.next_shutoff_day(self.day, self.rules))
            yield (
                f"the office is closed today or tomorrow, so the next permitted day is {following}"
                f" ({source('shutoff.needs_next_day_open')})"
            )
        if self.calls_lacking:
            cited = source("shutoff.phone_attempts")
            yield f"{len(self.calls)} of {rules.phone_attempts} phone attempts are logged ({cited})"
        elif rules.phone_attempts:
            first_day = self.calls[rules.phone_attempts - 1] + timedelta(rules.phone_days_before)
            if self.day < first_day:
                cited = source("shutoff.phone_days_before")
                yield f"the phone attempts allow no shutoff before {written(first_day)} ({cited})"
        if any(service.premises_id in self.moves for service in self.services if service.pk in notice.service_ids):
            yield "an order to start or stop service there is due, so someone else may live there now"
        if amount := self._unplaced_payment(notice):
            yield f"a payment of {dollars(amount)} is in suspense and may be this member's"

    def _unplaced_payment(self, notice: ShutoffNotice) -> Decimal | None:
        """One that came after a charge on the notice, for just what the member was asked to pay."""
        charges = [item for item in self.charges if item.posting_id in notice.charge_ids]
        asked = {notice.amount, self.left_of(notice), self.standing.balance, *(item.amount for item in charges)}
        since = min((item.date for item in charges), default=date.max)
        return next((amount for amount, day in self.unplaced if amount in asked and day >= since), None)

    @property
    def sentence(self) -> str:
        what = "for nonpayment" if self.ground == Ground.NONPAYMENT else f"on the ground “{Ground(self.ground).label}”"
        if self.obstacles or not self.notice:
            return f"This member cannot be shut off {what} today: {'; '.join(self.obstacles)}."
        why = f"{dollars(self.left_of(self.notice))} of the notice" if self.ground in FOR_MONEY else "the notice"
        return (
            f"This member can be shut off {what} today, {timing.hours(self.rules)}: {why} mailed on"
            f" {written(self.notice.mailed or self.day)} is {'unpaid' if self.ground in FOR_MONEY else 'in force'},"
            " the phone attempts are logged, and no protection applies."
        )


@compiled
def _served(account_ids: list[int], on: date) -> QuerySet[Any]:
    off = Exists(Disconnection.objects.filter(service=OuterRef("pk"), end=None))
    served = Service.objects.on(on).filter(account__in=account_ids)
    return served.select_related("premises").annotate(off=off).order_by("pk")


@compiled
def _open_notices(account_ids: list[int], ground: str) -> QuerySet[ShutoffNotice]:
    letters = Prefetch("letters", Notice.objects.only("kind", "key", "sent_on"))
    return ShutoffNotice.objects.filter(account__in=account_ids, ground=ground, ended=None).prefetch_related(letters)


def judge(account_ids: Iterable[int], on: date, ground: str = Ground.NONPAYMENT) -> dict[int, Verdict]:
    """In a fixed number of queries."""
    ids, rules = list(account_ids), current_book().rules.on(on)
    found = standings(ids)
    sheltered = shelters(found, rules)

    services: dict[int, list[Service]] = defaultdict(list)
    powered: dict[int, list[Service]] = defaultdict(list)
    for service in _served(ids, on):
        services[service.account_id].append(service)
        if not service.off:
            powered[service.account_id].append(service)

    notices = {notice.account_id: notice for notice in _open_notices(ids, ground)}
    calls, moves, unplaced = defaultdict(list), set(), []
    if notices:
        unplaced = list(in_suspense().values_list("amount", "date"))
        made = PhoneAttempt.objects.filter(account__in=notices, date__lte=on).order_by("date")
        for pk, day in made.values_list("account", "date"):
            if day >= notices[pk].date:
                calls[pk].append(day)
        moves = _premises_changing_hands([service for pk in notices for service in services[pk]], on)
    return {
        pk: Verdict(
            account_id=pk,
            ground=ground,
            rules=rules,
            standing=found[pk],
            shelter=sheltered[pk],
            services=services[pk],
            powered=powered[pk],
            notice=notices.get(pk),
            calls=calls[pk],
            moves=moves,
            unplaced=unplaced,
        )
        for pk in ids
    }


def _premises_changing_hands(services: list[Service], on: date) -> set[int]:
    moving = Q(kind__in=(kinds.START.code, kinds.STOP.code), wanted__lte=on)
    orders = ServiceOrder.objects.pending().filter(moving, premises__in={service.premises_id for service in services})
    return set(orders.values_list("premises", flat=True))


@remembered
def verdict_on(account_id: int, on: date, ground: str = Ground.NONPAYMENT) -> Verdict:
    return judge([account_id], on, ground)[account_id]
