"""What every route shares: keys, errors, limits, paging and idempotency."""

import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.db.models import F
from django.test import Client
from django.urls import reverse
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from retail_access.api.models import ApiKey
from retail_access.api.resources import disputes
from retail_access.consents.operations import authorize
from retail_access.disputes.models import Dispute
from tariffs.common.roles import Role
from tariffs.rules.operations import change_rule
from tests.books import install_book
from tests.builders import confirm, day, open_account
from tests.retail_access.api.caller import Caller, answer, on
from tests.retail_access.scene import eligible_account, supplier
from tests.support.staff import signed_in

DISPUTE = {"subject": "Sample", "statement": "A read came late.", "proposed_resolution": "Send it sooner."}


@pytest.fixture(autouse=True)
def _today():
    with on("2016-12-01"):
        yield


def test_a_key_is_shown_once_stored_hashed_and_dead_when_revoked(thumb):
    staff, ours = signed_in(Role.SUPERVISOR), supplier()
    url = reverse("admin:issue_api_key", args=[ours.pk])
    form = {"label": "Sample", "token": staff.get(url).context["token"]}
    shown = staff.post(url, form)
    secret = shown.context["secret"]
    assert secret in shown.text
    assert "no-store" in shown["Cache-Control"]
    assert staff.post(url, form).status_code == 302  # Reloading the page issues no second key.
    [stored] = ApiKey.objects.values()
    assert secret[9:] not in str(stored) + staff.get(ours.get_absolute_url()).text + str(staff.cookies)

    def call(header, client=None):
        return (client or Client()).get("/api/v1/messages/", headers={"Authorization": header})

    assert answer(call(f"Api-Key {secret}"), 200)["results"] == []
    for wrong in ("", f"Bearer {secret}", f"Api-Key {secret}x", f"Api-Key {secret[:8]}", "Api-Key é\0"):
        assert answer(call(wrong, staff), 401)["code"] == "not_authenticated"
    assert call("")["WWW-Authenticate"] == "Api-Key"
    confirm(staff, reverse("admin:revoke_api_key", args=[ours.pk, stored["id"]]))
    answer(call(f"Api-Key {secret}"), 401)


def test_errors_have_one_shape(thumb, monkeypatch):
    caller, url = Caller("A"), "/api/v1/switch-requests/"
    for route in ("/api/", "/api/v2/messages/", "/api/v1/messages", f"{url}x/", f"{url}{'9' * 30}/", f"{url}7/"):
        answer(caller.client.get(route), 404)
    answer(Client(enforce_csrf_checks=True).post("/api/v1/nothing/"), 404)
    answer(caller.client.get("/api/v1/accounts/a%00b/"), 404)
    for method in ("put", "delete", "patch", "options"):
        response = getattr(caller.client, method)(url)
        assert "POST" in response["Allow"]
        answer(response, 405)
    answer(caller.send("messages", {}), 405)
    answer(caller.client.post(url, {"account": "1"}), 415)
    answer(caller.send("switch-requests", {"reference": "x" * 70_000}), 413)
    for body in (b"{", b"[]", b"null", b"\xff", b"[" * 30_000, b'{"account": "1", "account": "2"}'):
        answer(caller.send("switch-requests", body), 400)
    for field, value in [
        ("account", 100001),
        ("account", "a\0"),
        ("reference", "\ud800"),
        ("\ud800", 1),
        ("not_befor", "2017-01-01"),
        ("signed_on", "9999-12-31"),
        ("signed_on", "2017-02-30"),
    ]:
        assert [each["field"] for each in caller.post("switch-requests", 400, **{field: value})["details"]] == [field]
    for query in ({"cursor": "x"}, {"limit": 501}, {"status": "odd"}, {"page": 2}):
        caller.get("switch-requests", 400, **query)
    assert caller.get("switch-requests")["results"] == []

    def fail(**facts):
        Dispute.objects.create(**facts)

    monkeypatch.setattr(disputes, "open_dispute", fail)
    assert caller.post("disputes", 500, **DISPUTE)["code"] == "server_error"


