"""A job's terms in the member's words, for its quote and its receipt."""

from collections.abc import Iterator

from billing.construction import kinds
from billing.construction.kinds import Back
from billing.construction.models import ConstructionJob
from tariffs.common.money import dollars, figure


def terms(job: ConstructionJob) -> list[str]:
    rules = job.rules
    said = [f"{text} ({rules.source(key)})" for text, key in _terms(job)]
    if job.all_refundable:
        said.append("Refunds go only to you, carry no interest, and never add up to more than the refundable part.")
    return [*said, "The lines and equipment remain the cooperative's."]


def _terms(job: ConstructionJob) -> Iterator[tuple[str, str]]:
    work, back = job.rules.construction, job.rules.advances
    ways = job.type.back if job.refundable else Back.NEVER
    if Back.LATER_SERVICES in ways:
        yield (
            f"For {back.years} years after you pay, we refund {dollars(back.per_service)} for each further permanent "
            "service that is connected directly to this extension.",
            "advances.per_service",
        )
    if Back.FIRST_YEAR in ways:
        yield (
            f"After your first {back.review_months} months of service, we refund any amount by which "
            f"{figure(work.allowance_times)} times their revenue exceeds what we financed.",
            "advances.review_months",
        )
    if Back.YEARLY in ways:
        yield (
            f"Each year for {back.doubtful_years} years, we refund {figure(back.yearly_percent)}% of the advance or of "
            "that year's revenue, whichever is less. We refund the balance at the end if the revenue of those years is "
            f"at least {figure(back.balance_times)} times the advance. Revenue leaves out power supply cost recovery, "
            "taxes, and the energy optimization and low-income surcharges.",
            "advances.yearly_percent",
        )
    if Back.HOMES in ways:
        yield (
            "If the work costs less than the estimate, we refund the difference. For "
            f"{back.subdivision_years} years after it is complete, we refund {dollars(back.per_subdivision_home)} for "
            "each permanent home that is connected in the subdivision.",
            "advances.per_subdivision_home",
        )
    if job.frontage:
        yield (
            "When the owner of another lot pays for its frontage, we refund what you advanced for that lot. Tell "
            f"us when one connects: a refund not claimed within {back.frontage_years} years of completion is lost.",
            "advances.frontage_years",
        )
    if Back.ACTUAL_COST in ways:
        yield "Afterwards we bill or refund the difference from the actual cost.", ACTUAL_COST_RULES[job.kind]
    if job.type is kinds.MOVING:
        yield (
            f"We keep {figure(work.moving_cancelled_percent)}% if the move is cancelled or must be studied again. "
            "If it goes ahead without our escort, we keep it all. The mover pays for any damage.",
            "construction.moving_cancelled_percent",
        )
    if job.type.serves:
        yield (
            f"If you have not taken service {work.unused_months} months after the work is complete, "
            "we may start billing.",
            "construction.unused_months",
        )


ACTUAL_COST_RULES = {
    kinds.TEMPORARY.code: "construction.charge_temporary",
    kinds.MOVING.code: "construction.moving_least_hours",
    kinds.RELOCATION.code: "construction.charge_relocation",
}
