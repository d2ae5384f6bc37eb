from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from members.metering.models import Flow
from retail_access.api.base import Resource
from retail_access.api.fields import Input, Money, Quantity, Text
from retail_access.api.paging import PageQuery
from retail_access.usage import green_button, history, models
from retail_access.usage.operations import MOST_MONTHS, USUAL_MONTHS, check_authorized, request_usage


class NewUsageRequest(Input):
    account = Text(30)
    months = serializers.IntegerField(min_value=1, max_value=MOST_MONTHS, default=USUAL_MONTHS)


class UsageRequest(serializers.Serializer):
    id = serializers.IntegerField()
    account = serializers.CharField(source="account.number")
    start = serializers.DateField()
    end = serializers.DateField(source="date", help_text="The day of the request.")
    fee = Money(help_text="Charged to the member.")


class Period(serializers.Serializer):
    service = serializers.IntegerField(source="service_id")
    start = serializers.DateField()
    end = serializers.DateField()
    kwh = Quantity()
    kwh_received = Quantity(allow_null=True)
    kw = Quantity(allow_null=True)
    on_peak_kw = Quantity(allow_null=True)
    estimated = serializers.BooleanField()


class BillLine(serializers.Serializer):
    description = serializers.CharField()
    quantity = Quantity()
    unit = serializers.CharField()
    rate = Quantity()
    amount = Money()
    source = serializers.CharField(help_text="The tariff sheet or rule.")


class BilledService(serializers.Serializer):
    service = serializers.IntegerField(source="service_id")
    schedule = serializers.CharField()
    total = Money()
    lines = BillLine(many=True)


class Bill(serializers.Serializer):
    number = serializers.CharField()
    start = serializers.DateField()
    end = serializers.DateField()
    bill_date = serializers.DateField()
    kwh = Quantity()
    estimated = serializers.BooleanField()
    total = Money(help_text="The cooperative's own charges, with tax.")
    services = BilledService(many=True, source="sections")


class Interval(serializers.Serializer):
    start = serializers.DateTimeField()
    seconds = serializers.IntegerField()
    kwh = Quantity()
    estimated = serializers.BooleanField()


class Channel(serializers.Serializer):
    meter = serializers.CharField()
    flow = serializers.ChoiceField([Flow.DELIVERED.value, Flow.RECEIVED.value])
    kwh = Quantity()
    intervals = Interval(many=True, help_text="A billed period without interval data is one long interval.")


class History(serializers.Serializer):
    request = UsageRequest()
    periods = Period(many=True)
    bills = Bill(many=True)
    channels = Channel(many=True)


class UsageQuery(PageQuery):
    account = Text(30, required=False)


@extend_schema_view(
    list=extend_schema(summary="List your usage requests", parameters=[UsageQuery]),
    retrieve=extend_schema(summary="Read a usage request"),
)
class UsageRequests(Resource):
    serializer_class = UsageRequest
    queryset = models.UsageRequest.objects.none()
    query_class, filters = UsageQuery, {"account": "account__number"}

    def get_queryset(self) -> QuerySet[models.UsageRequest]:
        return self.supplier.usage_requests.select_related("account", "charge")

    @extend_schema(summary="Ask for an account's history", request=NewUsageRequest, responses={201: UsageRequest})
    def create(self, request: Request) -> Response:
        """An account's first request in a calendar year is free, whoever makes it. The member pays for later ones."""

        def ask(account: str, months: int) -> models.UsageRequest:
            found = self.account(account)
            return request_usage(account=found, supplier=self.supplier, months=months, on=self.today, by=None)

        return self.write(NewUsageRequest, ask)

    def _released(self) -> history.History:
        asked = self.get_object()
        check_authorized(supplier=self.supplier, account=asked.account, on=self.today)
        return history.history(asked)

    @extend_schema(summary="Fetch the history as JSON", responses=History)
    @action(detail=True, url_path="history")
    def as_json(self, request: Request, **route: Any) -> Response:
        """Fetch it as often as you like, while the authorization lasts."""
        return Response(History(self._released()).data)

    @extend_schema(
        summary="Fetch the history as Green Button", responses={(200, green_button.MEDIA_TYPE): OpenApiTypes.STR}
    )
    @action(detail=True, url_path="green-button")
    def as_green_button(self, request: Request, **route: Any) -> HttpResponse:
        """The same meter data and bills, as an ESPI Atom feed."""
        return HttpResponse(green_button.green_button(self._released()), content_type=green_button.MEDIA_TYPE)
