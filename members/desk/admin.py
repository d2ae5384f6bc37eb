"""The account page, its timeline, and the search box that leads to them."""

from datetime import date
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect

from members.accounts.models import Account
from members.accounts.search import MOST_MATCHES, first_matches
from members.desk import registry
from members.desk.account_task import offered_tasks
from members.desk.sources import VIEW
from tariffs.common import roles
from tariffs.common.addresses import address
from tariffs.common.compiled import compiled
from tariffs.common.pages import page, render, staff
from tariffs.common.remembering import remembering
from tariffs.queries import today

RECENT_EVENTS = 12
PAGE_SIZE = 50
FOUND_ON_A_PAGE = 25

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant("members.change_cooperative")


@compiled
def _with_id(account_id: int) -> QuerySet[Account]:
    return Account.objects.select_related("member").filter(pk=account_id)


def _account(account_id: int) -> Account:
    if not (found := _with_id(account_id)):
        raise Http404
    return found[0]


def _timeline(user: User, account: Account, day: date) -> list[registry.Event]:
    """Newest first. Within a day, events keep the order of their sources."""
    return sorted(registry.account_events.gather(user, account, day), key=lambda event: event.date, reverse=True)


@page("accounts/<int:account_id>/", "account", permission=VIEW)
@remembering()
def account_page(request: HttpRequest, account_id: int) -> HttpResponse:
    user, account, day = staff(request), _account(account_id), today()
    panels = registry.account_panels.gather(user, account, day)
    events = _timeline(user, account, day)
    return render(
        request,
        "members/desk/account.html",
        title=f"Account {account.number}",
        account=account,
        flags=registry.account_flags.gather(user, account, day),
        tiles=registry.account_tiles.gather(user, account, day),
        tasks=offered_tasks(user, account, day),
        main_cards=[panel for panel in panels if not panel.side],
        side_cards=[panel for panel in panels if panel.side],
        events=events[:RECENT_EVENTS],
        older=max(len(events) - RECENT_EVENTS, 0),
    )


@page("accounts/<int:account_id>/timeline/", "account_timeline", permission=VIEW)
@remembering()
def timeline_page(request: HttpRequest, account_id: int) -> HttpResponse:
    account, kind = _account(account_id), request.GET.get("kind", "")
    events = _timeline(staff(request), account, today())
    chosen = [event for event in events if kind in ("", event.kind)]
    return render(
        request,
        "members/desk/timeline.html",
        title="Timeline",
        account=account,
        kind=kind,
        kinds=sorted({event.kind for event in events}),
        events=Paginator(chosen, PAGE_SIZE).get_page(request.GET.get("page")),
    )


def _in_order(account_ids: list[int]) -> QuerySet[Account]:
    return Account.objects.filter(pk__in=account_ids).order_by("member__name", "number")


@compiled
def _by_name(account_ids: list[int]) -> QuerySet[Any, int]:
    return _in_order(account_ids).values_list("pk", flat=True)


@compiled
def _places(account_ids: list[int]) -> QuerySet[Any, Any]:
    """A row for each service, those with no end first."""
    return (
        _in_order(account_ids)
        .order_by("member__name", "number", "-services__end", "services__pk")
        .values("pk", "number", name=F("member__name"), phone=F("member__phone"), end=F("services__end"))
        .annotate(street=F("services__premises__address"), place=F("services__premises__city"))
    )


@page("find/", "find_account", permission=VIEW)
def search_page(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "").strip()
    if exact := Account.objects.filter(number__in=(text, text.upper())).values_list("pk", flat=True).first():
        return HttpResponseRedirect(address("account", exact))
    ids = first_matches(text)
    if len(ids) == 1:
        return HttpResponseRedirect(address("account", ids[0]))
    found = Paginator(_by_name(ids[:MOST_MATCHES]), FOUND_ON_A_PAGE).get_page(request.GET.get("page"))
    places = groupby(_places(list(found)), key=itemgetter("pk"))
    return render(
        request,
        "members/desk/search.html",
        title="Find an account",
        q=text,
        found=found,
        accounts=[(address("account", pk), list(rows)) for pk, rows in places],
        too_many=len(ids) > MOST_MATCHES,
        today=today(),
    )
