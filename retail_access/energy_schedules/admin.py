from collections.abc import Iterator
from datetime import date, timedelta

from django import forms
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from members.desk import registry
from members.desk.probes import anywhere
from retail_access.energy_schedules.comparison import compare
from retail_access.energy_schedules.models import EnergySchedule
from retail_access.suppliers.models import Supplier
from retail_access.suppliers.registry import supplier_panel
from retail_access.switching.models import Enrollment
from tariffs.common import roles
from tariffs.common.days import add_months
from tariffs.common.fields import DayField
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.spreadsheet import csv_download
from tariffs.queries import today

VIEW = "retail_access.view_energyschedule"

roles.grant(VIEW, to=(Role.BILLING_CLERK, Role.RATE_ANALYST))


@supplier_panel(order=70)
def schedules_panel(supplier: Supplier, user: User) -> Iterator[registry.Panel]:
    if user.has_perm(VIEW):
        latest = supplier.energy_schedules.filter(superseded=False).order_by("-day")[:3]
        yield registry.Panel("retail_access/energy_schedules/panel.html", {"latest": latest}, side=True)


@registry.home_tiles(permission=VIEW, order=86, when=anywhere(Enrollment))
def missing_schedules(today: date) -> Iterator[registry.Tile]:
    serving = Supplier.objects.filter(pk__in=Enrollment.objects.on(today).values("supplier"))
    if late := list(serving.exclude(pk__in=EnergySchedule.objects.filter(day=today).values("supplier"))):
        url = reverse("admin:energy_schedules", args=[late[0].pk])
        yield registry.Tile("No energy schedule today", str(len(late)), ", ".join(map(str, late)), url, "warn")


class DayForm(forms.Form):
    day = DayField()


@page("suppliers/<int:supplier_id>/schedules/", "energy_schedules", permission=VIEW)
def schedules_page(request: HttpRequest, supplier_id: int) -> HttpResponse:
    """The month of `?day=`, with that day's hours."""
    supplier, form = get_object_or_404(Supplier, pk=supplier_id), DayForm(request.GET)
    on = today()
    day = form.cleaned_data["day"] if form.is_valid() else on - timedelta(1)
    month = day.replace(day=1)
    days = [each for each in compare(supplier, month, add_months(month, 1)) if each.schedule or each.load.day <= on]
    if "csv" in request.GET:
        rows = (
            (hour.start.isoformat(), row.scheduled, hour.metered_kwh, hour.kwh_with_losses, row.imbalance)
            for each in days
            for hour, row in zip(each.load.hours, each.hours, strict=True)
        )
        header = ("start", "scheduled_kwh", "metered_kwh", "kwh_with_losses", "imbalance_kwh")
        return csv_download(f"schedules-{supplier.pk}-{month:%Y-%m}", header, rows)
    return render(
        request,
        "retail_access/energy_schedules/month.html",
        title=f"Schedules and load, {month:%B %Y}",
        supplier=supplier,
        days=days,
        day=day,
        chosen=next((each for each in days if each.load.day == day), None),
        earlier=add_months(month, -1),
        later=add_months(month, 1),
    )
