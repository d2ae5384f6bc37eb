"""The list of accounts that may be past due, which spares the nightly job and the aging all the others."""

from collections.abc import Iterable
from datetime import date

from django.db import connection

from billing.collections.models import AccountToCheck
from tariffs.common.lookups import array

_ADD = f"""INSERT INTO {AccountToCheck._meta.db_table} (account_id, date)
           SELECT * FROM unnest(%s::bigint[], %s::date[]) ON CONFLICT DO NOTHING"""


def check_after(days: Iterable[tuple[int, date]]) -> None:
    """Have each account looked at on the first night after its day."""
    if rows := dict.fromkeys(days):
        with connection.cursor() as cursor:
            cursor.execute(_ADD, [array(column) for column in zip(*rows, strict=True)])
