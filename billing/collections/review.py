"""Calling off whatever an account no longer deserves, in the transaction of whatever changed it."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from billing.collections import notices
from billing.collections.models import Decision, Ending, ShutoffNotice
from billing.collections.queries import live_orders, open_notices, open_proposals, unsent_reminders, verdicts_for
from billing.collections.verdict import WITH_NOTICE, Verdict
from billing.notices.operations import withdraw
from billing.service_orders.operations import cancel_order
from members.accounts.locks import lock_accounts
from members.connections.models import Ground
from tariffs.common.compiled import compiled


def as_sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


@compiled
def _steps_taken(ids: list[int]) -> QuerySet[Any, tuple[int, date]]:
    notices_sent = open_notices().filter(account__in=ids).values_list("account", "date")
    return notices_sent.union(
        live_orders().filter(account__in=ids, ground__in=WITH_NOTICE).values_list("account", "taken"),
        live_orders().filter(account__in=ids, released__isnull=False).values_list("account", "released"),
        unsent_reminders().filter(account__in=ids).values_list("account", "date"),
        open_proposals().filter(account__in=ids).values_list("account", "date"),
    )


def review(days: Mapping[int, date]) -> None:
    """Look again at each account, as of its day. It takes one query when none of them is in collection."""
    # A credit may be backdated, but it cannot call a thing off before that thing was done.
    latest: dict[int, date] = {}
    for pk, day in _steps_taken(list(days)):
        latest[pk] = max(day, latest.get(pk, days[pk]))
    if latest:
        with transaction.atomic():
            lock_accounts(latest)
            for day in sorted(set(latest.values())):
                review_locked([pk for pk in latest if latest[pk] == day], day)


def review_locked(account_ids: Collection[int], on: date) -> dict[int, Verdict]:
    """Gives each account's verdict on nonpayment, as it stands afterwards."""
    cases = {(pk, Ground.NONPAYMENT.value) for pk in account_ids}
    cases |= set(open_notices().filter(account__in=account_ids).values_list("account", "ground"))
    ordered = set(live_orders().filter(account__in=account_ids).values_list("account", "ground"))
    verdicts = verdicts_for(cases | ordered, on)
    for case, verdict in verdicts.items():
        bar = verdict.bar
        reason = as_sentence(bar.reason if bar else "no shutoff notice is in force")
        if bar and verdict.notice:
            end_notice(verdict.notice, bar.ending, reason, on)
            verdict.notice = None
        if case in ordered and not verdict.notice:
            cancel_orders(*case, reason, on)
    for_nonpayment = {pk: verdicts[pk, Ground.NONPAYMENT] for pk in account_ids}
    _withdraw_letters_and_proposals(for_nonpayment.values(), on)
    return for_nonpayment


def end_notice(notice: ShutoffNotice, ending: Ending, reason: str, on: date) -> None:
    if open_notices().filter(pk=notice.pk).update(ended=on, ending=ending, ended_because=reason):
        letters = list(notice.letters.all())
        for kind in (notices.SHUTOFF, notices.OCCUPANTS):
            if keys := [letter.key for letter in letters if letter.kind == kind.code]:
                withdraw(kind, keys, on=on, reason=reason)


def cancel_orders(account_id: int, ground: str, reason: str, on: date) -> None:
    # Asked afresh each time, since cancelling one order may lead to cancelling the next.
    while order := live_orders().filter(account=account_id, ground=ground).first():
        cancel_order(order=order, reason=reason, on=on, by=None)


def _withdraw_letters_and_proposals(verdicts: Iterable[Verdict], on: date) -> None:
    verdicts = list(verdicts)
    reason = "The amount has been paid, credited, disputed or put under an agreement."
    paid = [each.account_id for each in verdicts if not each.is_worth_a_letter(each.owed)]
    unsent = list(unsent_reminders().filter(account__in=paid))
    for kind, last in ((notices.REMINDER, False), (notices.LAST_NOTICE, True)):
        if keys := [reminder.pk for reminder in unsent if reminder.last_notice == last]:
            withdraw(kind, keys, on=on, reason=reason)
    spared = [each.account_id for each in verdicts if each.standing.balance <= 0 or each.spares_write_off]
    open_proposals().filter(account__in=spared).update(decided=on, decision=Decision.WITHDRAWN, reason=reason)
