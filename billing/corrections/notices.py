from billing.corrections.models import BillCorrection
from billing.notices.kinds import declare
from billing.notices.operations import queue

CORRECTION = declare("correction", "Billing correction")


def tell_member(correction: BillCorrection) -> None:
    periods = list(correction.periods.all())
    context = {
        "reason": correction.get_reason_display().lower(),
        "rebilled": correction.rebilled,
        "periods": [period for period in periods if period.after != period.before],
        "interest": sum(period.interest for period in periods),
        "forgiven": sum(period.forgiven for period in periods),
        "owed": max(correction.amount, 0),
        "refund": max(-correction.amount, 0),
        "to_budget": abs(correction.to_budget),
        "budget_rises": correction.to_budget > 0,
        "off_agreement": correction.off_agreement,
        "months": correction.installment_months,
    }
    queue(
        CORRECTION, account=correction.account, key=correction.pk, on=correction.date, context=context, by=correction.by
    )
