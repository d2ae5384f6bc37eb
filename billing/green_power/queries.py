from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F, QuerySet, Sum

from billing.green_power.models import CertificateLot, GreenSale
from members.availability.programs import enrolled, green_riders
from tariffs.common.compiled import compiled, totals
from tariffs.common.money import ZERO
from tariffs.queries import current_book

KWH_A_CERTIFICATE = 1000


@dataclass(frozen=True)
class Stock:
    """In certificates, apart from the blocks."""

    bought: int
    used: Decimal
    blocks: int
    block_kwh: int
    cover_months: int

    @property
    def on_hand(self) -> Decimal:
        return self.bought - self.used

    @property
    def per_block(self) -> Decimal:
        return Decimal(self.block_kwh * self.cover_months) / KWH_A_CERTIFICATE

    @property
    def promised(self) -> Decimal:
        return self.blocks * self.per_block

    @property
    def short(self) -> Decimal:
        return max(self.promised - self.on_hand, ZERO)

    @property
    def blocks_left(self) -> int:
        return max(int((self.on_hand - self.promised) / self.per_block), 0)


@compiled
def _received(on: date) -> QuerySet[Any, Any]:
    return totals(CertificateLot.objects.filter(received__lte=on), Sum(F("count") - F("removed"), default=0))


@compiled
def _sold() -> QuerySet[Any, Any]:
    return totals(GreenSale.objects.all(), Sum("kwh", default=ZERO))


@compiled
def _blocks(on: date, *riders: str) -> QuerySet[Any, tuple[int, int]]:
    return enrolled(list(riders), on).order_by("start").values_list("service", "count")


def stock_on(on: date, *, start: date | None = None) -> Stock:
    """With `start`, blocks that will have ended by that day are left out."""
    book = current_book()
    rules = book.rules.on(on).green_power
    [(received,)], [(sold,)], rows = _received(on), _sold(), _blocks(start or on, *green_riders(book))
    return Stock(
        received,
        sold / KWH_A_CERTIFICATE,
        sum(dict(rows).values()),  # A service whose count is about to change counts once, as it will be.
        rules.block_kwh,
        rules.cover_months,
    )
