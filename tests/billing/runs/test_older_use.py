"""At first a run loads only the bounds of the last few periods. These bills depend on the periods themselves."""

from datetime import timedelta
from random import Random

import pytest
from django.db import transaction

from billing.runs.billing import bill_accounts
from members.checks import plausible
from members.checks.models import ReadException
from members.metering.models import UsagePeriod
from tariffs.common.days import add_months
from tests.builders import assert_books_agree, bill, day, lines, open_account, read, service_of

pytestmark = pytest.mark.usefixtures("thumb")
ON = "2016-12-15"


def with_a_year(account, *, kwh, kw=None):
    """Twelve equal periods, to November 15, 2016."""
    for ago in range(12):
        end = add_months(day("2016-11-15"), -ago)
        dates = {"start": add_months(end, -1), "end": end, "month": end.replace(day=1)}
        UsagePeriod.objects.create(service=service_of(account), **dates, kwh=kwh, kw=kw)
    return account


def period_ending(account, end):
    return UsagePeriod.objects.filter(service=service_of(account), end=end)


def test_last_winters_peak_still_ratchets():
    plant = with_a_year(open_account("LGS", residential=False), kwh=30_000, kw=90)
    period_ending(plant, "2016-02-15").update(kw=400)

    # Thumb sheet D-10.00: 65% of 400 kW at $10.00.
    assert lines(bill(plant, ON, 30_000, kw=90))["demand"] == "2600.00"


def test_last_year_excuses_high_use_and_each_account_of_a_chunk_is_billed_once():
    usual, heated, odd = (with_a_year(open_account(), kwh=900) for _ in range(3))
    period_ending(heated, "2015-12-15").update(kwh=4000)
    for account, reading in ((usual, 900), (heated, 4200), (odd, 4200)):
        read(account, ON, reading)

    billed = bill_accounts([usual.pk, heated.pk, odd.pk], on=day(ON))

    assert [(draft.account.id, draft.kwh) for draft in billed.bills] == [(usual.pk, 900), (heated.pk, 4200)]
    assert (list(billed.held), ReadException.objects.get().problem) == ([odd.pk], "high")
    assert_books_agree()


def test_an_estimate_comes_from_last_year():
    home = with_a_year(open_account(), kwh=900)
    period_ending(home, "2015-12-15").update(kwh=1500)

    estimated = bill(home, "2016-12-19")

    assert (estimated.estimated, estimated.kwh) == (True, 1500)


def test_the_bounds_pass_only_what_the_periods_would(monkeypatch):
    luck, ids = Random(1), []
    for _ in range(60):
        account, end = open_account(), day("2016-11-15")
        for _ in range(luck.choice([2, 4, 7])):
            start, kwh = end - timedelta(luck.choice([12, 30, 30, 45])), luck.choice([500, 900, 1000, 1500])
            dates = {"start": start, "end": end, "month": end.replace(day=1)}
            UsagePeriod.objects.create(service=service_of(account), **dates, kwh=kwh, estimated=luck.random() < 0.05)
            end = start
        read(account, ON, luck.choice([0, 100, 250, 900, 1200, 2900, 4000, 6000]))
        ids.append(account.pk)

    def holds():
        with transaction.atomic():
            held = bill_accounts(ids, on=day(ON)).held
            transaction.set_rollback(True)
        return {pk: str(refusal) for pk, refusal in held.items()}

    passed, within = [], plausible._within
    monkeypatch.setattr(plausible, "_within", lambda *given: passed.append(within(*given)) or passed[-1])
    by_bounds = holds()
    monkeypatch.setattr(plausible, "_within", lambda *given: False)

    assert by_bounds == holds()
    assert min(len(by_bounds), sum(passed)) > 5
