from datetime import timedelta

import pytest
from django.db import connection
from django.http import HttpResponse
from django.template.loader import get_template
from django.test.utils import CaptureQueriesContext
from django.urls import path

from config.urls import urlpatterns as real_urls
from tests.members.sign_in.steps import give_password, person

pytestmark = [pytest.mark.django_db, pytest.mark.slow, pytest.mark.urls(__name__)]

RUN_PAGE = get_template("billing/runs/run.html").template.source
urlpatterns = [
    path("still/", lambda request: HttpResponse(request.user.username)),
    path("header/", lambda request: HttpResponse(request.user.username, headers={"Refresh": "2"})),
    path("meta/", lambda request: HttpResponse(request.user.username + RUN_PAGE)),
    *real_urls,
]


@pytest.fixture
def desk(client, settings, clock):
    settings.SESSION_COOKIE_AGE = 30 * 60
    person()
    assert not give_password(client).cookies["sessionid"]["expires"]  # Closing the browser ends it too.
    return client


def test_work_keeps_a_session_with_one_write_a_minute(desk, clock):
    seen = []
    for seconds in (1, 58, 2, 1, 29 * 60, 29 * 60):
        clock.shift(seconds)
        with CaptureQueriesContext(connection) as queries:
            assert desk.get("/still/").text == "clerk"
        seen.append(sum(query["sql"].startswith("UPDATE") for query in queries))
    assert seen == [0, 0, 1, 0, 1, 1]
    clock.shift(timedelta(minutes=30))
    page = desk.get("/admin/", follow=True)
    assert page.redirect_chain == [("/admin/login/?next=/admin/", 302)]
    assert "Your session has ended" in page.text


@pytest.mark.parametrize("address", ["/header/", "/meta/"])
def test_a_page_that_reloads_itself_does_not_keep_it(desk, clock, address):
    seen = []
    for _ in range(4):
        clock.shift(timedelta(minutes=9))
        seen.append(desk.get(address).text.startswith("clerk"))
    assert seen == [True, True, True, False]
