"""Accounts' latest year at today's prices and with a draft among them."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.db import DatabaseError

from billing.impact.models import AccountImpact
from billing.impact.reach import services_reached
from billing.rerating.periods import Year, load_years
from billing.rerating.prices import prices_on, with_sheet
from billing.rerating.rerate import RatedYear, remeasurer, rerate_year
from tariffs.common.money import ZERO, cents
from tariffs.editing.queries import in_book, section_of
from tariffs.rating.book import Book
from tariffs.rating.timing import MONTHS_A_YEAR
from tariffs.revisions.models import Revision
from tariffs.revisions.queries import sheet_of

log = logging.getLogger(__name__)

DAYS_A_YEAR = 365
_SUMS = ("before", "change", "monthly_change", "revenue_before", "revenue_change")


def account_impacts(book: Book, draft: Revision, account_ids: Sequence[int], on: date) -> Iterator[AccountImpact]:
    """Unsaved rows for those of the accounts that the draft prices."""
    comparison = _Comparison(book, draft, account_ids, on)
    years: dict[int, list[Year]] = defaultdict(list)
    for year in load_years(book, account_ids, on):
        years[year.profile.service.account_id].append(year)
    for account_id, found in years.items():
        try:
            impact = comparison.of_account(account_id, found)
        except DatabaseError:
            raise
        except Exception as error:
            log.exception("Account id %s could not be rerated.", account_id)
            impact = _blank(account_id)
            impact.problem = f"Rerating failed unexpectedly ({type(error).__name__}). The server's log has the details."
        if impact.days or impact.problem:
            yield impact


def _blank(account_id: int) -> AccountImpact:
    return AccountImpact(account_id=account_id, days=0, **dict.fromkeys(_SUMS, ZERO))


class _Comparison:
    def __init__(self, book: Book, draft: Revision, account_ids: Sequence[int], on: date) -> None:
        self.book, self.on = book, on
        self.prices = prices_on(book, on)
        self.proposed = with_sheet(self.prices, section_of(draft.tariff).name, draft.tariff.code, sheet_of(draft))
        self.revision_ids = {draft.id, *(sheet.id for sheet in in_book(self.prices, draft.tariff).revisions)}
        reached = services_reached(book, draft, on).filter(account__in=account_ids)
        self.reached = set(reached.values_list("pk", flat=True))

    def of_account(self, account_id: int, years: list[Year]) -> AccountImpact:
        """Services that the draft leaves alone are counted too, so that a percentage is of the whole bill."""
        impact, schedules, problems = _blank(account_id), set(), []
        for year in years:
            service, meters = year.profile.service, remeasurer(self.book, year, self.on)
            before = rerate_year(self.prices, year, meters, self.on)
            after = rerate_year(self.proposed, year, meters, self.on) if service.id in self.reached else before
            pairs = [(old, after.priced[start]) for start, old in before.priced.items() if start in after.priced]
            days = sum(old.period.days for old, _ in pairs)
            change = sum((new.cost - old.cost for old, new in pairs), ZERO)
            impact.before += sum(old.cost for old, _ in pairs)
            impact.change += change
            impact.monthly_change += cents(change * DAYS_A_YEAR / (MONTHS_A_YEAR * days)) if days else Decimal(0)
            impact.revenue_before += sum(old.revenue for old, _ in pairs)
            impact.revenue_change += sum(new.revenue - old.revenue for old, new in pairs)
            used = any(priced.rated.revisions & self.revision_ids for pair in pairs for priced in pair)
            if used:
                impact.days = max(impact.days, days)
                schedules.add(pairs[-1][0].rated.schedule)
            if (used or (service.id in self.reached and not pairs)) and (problem := _problem(year, before, after)):
                problems.append(f"{service}: {problem}" if len(years) > 1 else problem)
        impact.schedules, impact.problem = ", ".join(sorted(schedules)), " ".join(problems)
        return impact


def _problem(year: Year, before: RatedYear, after: RatedYear) -> str:
    if not year.periods:
        return "It has no bills or usage history in the last 12 months."
    refused = {start: f"Under the draft: {reason}" for start, reason in after.refused.items()} | before.refused
    if not refused:
        return ""
    part = f"Left out: {len(refused)} of {len(year.periods)} periods. " if len(refused) < len(year.periods) else ""
    return part + refused[max(refused)]
