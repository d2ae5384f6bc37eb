from collections.abc import Iterator
from datetime import date

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import Count, Exists, F, OuterRef, Q, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from billing.net_metering.desk import APPLY, PEAK, REVIEW, VIEW
from billing.net_metering.models import NetMeteringApplication, Status, SystemPeak
from billing.net_metering.operations import assured_until
from billing.net_metering.queries import open_applications, participants, peak_for, room_obstacle, room_on, unsized
from members.accounts.models import Account
from members.desk.probes import account_probe, home_probe
from members.desk.registry import Flag, Tile, account_flags, home_tiles
from tariffs.common import menu, roles
from tariffs.common.money import figure
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.roles import Role
from tariffs.queries import current_book, today

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(APPLY, to=(Role.CSR, Role.BILLING_CLERK))
roles.grant(REVIEW, to=(Role.BILLING_CLERK,))
roles.grant(PEAK, to=(Role.RATE_ANALYST,))
menu.add("Programs", "Net metering", icon="solar_power", url_name="net_metering", permission=VIEW, order=10)

_PAGE = 50

_has_applied = account_probe(lambda account, today: open_applications().filter(service__account=account))
_lacks_size = account_probe(lambda account, today: unsized(today).filter(service__account=account))


@admin.register(NetMeteringApplication)
class ApplicationList(PagedListAdmin):
    list_display = ("id", "account", "received", "nameplate", "status")
    list_display_links = ("id", "account")
    list_filter = ("status",)
    list_select_related = ("service__account__member",)
    ordering = ("-pk",)
    search_fields = ("service__account__number", "service__account__member__name", "service__premises__address")

    def account(self, application: NetMeteringApplication) -> str:
        return str(application.service.account)

    @admin.display(ordering="kw")
    def nameplate(self, application: NetMeteringApplication) -> str:
        return f"{figure(application.kw)} kW"


@page("net-metering/", "net_metering", permission=VIEW)
def program_page(request: HttpRequest) -> HttpResponse:
    on = today()
    room, related = room_on(on), ("service__account__member", "service__premises")
    taking_part = participants(on).select_related(*related, "rider").annotate(kw=F("service__generator__kw"))
    return render(
        request,
        "billing/net_metering/program.html",
        title="Net metering",
        today=on,
        room=room,
        peak=peak_for(on).first(),
        peaks=SystemPeak.objects.order_by("-year"),
        source=current_book().rules.on(on).source("generation.small_percent"),
        applications=[(each, room.waits_in(each.pk)) for each in open_applications().select_related(*related)],
        unsized=unsized(on).count(),
        rows=Paginator(taking_part.order_by(F("kw").desc(nulls_first=True), "pk"), _PAGE).get_page(
            request.GET.get("page")
        ),
    )


@page("net-metering/<int:application_id>/", "net_metering_application", permission=VIEW)
def application_page(request: HttpRequest, application_id: int) -> HttpResponse:
    found = NetMeteringApplication.objects.select_related("service__account__member", "service__premises", "rider")
    application = get_object_or_404(found, pk=application_id)
    account = application.service.account
    return render(
        request,
        "billing/net_metering/application.html",
        title=str(application),
        today=today(),
        application=application,
        account=account,
        service_name=str(application.service),
        obstacle=room_obstacle(application, today()) if application.status == Status.RECEIVED else None,
        assured=application.start and assured_until(application.start),
        notices=account.notices.filter(kind__startswith="net_metering_", key=application.pk).order_by("pk"),
    )


@account_flags(permission=VIEW, order=60, when=lambda *asked: _has_applied(*asked) or _lacks_size(*asked))
def net_metering_flags(account: Account, today: date) -> Iterator[Flag]:
    services = account.services.annotate(
        application=Subquery(open_applications().filter(service=OuterRef("pk")).values("pk")[:1]),
        no_size=Exists(unsized(today).filter(service=OuterRef("pk"))),
    )
    for application, no_size in services.values_list("application", "no_size"):
        if application:
            url = reverse("admin:net_metering_application", args=[application])
            yield Flag("A net metering application is open.", "", url)
        if no_size:
            yield Flag("The net-metered generator's size is not on record.", "", reverse("admin:net_metering"))


@home_tiles(permission=VIEW, order=75, when=home_probe(lambda today: open_applications()))
def application_tiles(today: date) -> Iterator[Tile]:
    counts = open_applications().aggregate(open=Count("pk"), late=Count("pk", filter=Q(due__lt=today)))
    if counts["open"]:
        detail = f"{counts['late']:,} overdue" if counts["late"] else "In review or being built"
        tone, url = "warn" * bool(counts["late"]), reverse("admin:net_metering")
        yield Tile("Net metering applications", f"{counts['open']:,}", detail, url, tone)
