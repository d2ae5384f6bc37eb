"""A job's money. It never passes through the member's receivable, so no late charge or shutoff can reach it."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User

from billing.construction.estimate import Pot
from billing.construction.models import AdvanceEntry, AdvanceStep, ConstructionJob
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.operations import Entry, post
from members.accounts.locks import lock_account
from tariffs.common.money import ZERO

REFUNDABLE_POTS = (Pot.REFUNDABLE, Pot.FRONTAGE)


class Funds:
    """Read from the job's entries, which may be prefetched."""

    def __init__(self, job: ConstructionJob) -> None:
        self.job, self.entries = job, list(job.entries.all())

    def moved(self, step: AdvanceStep) -> Decimal:
        return abs(sum((entry.amount for entry in self.entries if entry.step == step), ZERO))

    def left(self, pot: Pot) -> Decimal:
        """The most that can still be refunded from a pot."""
        if not self.job.accepted_on:
            return ZERO
        advanced = self.job.frontage if pot == Pot.FRONTAGE else self.job.refundable
        return max(sum((entry.amount for entry in self.entries if entry.pot == pot), advanced), ZERO)

    @property
    def refundable(self) -> Decimal:
        return sum(map(self.left, REFUNDABLE_POTS), ZERO)

    @property
    def refunded(self) -> Decimal:
        return self.moved(AdvanceStep.REFUNDED)

    @property
    def owed(self) -> Decimal:
        """Cost above the advance, or a payment that came back."""
        return self.refundable - sum(entry.amount for entry in self.entries)


def lock(job: ConstructionJob) -> None:
    """Lock the account and then the job, and bring the job up to date."""
    if job.account_id:
        lock_account(job.account_id)
    job.refresh_from_db(from_queryset=ConstructionJob.objects.select_for_update(no_key=True))


def record(
    job: ConstructionJob,
    step: AdvanceStep,
    amount: Decimal,
    against: GL,
    *,
    text: str = "",
    pot: str = "",
    reverses: int | None = None,
    on: date,
    by: User | None,
) -> AdvanceEntry | None:
    """Add `amount` to the advance that is held, or take it away if it is negative."""
    if not amount:
        return None
    description = f"Construction job {job.pk}: {text or step.label.lower()}"
    entry = Entry(job.contributor.pk, on, Kind.CONSTRUCTION, description, against, GL.ADVANCES, amount)
    posting = post(entry._replace(by_id=by.pk if by else None, reverses_id=reverses))
    return job.entries.create(step=step, pot=pot, amount=amount, posting=posting)
