from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Sum

from billing.bills.models import Section
from billing.ledger.models import Kind, Posting
from billing.payments.models import Payment, Status
from members.accounts.models import Account
from members.desk.probes import has
from members.services.models import Service
from tariffs.common.compiled import compiled
from tariffs.common.money import ZERO
from tariffs.queries import current_book

was_written_off = has("postings", kind=Kind.WRITE_OFF)


def in_suspense() -> QuerySet[Payment]:
    return Payment.objects.filter(status=Status.SUSPENSE)


def written_off(account_ids: Iterable[int]) -> dict[int, Decimal]:
    """What has been written off and not recovered. A small balance cleared by an adjustment is forgiven for good."""
    rows = Posting.objects.filter(account__in=list(account_ids), kind=Kind.WRITE_OFF).values_list("account")
    return defaultdict(lambda: ZERO, rows.annotate(total=-Sum("change")))


def is_residential(account: Account, on: date) -> bool:
    """Whether it serves a home. Once its services have all ended, whether it last did."""
    services = list(account.services.values_list("end", "residential"))
    last = max((end or date.max for end, _ in services), default=on)
    return any(home for end, home in services if end is None or end > on or end == last)


def closed_accounts() -> QuerySet[Account]:
    """Those that will get no further bill: every service has ended, and has been billed to its end."""
    services = Service.objects.filter(account=OuterRef("pk"))
    last_bill = Section.objects.filter(service=OuterRef("pk"), cancelled=False, end__gte=OuterRef("end"))
    unbilled = services.filter(~Exists(last_bill), end__gt=F("start"))
    return Account.objects.filter(~Exists(services.filter(end=None)), ~Exists(unbilled))


def due_date_of_charge(account_id: int, on: date) -> date | None:
    """None, to fall due with the next bill, unless there will be no next bill."""
    return due_date_alone(on) if closed_accounts().filter(pk=account_id).exists() else None


def due_date_alone(on: date) -> date:
    rules = current_book().rules.on(on)
    return rules.calendar.next_business_day(on + timedelta(rules.billing.due_days))


@compiled
def _closed_in_credit() -> QuerySet[Any, tuple[int, Decimal]]:
    """An account that has never had a service is left out while it awaits one, or is only for pole rent."""
    applied = Account.objects.filter(orders__status="cancelled").values("pk")
    built_for = Account.objects.filter(construction_jobs__isnull=False).values("pk")
    ended = Service.objects.filter(end__isnull=False).values("account").union(applied, built_for, all=True)
    rows = Posting.objects.filter(account__in=closed_accounts().filter(pk__in=ended)).values_list("account")
    return rows.annotate(total=Sum("change")).filter(Q(total__lt=0)).order_by("total", "account")


def credits_to_refund() -> list[tuple[Account, Decimal]]:
    """Closed accounts that are in credit, the largest first."""
    credits = dict(_closed_in_credit())
    accounts = Account.objects.select_related("member").in_bulk(credits)
    return [(accounts[pk], -total) for pk, total in credits.items()]
