"""Which protections hold on a day, and how they are told to people."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Exists, F, Max, OuterRef, QuerySet

from members.accounts.models import Account
from members.accounts.queries import open_services
from members.desk.probes import account_probe
from members.protections.models import Kind, Protection
from members.services.models import Service
from tariffs.common.compiled import compiled
from tariffs.common.dated import not_ended
from tariffs.common.days import add_months, written
from tariffs.common.money import dollars
from tariffs.rules.ruleset import Rules

RULE_OF = {
    Kind.MEDICAL: "protections.medical_days",
    Kind.CRITICAL_CARE: "protections.critical_care_months",
    Kind.SENIOR: "protections.winter_first_day",
    Kind.LOW_INCOME: "protections.low_income_percent",
    Kind.MILITARY: "protections.military_days",
    Kind.DISPUTE: "protections.disputed_amounts",
}


class Winter(NamedTuple):
    start: date
    end: date


def winter(rules: Rules) -> Winter:
    """The winter that the rules' day is in, or else the next."""
    first, last, day = rules.protections.winter_first_day, rules.protections.winter_last_day, rules.day
    year = day.year + (day > last.in_year(day.year))
    return Winter(first.in_year(year - (first > last)), last.in_year(year) + timedelta(1))


@compiled
def _holding(account_ids: list[int], day: date) -> QuerySet[Protection]:
    return Protection.objects.on(day).filter(account__in=account_ids).order_by("pk")


def in_force(account_ids: Iterable[int], rules: Rules) -> dict[int, list[Protection]]:
    """Each account's protections on the rules' day, in one query. Whether a winter plan is paid is not asked here."""
    rows = _holding(list(account_ids), rules.day)
    if rules.day < winter(rules).start:
        rows = [row for row in rows if row.kind != Kind.SENIOR]
    if not rules.protections.disputed_amounts:
        rows = [row for row in rows if row.kind != Kind.DISPUTE]
    found = defaultdict(list)
    for protection in rows:
        found[protection.account_id].append(protection)
    return found


def unexpired(day: date) -> QuerySet[Protection]:
    """Those that hold or have yet to begin."""
    return Protection.objects.filter(not_ended(day), ended=None)


def certificates_running_out(rules: Rules) -> QuerySet[Protection]:
    """Critical-care certificates that end soon and have not been renewed."""
    soon = rules.day + timedelta(rules.protections.expiry_warning_days)
    certificates = unexpired(rules.day).filter(kind=Kind.CRITICAL_CARE)
    renewals = certificates.filter(account=OuterRef("account"), end__gt=OuterRef("end"))
    return certificates.filter(~Exists(renewals), end__lte=soon)


@account_probe
def is_home(account: Account, day: date) -> QuerySet[Service]:
    return open_services(account, day).filter(residential=True)


def reason(protection: Protection, rules: Rules) -> str:
    """A clause that says what protects the account. It names nobody, since every role sees it."""
    kind, last = Kind(protection.kind), protection.last_day
    if kind == Kind.SENIOR:
        last = min(last or date.max, winter(rules).end - timedelta(1))
    text = {
        Kind.MEDICAL: "a medical emergency is certified",
        Kind.CRITICAL_CARE: "critical care is certified",
        Kind.SENIOR: "a senior's winter protection runs",
        Kind.LOW_INCOME: f"low-income winter protection, at {dollars(protection.monthly_payment)} a month, runs",
        Kind.MILITARY: "protection for military service runs",
        Kind.DISPUTE: f"{dollars(protection.amount)} is in dispute",
        Kind.HOLD: "a supervisor has put collection on hold",
    }[kind]
    through = f" through {written(last)}" if last else ""
    return text + through + (f" ({rules.source(RULE_OF[kind])})" if kind in RULE_OF else "")


def repaying_after_military_service(account_ids: Iterable[int], rules: Rules) -> dict[int, date]:
    """By account, when protection for military service ended, if the time to repay still runs."""
    since = add_months(rules.day, -rules.protections.military_repay_months)
    ended = Protection.objects.filter(kind=Kind.MILITARY, end__gt=since, end__lte=rules.day, start__lt=F("end"))
    return dict(ended.filter(account__in=list(account_ids)).values_list("account").annotate(Max("end")))
