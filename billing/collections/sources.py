"""What collections adds to the account page and the home page."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Count, Sum
from django.urls import reverse

from billing.collections.access import VIEW, VIEW_WRITE_OFFS
from billing.collections.models import ShutoffNotice
from billing.collections.queries import (
    crews_to_call,
    notices_lacking_calls,
    open_notices,
    open_proposals,
    to_reconnect,
    unmailed_notices,
)
from billing.collections.verdict import Verdict, verdict_on
from members.accounts.models import Account
from members.connections.models import Disconnection
from members.connections.queries import disconnected
from members.desk import registry
from members.desk.probes import account_probe, anywhere, has, has_any, home_probe
from members.desk.registry import Event, Flag, Panel, Tile
from members.desk.sources import VIEW as VIEW_ACCOUNT
from tariffs.common.days import written
from tariffs.common.money import dollars
from tariffs.queries import current_book

_was_noticed = has("shutoff_notices")
_was_phoned = has("phone_attempts")
_was_proposed = has("write_off_proposals")
_was_shut_off = has_any(Disconnection, "service__account")
_has_crew_to_call = account_probe(lambda account, today: crews_to_call(today).filter(account=account))
_any_crew_to_call = home_probe(crews_to_call)
_any_open_notice = anywhere(ShutoffNotice, ended=None)
_anyone_shut_off = home_probe(disconnected)


def _was_in_collection(account: Account, today: date) -> bool:
    return any(probe(account, today) for probe in (_was_noticed, _was_phoned, _was_proposed))


def _is_news(verdict: Verdict) -> bool:
    return bool(verdict.services and (verdict.charges or verdict.protection))


@registry.account_flags(permission=VIEW_ACCOUNT, order=20)
def shutoff_flags(account: Account, today: date) -> Iterator[Flag]:
    for order in crews_to_call(today).filter(account=account) if _has_crew_to_call(account, today) else ():
        yield Flag(f"{order} to disconnect was cancelled after its release. Make sure that the crew knows.", "bad")
    for due in to_reconnect(today, account.pk) if _was_shut_off(account, today) else ():
        yield Flag(f"This member is due to be reconnected: {due.reason}.", "bad")
    verdict = verdict_on(account.pk, today)
    if _is_news(verdict):
        yield Flag(verdict.sentence, "good" if verdict.protection else "warn" if verdict.obstacles else "bad")
    if _was_noticed(account, today):
        for notice in open_notices().filter(account=account).exclude(ground=verdict.ground):
            yield Flag(verdict_on(account.pk, today, notice.ground).sentence)
    if behind := verdict.shelter.behind_on_winter_plan:
        yield Flag(f"The winter protection plan is {dollars(behind)} behind. Paying that restores it.")


@registry.account_panels(permission=VIEW_ACCOUNT, order=12)
def collection_panel(account: Account, today: date) -> Iterator[Panel]:
    """The sentence is at the top of the page when it matters, and here when it does not."""
    verdict = verdict_on(account.pk, today)
    if notice := verdict.notice:
        facts = {"notice": notice, "left": verdict.left_of(notice), "verdict": verdict}
        yield Panel("billing/collections/panel.html", facts, side=True)
    elif not _is_news(verdict):
        yield Panel("billing/collections/panel.html", {"sentence": verdict.sentence}, side=True)


@registry.account_events(permission=VIEW_ACCOUNT, when=_was_in_collection)
def collection_events(account: Account, today: date) -> Iterator[Event]:
    kind = "Collections"
    for proposal in account.write_off_proposals.select_related("by").order_by("-pk"):
        if proposal.decided:
            text = f"Proposed write-off: {proposal.get_decision_display().lower()} ({proposal.reason})"
            yield Event(proposal.decided, kind, text, by=str(proposal.by or ""))
        yield Event(proposal.date, kind, "Proposed for write-off")
    for notice in account.shutoff_notices.exclude(ended=None).order_by("-pk"):
        text = f"The shutoff notice of {written(notice.date)} ended. {notice.ended_because}"
        yield Event(notice.ended or today, kind, text)
    for call in account.phone_attempts.select_related("by").order_by("-date", "-time"):
        text = f"Phoned at {call.time:%H:%M}: {str(call).lower()}. {call.note}"
        yield Event(call.date, kind, text, by=str(call.by or ""))


@registry.home_flags(permission=VIEW, order=10, when=lambda today: _any_crew_to_call(today) or _any_open_notice(today))
def urgent_flags(today: date) -> Iterator[Flag]:
    if count := crews_to_call(today).count():
        text = f"Disconnect orders cancelled after release: {count:,}. Make sure that the crews know."
        yield Flag(text, "bad", reverse("admin:shutoff_queue"))
    if deadlines := [notice.mail_by for notice in unmailed_notices().only("shutoff_on", "days")]:
        first = written(min(deadlines))
        text = f"Shutoff notices to mail and mark as mailed: {len(deadlines):,}, the first by {first}."
        yield Flag(text, url=reverse("admin:billing_printfile_changelist"))


@registry.home_tiles(permission=VIEW, order=60, when=lambda today: _anyone_shut_off(today) or _any_open_notice(today))
def collection_tiles(today: date) -> Iterator[Tile]:
    queue = reverse("admin:shutoff_queue")
    work = (
        ("To reconnect", len(to_reconnect(today)), "Paid or protected since shutoff", "bad"),
        ("Members to phone", notices_lacking_calls(current_book().rules.on(today)).count(), "Under shutoff notice", ""),
    )
    yield from (Tile(label, f"{count:,}", detail, queue, tone) for label, count, detail, tone in work if count)


@registry.home_tiles(permission=VIEW_WRITE_OFFS, order=65, when=home_probe(lambda today: open_proposals()))
def write_off_tile(today: date) -> Iterator[Tile]:
    found = open_proposals().aggregate(count=Count("pk"), total=Sum("amount"))
    if found["count"]:
        url = reverse("admin:write_off_proposals")
        yield Tile("Proposed write-offs", f"{found['count']:,}", f"{dollars(found['total'])} to decide on", url)
