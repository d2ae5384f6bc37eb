"""Whether an account may take retail access."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Exists, Max, OuterRef, QuerySet

from billing.ledger.open_items import standings
from members.accounts.models import Account
from members.metering.models import Installation, IntervalDay, Meter, UsagePeriod
from members.services.models import RateAssignment, RiderEnrollment, Service, SupplyStatus
from retail_access.switching.course import course_of
from retail_access.switching.models import Code, Kind, SupplyRequest
from tariffs.common.compiled import compiled
from tariffs.common.days import add_months, written
from tariffs.common.money import ZERO, dollars, figure
from tariffs.queries import current_book
from tariffs.rules.ruleset import Rules

HOUR = 3600


class Reason(NamedTuple):
    """`text` may go to a supplier, so it holds no name, figure or date of the member's. Those go in `detail`."""

    code: Code
    text: str
    detail: str = ""


class Share(NamedTuple):
    """The members in the capped band of demand, and those of them who have left full service or are about to."""

    members: set[int]
    taking: set[int]

    def places(self, rules: Rules) -> int:
        return int(len(self.members) * rules.retail_access.cap_percent / 100)


def cite(rules: Rules, text: str, rule: str) -> str:
    return f"{text} ({rules.source(f'retail_access.{rule}')})."


def _open_schedules() -> frozenset[str]:
    return frozenset(each.code for each in current_book().schedules if each.choice_schedule or each.full_schedule)


def open_services(on: date) -> QuerySet[Service]:
    """The services on a schedule that is open to retail access."""
    return _services_on(_open_schedules(), on)


def open_services_of(account: Account, on: date) -> list[Service]:
    return _accounts_services_on(account.pk, _open_schedules(), on)


@compiled
def _accounts_services_on(account_id: int, codes: frozenset[str], on: date) -> QuerySet[Service]:
    return _services_on(codes, on).filter(account=account_id)


def _services_on(codes: frozenset[str], on: date) -> QuerySet[Service]:
    rates = RateAssignment.objects.on(on).filter(schedule__code__in=codes)
    return Service.objects.on(on).filter(pk__in=rates.values("service")).order_by("pk")


def maximum_demands(services: QuerySet[Service], rules: Rules) -> dict[int, Decimal]:
    """By member: the services' demands are summed within each billing month, and the best month counts."""
    return _best_months(_peaks(services, rules.day, rules.retail_access.demand_months))


def _peaks(services: QuerySet[Service], on: date, months: int) -> QuerySet[Any, Any]:
    span = (add_months(on.replace(day=1), 1 - months), on.replace(day=1))
    periods = UsagePeriod.objects.filter(service__in=services, month__range=span, kw__isnull=False)
    return periods.values_list("service__account__member", "month", "service").annotate(peak=Max("kw"))


@compiled
def _members_peaks(member_id: int, codes: frozenset[str], on: date, months: int) -> QuerySet[Any, Any]:
    return _peaks(_services_on(codes, on).filter(account__member=member_id), on, months)


def _best_months(peaks: Iterable[tuple[int, date, int, Decimal]]) -> dict[int, Decimal]:
    sums: dict[tuple[int, date], Decimal] = defaultdict(Decimal)
    for member_id, month, _, kw in peaks:
        sums[member_id, month] += kw
    best: dict[int, Decimal] = {}
    for (member_id, _), kw in sums.items():
        best[member_id] = max(kw, best.get(member_id, ZERO))
    return best


def maximum_demand(account: Account, rules: Rules) -> Decimal:
    peaks = _members_peaks(account.member_id, _open_schedules(), rules.day, rules.retail_access.demand_months)
    return _best_months(peaks).get(account.member_id, ZERO)


def in_capped_band(kw: Decimal, rules: Rules) -> bool:
    return rules.retail_access.minimum_kw <= kw < rules.retail_access.cap_below_kw


def capped_share(rules: Rules) -> Share:
    services = open_services(rules.day)
    members = {pk for pk, kw in maximum_demands(services, rules).items() if in_capped_band(kw, rules)}
    away = SupplyStatus.objects.during(rules.day, date.max).filter(service__in=services).exclude(supply="early_return")
    return Share(members, members & set(away.values_list("service__account__member", flat=True)))


def meters_without_intervals(services: QuerySet[Service] | list[int], on: date) -> QuerySet[Meter]:
    installed = Installation.objects.on(on).filter(service__in=services).values("meter")
    sends = IntervalDay.objects.filter(meter=OuterRef("pk"), seconds__lt=HOUR)
    return Meter.objects.filter(~Exists(sends), pk__in=installed, interval_record=None)


