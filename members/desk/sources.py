"""What the members app itself puts on the account page."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Exists, OuterRef, Q

from members.accounts.models import Account
from members.desk.changes import changes, was_edited
from members.desk.probes import account_probe, has
from members.desk.registry import Event, Flag, Panel, account_events, account_flags, account_panels
from members.desk.services import Summary, account_summaries
from members.desk.usage import usage_bars
from members.services.models import Service
from tariffs.common.days import written
from tariffs.common.remembering import remembered

VIEW = "members.view_account"

_has_others = account_probe(
    lambda account, today: Account.objects.filter(member__accounts=account).exclude(pk=account.pk)
)


@remembered
def _services(account: Account, today: date) -> list[Summary]:
    return account_summaries(account.pk, today)


@account_flags(permission=VIEW, order=10)
def closed(account: Account, today: date) -> Iterator[Flag]:
    ends = [one.service.end or date.max for one in _services(account, today)]
    if ends and max(ends) <= today:
        yield Flag(f"This account has had no service since {written(max(ends))}.")


@account_flags(permission=VIEW, order=20, when=has("notes"))
def pinned_notes(account: Account, today: date) -> Iterator[Flag]:
    for note in account.notes.filter(pinned=True).order_by("-pk"):
        yield Flag(f"Note of {written(note.date)}: {note.text}")


@account_panels(permission=VIEW, order=20)
def usage(account: Account, today: date) -> Iterator[Panel]:
    if bars := usage_bars(account):
        estimated = any(bar.tone == "estimated" for bar in bars)
        yield Panel("members/desk/usage.html", {"bars": bars, "estimated": estimated})


@account_panels(permission=VIEW, order=10)
def services(account: Account, today: date) -> Iterator[Panel]:
    every = _services(account, today)
    context = {"open": [one for one in every if not one.ended], "ended": [one for one in every if one.ended]}
    yield Panel("members/desk/services.html", {**context, "today": today}, side=True)


@account_panels(permission=VIEW, order=90, when=_has_others)
def other_accounts(account: Account, today: date) -> Iterator[Panel]:
    served = Service.objects.filter(Q(end=None) | Q(end__gt=today), account=OuterRef("pk"))
    place = Service.objects.filter(account=OuterRef("pk")).order_by("-end", "pk").values("premises__address")[:1]
    others = account.member.accounts.exclude(pk=account.pk).annotate(served=Exists(served), place=place)
    if listed := list(others.order_by("-served", "number")):
        yield Panel("members/desk/other_accounts.html", {"accounts": listed}, side=True)


@account_events(permission=VIEW, order=10, when=has("notes"))
def notes(account: Account, today: date) -> Iterator[Event]:
    for note in account.notes.select_related("by").order_by("-pk"):
        yield Event(note.date, "Note", note.text, by=note.by.get_username() if note.by else "")


@account_events(permission=VIEW, order=20, when=was_edited)
def edits(account: Account, today: date) -> Iterator[Event]:
    yield from changes(account)


@account_events(permission=VIEW, order=90)
def starts_and_ends(account: Account, today: date) -> Iterator[Event]:
    for one in sorted(_services(account, today), key=lambda one: -one.service.pk):
        service, first = one.service, one.first_rate
        name = f"{service.label or (first.schedule.name if first else 'Service')} at {service.premises.address}"
        if service.end:
            yield Event(service.end, "Service", f"{name} {'ends' if service.end > today else 'ended'}.")
        began = "starts" if service.start > today else "started"
        yield Event(
            service.start, "Service", f"{name} {'came from the previous system' if service.converted else began}."
        )