def test_a_supplier_sees_only_its_own(thumb):
    a, b, account, stranger = Caller("A"), Caller("B"), eligible_account(name="Sample Mill"), open_account()
    made = a.post("switch-requests", account=account.number, signed_on="2016-11-20")
    assert (made["status"], made["scheduled_date"]) == ("pending", "2016-12-15")
    lost = b.post("switch-requests", account=account.number, signed_on="2016-11-20")
    assert [each["code"] for each in lost["reasons"]] == ["NFI"]
    denied = b.post("switch-requests", account=stranger.number)
    assert {each["code"] for each in denied["reasons"]} == {"API", "ANE"}
    assert "Sample" not in str([lost, denied, b.get("messages")])

    b.get(f"switch-requests/{made['id']}", 404)
    b.post(f"switch-requests/{made['id']}/cancel", 404)
    a.get(f"drop-requests/{made['id']}", 404)
    b.get(f"disputes/{a.post('disputes', **DISPUTE)['id']}", 404)
    assert b.get(f"accounts/{account.number}", 404) == b.get("accounts/none", 404)
    assert b.get("accounts")["results"] == b.get("disputes")["results"] == []

    [seen] = a.get("accounts")["results"]
    assert (seen["supplied"][0]["start"], seen["member"]) == ("2016-12-15", None)
    authorize(account=account, supplier=a.supplier, signed=day("2016-12-01"), on=day("2016-12-01"), by=None)
    member = a.get(f"accounts/{account.number}")["member"]
    assert (member["name"], member["services"][0]["next_read_date"]) == ("Sample Mill", "2016-12-15")

    assert a.post(f"switch-requests/{made['id']}/cancel", 200)["status"] == "cancelled"
    assert a.post(f"switch-requests/{made['id']}/cancel", 409)["code"] == "refused"
    assert a.get("switch-requests", status="pending")["results"] == []


@pytest.mark.parametrize(("route", "position"), [("messages", "number"), ("drop-requests", "id")])
def test_a_poller_misses_and_repeats_nothing(thumb, route, position):
    caller, other, seen, cursor = Caller("A"), Caller("B"), [], "0"
    for arrivals in (5, 0, 2):
        for _ in range(arrivals):
            caller.post("drop-requests", account="none")
            other.post("drop-requests", account="none")
        more = True
        while more:
            page = caller.get(route, cursor=cursor, limit=2)
            seen += [row[position] for row in page["results"]]
            cursor, more = page["next_cursor"], page["has_more"]
    assert seen == [row[position] for row in caller.get(route)["results"]] == sorted(set(seen))
    assert len(seen) == 7
    caller.get("messages", 400, cursor="8")


def test_an_idempotency_key_replays_the_first_answer(thumb):
    a, b, key = Caller("A"), Caller("B"), {"Idempotency-Key": "one"}
    body = {"account": eligible_account().number, "signed_on": "2016-11-20"}
    answer(a.send("switch-requests", {**body, "odd": 1}, **key), 400)
    first = answer(a.send("switch-requests", body, **key), 201)
    a.post(f"switch-requests/{first['id']}/cancel", 200)
    again = a.send("switch-requests", dict(reversed(body.items())), **key)
    assert (answer(again, 201), again["Idempotent-Replayed"]) == (first, "true")
    answer(a.send("switch-requests", {**body, "reference": "other"}, **key), 422)
    answer(a.send("drop-requests", body, **key), 422)
    answer(a.send("switch-requests", body, **{"Idempotency-Key": "x" * 201}), 400)
    assert a.supplier.requests.count() == 1
    assert answer(b.send("switch-requests", body, **key), 201)["id"] != first["id"]


def test_calls_at_once_share_one_answer_and_one_allowance(transactional_db, settings):
    install_book("alger-delta")
    settings.METERBOOK_API_CALLS_A_MINUTE = 4
    callers, start = [Caller("A") for _ in range(6)], Barrier(6)

    def send(caller):
        start.wait()
        try:
            return caller.send("disputes", DISPUTE, **{"Idempotency-Key": "same"})
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        responses = sorted(pool.map(send, callers), key=lambda response: response.status_code)
    assert {answer(each, 201)["id"] for each in responses[:4]} == {Dispute.objects.get().pk}
    assert [(answer(each, 429)["code"], each["Retry-After"]) for each in responses[4:]] == [("throttled", "60")] * 2
    Caller("B").get("messages")
    with on("2016-12-02"):
        callers[0].get("messages")


def test_the_document_is_complete_and_its_page_is_served_from_here(thumb, client):
    document = answer(client.get("/api/v1/schema/"), 200)
    validate_schema(document)
    assert not GENERATOR_STATS
    assert {path.split("/")[3] for path in document["paths"]} == {
        *("switch-requests", "drop-requests", "messages", "accounts", "usage-requests", "energy-schedules"),
        *("charges", "remittances", "disputes"),
    }
    for operation in (each for methods in document["paths"].values() for each in methods.values()):
        assert operation["summary"]
        assert operation["security"] == [{"ApiKey": []}]
    page = client.get("/api/v1/docs/").text
    assert "//" not in "".join(files := re.findall(r'(?:src|href)="([^"]+)"', page))
    assert [client.head(each).status_code for each in files] == [200] * 5


def test_a_rule_says_how_long_an_idempotency_key_is_kept(thumb):
    caller, key = Caller("A"), {"Idempotency-Key": "one"}
    first = answer(caller.send("disputes", DISPUTE, **key), 201)
    caller.supplier.replies.update(at=F("at") - timedelta(days=29))
    assert answer(caller.send("disputes", DISPUTE, **key), 201) == first
    change_rule(key="retail_access.idempotency_days", value=7, start=day("2016-12-01"), source="Sample")
    assert answer(caller.send("disputes", DISPUTE, **key), 201)["id"] != first["id"]
