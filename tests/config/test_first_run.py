import json
import re
from io import BytesIO
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from config.first_run import link
from config.first_run.operations import has_book, set_up
from members.cooperative.models import Cooperative
from members.cooperative.queries import identity
from tariffs.books import bundled
from tariffs.books.files import book_text
from tariffs.common.errors import Refusal
from tariffs.queries import current_book
from tests.support.commands import eventually

pytestmark = pytest.mark.slow

PASSWORD = "a long sample phrase"
ENTRIES = {
    **{"name": "Sample Electric", "address": "1 Example Rd", "city": "Ubly", "state": "MI", "zip": "48475"},
    **{"username": "manager", "password1": PASSWORD, "password2": PASSWORD},
}


@pytest.fixture
def address(monkeypatch):
    monkeypatch.setattr(link, "_key", "")
    return link.issue_link()


def own_book(text=None):
    text = text or book_text(bundled("alger-delta"))
    return {"book-choice": "file", "book-file": SimpleUploadedFile("ours.yaml", text.encode())}


def test_the_page_is_closed_unless_serve_has_issued_a_link(db, client):
    assert client.post("/setup/?key=", ENTRIES).status_code == 404


def test_the_link_sets_everything_up_or_nothing_and_then_is_dead(db, client, address):
    assert client.get("/").headers["Location"] == "/setup/"
    for wrong in ("/setup/", "/setup/?key=é", address[:-1]):
        assert client.post(wrong, ENTRIES | {"book-choice": "thumb"}).status_code == 403
    for entries, message in [
        ({"book-choice": "file"}, "Choose the file"),
        (own_book("name: [ours"), "ours.yaml, line"),
        (own_book() | {"book-choice": "thumb"}, "both a bundled book and a file"),
        ({"book-choice": "thumb", "password1": "short", "password2": "short"}, "too short"),
        ({"book-choice": "thumb", "new_logo": SimpleUploadedFile("logo.png", b"text")}, "not a PNG"),
    ]:
        assert message in client.post(address, ENTRIES | entries).text
    assert (has_book(), User.objects.count(), Cooperative.objects.count()) == (False, 0, 0)

    Image.new("RGB", (40, 20), "teal").save(logo := BytesIO(), "PNG")
    entries = ENTRIES | own_book() | {"new_logo": SimpleUploadedFile("logo.png", logo.getvalue())}
    assert "Meterbook is set up" in client.post(address, entries, follow=True).text
    manager = User.objects.get(username="manager", is_superuser=True, is_staff=True)
    assert manager.check_password(PASSWORD)
    assert current_book().name == "alger-delta"
    assert identity().remit_to == ("Sample Electric", "1 Example Rd", "Ubly, MI 48475")
    assert Image.open(BytesIO(identity().logo)).size == (40, 20)
    client.force_login(manager)
    assert "There are no accounts yet" in client.get("/admin/").text

    assert client.post(address, ENTRIES | {"username": "second"}).status_code == 404
    with pytest.raises(Refusal, match="already been set up"):  # As for a request that was waiting on the first.
        set_up(book=None, username="second", email="", password=PASSWORD, logo=None, details={})


def test_a_book_that_init_loaded_is_not_asked_for(thumb, client, address):
    assert "book-choice" not in client.get(address).text
    assert client.post(address, ENTRIES).status_code == 302
    assert current_book().name == "thumb"


def test_serve_takes_an_empty_home_to_a_healthy_cooperative(meterbook):
    server = meterbook.start("serve", "--port", 0)
    said = "".join(server.stdout.readline() for _ in range(3))
    assert said, server.stderr.read()
    site, address = re.findall(r"http://\S+", said)
    web = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    token = re.search(r'csrfmiddlewaretoken" value="(\w+)', web.open(address).read().decode()).group(1)
    scheduling = meterbook.home / "servers/scheduled_since"
    assert not scheduling.exists()
    entries = ENTRIES | {"book-choice": "thumb", "csrfmiddlewaretoken": token}
    assert b"Meterbook is set up" in web.open(address, urlencode(entries).encode()).read()
    with pytest.raises(HTTPError, match="404"):
        web.open(address)

    def health():
        try:
            return json.load(web.open(f"{site}healthz"))
        except HTTPError:
            return None

    assert eventually(health)["worker"] == {"ok": True}
    eventually(scheduling.exists)
    server.terminate()
    assert address.partition("key=")[2] not in server.communicate()[1]
    assert server.returncode == 0
