"""Which riders belong to a program that has limits beyond their own sheets."""

from datetime import date

from django.db.models import Q, QuerySet

from members.services.models import RiderEnrollment
from tariffs.rating.book import Book
from tariffs.rating.charges import GenerationCredit, NetMetering
from tariffs.rating.sheets import Revision

GREEN_CHARGE = "green"


def is_net_metering(sheet: Revision) -> bool:
    return any(isinstance(charge, NetMetering | GenerationCredit) for charge in sheet.charges)


def net_metering_riders(book: Book) -> list[str]:
    return [rider.code for rider in book.riders if any(map(is_net_metering, rider.revisions))]


def green_riders(book: Book) -> list[str]:
    return [
        rider.code
        for rider in book.riders
        if any(charge.code == GREEN_CHARGE for sheet in rider.revisions for charge in sheet.charges)
    ]


def enrolled(codes: list[str], on: date) -> QuerySet[RiderEnrollment]:
    """Those that hold on the day or are due to, on a service that has not ended."""
    served = Q(service__end=None) | Q(service__end__gt=on)
    return RiderEnrollment.objects.filter(Q(end=None) | Q(end__gt=on), served, rider__code__in=codes)
