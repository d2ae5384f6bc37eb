"""The pages that staff use all day make a fixed number of queries, however many accounts and bills there are."""

from datetime import date

import pytest
from django.contrib.auth.models import Permission, User
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from members.accounts import search
from members.accounts.models import Account
from members.desk import admin as desk
from tariffs.common import lists
from tariffs.common.days import add_months
from tariffs.common.pages import ListAdmin
from tariffs.common.roles import Role
from tests.builders import bill, open_account, set_figure
from tests.retail_access.api.caller import Caller, on
from tests.retail_access.scene import eligible_account
from tests.support.staff import signed_in

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("thumb")]

START = date(2016, 11, 15)
# Beyond those of a page that shows nothing.
QUERIES = {
    "home": 27,
    "account": 24,
    "search": 5,
    "accounts": 2,
    "bills": 3,
    "bills found": 4,
    "outbox": 2,
    "meters": 2,
}
SWITCH_QUERIES = 57


def billed_account(months):
    account = open_account(start=START)
    search.refresh_search([account.pk])
    for month in range(1, months + 1):
        bill(account, add_months(START, month), 700 * month)
    return account


def counted(call, *arguments, **named):
    with CaptureQueriesContext(connection) as captured:
        call(*arguments, **named)
    return len(captured)


def test_pages_make_a_fixed_number_of_queries():
    def queries(client, url):
        assert client.get(url).status_code == 200
        return counted(client.get, url)

    set_figure("pscr", "0.01", "2017-01-01", months=6)
    for accounts, months in ((2, 2), (2, 4)):
        *_, account = [billed_account(months) for _ in range(accounts)]
        urls = {
            "home": reverse("admin:index"),
            "account": account.get_absolute_url(),
            "search": f"{reverse('admin:find_account')}?q=sample",
            "accounts": reverse("admin:members_account_changelist"),
            "bills": reverse("admin:billing_bill_changelist"),
            "bills found": f"{reverse('admin:billing_bill_changelist')}?q=sample",
            "outbox": reverse("admin:billing_notice_changelist"),
            "meters": reverse("admin:members_meter_changelist"),
        }
        with on("2017-03-20"):
            client = signed_in(Role.SUPERVISOR)
            floor = queries(client, reverse("admin:password_change_done"))
            assert {name: queries(client, url) - floor for name, url in urls.items()} == QUERIES


def test_a_switch_request_makes_a_fixed_number_of_queries():
    caller = Caller("A")
    with on("2016-11-20"):
        caller.get("switch-requests")
        for accounts in (1, 4):
            *_, account = [eligible_account() for _ in range(accounts)]
            body = {"account": account.number, "signed_on": "2016-11-01"}
            assert counted(caller.post, "switch-requests", **body) == SWITCH_QUERIES
            assert account.supply_requests.get().status == "pending"


def test_a_long_list_is_counted_only_so_far_and_a_common_word_still_finds_every_row(monkeypatch):
    numbers = sorted(open_account().number for _ in range(5))
    search.refresh_search(Account.objects.values_list("pk", flat=True))
    monkeypatch.setattr(lists, "COUNTED_AHEAD", 2)
    monkeypatch.setattr(ListAdmin, "list_per_page", 2)
    for module in (search, desk):
        monkeypatch.setattr(module, "MOST_MATCHES", 2)
    client, url = signed_in(Role.CSR), reverse("admin:members_account_changelist")
    pages = [client.get(url, {"q": "sample", "p": page}) for page in (1, 2, 3)]
    assert [row.number for page in pages for row in page.context["cl"].result_list] == numbers
    assert ["More than" in page.text for page in pages] == [True, True, False]
    assert "3 results" not in pages[0].text
    assert "Add a word" in client.get(reverse("admin:find_account"), {"q": "sample"}).text
    assert client.get(client.get("/favicon.ico").url).headers["Content-Type"] == "image/svg+xml"


def test_a_list_shows_text_as_text_and_finds_a_bill_by_a_number_that_many_accounts_match(monkeypatch):
    client, found = signed_in(Role.CSR), bill(open_account(name="<b>Sample</b> & Co"), "2016-12-15", 700)
    others = [open_account(name=f"Sample {found.pk}0") for _ in range(2)]
    theirs = bill(others[0], "2016-12-15", 700)
    search.refresh_search(account.pk for account in others)
    monkeypatch.setattr(search, "MOST_MATCHES", 1)
    page = client.get(reverse("admin:billing_bill_changelist"), {"q": found.pk})
    assert list(page.context["cl"].result_list) == [theirs, found]
    assert "&lt;b&gt;Sample&lt;/b&gt; &amp; Co" in page.text
    assert f'href="{reverse("admin:billing_bill_change", args=[found.pk])}?' in page.text


def test_a_search_box_says_what_it_finds():
    page = signed_in(Role.CSR).get(reverse("admin:billing_budgetplan_changelist"))
    assert 'placeholder="Account number or member name"' in page.text


def test_a_change_of_role_holds_from_the_next_page():
    client, url = signed_in(Role.CSR), reverse("admin:members_account_changelist")
    user = client.get(url).wsgi_request.user
    user.groups.clear()
    assert client.get(url).status_code == 403
    user.user_permissions.add(Permission.objects.get(codename="view_account"))
    assert client.get(url).status_code == 200
    User.objects.filter(pk=user.pk).update(is_active=False)
    assert client.get(url).url.startswith(reverse("admin:login"))
