from collections.abc import Iterable
from datetime import date

from django.db.models import QuerySet

from billing.bank_drafts.models import BankSettings, DraftAuthorization, DraftedPeriod, DraftFile
from billing.bills.models import Section
from tariffs.common.bulk import instances
from tariffs.common.lookups import id_array

# A service, the day that its period starts, and whether it is an annual service's opening bill.
Period = tuple[int, date, bool]


def bank_settings() -> BankSettings | None:
    return BankSettings.objects.first()


def authorizations(account_ids: Iterable[int]) -> dict[int, DraftAuthorization]:
    """Those in force, by account."""
    in_force = DraftAuthorization.objects.filter(account__in=id_array(account_ids), end=None)
    return {each.account_id: each for each in instances(in_force)}


def periods_of(bill_ids: Iterable[int | None]) -> dict[int | None, set[Period]]:
    periods: dict[int | None, set[Period]] = {pk: set() for pk in bill_ids}
    for bill, service, start, end in Section.objects.filter(bill__in=periods).values_list(
        "bill", "service", "start", "end"
    ):
        periods[bill].add((service, start, start == end))
    return periods


def already_drafted(periods: Iterable[Period]) -> set[Period]:
    asked = set(periods)
    services, starts = id_array(each[0] for each in asked), {each[1] for each in asked}
    near = DraftedPeriod.objects.filter(service__in=services, start__in=starts)
    return asked & set(near.values_list("service", "start", "opening"))


def files_not_downloaded() -> QuerySet[DraftFile]:
    return DraftFile.objects.filter(downloads=None).defer("sealed").order_by("pk")
