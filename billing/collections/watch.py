"""The list of accounts that may be past due, which spares the nightly job and the aging all the others."""

from collections.abc import Iterable
from datetime import date

from billing.collections.models import AccountToCheck
from tariffs.common.bulk import copy_rows


def check_after(days: Iterable[tuple[int, date]]) -> None:
    """Have each account looked at on the first night after its day."""
    if rows := dict.fromkeys(days):
        copy_rows(AccountToCheck, ("account_id", "date"), rows)
