"""After military service, what fell past due is repaid by installments before any shutoff notice."""

from collections.abc import Iterable, Sequence
from datetime import date

from django.db.models import Max

from billing.agreements.models import Agreement, Purpose
from billing.agreements.operations import make_agreement
from billing.collections.serving import Demand
from members.protections.queries import repaying_after_military_service
from tariffs.rules.ruleset import Rules


def owed_time_to_repay(demands: Sequence[Demand], rules: Rules) -> dict[int, Demand]:
    """By account, those for charges from before the protection ended, where no agreement has been made since."""
    ended = repaying_after_military_service((demand.account.pk for demand in demands), rules)
    agreements = Agreement.objects.filter(account__in=list(ended), purpose=Purpose.ARREARS)
    agreed = dict(agreements.values_list("account").annotate(Max("start")))
    return {
        demand.account.pk: demand
        for demand in demands
        if (end := ended.get(demand.account.pk))
        and agreed.get(demand.account.pk, date.min) < end
        and any(item.date < end for item in demand.charges)
    }


def spread_arrears(demands: Iterable[Demand], rules: Rules) -> int:
    """An agreement covers all that is past due, so it waits for a dispute to be decided or another agreement to end."""
    made = 0
    for account, verdict, *_ in demands:
        if not verdict.shelter.disputed and not account.agreements.filter(purpose=Purpose.ARREARS, ended_on=None):
            amount, months = verdict.standing.past_due(rules.day), rules.protections.military_repay_months
            make_agreement(account=account, amount=amount, installments=months, on=rules.day, by=None)
            made += 1
    return made
