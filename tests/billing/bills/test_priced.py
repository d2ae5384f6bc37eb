"""Like services share one rating, and services that differ in anything that bears on the price do not."""

from decimal import Decimal

from billing.bills import priced
from billing.runs.billing import bill_accounts
from tariffs.queries import current_book
from tariffs.rating.values import Case, Usage
from tests.builders import assert_books_agree, bill, day, lines, open_account, read, set_figure

ON = "2016-12-15"


def test_only_services_alike_in_every_way_share_a_price(thumb):
    accounts = [open_account(), open_account(), open_account(tax_exempt_percent=100), open_account()]
    for account, reading in zip(accounts, (1000, 1000, 1000, 1001), strict=True):
        read(account, ON, reading)

    drafts = bill_accounts([account.pk for account in accounts], on=day(ON)).bills

    first, twin, exempt, more = (draft.sections[0].priced for draft in drafts)
    assert twin is first
    assert (first.rated.total, exempt.rated.tax) == (Decimal("136.66"), 0)
    # Thumb sheet D-4.00: $0.12257 a kWh.
    assert (first.by_code["energy"], more.by_code["energy"]) == (Decimal("122.57"), Decimal("122.69"))
    assert_books_agree()


def test_a_changed_figure_reaches_the_next_like_service(thumb):
    assert lines(bill(open_account(), ON, 1000))["pscr"] == "-5.58"

    set_figure("pscr", "-0.01", "2016-12-01")

    assert lines(bill(open_account(), ON, 1000))["pscr"] == "-10.00"


def test_only_so_many_are_kept(thumb, monkeypatch):
    monkeypatch.setattr(priced, "_KEPT", 2)
    price = priced.Pricer(current_book())
    cases = [Case(schedule="A", start=day("2016-11-15"), end=day(ON), usage=Usage(kwh=Decimal(n))) for n in (1, 2, 3)]

    first, *_ = map(price, cases)

    assert price(cases[0]) == first
    assert price(cases[0]) is not first
