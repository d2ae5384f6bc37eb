"""What `verify` checks about bills and the ledger."""

from collections.abc import Iterator

from django.apps import apps
from django.db.models import ForeignKey

from billing.bills.lines import EACH_LINE
from billing.ledger.chart import GL
from billing.ledger.models import Kind
from billing.ledger.verify import checks, faults


@checks(order=10)
def no_row_is_a_stray() -> Iterator[str]:
    """Stands in for the foreign keys that the database is not asked to check."""
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            if isinstance(field, ForeignKey) and not vars(field)["db_constraint"] and not hasattr(model, "pgh_id"):
                parent = field.target_field.model._meta
                yield from faults(
                    f"A {model._meta.verbose_name} belongs to {parent.verbose_name} {{}}, which does not exist.",
                    f"""SELECT DISTINCT {field.column} FROM {model._meta.db_table} AS child
                        WHERE {field.column} IS NOT NULL
                          AND NOT EXISTS (SELECT FROM {parent.db_table} WHERE id = child.{field.column})""",
                )


@checks(order=10)
def bills_add_up() -> Iterator[str]:
    yield from faults(
        "Bill {:08d}: a service's lines add up to {}, not {}.",
        f"""SELECT bill_id, added, total
            FROM billing_section, LATERAL (SELECT coalesce(sum(amount), 0) AS added FROM {EACH_LINE}) AS sums
            WHERE added <> total""",
    )
    yield from faults(
        "Bill {:08d}: its services add up to {}, not {}.",
        """SELECT bill.id, sum(section.total), bill.total FROM billing_bill AS bill
           LEFT JOIN billing_section AS section ON bill_id = bill.id
           GROUP BY bill.id HAVING sum(section.total) IS DISTINCT FROM bill.total""",
    )


@checks(order=10)
def bills_agree_with_the_ledger() -> Iterator[str]:
    yield from faults(
        "Bill {:08d}: the ledger holds {} for it, where it should hold {}.",
        """SELECT * FROM (
               SELECT bill.id, coalesce(posted, 0) AS posted,
                      CASE WHEN cancellation.id IS NULL THEN total ELSE 0 END AS expected
               FROM billing_bill AS bill
               LEFT JOIN billing_cancellation AS cancellation ON cancellation.bill_id = bill.id
               LEFT JOIN (SELECT bill_id, sum(change) AS posted FROM billing_posting WHERE kind = %(bill)s GROUP BY 1)
                    AS rows ON rows.bill_id = bill.id
           ) AS bills WHERE posted <> expected""",
        bill=Kind.BILL,
    )
    yield from faults(
        "Bill {:08d} says that {} is due, but the ledger stood at {}.",
        """SELECT * FROM (
               SELECT bill_id, amount_due, sum(change) OVER (PARTITION BY account_id ORDER BY id) AS balance FROM (
                   SELECT account_id, ledger_to AS id, 0 AS change, id AS bill_id, amount_due FROM billing_bill
                   UNION ALL SELECT account_id, id, change, NULL, NULL FROM billing_posting
               ) AS rows
           ) AS running WHERE amount_due <> balance""",
    )
    yield from faults(
        "Ledger row {} does not mirror row {}, which it reverses.",
        """SELECT mirror.id, first.id FROM billing_posting AS mirror
           JOIN billing_posting AS first ON first.id = mirror.reverses_id
           WHERE (mirror.account_id, mirror.amount, mirror.debit, mirror.credit)
              <> (first.account_id, first.amount, first.credit, first.debit)""",
    )


@checks(order=10)
def every_day_is_billed_once() -> Iterator[str]:
    yield from faults(
        "Bill {:08d} starts on {}, but its service was billed to {}.",
        """SELECT bill_id, start, before FROM (
               SELECT bill_id, service_id, section.start,
                      lag(section."end", 1, service.start) OVER (PARTITION BY service_id ORDER BY section.id) AS before
               FROM billing_section AS section JOIN members_service AS service ON service.id = service_id
               WHERE NOT cancelled
           ) AS periods
           WHERE CASE WHEN start <= before THEN start < before ELSE (
               SELECT range_agg(daterange(off.start, off."end")) @> daterange(before, periods.start)
               FROM members_disconnection AS off WHERE off.service_id = periods.service_id
           ) IS NOT TRUE END""",
    )
    yield from faults(
        "Bill {:08d} and its services disagree on whether it is cancelled.",
        """SELECT DISTINCT bill_id FROM billing_section LEFT JOIN billing_cancellation AS cancellation USING (bill_id)
           WHERE cancelled <> (cancellation.id IS NOT NULL)""",
    )
    yield from faults(
        "Bill {:08d} is for {} kWh, but the usage history has {}.",
        """SELECT bill_id, section.kwh, past.kwh FROM billing_section AS section
           LEFT JOIN members_usageperiod AS past ON (past.service_id, past.start) = (section.service_id, usage_start)
           WHERE NOT cancelled AND usage_start IS NOT NULL AND past.kwh IS DISTINCT FROM section.kwh""",
    )


@checks(order=10)
def net_metering_credit_is_in_the_ledger() -> Iterator[str]:
    yield from faults(
        "Bill {:08d} carries {} of net-metering credit, but the ledger holds {}.",
        """WITH held AS (
               SELECT service_id, sum(CASE WHEN credit = %(gl)s THEN amount ELSE -amount END) AS amount
               FROM billing_posting WHERE %(gl)s IN (debit, credit) GROUP BY 1
           ), latest AS (
               SELECT DISTINCT ON (service_id) service_id, bill_id,
                      CASE WHEN kind IN ('final', 'temporary') THEN 0 ELSE credit_carried END AS carried
               FROM billing_section WHERE NOT cancelled ORDER BY service_id, id DESC
           )
           SELECT bill_id, carried, coalesce(amount, 0) FROM latest LEFT JOIN held USING (service_id)
           WHERE carried <> coalesce(amount, 0)""",
        gl=GL.NET_METERING,
    )
