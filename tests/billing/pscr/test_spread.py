from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import floor
from random import Random

import pytest

from billing.pscr.models import Reconciliation
from billing.pscr.spread import divide
from members.accounts.models import Account, Member
from tests.billing.pscr.support import clerk


@pytest.mark.django_db
def test_the_shares_are_those_of_the_largest_remainders_and_add_up():
    random, member, by = Random(304), Member.objects.create(number="1", name="Sample"), clerk()
    accounts = Account.objects.bulk_create(
        Account(number=str(n), member=member, opened=date(2000, 1, 1)) for n in range(40)
    )
    for year in range(2000, 2080):
        cents = random.choice((-1, 1)) * random.randint(1, 10 ** random.randint(0, 11))
        # Small ranges make ties, and large ones make remainders that differ only far down.
        most = random.choice((1, 3, 10**6, 10**13))
        weights = {each.pk: random.randint(1, most) for each in random.sample(accounts, random.randint(1, 40))}
        figures = {"kwh": 1, "recovered": 0, "cost": 0, "brought_forward": 0, "adjustment": Decimal(cents) / 100}
        done = Reconciliation.objects.create(year=year, date=date(year + 1, 1, 1), by=by, **figures)

        kwhs = [Decimal(weight) / 1000 for weight in weights.values()]
        divide(done, "SELECT * FROM unnest(%s::bigint[], %s::numeric[])", [list(weights), kwhs])

        exact = {pk: Fraction(abs(cents) * weight, sum(weights.values())) for pk, weight in weights.items()}
        expected = {pk: floor(part) for pk, part in exact.items()}
        for pk in sorted(exact, key=lambda pk: (-(exact[pk] % 1), pk))[: abs(cents) - sum(expected.values())]:
            expected[pk] += 1
        shares = dict(done.shares.values_list("account", "amount"))
        assert sum(shares.values()) * 100 == -cents
        assert {pk: abs(amount) * 100 for pk, amount in shares.items()} == expected
