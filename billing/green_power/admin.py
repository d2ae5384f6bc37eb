from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Sum
from django.db.models.functions import ExtractYear
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.functional import cached_property

from billing.green_power.models import CertificateLot, GreenSale
from billing.green_power.operations import add_lot, remove_certificates
from billing.green_power.queries import KWH_A_CERTIFICATE, stock_on
from members.availability.programs import enrolled, green_riders
from members.desk.registry import Tile, home_tiles
from tariffs.common import menu, roles
from tariffs.common.fields import DayField, MoneyField, ReasonField
from tariffs.common.money import figure
from tariffs.common.pages import page, render
from tariffs.common.roles import Role
from tariffs.common.task_page import Outcome, TaskPage
from tariffs.queries import current_book, today

VIEW, CHANGE = "billing.view_certificatelot", "billing.change_certificatelot"

roles.grant(VIEW, to=roles.EVERYONE)
roles.grant(CHANGE, to=(Role.RATE_ANALYST, Role.BILLING_CLERK))
menu.add("Programs", "Green power", icon="eco", url_name="green_power", permission=VIEW, order=30)

_PAGE = 50


@page("green-power/", "green_power", permission=VIEW)
def program_page(request: HttpRequest) -> HttpResponse:
    on, codes = today(), green_riders(current_book())
    subscribers = enrolled(codes, on).select_related("service__account__member", "service__premises")
    years = GreenSale.objects.values_list(ExtractYear("date")).annotate(total=Sum("kwh"))
    return render(
        request,
        "billing/green_power/program.html",
        title="Green power",
        offered=bool(codes),
        stock=stock_on(on),
        lots=CertificateLot.objects.order_by("-received", "-pk"),
        years=[(year, kwh / KWH_A_CERTIFICATE) for year, kwh in sorted(years, reverse=True)],
        rows=Paginator(subscribers.order_by("-start", "-pk"), _PAGE).get_page(request.GET.get("page")),
    )


class _StockTask(TaskPage):
    back_to = "green_power"

    def outcome(self, message: str) -> Outcome:
        stock = stock_on(today())
        rows = [("Certificates on hand", figure(stock.on_hand)), ("Blocks left to sell", f"{stock.blocks_left:,}")]
        short = [f"The blocks already sold need {figure(stock.short)} more certificates."] if stock.short else []
        return Outcome(message, rows, short)


class LotForm(forms.Form):
    received = DayField(initial=today)
    facility = forms.CharField(max_length=200)
    serials = forms.CharField(label="Serial numbers", max_length=200)
    count = forms.IntegerField(label="Certificates", min_value=1, max_value=10_000_000, help_text="One for each MWh.")
    each = MoneyField(label="Price each", min_value=Decimal(0), max_digits=8)
    in_state = forms.BooleanField(label="They are certified, and from a renewable facility in the state")


@page("green-power/certificates/add/", "add_certificates", permission=CHANGE)
class AddCertificates(_StockTask):
    title = "Add certificates"
    form_class = LotForm

    def perform(self, form: LotForm) -> Outcome:
        given = {name: value for name, value in form.cleaned_data.items() if name != "in_state"}
        return self.outcome(f"Certificates added: {add_lot(on=today(), by=self.user, **given).count:,}.")


class RemovalForm(forms.Form):
    count = forms.IntegerField(label="Certificates", min_value=1)
    reason = ReasonField(
        help_text="Such as expired, sold or entered in error. Bills use certificates up by themselves."
    )


@page("green-power/certificates/<int:lot_id>/remove/", "remove_certificates", permission=CHANGE)
class RemoveCertificates(_StockTask):
    title = "Remove certificates"
    form_class = RemovalForm

    @cached_property
    def lot(self) -> CertificateLot:
        return get_object_or_404(CertificateLot, pk=self.kwargs["lot_id"])

    def page_context(self) -> dict[str, Any]:
        self.intro = f"From {self.lot}, {self.lot.facility}."
        return {}

    def perform(self, form: RemovalForm) -> Outcome:
        remove_certificates(lot=self.lot, on=today(), by=self.user, **form.cleaned_data)
        return self.outcome(f"Certificates removed: {form.cleaned_data['count']:,}.")


@home_tiles(permission=CHANGE, order=77)
def certificates_short(today: date) -> Iterator[Tile]:
    if green_riders(current_book()) and (stock := stock_on(today)).short:
        detail = f"To cover green power for {stock.cover_months} months"
        yield Tile("Certificates to buy", figure(stock.short), detail, reverse("admin:green_power"), "warn")
