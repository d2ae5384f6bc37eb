"""What `verify` checks about payments, suspense and drawers."""

from collections.abc import Iterator

from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.verify import checks, faults
from billing.payments.models import Status, Tender


@checks(order=20)
def payments_agree_with_the_ledger() -> Iterator[str]:
    yield from faults(
        "Payment {}: its ledger row has another account, date or amount.",
        """SELECT payment.id FROM billing_payment AS payment JOIN billing_posting AS row ON row.id = posting_id
           WHERE (payment.account_id, payment.date, -payment.amount) <> (row.account_id, row.date, row.change)""",
    )
    yield from faults(
        "Payment {} is marked {}, but the ledger says otherwise.",
        """SELECT payment.id, status FROM billing_payment AS payment
           LEFT JOIN billing_posting AS mirror ON mirror.reverses_id = posting_id
           WHERE posting_id IS NOT NULL AND (status = %(posted)s) <> (mirror.id IS NULL)""",
        posted=Status.POSTED,
    )


@checks(order=20)
def suspense_is_accounted_for() -> Iterator[str]:
    yield from faults(
        "Payment {} is marked {}, but nothing records how it left suspense.",
        """SELECT id, status FROM billing_payment AS payment
           WHERE account_id IS NULL AND status <> %(suspense)s
             AND NOT EXISTS (SELECT FROM billing_correction WHERE payment_id = payment.id)""",
        suspense=Status.SUSPENSE,
    )
    yield from faults(
        "The transfers of {} leave {} in suspense.",
        """SELECT * FROM (
               SELECT date, sum(change) AS left_over FROM billing_posting
               WHERE kind = %(kind)s AND %(gl)s IN (debit, credit) GROUP BY date
           ) AS days WHERE left_over <> 0""",
        kind=Kind.TRANSFER,
        gl=GL.SUSPENSE,
    )
    yield from faults(
        "Account {}: {} more has been recovered than was written off.",
        """SELECT number, sum(change) FROM billing_posting JOIN members_account AS account ON account.id = account_id
           WHERE kind = %(kind)s GROUP BY number HAVING sum(change) > 0""",
        kind=Kind.WRITE_OFF,
    )


@checks(order=20)
def drawers_agree_with_their_payments() -> Iterator[str]:
    yield from faults(
        "Drawer {} was closed on {} in {}, but its float and payments come to {}.",
        """WITH held AS (
               SELECT drawer_id, tender, sum(amount) AS amount FROM (
                   SELECT drawer_id, tender, amount FROM billing_payment
                   WHERE drawer_id IS NOT NULL AND status <> %(void)s
                   UNION ALL SELECT drawer_id, tender, amount FROM billing_otherreceipt
                   JOIN billing_posting AS row ON row.id = posting_id WHERE NOT void
                   UNION ALL SELECT id, %(cash)s, opening_float FROM billing_drawer
               ) AS parts GROUP BY 1, 2
           )
           SELECT drawer_id, coalesce(expected, 0), tender, coalesce(amount, 0)
           FROM held FULL JOIN billing_drawercount USING (drawer_id, tender)
           JOIN billing_drawer AS drawer ON drawer.id = drawer_id
           WHERE closed_on IS NOT NULL AND coalesce(expected, 0) <> coalesce(amount, 0)""",
        void=Status.VOID,
        cash=Tender.CASH,
    )
