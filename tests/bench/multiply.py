"""Make a large cooperative from a small one, by copying every account with all that belongs to it.

Billing a million past bills for real would take far longer than the measurements.
"""

from concurrent.futures import ThreadPoolExecutor

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from members.accounts.models import Account, Member, Premises
from members.accounts.search import refresh_search
from members.metering.models import Meter

# Copies are interleaved in blocks of this many rows, so that a table stays in about the order of a real one.
BLOCK = 250


def _id(column):
    return f"({column} / {BLOCK} * %(copies)s + copy) * {BLOCK} + {column} %% {BLOCK}"


def _number(column):
    return f"{column} || lpad(copy::text, 3, '0')"


# What identifies a row, or points at one, without a foreign key.
RULES = {
    "members.member.number": _number,
    "members.account.number": _number,
    "members.meter.number": _number,
    "billing.bill.account_number": _number,
    "billing.bill.ledger_from": lambda column: f"CASE WHEN {column} = 0 THEN 0 ELSE {_id(column)} END",
    "billing.bill.ledger_to": lambda column: f"CASE WHEN {column} = 0 THEN 0 ELSE {_id(column)} END",
    "billing.meteruse.meter": _number,
    "billing.notice.account_number": _number,
    "billing.notice.key": lambda column: (
        f"CASE WHEN kind = 'bill' THEN ({_id('bill_id')})::text ELSE {column} || '/' || copy END"
    ),
    "billing.payment.key": lambda column: f"CASE WHEN {column} = '' THEN '' ELSE {column} || '/' || copy END",
    "billing.bankdraft.trace": lambda column: (
        f"CASE WHEN {column} = '' THEN '' ELSE lpad(({_id('id')})::text, 15, '0') END"
    ),
}


def owned_models():
    owned = {Member, Premises, Meter}
    while more := {
        model
        for model in apps.get_models(include_auto_created=True)
        if model not in owned and model._meta.managed
        if any(field.related_model in owned for field in model._meta.concrete_fields)
    }:
        owned |= more
    return owned


def multiply(copies):
    owned = owned_models()
    tables = [model._meta.db_table for model in owned]
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # No triggers, and so no foreign-key checks.
        cursor.execute(
            """SELECT indexrelid::regclass::text, pg_get_indexdef(indexrelid) FROM pg_index
               WHERE indrelid = ANY(%s::regclass[])
                 AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid)""",
            [tables],
        )
        indexes = dict(cursor.fetchall())
        cursor.execute(f"DROP INDEX {', '.join(indexes)}")
        for table in tables:
            cursor.execute(f"CREATE TABLE seed_{table} AS TABLE {table}")
        cursor.execute(f"TRUNCATE {', '.join(tables)}")
    _in_parallel([_copy(model, owned) for model in owned], {"copies": copies})
    _in_parallel([*indexes.values(), *connection.ops.sequence_reset_sql(no_style(), owned)])
    _in_parallel([f"DROP TABLE seed_{table}" for table in tables])
    connection.cursor().execute("ANALYZE")
    refresh_search(Account.objects.values_list("pk", flat=True))
    _in_parallel([f"VACUUM {table}" for table in tables])
    connection.cursor().execute("CHECKPOINT")


def _copy(model, owned):
    values = {}
    for field in model._meta.concrete_fields:
        column = connection.ops.quote_name(field.column)
        if rule := RULES.get(f"{model._meta.label_lower}.{field.name}"):
            values[column] = rule(column)
        elif field.primary_key or field.related_model in owned:
            values[column] = _id(column)
        elif not field.generated:
            values[column] = column
    table, key = model._meta.db_table, model._meta.pk.column
    # One block at a time, so that nothing large has to be sorted.
    return f"""INSERT INTO {table} ({", ".join(values)}) SELECT copied.* FROM (
                   SELECT DISTINCT {key} / {BLOCK} AS block FROM seed_{table} ORDER BY 1
               ) AS blocks, LATERAL (
                   SELECT {", ".join(values.values())} FROM seed_{table}, generate_series(0, %(copies)s - 1) AS copy
                   WHERE {key} / {BLOCK} = block ORDER BY copy, {key}
               ) AS copied"""


def _in_parallel(statements, parameters=None):
    def run(statement):
        try:
            with connection.cursor() as cursor:
                cursor.execute("SET session_replication_role = replica")
                cursor.execute(statement, parameters)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run, statements))