_lacking_intervals = compiled(meters_without_intervals)


def past_due(account: Account, on: date) -> Decimal:
    """On all of the member's accounts."""
    found = standings(list(Account.objects.filter(member=account.member_id).values_list("pk", flat=True)))
    return sum((each.past_due(on) for each in found.values()), ZERO)


def obstacles(account: Account, rules: Rules, switch_on: date) -> list[Reason]:
    """Everything on the member's side that stands in the way of a switch on that read date."""
    on = rules.day
    services = [service.pk for service in open_services_of(account, on)]
    found = []

    def lacks(text: str, detail: str, rule: str = "") -> None:
        found.append(Reason(Code.NOT_ELIGIBLE, cite(rules, text, rule) if rule else f"{text}.", detail))

    if not services:
        lacks("The account has no service on a schedule that is open to retail access", "", "minimum_kw")
    kw, least = maximum_demand(account, rules), rules.retail_access.minimum_kw
    if kw < least:
        lacks(
            f"Retail access needs a maximum demand of {figure(least)} kW",
            f"The member's is {figure(kw)} kW.",
            "minimum_kw",
        )
    elif in_capped_band(kw, rules):
        share = capped_share(rules)
        if account.member_id not in share.taking and len(share.taking) >= share.places(rules):
            detail = f"{len(share.taking)} of {len(share.members)} members have a place, and the cap allows no more."
            lacks("The cap on the number of members in retail access has been reached", detail, "cap_percent")
    if meters := _lacking_intervals(services, on):
        numbers = ", ".join(meter.number for meter in meters)
        lacks("Every metering point needs an interval demand meter", f"Not known to be one: {numbers}.")
    if riders := _full_supply_riders(services, switch_on):
        lacks("A tariff that the account takes does not allow retail access", f"It has {', '.join(riders)}.")
    if not account.retail_agreements.on(on).exists():
        lacks("The member's retail access agreement with the cooperative is not on file", "")
    if owed := past_due(account, on):
        # Whether a member pays on time is nobody else's business, so the supplier is not told which term it is.
        text = "The member must first satisfy existing obligations to the cooperative, and should contact it"
        lacks(text, f"{dollars(owed)} is past due.")
    if (free := _free_to_leave(account, services, rules, switch_on)) and switch_on < free:
        text = "A member who returns to full service must keep it for the minimum term"
        lacks(text, f"The term runs until {written(free)}.", "stay_home_months")
    if supplier_unrecorded(account, on):
        found.append(Reason(Code.OTHER, "The cooperative must first bring its record of this account up to date.",
                            "It came in on retail access. Record its present supplier."))  # fmt: skip
    return found


def supplier_unrecorded(account: Account, on: date) -> bool:
    """Whether the account was brought in on retail access, with nothing to say who supplies it."""
    codes = frozenset(each.code for each in current_book().schedules if each.full_schedule not in (None, each.code))
    if not _services_away(account.pk, codes, on):
        return False
    return not SupplyRequest.objects.filter(account=account, kind=Kind.SWITCH, services__isnull=False).exists()


@compiled
def _services_away(account_id: int, codes: frozenset[str], on: date) -> QuerySet[Any, Any]:
    by_status = SupplyStatus.objects.on(on).filter(service__account=account_id)
    by_schedule = RateAssignment.objects.on(on).filter(service__account=account_id, schedule__code__in=codes)
    return by_status.values("service").union(by_schedule.values("service"))


def _full_supply_riders(services: list[int], day: date) -> list[str]:
    book = current_book()
    codes = RiderEnrollment.objects.during(day, date.max).filter(service__in=services).values_list("rider__code")
    riders = (book.rider(code) for (code,) in codes)
    return [each.name for each in riders if (sheet := each.in_force(day)) and sheet.availability.full_supply_only]


def _free_to_leave(account: Account, services: list[int], rules: Rules, switch_on: date) -> date | None:
    early = account.supply_requests.ahead(rules.day).filter(kind=Kind.EARLY_RETURN).first()
    returned = early.date if early else course_of(account).before(switch_on).returned
    if returned is None:
        return None
    codes = RateAssignment.objects.on(rules.day).filter(service__in=services).values_list("schedule__code", flat=True)
    sheets = filter(None, (current_book().schedule(code).in_force(returned) for code in codes))
    terms = [sheet.availability.minimum_term_months or 0 for sheet in sheets]
    return add_months(returned, max([rules.retail_access.stay_home_months, *terms]))
