"""The one function that prices a service. Bills, quotes, rate advice and previews all come through it."""

from decimal import InvalidOperation

from tariffs.common.money import ZERO
from tariffs.rating.book import Book
from tariffs.rating.charges.base import Stage
from tariffs.rating.inputs import check_case, enter_usage
from tariffs.rating.plan import Plan, plans_for
from tariffs.rating.values import Case, Rated, RatingError
from tariffs.rating.worksheet import Worksheet

_LEVY = Stage.LEVY


def rate(book: Book, case: Case) -> Rated:
    """Price a case, or raise RatingError saying what stands in the way."""
    try:
        check_case(case)
        plan, *alternatives = plans_for(book, case)
        bill = _work_out(book, case, plan)
        for alternative in alternatives:
            if (other := _work_out(book, case, alternative)).before_levies > bill.before_levies:
                plan, bill = alternative, other
    except (InvalidOperation, OverflowError):
        raise RatingError("A figure or date in this case is not a number, or is too large to bill.") from None
    return Rated(
        schedule=plan.schedule,
        lines=tuple(bill.lines),
        total=bill.total,
        tax=bill.tax,
        kwh=bill.kwh or ZERO,
        billing_kw=bill.billing_kw,
        contract_kw=bill.contract_kw,
        credit_earned=bill.credit_earned,
        credit_used=bill.credit_used,
        credit_carried=case.credit_brought + bill.credit_earned - bill.credit_used,
        revisions=plan.revisions,
    )


def _work_out(book: Book, case: Case, plan: Plan) -> Worksheet:
    bill = Worksheet(case, case.service, plan.residential, book.figures_by_code, book.light_names)
    enter_usage(bill, plan)
    for stage, steps in plan.stages:
        bill.before, bill.taxable_before = bill.total, bill.taxable
        for apply, part in steps:
            apply(bill, part)
        if stage < _LEVY:
            bill.before_levies = bill.total
    return bill
