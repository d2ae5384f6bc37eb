from datetime import date, timedelta

from django.db.models import QuerySet

from members.accounts.models import Account
from members.services.models import Service
from tariffs.common.dated import not_ended


def service_day(service: Service, day: date) -> date:
    """The day nearest to `day` on which the service is on."""
    last = service.end - timedelta(days=1) if service.end else day
    return max(service.start, min(day, last))


def open_services(account: Account, today: date) -> QuerySet[Service]:
    """Services that are on or have yet to start."""
    return account.services.filter(not_ended(today))
