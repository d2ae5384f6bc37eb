"""Writing shutoff notices and the orders that follow them, many at once. The caller holds the accounts' locks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import Max

from billing.collections import notices, timing
from billing.collections.models import ShutoffNotice
from billing.collections.verdict import FOR_MONEY, Verdict
from billing.ledger.models import Posting
from billing.ledger.open_items import Item
from billing.notices.operations import Addressee, Letter, queue_all
from billing.service_orders import kinds
from billing.service_orders.models import ServiceOrder
from billing.service_orders.operations import new_order, open_orders
from members.accounts.models import Account, Premises
from members.connections.models import Ground
from members.services.models import Service
from tariffs.rules.ruleset import Rules


class Demand(NamedTuple):
    """What a notice will say: the services to be shut off, and the charges or the fault that it is for."""

    account: Account
    verdict: Verdict
    services: Sequence[Service]
    charges: Sequence[Item] = ()
    explanation: str = ""


def by_premises(services: Iterable[Service]) -> dict[Premises, list[Service]]:
    found = defaultdict(list)
    for service in services:
        found[service.premises].append(service)
    return found


def serve_notices(demands: Sequence[Demand], rules: Rules, by: User | None = None) -> list[ShutoffNotice]:
    if not demands:
        return []
    ids = [demand.account.pk for demand in demands]
    last_rows = dict(Posting.objects.filter(account__in=ids).values_list("account").annotate(Max("pk")))
    served = ShutoffNotice.objects.bulk_create(_notice(demand, last_rows, rules, by) for demand in demands)
    to_members, to_occupants = [], []
    for notice, demand in zip(served, demands, strict=True):
        to_members.append(Letter(demand.account, notice.pk, _facts(notice, demand, rules)))
        for premises, services in by_premises(demand.services).items():
            if any(timing.serves_many(service, rules) for service in services):
                told = {"place": premises.full_address, "shutoff_on": notice.shutoff_on}
                key = f"{notice.pk}:{premises.pk}"
                to_occupants.append(Letter(demand.account, key, told, Addressee("Occupants", premises)))
    letters = queue_all(notices.SHUTOFF, to_members, on=rules.day, by=by)
    letters += queue_all(notices.OCCUPANTS, to_occupants, on=rules.day, by=by)
    notice_of, link = {notice.account_id: notice for notice in served}, ShutoffNotice.letters.through
    link.objects.bulk_create(link(shutoffnotice=notice_of[letter.account_id], notice=letter) for letter in letters)
    return served


def _notice(demand: Demand, last_rows: Mapping[int, int], rules: Rules, by: User | None) -> ShutoffNotice:
    days = timing.notice_days(demand.services, rules)
    shutoff_on = timing.date_to_print(days, rules)
    return ShutoffNotice(
        account=demand.account,
        ground=demand.verdict.ground,
        date=rules.day,
        by=by,
        explanation=demand.explanation,
        service_ids=[service.pk for service in demand.services],
        days=days,
        shutoff_on=shutoff_on,
        good_through=shutoff_on + timedelta(rules.shutoff.notice_valid_days),
        amount=demand.verdict.undisputed(demand.charges),
        disputed=demand.verdict.shelter.disputed,
        charge_ids=[item.posting_id for item in demand.charges],
        ledger_to=last_rows.get(demand.account.pk, 0),
    )


def _facts(notice: ShutoffNotice, demand: Demand, rules: Rules) -> dict[str, Any]:
    fees, limits = rules.fees(), rules.protections
    for_money, for_bills = notice.ground in FOR_MONEY, notice.ground == Ground.NONPAYMENT
    return {
        "ground": notice.get_ground_display(),
        "explanation": notice.explanation,
        "places": [premises.full_address for premises in by_premises(demand.services)],
        "shutoff_on": notice.shutoff_on,
        "amount": notice.amount,
        "disputed": notice.disputed if for_money else None,
        "balance": demand.verdict.standing.balance,
        "behind_on_winter_plan": demand.verdict.shelter.behind_on_winter_plan if for_money else None,
        "collection_charge": fees["collection"].amount if for_bills and "collection" in fees else None,
        "reconnect_charge": fees["reconnect"].amount if "reconnect" in fees else None,
        "residential": any(service.residential for service in demand.services),
        "senior_age": limits.senior_age,
    }


def ticket_warning(rules: Rules) -> str:
    return f"Only {timing.hours(rules)}, and not on or before a closed day. Check that this order still stands first."


def write_orders(verdicts: Iterable[Verdict], on: date) -> int:
    """One order for each premises of each notice. A notice brings its orders once."""
    orders, along, notice_of = [], {}, {}
    for verdict in verdicts:
        if (notice := verdict.notice) and not notice.ordered:
            notice_of[notice.account_id] = notice.pk
            named = (service for service in verdict.powered if service.pk in notice.service_ids)
            wanted, warning = timing.next_shutoff_day(on, verdict.rules), ticket_warning(verdict.rules)
            for first, *others in by_premises(named).values():
                fields: dict[str, Any] = {"wanted": wanted, "ground": notice.ground, "instructions": warning}
                orders.append(new_order(kinds.DISCONNECT, first, **fields, on=on, by=None))
                along[first.pk] = others
    if not orders:
        return 0
    saved, link = open_orders(orders), ServiceOrder.along.through
    link.objects.bulk_create(
        link(serviceorder=order, service=other) for order in saved for other in along[order.service_id or 0]
    )
    ShutoffNotice.objects.filter(pk__in=[notice_of[order.account_id] for order in saved]).update(ordered=on)
    return len(saved)
