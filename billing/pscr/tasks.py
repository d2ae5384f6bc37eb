from celery import shared_task
from django.db import InterfaceError, OperationalError

from billing.pscr.reconciling import post_shares
from tariffs.queries import today


@shared_task(autoretry_for=(OperationalError, InterfaceError), retry_backoff=True, max_retries=8)
def post_reconciliation() -> None:
    post_shares(today())
