from datetime import date
from decimal import Decimal

import pytest

from billing.net_metering.models import Sizing
from billing.net_metering.room import Claim, Room, Size
from billing.net_metering.sizing import Needs, PastUse, check_size
from tariffs.common.errors import Refusal
from tariffs.rules.ruleset import RuleSet

DAY = date(2026, 1, 12)
RULES = RuleSet(own="thumb").on(DAY)


def size(site, kw, service=None):
    return Size(site, service or site, Decimal(kw))


@pytest.mark.parametrize("book", ["thumb", "cherryland", "alger-delta"])
def test_the_limits_are_shares_of_the_peak_and_sites_are_classed_by_their_sum(book):
    # 0.5% of 41,300 kW is 206.5 and 0.25% is 103.25. Site 2's 12 + 9 kW is over 20.
    sites = [size(1, 20), size(2, 12), size(2, 9, service=22), size(3, 151)]
    room = Room(RuleSet(own=book).on(DAY), Decimal(41_300), sites, [])
    assert [(str(s.limit), s.connected, s.left) for s in room.shares] == [
        ("206.500", 20, Decimal("186.5")),
        ("103.250", 21, Decimal("82.25")),
        ("103.250", 151, 0),
    ]


def test_room_goes_to_approvals_and_then_in_the_order_received():
    # 0.5% of 8,000 is 40 kW: 15 connected, 10 approved, 9 in review. That leaves 6, so 7 waits and 1 waits behind it.
    claims = [Claim(1, size(2, 9), False), Claim(2, size(3, 7), False), Claim(3, size(4, 1), False)]
    small = Room(RULES, Decimal(8000), [size(1, 15)], [*claims, Claim(4, size(5, 10), True)]).shares[0]
    assert (small.connected, small.approved, small.in_review, small.left, small.waiting) == (15, 10, 9, 6, [2, 3])
    assert not Room(RULES, Decimal(3200), [], claims[:2]).shares[0].waiting  # 9 + 7 is exactly the limit of 16
    assert Room(RULES, None, [], claims).shares[0].waiting == [1, 2, 3]


def test_an_addition_takes_only_what_it_adds_unless_it_changes_class():
    def in_review(kw):
        room = Room(RULES, Decimal(40_000), [size(1, 15)], [Claim(1, size(1, kw), False)])
        return [share.in_review for share in room.shares]

    assert (in_review(18), in_review(25), in_review(10)) == ([3, 0, 0], [0, 25, 0], [0, 0, 0])


def test_sizing_by_each_of_the_three_methods():
    year = PastUse(date(2025, 1, 4), date(2026, 1, 4), Decimal(9600), Decimal(8), complete=True)

    def check(kw, kwh, needs, past=year):
        return check_size(kw=Decimal(kw), yearly_kwh=Decimal(kwh), needs=needs, past=past, rules=RULES)

    agreed = Needs(Sizing.AGREED, Decimal(12_000), "a heat pump")
    assert check(9, 9600, Needs()).startswith("9,600 kWh against 9,600 kWh used from Jan 4, 2025")
    assert check(8, 11_000, Needs(Sizing.DEMAND)).startswith("8 kW against 8 kW")
    assert check(10, 12_000, agreed, None) == "12,000 kWh against 12,000 kWh a year, as agreed (a heat pump)."
    for arguments, cause in (
        ((8, 9601, Needs()), r"larger than the member's needs.*D-23\.00"),
        (("8.1", 100, Needs(Sizing.DEMAND)), "larger"),
        ((10, 12_001, agreed), "larger"),
        ((1, 100, Needs(), None), "does not have 12 months"),
        ((1, 100, Needs(Sizing.AGREED, Decimal(500))), "how it was worked out"),
    ):
        with pytest.raises(Refusal, match=cause):
            check(*arguments)
