"""The nightly step: from past due to reminder, shutoff notice and disconnect order, or to a proposed write-off."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Sum

from billing.collections.final_bills import follow_up
from billing.collections.military import owed_time_to_repay, spread_arrears
from billing.collections.models import AccountToCheck, Reminder
from billing.collections.queries import live_orders, open_notices
from billing.collections.reminders import send_reminders
from billing.collections.review import review_locked
from billing.collections.serving import Demand, serve_notices, write_orders
from billing.collections.verdict import WITH_NOTICE, Verdict
from billing.collections.watch import check_after
from billing.ledger.models import Posting
from members.accounts.locks import lock_accounts
from members.accounts.models import Account
from tariffs.queries import current_book

CHUNK = 500


def collect(on: date) -> str:
    waiting = AccountToCheck.objects.filter(date__lt=on).values_list("account", flat=True)
    noticed = open_notices().values_list("account", flat=True)
    ordered = live_orders().filter(ground__in=WITH_NOTICE).values_list("account", flat=True)
    in_collection = {*noticed, *ordered}
    ids, done = sorted({*waiting, *in_collection}), Counter[str]()
    for first in range(0, len(ids), CHUNK):
        done += _collect_chunk(ids[first : first + CHUNK], in_collection, on)
    return " ".join(f"{what}: {count:,}." for what, count in done.items()) or "There was nothing to do."


@transaction.atomic
def _collect_chunk(ids: Sequence[int], in_collection: set[int], on: date) -> Counter[str]:
    accounts = {account.pk: account for account in lock_accounts(ids)}
    AccountToCheck.objects.filter(account__in=ids, date__lt=on).delete()
    totals = Posting.objects.filter(account__in=ids).values_list("account").annotate(total=Sum("change"))
    owing = {pk for pk, _ in totals.filter(total__gt=0)} | in_collection.intersection(ids)
    if not owing:
        return Counter()

    orders_before = live_orders().filter(account__in=owing).count()
    verdicts = review_locked(sorted(owing), on)
    done = Counter({"Orders cancelled": orders_before - live_orders().filter(account__in=owing).count()})
    check_after(_next_looks(verdicts, on))

    late = [verdict for verdict in verdicts.values() if verdict.charges]
    letters: dict[int, list[Reminder]] = defaultdict(list)
    for reminder in Reminder.objects.filter(account__in=[each.account_id for each in late]).select_related("letter"):
        letters[reminder.account_id].append(reminder)
    rules = current_book().rules.on(on)
    demands = [
        demand for each in late if (demand := _demand(accounts[each.account_id], each, letters[each.account_id]))
    ]
    demanded = {demand.account.pk for demand in demands}
    unnoticed = [each for each in late if not each.notice and each.account_id not in demanded]
    done["Reminders"] = send_reminders(unnoticed, accounts, letters, rules)
    veterans = owed_time_to_repay(demands, rules)
    done["Agreements after military service"] = spread_arrears(veterans.values(), rules)
    done["Shutoff notices"] = len(serve_notices([each for each in demands if each.account.pk not in veterans], rules))
    done["Disconnect orders awaiting release"] = write_orders((each for each in late if each.is_ripe), on)
    return done + follow_up([each for each in verdicts.values() if not each.services], accounts, letters, rules)


def _next_looks(verdicts: Mapping[int, Verdict], on: date) -> Iterator[tuple[int, date]]:
    for pk, verdict in verdicts.items():
        if dues := [item.due for item in verdict.standing.open if item.due]:
            yield pk, max(min(dues), on)


def _demand(account: Account, verdict: Verdict, letters: Sequence[Reminder]) -> Demand | None:
    """A notice asks only for charges that are late enough, and whose reminder has had its time."""
    if verdict.notice or verdict.bar:
        return None
    rules = verdict.rules.collections
    reminded_by = verdict.day - timedelta(max(rules.notice_after_days - rules.reminder_after_days, 0))
    reminded_of = max((each.covers for each in letters if each.date <= reminded_by), default=date.min)
    latest = min(reminded_of, verdict.day - timedelta(rules.notice_after_days))
    charges = [item for item in verdict.charges if item.due and item.due <= latest]
    amount = verdict.undisputed(charges)
    return (
        Demand(account, verdict, verdict.powered, charges) if amount and amount >= rules.minimum_for_shutoff else None
    )
