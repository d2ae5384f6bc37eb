"""Make a large cooperative from a small one, by copying every account with all that belongs to it.

Billing a million past bills for real would take far longer than the measurements.
"""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from billing.pscr.models import Tally
from members.accounts.models import Account, AccountKeywords, Member, Premises
from members.accounts.search import refresh_search
from members.metering.models import Meter

# Copies are interleaved in blocks of this many rows, so that a table stays in about the order of a real one.
BLOCK = 250
# Stands for the copy's three digits in the search words of a member, account or meter number.
MARK = "7391746"


def _id(column):
    return f"({column} / {BLOCK} * %(copies)s + copy) * {BLOCK} + {column} %% {BLOCK}"


def _number(column):
    return f"{column} || lpad(copy::text, 3, '0')"


def _ids(column):
    return f"ARRAY(SELECT {_id('each')} FROM unnest({column}) AS each)"


def _id_or_zero(column):
    return f"CASE WHEN {column} = 0 THEN 0 ELSE {_id(column)} END"


# What identifies a row, or points at one, without a foreign key.
RULES = {
    "members.member.number": _number,
    "members.account.number": _number,
    "members.meter.number": _number,
    "members.accountkeywords.words": lambda column: (
        f"replace({column}::text, '{MARK}', lpad(copy::text, 3, '0'))::tsvector"
    ),
    "billing.tally.bills": _ids,
    "billing.shutoffnotice.service_ids": _ids,
    "billing.shutoffnotice.charge_ids": _ids,
    "billing.shutoffnotice.ledger_to": _id_or_zero,
    "billing.bill.account_number": _number,
    "billing.bill.ledger_from": _id_or_zero,
    "billing.bill.ledger_to": _id_or_zero,
    "billing.deposit.ledger_seen": _id_or_zero,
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


# Copies with equal use would all be rated as one, so each gets from half to one and a half times its original's.
VARY_THE_USE = """
    UPDATE members_read AS new
    SET reading = (before + round((reading - before) * (1000 + hashint8(new.id) % 500) / 1000))
                  % 10::numeric ^ coalesce(dials, 9)
    FROM members_meter AS meter, LATERAL (
        SELECT (array_agg(id))[1] AS id, (array_agg(reading))[2] AS before
        FROM (SELECT * FROM members_read WHERE meter_id = meter.id ORDER BY date DESC LIMIT 2) AS reads
    ) AS latest
    WHERE new.id = latest.id AND reading > before
"""


def owned_models():
    owned = {Member, Premises, Meter, Tally}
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
        cursor.execute("SET LOCAL session_replication_role = replica")  # No triggers.
        _set_seed_aside(cursor, tables)
        cursor.execute("UPDATE billing_draftfile SET entries = entries * %s, total = total * %s", [copies, copies])
        foreign_keys, indexes = _drop_indexes(cursor, tables)
        largest_first = sorted(owned, key=lambda model: -model.objects.count())
    # A table that is emptied and filled in one transaction skips the write-ahead log.
    _in_parallel(
        f"""BEGIN; TRUNCATE {(table := model._meta.db_table)}; {_copy(model, owned) % {"copies": copies}};
            {"".join(f"{index};" for index in indexes[table])} DROP TABLE seed_{table}; COMMIT"""
        for model in largest_first
    )
    with connection.cursor() as cursor:
        cursor.execute(";".join([*foreign_keys, *connection.ops.sequence_reset_sql(no_style(), owned)]))
    _in_parallel([VARY_THE_USE])
    _in_parallel(f"VACUUM ANALYZE {model._meta.db_table}" for model in largest_first)
    connection.cursor().execute("CHECKPOINT")


def _set_seed_aside(cursor, tables):
    keywords = AccountKeywords._meta.db_table
    for table in set(tables) - {keywords}:
        cursor.execute(f"CREATE TABLE seed_{table} AS TABLE {table}")
    for model in (Member, Account, Meter):
        cursor.execute(f"UPDATE {model._meta.db_table} SET number = number || '{MARK}'")
    refresh_search(Account.objects.values_list("pk", flat=True))
    cursor.execute(f"CREATE TABLE seed_{keywords} AS TABLE {keywords}")


def _drop_indexes(cursor, tables):
    """Gives the statements that bring back the foreign keys, and those that bring back each table's indexes."""
    foreign_keys, indexes = [], defaultdict(list)
    cursor.execute(
        """SELECT conrelid::regclass::text, quote_ident(conname), pg_get_constraintdef(oid), contype = 'f'
           FROM pg_constraint WHERE conrelid = ANY(%s::regclass[]) AND contype IN ('f', 'p', 'u', 'x')
           ORDER BY 4 DESC""",
        [tables],
    )
    for table, name, definition, is_foreign_key in cursor.fetchall():
        cursor.execute(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
        adding = f"ALTER TABLE {table} ADD CONSTRAINT {name} {definition}"
        if is_foreign_key:
            foreign_keys.append(f"{adding} NOT VALID")  # New rows are still checked.
        else:
            indexes[table].append(adding)
    cursor.execute(
        """SELECT indrelid::regclass::text, indexrelid::regclass::text, pg_get_indexdef(indexrelid) FROM pg_index
           WHERE indrelid = ANY(%s::regclass[])""",
        [tables],
    )
    for table, name, definition in cursor.fetchall():
        cursor.execute(f"DROP INDEX {name}")
        indexes[table].append(definition)
    return foreign_keys, indexes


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


def _in_parallel(statements):
    def run(statement):
        try:
            with connection.cursor() as cursor:
                cursor.execute("SET session_replication_role = replica")
                cursor.execute(statement)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run, statements))
