from billing.corrections.models import BillCorrection
from billing.payments.previews import balance_after
from tariffs.common.money import dollars
from tariffs.common.task_page import Outcome


def outcome_of(correction: BillCorrection, message: str, *first: tuple[str, str]) -> Outcome:
    """A correction as a task's preview, with each period before and after."""
    label = "Added to the balance" if correction.amount >= 0 else "Credited"
    effects = [*first, (label, dollars(abs(correction.amount))), balance_after(correction.account)]
    if correction.to_budget:
        effects.append(("Change in the budget plan's running difference", dollars(correction.to_budget)))
    if correction.off_agreement:
        effects.append(("Taken off the settlement agreement", dollars(correction.off_agreement)))
    months = correction.installment_months
    warnings = [f"Offer installments over at least {months} month{'s' if months > 1 else ''}."] if months else []
    periods = {"periods": list(correction.periods.all())}
    return Outcome(message, effects, warnings, template="billing/corrections/periods.html", context=periods)
