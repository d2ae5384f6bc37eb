"""Whatever changes an account or its money locks it first. Locks go in id order, so they cannot deadlock."""

from collections.abc import Iterable

from django.db.models import QuerySet

from members.accounts.models import Account
from tariffs.common.bulk import instances
from tariffs.common.lookups import id_array


def locking(ids: Iterable[int]) -> QuerySet[Account]:
    # FOR NO KEY UPDATE lets other transactions go on inserting rows that merely refer to the account.
    return Account.objects.select_for_update(no_key=True, of=("self",)).filter(pk__in=id_array(ids)).order_by("pk")


def lock_accounts(ids: Iterable[int]) -> list[Account]:
    return instances(locking(ids), "member")


def lock_account(account_id: int) -> Account:
    return lock_accounts([account_id])[0]
