"""Why a bill differs from the one before, in dollars that add up to the difference."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from django.db.models import prefetch_related_objects

from billing.bills.models import Bill, Section
from billing.bills.queries import statement_rows
from billing.ledger.models import Kind
from tariffs.common.money import ZERO, cents, dollars, figure
from tariffs.rating.values import TAXES, Category, Line


class Cause(StrEnum):
    DAYS = "Days billed"
    USAGE = "Use per day"
    PRICE = "Average price per kWh"
    DEMAND = "Demand"
    SERVICES = "Services added or not billed"
    OTHER = "Monthly charges, credits and other"
    TAX = "Tax"
    FEES = "Fees and adjustments"
    UNPAID = "Balance left from earlier bills"


@dataclass(frozen=True)
class Part:
    cause: Cause
    amount: Decimal
    detail: str


@dataclass(frozen=True)
class Difference:
    """`charges` add up to the change in new charges; with `balance`, to the change in the amount due."""

    earlier: Bill
    later: Bill
    charges: list[Part]
    balance: list[Part]

    @property
    def in_charges(self) -> Decimal:
        return self.later.total - self.earlier.total

    @property
    def in_amount_due(self) -> Decimal:
        return self.later.amount_due - self.earlier.amount_due


@dataclass(frozen=True)
class _Energy:
    """A service's charges per kWh, and the kWh and days that they are for."""

    cost: Decimal
    kwh: Decimal
    days: int


_Share = tuple[Cause, Decimal, str]


def difference_from_last(bill: Bill) -> Difference | None:
    earlier = Bill.objects.standing().filter(account=bill.account_id, pk__lt=bill.pk).order_by("-pk").first()
    return None if earlier is None else compare(earlier, bill)


def compare(earlier: Bill, later: Bill) -> Difference:
    prefetch_related_objects([earlier, later], "sections")
    before, after = _by_service(earlier), _by_service(later)
    shares: list[_Share] = []
    for service in before.keys() | after.keys():
        if service in before and service in after:
            shares += _service_shares(before[service], after[service])
        else:
            sign, sections = (1, after[service]) if service in after else (-1, before[service])
            shares += [(Cause.SERVICES, sign * (one.total - one.tax), one.title) for one in sections]
    shares.append((Cause.TAX, later.tax - earlier.tax, ""))
    rest = later.total - earlier.total - sum(amount for _, amount, _ in shares)
    shares.append((Cause.OTHER, rest, _largest_other([(before[pk], after[pk]) for pk in before if pk in after])))
    return Difference(earlier, later, _parts(shares), _parts(_balance_shares([earlier, later])))


def _balance_shares(bills: list[Bill]) -> list[_Share]:
    rows, fees, unpaid = statement_rows(bills), [], []
    for bill in bills:
        # Cancelling an earlier bill lowers what was left to pay; it is not a fee.
        cancelled = sum((row.change for row in rows[bill.pk] if row.kind == Kind.BILL), ZERO)
        fees.append(bill.other_charges - cancelled + bill.adjustments)
        unpaid.append(bill.previous_balance + bill.payments + cancelled)
    return [_change(Cause.FEES, *fees), _change(Cause.UNPAID, *unpaid)]


def _by_service(bill: Bill) -> dict[int, list[Section]]:
    sections = defaultdict(list)
    for section in bill.sections.all():
        sections[section.service_id].append(section)
    return sections


def _service_shares(before: list[Section], after: list[Section]) -> Iterator[_Share]:
    """Change one thing at a time: the days at the old rate of use, then the use at the old price, then the price."""
    yield _change(Cause.DEMAND, _charged_per("kW", before), _charged_per("kW", after))
    old, new = _energy(before), _energy(after)
    if not (old.kwh or new.kwh):  # Delivery alone has no energy line.
        old, new = replace(old, kwh=_metered(before)), replace(new, kwh=_metered(after))
    if not (old.days and new.days and (old.kwh or new.kwh)):
        return
    price = old.cost / old.kwh if old.kwh else new.cost / new.kwh
    for_days = cents(old.kwh * new.days / old.days * price) - cents(old.kwh * price)
    for_kwh = cents(new.kwh * price) - cents(old.kwh * price)
    yield Cause.DAYS, for_days, f"{old.days} days, now {new.days}"
    yield Cause.USAGE, for_kwh - for_days, f"{old.kwh / old.days:,.1f} kWh a day, now {new.kwh / new.days:,.1f}"
    prices = [figure(round(100 * use.cost / use.kwh, 3)) for use in (old, new) if use.kwh]
    yield Cause.PRICE, new.cost - old.cost - for_kwh, ", now ".join(f"{each}¢" for each in prices)


def _largest_other(services: list[tuple[list[Section], list[Section]]]) -> str:
    """Names the line that changed most, of those that no other cause covers."""
    changes: dict[str, Decimal] = defaultdict(Decimal)
    for before, after in services:
        for sign, sections in ((-1, before), (1, after)):
            for line in (line for section in sections for line in section.lines):
                if line.category not in TAXES and not (_is_per("kW", line) or _is_per("kWh", line)):
                    changes[line.description] += sign * line.amount
    name = max(changes, key=lambda each: abs(changes[each]), default="")
    return f"{name}: {dollars(changes[name])}" if changes.get(name) else ""


def _energy(sections: list[Section]) -> _Energy:
    kwh = sum((line.quantity for section in sections for line in section.lines if line.code == "energy"), ZERO)
    days = sum(
        ((section.usage_end or section.end) - (section.usage_start or section.start)).days for section in sections
    )
    return _Energy(_charged_per("kWh", sections), kwh, days)


def _metered(sections: list[Section]) -> Decimal:
    return sum((section.kwh or ZERO for section in sections), ZERO)


def _charged_per(unit: str, sections: list[Section]) -> Decimal:
    return sum((line.amount for section in sections for line in section.lines if _is_per(unit, line)), ZERO)


def _is_per(unit: str, line: Line) -> bool:
    return line.unit == unit and line.category != Category.PURCHASED_ENERGY


def _change(cause: Cause, old: Decimal, new: Decimal) -> _Share:
    return cause, new - old, f"{dollars(old)}, now {dollars(new)}"


def _parts(shares: list[_Share]) -> list[Part]:
    parts = []
    for cause in Cause:
        own = [(amount, detail) for reason, amount, detail in shares if reason == cause and amount]
        if total := sum((amount for amount, _ in own), ZERO):
            detail = own[0][1] if len(own) == 1 else f"Across {len(own)} services"
            parts.append(Part(cause, total, detail))
    return parts
