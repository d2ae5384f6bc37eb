from datetime import date
from functools import partial

from celery import shared_task
from django.db import InterfaceError, OperationalError, transaction

from billing.parallel_run import operations


@shared_task(autoretry_for=(OperationalError, InterfaceError), retry_backoff=True, max_retries=8)
def compare_accounts(account_ids: list[int]) -> None:
    operations.compare_accounts(account_ids)


def compare_again(month: date | None, *, afresh: bool = True) -> None:
    for account_ids in operations.mark_waiting(month=month, afresh=afresh):
        transaction.on_commit(partial(compare_accounts.delay, account_ids))
