"""Which riders belong to a program that has limits beyond their own sheets."""

from datetime import date

from django.db.models import QuerySet

from members.services.models import RiderEnrollment
from tariffs.common.dated import not_ended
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
    served = not_ended(on, "service__end")
    return RiderEnrollment.objects.filter(not_ended(on), served, rider__code__in=codes)
