"""What load shedding adds to the account page and the home page."""

from collections.abc import Iterator
from datetime import date

from django.db.models import OuterRef, Subquery
from django.urls import reverse

from members.accounts.models import Account
from members.accounts.queries import open_services
from members.desk import registry
from members.desk.probes import has, home_probe
from members.desk.registry import Flag, Panel
from members.desk.sources import VIEW as VIEW_ACCOUNT
from members.load_control.clock import clock_time, now
from members.load_shedding.access import VIEW
from members.load_shedding.models import Category, Shortage
from members.load_shedding.queries import judged, standing_outages
from tariffs.queries import current_book

_is_on_a_circuit = has("services", premises__circuit_link__isnull=False)
_is_essential = has("services", premises__essential_service__isnull=False)


@registry.account_panels(
    permission=VIEW_ACCOUNT, order=11, when=lambda *asked: _is_on_a_circuit(*asked) or _is_essential(*asked)
)
def circuit_panel(account: Account, today: date) -> Iterator[Panel]:
    off = standing_outages().filter(circuit=OuterRef("premises__circuit_link__circuit"), end=None).values("start")
    link = "premises__circuit_link__circuit"
    places = open_services(account, today).annotate(off=Subquery(off)).order_by("premises__address").distinct()
    rows = places.values_list(
        "premises__address", link, f"{link}__number", "premises__essential_service__category", "off"
    )
    known = [
        {"address": address, "pk": pk, "number": number, "essential": kind and Category(kind).label, "off": off}
        for address, pk, number, kind, off in rows
        if pk or kind
    ]
    if known:
        yield Panel("members/load_shedding/panel.html", {"places": known, "zone": current_book().zone}, side=True)


@registry.home_flags(permission=VIEW, order=5, when=home_probe(lambda today: standing_outages()))
def emergency_flags(today: date) -> Iterator[Flag]:
    book = current_book()
    if off := judged(standing_outages().filter(end=None), now(), book):
        first = clock_time(min(row.restore_by for row in off), book.zone)
        text = f"Circuits off for load shedding: {len(off):,}. The first reaches its limit at {first}."
        yield Flag(text, "bad", reverse("admin:load_shedding"))
    if shortage := Shortage.objects.filter(advised=None, outages__struck_because="").order_by("start").first():
        yield Flag("The Commission has yet to be advised of load shedding.", "warn", shortage.get_absolute_url())
