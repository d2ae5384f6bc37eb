"""Entering a read, exchanging a meter, and a meter's own page."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.apps import apps
from django.contrib import admin
from django.db.models import Count, Max, Min, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from members.accounts.models import Account
from members.desk import registry
from members.desk.account_task import AccountTask, account_task
from members.desk.probes import has_any
from members.metering.forms import EnterReadForm, ExchangeForm
from members.metering.models import Installation, Meter, Read
from members.metering.operations import exchange_meter, record_read
from members.metering.registers import advance
from members.metering.values import Reading
from tariffs.common import menu, roles
from tariffs.common.compiled import compiled
from tariffs.common.days import written
from tariffs.common.errors import Refusal
from tariffs.common.money import figure
from tariffs.common.pages import PagedListAdmin, page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome
from tariffs.queries import current_book

menu.add(
    "Meters", "Meters", icon="electric_meter", url_name="members_meter_changelist", permission="members.view_meter"
)
roles.grant("members.view_meter", to=roles.EVERYONE)
roles.grant("members.add_read", "members.change_installation", to=(Role.CSR, Role.BILLING_CLERK))

_READS_SHOWN = 60


@admin.register(Meter)
class MeterAdmin(PagedListAdmin):
    list_display = ["number", "last_set", "dials"]
    search_fields = ["number"]
    ordering = ["number"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Meter]:
        latest = Installation.objects.filter(meter=OuterRef("pk")).order_by("-start")
        return Meter.objects.annotate(address=latest.values("service__premises__address")[:1]).order_by("number")

    @admin.display(description="Last set at")
    def last_set(self, meter: Any) -> str | None:
        return meter.address


@page("meters/<int:meter_id>/", "meter", permission="members.view_meter")
def meter_page(request: HttpRequest, meter_id: int) -> HttpResponse:
    meter = get_object_or_404(Meter, pk=meter_id)
    replaced = apps.get_model("members", "ReadEvent").objects.filter(meter=meter)
    return render(
        request,
        "members/meter.html",
        title=f"Meter {meter}",
        meter=meter,
        installations=meter.installations.select_related("service__account__member", "service__premises").order_by(
            "-start"
        ),
        reads=meter.reads.order_by("-date")[:_READS_SHOWN],
        replaced=replaced.order_by("-pgh_id")[:_READS_SHOWN],
        channels=meter.interval_days.values("flow").annotate(
            first=Min("day"), last=Max("day"), days=Count("day", distinct=True)
        ),
    )


def _use_since_last(installation: Installation, reading: Reading) -> tuple[list[tuple[str, str]], list[str]]:
    """Effects and warnings that let a slip of the finger be seen before it is saved."""
    meter = installation.meter
    last = meter.reads.filter(date__lt=reading.date).order_by("-date").first()
    if not last:
        return [], []
    limit = current_book().rules.on(reading.date).billing.rollover_limit_percent
    kwh = advance(last.reading, reading.reading, meter.dials, limit) * installation.multiplier
    effects = [("Reading before", f"{figure(last.reading)} on {written(last.date)}")]
    if kwh < 0:
        return effects, ["This is below the reading before it."]
    return [*effects, ("Use since", f"{figure(kwh)} kWh in {(reading.date - last.date).days} days")], []


class MeterTask(AccountTask):
    is_offered = has_any(Installation, "service__account")

    def form_arguments(self) -> dict[str, Any]:
        return {"account": self.account}


@account_task("read/", "enter_read", permission="members.add_read", group="Meter", order=10)
class EnterRead(MeterTask):
    title = "Enter a reading"
    intro = "Enter the figures as the meter shows them. The multiplier is applied when the account is billed."
    confirm_label = "Save the reading"
    form_class = EnterReadForm

    def perform(self, form: EnterReadForm) -> Outcome:
        installation, reading = form.cleaned_data["installation"], form.as_reading()
        meter = installation.meter
        if not installation.start <= reading.date <= (installation.end or date.max):
            raise Refusal(f"Meter {meter} was not on this account on {written(reading.date)}.")
        effects, warnings = _use_since_last(installation, reading)
        if same_day := meter.reads.filter(date=reading.date).first():
            warnings.append(f"This replaces that day's reading of {figure(same_day.reading)}.")
        if installation.service.usage.filter(end__gte=reading.date).exists():
            warnings.append("That day has been billed. The next bill makes up the difference, unless you rebill.")
        record_read(meter=meter, reading=reading, origin=f"Entered by {self.user}")
        entered = ("Reading", f"{figure(reading.reading)} on {written(reading.date)}")
        return Outcome(f"The reading for meter {meter} is saved.", [entered, *effects], warnings)


@account_task("exchange-meter/", "exchange_meter", permission="members.change_installation", group="Meter", order=20)
class ExchangeMeter(MeterTask):
    title = "Exchange the meter"
    confirm_label = "Record the exchange"
    form_class = ExchangeForm

    def perform(self, form: ExchangeForm) -> Outcome:
        data, closing = form.cleaned_data, form.as_reading("closing")
        old = data["installation"]
        effects, warnings = _use_since_last(old, closing) if closing else ([], [])
        new = exchange_meter(
            installation=old,
            on=data["date"],
            closing=closing,
            number=data["number"],
            multiplier=data["multiplier"] or old.multiplier,
            dials=data["dials"],
            opening=form.as_reading("opening"),
            origin=f"Meter exchange, entered by {self.user}",
        )
        swap = [
            ("Removed", f"Meter {old.meter}"),
            *effects,
            ("Installed", f"Meter {new.meter} on {written(new.start)}"),
            ("Multiplier", figure(new.multiplier)),
        ]
        if new.multiplier != old.multiplier:
            warnings.append(f"The multiplier changes from {figure(old.multiplier)} to {figure(new.multiplier)}.")
        return Outcome(f"Meter {new.meter} has replaced meter {old.meter}.", swap, warnings)


@compiled
def _latest_reads(account_id: int, today: date) -> QuerySet[Read]:
    installed = Installation.objects.on(today).filter(service__account=account_id).values("meter")
    return Read.objects.filter(meter__in=installed).select_related("meter").order_by("-date", "meter")[:6]


@registry.account_panels(permission="members.view_meter", order=20)
def latest_reads(account: Account, today: date) -> Iterator[registry.Panel]:
    if reads := _latest_reads(account.pk, today):
        yield registry.Panel("members/reads_panel.html", {"reads": reads}, side=True)
