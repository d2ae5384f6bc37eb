"""What a schedule asks for a time in which nothing was used, before riders, surcharges and tax."""

from decimal import Decimal

from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.charges import Energy, Facility, Fixed, Fixture
from tariffs.rating.charges.base import Stage
from tariffs.rating.inputs import check_case, enter_usage
from tariffs.rating.plan import plans_for
from tariffs.rating.values import Case, Usage
from tariffs.rating.worksheet import Worksheet


def idle_charge(book: Book, case: Case, *, fixed_only: bool) -> Decimal:
    """The minimum bill, ratchet and contract included, or else only the charges that no meter bears on."""
    case = case._replace(riders=(), usage=None)
    check_case(case)
    plan = plans_for(book, case)[0]
    nothing = Usage(
        kwh=ZERO, kwh_by_period=dict.fromkeys(plan.periods, ZERO), kwh_received=ZERO, kw=ZERO, on_peak_kw=ZERO
    )
    bill = Worksheet(
        case._replace(usage=nothing), case.service, plan.residential, book.figures_by_code, book.light_names
    )
    enter_usage(bill, plan)
    for apply, part in (step for stage, steps in plan.stages if stage <= Stage.MINIMUM for step in steps):
        charge = getattr(apply, "__self__", None)
        # Energy comes to nothing, and its price may be a monthly figure that nobody entered.
        if isinstance(charge, Fixed | Facility | Fixture) or not (fixed_only or isinstance(charge, Energy)):
            apply(bill, part)
    return bill.total
