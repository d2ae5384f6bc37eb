"""An account's services as the desk shows them, in a fixed number of queries."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet

from members.accounts.queries import service_day
from members.metering.models import Installation
from members.services.models import Light, RateAssignment, RiderEnrollment, Service, SupplyStatus
from tariffs.common.compiled import compiled
from tariffs.common.dated import Dated
from tariffs.common.days import written


@dataclass(frozen=True)
class Summary:
    """Each list pairs a row with a remark such as "from Mar 4, 2027", if it has yet to start or is due to end."""

    service: Service
    ended: bool
    first_rate: RateAssignment | None
    rates: list[tuple[RateAssignment, str]]
    riders: list[tuple[RiderEnrollment, str]]
    lights: list[tuple[Light, str]]
    meters: list[tuple[Installation, str]]
    supplies: list[tuple[SupplyStatus, str]]

    @property
    def name(self) -> str:
        """Enough to tell it from the account's other services."""
        codes = [rate.schedule.code for rate, _ in self.rates[:1]]
        held = [f"meter {row.meter.number}" for row, _ in self.meters] or [str(row) for row, _ in self.lights]
        return " · ".join([str(self.service), *codes, *held])


def summaries(services: QuerySet[Service], today: date) -> list[Summary]:
    return _summaries(list(_in_order(services)), today)


def account_summaries(account_id: int, today: date) -> list[Summary]:
    return _summaries(_of_account(account_id), today)


def _in_order(services: QuerySet[Service]) -> QuerySet[Service]:
    return services.select_related("premises__tax_district", "cycle").order_by("premises", "pk")


@compiled
def _of_account(account_id: int) -> QuerySet[Service]:
    return _in_order(Service.objects.filter(account=account_id))


@compiled
def _held(service_ids: list[int], model: Any, *related: str) -> QuerySet[Any]:
    rows = model.objects.filter(service__in=service_ids).order_by("start", "pk")
    return rows.select_related(*related) if related else rows


def _summaries(services: list[Service], today: date) -> list[Summary]:
    ids = [service.pk for service in services]
    rates, riders = _held(ids, RateAssignment, "schedule"), _held(ids, RiderEnrollment, "rider")
    lights, meters, supplies = _held(ids, Light, "type"), _held(ids, Installation, "meter"), _held(ids, SupplyStatus)

    def standing(service: Service, rows: list[Any]) -> list[tuple[Any, str]]:
        day = service_day(service, today)
        kept = (row for row in rows if row.service_id == service.pk and (row.end is None or row.end > day))
        return [(row, _remark(row, service, day)) for row in kept]

    return [
        Summary(
            service,
            ended=service.end is not None and service.end <= today,
            first_rate=next((rate for rate in rates if rate.service_id == service.pk), None),
            rates=standing(service, rates),
            riders=standing(service, riders),
            lights=standing(service, lights),
            meters=standing(service, meters),
            supplies=standing(service, supplies),
        )
        for service in services
    ]


def _remark(row: Dated, service: Service, day: date) -> str:
    starts = [f"from {written(row.start)}"] if row.start > day else []
    ends = [f"until {written(row.end)}"] if row.end and row.end != service.end else []
    return " ".join(starts + ends)
