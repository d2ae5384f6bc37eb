"""Rate the periods of some accounts' old bills. Everything is loaded first, in a fixed number of queries."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.db import DatabaseError
from django.db.models import F

from billing.bills.models import Section
from billing.ledger.chart import GL
from billing.ledger.queries import balances
from billing.parallel_run.causes import likely_causes
from billing.parallel_run.models import Comparison, Finding, OldBill
from billing.parallel_run.periods import ServicePeriods
from billing.rerating.periods import converted_history
from billing.rerating.rerate import Priced, Rerater
from members.metering.data import MeterData
from members.services.calendar import ReadCalendar
from members.services.profiles import load_profiles
from tariffs.common.days import add_months
from tariffs.common.errors import Refusal
from tariffs.common.money import ZERO, dollars, figure, price
from tariffs.rating.book import Book
from tariffs.rating.timing import MONTHS_A_YEAR
from tariffs.rating.values import Line

log = logging.getLogger(__name__)


class _Service:
    """`opening_credit` is the net-metering credit that it was converted with."""

    def __init__(self, periods: ServicePeriods, opening_credit: Decimal) -> None:
        self.periods, self.opening_credit = periods, opening_credit
        self.rerater = Rerater(periods.book, periods.profile)

    def rate(self, old: OldBill) -> Priced | None:
        if not (found := self.periods.for_bill(old)):
            return None
        period, terms = found
        if period.start == self.periods.service.start:
            self.rerater.credit = self.opening_credit
        return Priced(period, self.rerater.rate(period, terms))


def comparisons(book: Book, bills: Sequence[OldBill]) -> Iterator[Comparison]:
    """`bills` are in date order, so that ratchets and credits pass from one to the next."""
    services = _load(book, bills) if bills else {}
    for old in bills:
        try:
            ours = [priced for service in services[old.account_id] if (priced := service.rate(old))]
            if not ours:
                raise Refusal("The account had no service then.")
            yield _compared(old, ours)
        except Refusal as refusal:
            yield Comparison(old=old, finding=Finding.NOT_RATED, cause=str(refusal))
        except DatabaseError:
            raise
        except Exception as error:
            log.exception("Old bill id %s could not be rated.", old.pk)
            cause = f"Rating failed unexpectedly ({type(error).__name__}). The server's log has the details."
            yield Comparison(old=old, finding=Finding.NOT_RATED, cause=cause)


def _load(book: Book, bills: Sequence[OldBill]) -> dict[int, list[_Service]]:
    account_ids = list({old.account_id for old in bills})
    since = add_months(min(old.start or old.day for old in bills), -MONTHS_A_YEAR - 2)
    profiles = load_profiles(account_ids, since=since)
    service_ids = [profile.service.id for profile in profiles]
    meters = {meter.meter_id: max(since, meter.start) for profile in profiles for meter in profile.installations}
    data, calendar = MeterData(meters, add_months(max(old.day for old in bills), 1)), ReadCalendar()
    history = defaultdict(list)
    for row in converted_history(service_ids, since):
        history[row.service_id].append(row)
    owed = balances(account_ids, GL.NET_METERING, per="service")
    first_bills = Section.objects.filter(service__in=service_ids, cancelled=False, start=F("service__start"))
    brought = dict(first_bills.values_list("service", "credit_brought"))
    services = defaultdict(list)
    for profile in profiles:
        pk = profile.service.id
        periods = ServicePeriods(book, calendar, data, profile, history[pk])
        services[profile.service.account_id].append(_Service(periods, brought.get(pk, ZERO - owed[pk])))
    return services


def _compared(old: OldBill, ours: list[Priced]) -> Comparison:
    total = sum((priced.rated.total for priced in ours), ZERO)
    difference = total - old.total
    causes = list(likely_causes(old, ours, difference)) if difference else [(Finding.MATCH, "")]
    return Comparison(
        old=old,
        finding=causes[0][0] if causes else Finding.UNEXPLAINED,
        cause=" ".join(words for _, words in causes),
        start=min(priced.period.start for priced in ours),
        end=max(priced.period.end for priced in ours),
        kwh=sum(priced.rated.kwh for priced in ours),
        total=total,
        difference=difference,
        lines=[
            _shown(line, f"{priced.rated.schedule}: " if len(ours) > 1 else "")
            for priced in ours
            for line in priced.rated.lines
        ],
    )


def _shown(line: Line, prefix: str) -> list[str]:
    arithmetic = f"{figure(line.quantity)} {line.unit} × {price(line.rate)}"
    if line.unit == "$":
        arithmetic = f"{price(line.quantity)} × {figure(line.rate * 100)}%"
    return [prefix + line.description, arithmetic, dollars(line.amount), line.source]
