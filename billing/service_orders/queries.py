from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from billing.service_orders.models import ServiceOrder
from members.accounts.models import Account, Premises
from members.accounts.search import search_accounts
from members.desk.services import Summary, summaries
from members.metering.models import Installation
from members.services.models import Service

_MOST_PLACES = 25


def pending_orders(services: Iterable[Service]) -> QuerySet[ServiceOrder]:
    covered = list(services)
    return ServiceOrder.objects.pending().filter(Q(service__in=covered) | Q(along__in=covered)).distinct()


def beside(service: Service) -> QuerySet[Service]:
    """The account's other services at the same premises."""
    there = Service.objects.filter(account=service.account_id, premises=service.premises_id)
    return there.exclude(pk=service.pk).order_by("pk")


def first_at_each_premises(account: Account) -> QuerySet[Service]:
    """One service that is not ending, to stand for each place where the account is served."""
    first = account.services.filter(end=None).order_by("premises", "pk").distinct("premises")
    return account.services.filter(pk__in=first.values("pk"))


def last_users(premises: Premises) -> QuerySet[Service]:
    """For each meter that is still at the premises, the last service to use it."""
    later = Installation.objects.filter(meter=OuterRef("meter"), start__gt=OuterRef("start"))
    stayed = Installation.objects.filter(Q(end=None) | Q(end=F("service__end")), ~Exists(later))
    return premises.services.filter(Exists(stayed.filter(service=OuterRef("pk"))))


class Place(NamedTuple):
    premises: Premises
    meters: list[Summary]


def find_places(text: str, today: date) -> list[Place]:
    """Premises by their address, or by the meter, name or number of anyone who has been served there."""
    found = Q(services__account__in=search_accounts(text)) | Q(address__istartswith=text)
    ids = Premises.objects.filter(found).values("pk") if text else Premises.objects.none().values("pk")
    return places(Premises.objects.filter(pk__in=ids), today)


def places(premises: QuerySet[Premises], today: date) -> list[Place]:
    shown = premises.order_by("address", "pk")[:_MOST_PLACES]
    return [Place(one, summaries(last_users(one).select_related("account__member"), today)) for one in shown]
