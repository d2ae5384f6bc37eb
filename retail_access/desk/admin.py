"""Retail access on the account page and the home page, and its queue."""

from collections.abc import Iterator
from datetime import date

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from members.accounts.models import Account
from members.desk import registry
from members.desk.probes import account_probe, anywhere, has
from retail_access.desk.buttons import buttons
from retail_access.desk.deadlines import deadlines
from retail_access.leaving.exits import stranded
from retail_access.permissions import VIEW, VIEW_DISPUTE
from retail_access.switching import dates, eligibility
from retail_access.switching.course import course_of
from retail_access.switching.models import Enrollment, Status, SupplyRequest
from retail_access.telephone.models import LineOutage
from tariffs.common import menu
from tariffs.common.days import add_months, written
from tariffs.common.pages import page, render
from tariffs.queries import current_book, today

menu.add("Retail access", "Deadlines", icon="schedule", url_name="retail_deadlines", permission=VIEW, order=10)

_has_requests = has("supply_requests")
_has_authorized = has("authorizations")
_has_agreed = has("retail_agreements")
_may_switch = account_probe(lambda account, today: eligibility.open_services(today).filter(account=account))


def _has_history(account: Account, today: date) -> bool:
    return any(probe(account, today) for probe in (_has_requests, _has_authorized, _has_agreed))


@page("retail-access/deadlines/", "retail_deadlines", permission=VIEW)
def deadlines_page(request: HttpRequest) -> HttpResponse:
    on = today()
    rules = current_book().rules.on(on)
    terms, cap = rules.retail_access, None
    if terms.cap_below_kw > terms.minimum_kw:
        share = eligibility.capped_share(rules)
        cap = {"terms": terms, "members": len(share.members), "taken": len(share.taking), "places": share.places(rules)}
    rows = deadlines(on, with_disputes=request.user.has_perm(VIEW_DISPUTE))
    return render(
        request, "retail_access/deadlines.html", title="Retail access deadlines", rows=rows, cap=cap, today=on
    )


@registry.home_tiles(permission=VIEW, order=70, when=anywhere(SupplyRequest))
def retail_tiles(today: date) -> Iterator[registry.Tile]:
    served = Enrollment.objects.on(today).values("account").distinct().count()
    pending, url = SupplyRequest.objects.pending(), reverse("admin:retail_deadlines")
    if (changes := pending.count()) or served:
        yield registry.Tile("Accounts with a supplier", f"{served:,}", f"{changes:,} pending to switch or leave", url)
    if count := stranded().count():
        yield registry.Tile("Supplier gone", f"{count:,}", "Accounts with nothing arranged", url, "warn")


@registry.account_flags(permission="members.view_account", when=_has_requests)
def retail_flags(account: Account, today: date) -> Iterator[registry.Flag]:
    if not account.supply_requests.valid().exists():
        return
    for request in account.supply_requests.pending().select_related("supplier"):
        who = f" ({request.supplier})" if request.supplier else ""
        yield registry.Flag(f"{request.get_kind_display()}{who} is pending for {written(request.read_date)}.", "")
    for drop in stranded().filter(account=account):
        text = f"{drop.supplier} is gone. The member needs a new supplier or a notice to return"
        yield registry.Flag(f"{text} by {written(drop.deadline or today)}.", "bad")
    for outage in LineOutage.objects.filter(service__account=account, end=None):
        yield registry.Flag(f"The meter's telephone line has been out since {written(outage.start)}.")


@registry.account_panels(permission=VIEW, order=25, when=lambda *asked: _may_switch(*asked) or _has_history(*asked))
def retail_panel(account: Account, today: date) -> Iterator[registry.Panel]:
    lead = eligibility.open_services(today).filter(account=account).first()
    requests = list(account.supply_requests.select_related("supplier").order_by("-pk")[:6])
    authorizations = list(account.authorizations.on(today).select_related("supplier"))
    if not (lead or requests or authorizations):
        return
    rules, footing = current_book().rules.on(today), course_of(account).on(today)
    obstacles = None
    if lead:
        obstacles = eligibility.obstacles(
            account, rules, dates.switch_date(rules, dates.reads_of(lead.cycle_id), today)
        )
    away = not footing.is_home and footing.left
    context = {
        "footing": footing,
        "stay_ends": away and add_months(away, rules.retail_access.stay_away_months),
        "kw": eligibility.maximum_demand(account, rules),
        "obstacles": obstacles,
        "agreement": account.retail_agreements.on(today).first(),
        "authorizations": authorizations,
        "requests": requests,
        "buttons": buttons(account, today),
    }
    yield registry.Panel("retail_access/account_panel.html", context)


@registry.account_events(permission=VIEW, when=_has_history)
def retail_events(account: Account, today: date) -> Iterator[registry.Event]:
    events = []
    for request in account.supply_requests.select_related("supplier").order_by("-pk"):
        name, url = f"{request}{f', {request.supplier}' if request.supplier else ''}", request.get_absolute_url()
        if request.closed:
            day = request.date if request.status == Status.COMPLETED else request.closed
            events.append(registry.Event(day, "Retail access", f"{name}: {request.get_status_display().lower()}", url))
        if request.status != Status.DENIED and request.received != request.closed:
            events.append(registry.Event(request.received, "Retail access", f"{name}: received", url))
    for paper in [
        *account.retail_agreements.select_related("by"),
        *account.authorizations.select_related("by", "supplier"),
    ]:
        events.append(registry.Event(paper.start, "Retail access", f"{paper} signed", by=str(paper.by or "")))
        if paper.end and paper.end <= today:
            events.append(registry.Event(paper.end, "Retail access", f"{paper} ended"))
    yield from sorted(events, key=lambda event: event.date, reverse=True)
