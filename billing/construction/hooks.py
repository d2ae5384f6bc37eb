from collections.abc import Iterator
from datetime import date, datetime

from django.contrib.auth.models import User

from billing.bills.drafts import after_cancel
from billing.bills.models import Bill
from billing.construction.connections import attach_to_own_job
from billing.construction.estimate import Pot
from billing.construction.models import AdvanceStep, ConstructionJob, Decision
from billing.ledger.chart import GL
from billing.ledger.verify import checks, faults
from billing.plans.tie_out import ties_to_ledger
from billing.service_orders.kinds import START, after_completion
from billing.service_orders.models import ServiceOrder


@after_completion()
def follow_starts(order: ServiceOrder, at: datetime, by: User | None) -> None:
    if order.kind == START.code and order.service:
        attach_to_own_job(order.service, at.date(), by)


@after_cancel()
def look_at_revenue_again(bill: Bill, on: date, by: User | None) -> None:
    served = ConstructionJob.objects.filter(connections__service__account=bill.account_id, connections__later=False)
    served.update(review_on=on)


@checks(order=45)
def advances_agree_with_the_ledger() -> Iterator[str]:
    entries = "billing_advanceentry AS entry JOIN billing_constructionjob AS job ON job.id = job_id"
    yield from ties_to_ledger(
        "construction advances", f"SELECT account_id, amount FROM {entries}", GL.ADVANCES, owed=True
    )
    yield from faults(
        "Construction job {}: {} has been refunded or has expired, but only {} was refundable.",
        f"""SELECT job.id, -sum(amount), CASE pot WHEN %(frontage)s THEN frontage ELSE refundable END AS advanced
            FROM {entries} WHERE step IN (%(refunded)s, %(expired)s) GROUP BY job.id, pot
            HAVING -sum(amount) > CASE pot WHEN %(frontage)s THEN frontage ELSE refundable END""",
        frontage=Pot.FRONTAGE.value,
        refunded=AdvanceStep.REFUNDED,
        expired=AdvanceStep.EXPIRED,
    )
    yield from faults(
        "Construction job {}: refunds of {} were approved, but {} was posted.",
        """SELECT job_id, coalesce(approved, 0), coalesce(posted, 0)
           FROM (SELECT job_id, sum(amount) AS approved FROM billing_advancerefund
                 WHERE decision IN (%(credited)s, %(check)s) GROUP BY 1) AS refunds
           FULL JOIN (SELECT job_id, -sum(amount) AS posted FROM billing_advanceentry
                      WHERE step = %(refunded)s GROUP BY 1) AS entries USING (job_id)
           WHERE coalesce(approved, 0) <> coalesce(posted, 0)""",
        credited=Decision.CREDITED,
        check=Decision.CHECK,
        refunded=AdvanceStep.REFUNDED,
    )
    yield from faults(
        "Construction job {}: its quote's lines come to {}, not {}.",
        """SELECT job.id, coalesce(sum(amount), 0), kept + refundable + frontage
           FROM billing_constructionjob AS job LEFT JOIN billing_quoteline ON job.id = job_id
           GROUP BY job.id HAVING coalesce(sum(amount), 0) <> kept + refundable + frontage""",
    )
