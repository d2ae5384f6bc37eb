from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import Count, Max, Q, Sum

from billing.runs.models import BillingRun, ChargeTotal
from tariffs.common.money import ZERO, dollars, figure

_INITIALS = ("eo", "lieaf", "pscr", "rass")


@dataclass(frozen=True)
class ControlTotals:
    due: int
    done: int
    accounts_billed: int
    bills: int
    kwh: Decimal
    charges: list[tuple[str, Decimal]]
    held: int
    waiting: int

    @property
    def total(self) -> Decimal:
        return sum((amount for _, amount in self.charges), ZERO)

    def __str__(self) -> str:
        return (
            f"Accounts billed: {self.accounts_billed:,}, for {figure(self.kwh)} kWh and {dollars(self.total)}. "
            f"Held: {self.held:,}. Waiting for meter data: {self.waiting:,}."
        )


def progress(run: BillingRun) -> tuple[int, int]:
    """How many accounts have been looked at, and how many were due."""
    sizes = run.chunks.aggregate(seen=Sum("size", filter=Q(done=True), default=0), due=Sum("size", default=0))
    return sizes["seen"], sizes["due"]


def control_totals(run: BillingRun) -> ControlTotals:
    done, due = progress(run)
    sums = run.chunks.aggregate(*(Sum(name) for name in ("accounts_billed", "bills", "kwh")))
    charges = ChargeTotal.objects.filter(chunk__run=run).values_list("code").annotate(total=Sum("amount"))
    return ControlTotals(
        due=due,
        done=done,
        accounts_billed=sums["accounts_billed__sum"] or 0,
        bills=sums["bills__sum"] or 0,
        kwh=sums["kwh__sum"] or ZERO,
        charges=[(charge_name(code), total) for code, total in charges.order_by("-total")],
        held=run.holds.filter(waiting=False).count(),
        waiting=run.holds.filter(waiting=True).count(),
    )


def shares(run: BillingRun) -> list[Any]:
    """What each worker did of the run."""
    by_worker = run.chunks.filter(done=True).values("worker").order_by("worker")
    return list(by_worker.annotate(chunks=Count("pk"), accounts=Sum("size"), last=Max("billed_at")))


def charge_name(code: str) -> str:
    return code.upper() if code in _INITIALS else code.replace("_", " ").capitalize()
