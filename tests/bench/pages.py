"""Pages and a switch request from the real server, one at a time, beside a page that reads nothing."""

import json
import random
import re
import time
from contextlib import closing, contextmanager
from datetime import timedelta
from http.client import HTTPConnection
from math import ceil
from urllib.parse import urlencode

from django.conf import settings
from django.urls import reverse

from members.accounts.models import Account
from members.metering.models import Meter, UsagePeriod
from retail_access.api.keys import issue_key
from retail_access.consents.operations import record_agreement, record_interval_meters
from retail_access.switching import eligibility
from tariffs.common.roles import Role
from tariffs.queries import current_book
from tests.bench.harness import Figure
from tests.retail_access.scene import supplier
from tests.support.staff import signed_in

REQUESTS = 100
TARGET_MS = 200
COMMON_WORDS = ("rd", "road", "s", "m", "1", "989", "555", "48", "example", "no such name")
LISTS = (
    "members_account",
    "members_meter",
    "billing_bill",
    "billing_payment",
    "billing_notice",
    "billing_latecharge",
    "billing_deposit",
    "billing_budgetplan",
    "billing_serviceorder",
    "billing_heldaccount",
)
SEARCHED_LISTS = ("members_account", "billing_bill", "billing_payment", "billing_notice")


@contextmanager
def _served(bench):
    process = bench.start("serve", "--port", 0)
    try:
        said = ""
        while not (address := re.search(r"http://127.0.0.1:(\d+)/", said)):
            said += (line := process.stdout.readline())
            assert line, said
        yield int(address[1])
    finally:
        process.terminate()
        process.communicate()


def _timed(port, path, headers, body=None):
    """Milliseconds until the whole answer is read, and that answer. A redirect is not followed."""
    started = time.perf_counter()
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
        response = connection.getresponse()
        answer = response.read()
    took = (time.perf_counter() - started) * 1000
    assert response.status < 400, (path, response.status)
    assert not response.getheader("Location", "").startswith(reverse("admin:login")), path
    return took, answer


def _percentile(times, percent):
    return sorted(times)[ceil(len(times) * percent / 100) - 1]


def _some(rows, chance):
    ids = list(rows.order_by("pk").values_list("pk", flat=True))
    return list(rows.filter(pk__in=chance.sample(ids, min(REQUESTS, len(ids)))))


def _search_words(accounts, chance):
    words = list(COMMON_WORDS)
    for account in accounts[: REQUESTS - len(words)]:
        member, meter = account.member, Meter.objects.filter(installations__service__account=account).first()
        ways = (member.name, member.name.split()[-1], account.number, account.address, member.phone, meter)
        words.append(str(chance.choice([way for way in ways if way])))
    return words


def paths_by_work(chance):
    accounts = _some(Account.objects.select_related("member"), chance)
    words = [urlencode({"q": each}) for each in _search_words(accounts, chance)]
    lists = {name: reverse(f"admin:{name}_changelist") for name in LISTS}
    return {
        "Search": [f"{reverse('admin:find_account')}?{each}" for each in words],
        "The account page": [account.get_absolute_url() for account in accounts],
        "Lists": [f"{url}?p={page}" for url in lists.values() for page in range(1, REQUESTS // len(lists) + 1)],
        "Searching a list": [f"{lists[chance.choice(SEARCHED_LISTS)]}?{each}" for each in words],
        "The home page": [reverse("admin:index")] * REQUESTS,
    }


def switch_requests(today, chance):
    """For accounts on the open schedules, which are first given the demand and the papers that retail access asks."""
    services, rules = eligibility.open_services(today), current_book().rules.on(today)
    for account in _some(Account.objects.filter(pk__in=services.values("account")), chance):
        latest = UsagePeriod.objects.filter(service__in=services.filter(account=account)).order_by("-end")[:1]
        UsagePeriod.objects.filter(pk__in=latest).update(kw=rules.retail_access.minimum_kw)
        if not account.retail_agreements.exists():
            record_agreement(account=account, signed=today, on=today, by=None)
        if eligibility.meters_without_intervals(services.filter(account=account), today):
            record_interval_meters(account=account, on=today)
        yield {"account": account.number, "signed_on": str(today - timedelta(20))}


def pages(bench):
    chance = random.Random(0)
    session = signed_in(Role.SUPERVISOR).cookies[settings.SESSION_COOKIE_NAME]
    staff = {"Cookie": f"{session.key}={session.value}"}
    key = issue_key(supplier=supplier(), label="Sample", on=bench.today, by=None)
    caller = {"Authorization": f"Api-Key {key}", "Content-Type": "application/json"}
    paths, switches = paths_by_work(chance), list(switch_requests(bench.today, chance))
    with _served(bench) as port:
        floor = _percentile(
            [_timed(port, reverse("admin:password_change_done"), staff)[0] for _ in range(REQUESTS)], 95
        )
        times = {work: [_timed(port, path, staff)[0] for path in each] for work, each in paths.items()}
        answers = [_timed(port, "/api/v1/switch-requests/", caller, body) for body in switches]
    accepted = sum(json.loads(answer)["status"] == "pending" for _, answer in answers)
    times[f"A switch request, {accepted} of {len(answers)} accepted"] = [took for took, _ in answers]
    for work, each in times.items():
        slow = _percentile(each, 95)
        yield Figure(
            work,
            f"{slow:.0f} ms at the 95th percentile, median {_percentile(each, 50):.0f} ms",
            f"An empty page: {floor:.0f} ms",
            f"Under {TARGET_MS} ms",
            slow < TARGET_MS,
        )
