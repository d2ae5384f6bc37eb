"""Every URL pattern, however it was added, as people who must get nothing from it."""

import re
from unittest.mock import patch

import pytest
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.template.response import SimpleTemplateResponse
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve
from django.utils.regex_helper import normalize

from tariffs.common.pages import PERMISSIONS
from tests.members.sign_in.steps import CODE_PAGE, at_code_step, person, with_phone

pytestmark = [pytest.mark.django_db, pytest.mark.slow]

# None of these holds anything about a member.
PUBLIC = {"/", "/favicon.ico", "/setup/", "/admin/login/", CODE_PAGE, "/api/v1/schema/", "/api/v1/docs/"}
ANY_STAFF = {
    *("/admin/", "/admin/jsi18n/", "/admin/search/", "/admin/password_change/", "/admin/password_change/done/"),
    *("/admin/two-step/", "/admin/two-step/set-up/"),
}
SIGN_OUT = "/admin/logout/"
ARGUMENTS = ("1", "members", "00000000-0000-0000-0000-000000000001", "2026-01")


def addresses(resolver, prefix="/"):
    for entry in resolver.url_patterns:
        regex = entry.pattern.regex
        form, names = normalize(regex.pattern)[0]
        tried = (form % dict.fromkeys(names, value) for value in ARGUMENTS)
        part = next((each for each in tried if regex.match(each)), None)
        assert part is not None, f"Add a value that fits {entry.pattern} to ARGUMENTS."
        if isinstance(entry, URLResolver):
            yield from addresses(entry, prefix + part)
        else:
            yield prefix + part


@pytest.fixture(scope="module")
def every_address():
    found = set(addresses(get_resolver()))
    assert {resolve(address).url_name for address in found} >= set(PERMISSIONS)
    assert found >= ANY_STAFF
    return sorted(found - PUBLIC - {SIGN_OUT})


def answers(client, address):
    with patch.object(SimpleTemplateResponse, "rendered_content", ""):
        return [client.get(address), client.post(address)]


@pytest.mark.parametrize("password_given", [False, True])
def test_nothing_opens_before_the_code_is_given(every_address, password_given):
    with_phone(person(is_superuser=True))
    client = at_code_step() if password_given else Client()
    for address in every_address:
        for answer in answers(client, address):
            if address.startswith("/api/"):
                assert answer.status_code in (401, 404, 405), address
            else:
                assert answer.get("Location", "").startswith("/admin/login/?next="), address
            assert "no-store" in answer["Cache-Control"], address
    assert client.get(CODE_PAGE).status_code == (200 if password_given else 302)


def test_nothing_opens_for_staff_without_permissions(every_address, client):
    client.force_login(person(pk=1))  # So that the addresses under /admin/auth/user/1/ find someone.
    for address in sorted(set(every_address) - ANY_STAFF):
        match = resolve(address)
        if address.startswith("/api/"):
            allowed = {401, 404, 405}
        elif match.url_name in (None, "app_list", "view_on_site") or match.url_name.endswith("_history"):
            allowed = {302, 403, 404}  # Django's own, which send you on or find no such row.
        else:
            allowed = {403, 405} if match.url_name == "autocomplete" else {403}
        assert {answer.status_code for answer in answers(client, address)} <= allowed, address
    assert client.get("/admin/").status_code == 200


def test_stored_files_have_no_address(admin_client):
    name = default_storage.save("uploads/sample.csv", ContentFile(b"sample"))
    for folder in ("", "media/", "static/", "static/media/", "admin/media/"):
        assert admin_client.get(f"/{folder}{name}").status_code == 404
    file = settings.MEDIA_ROOT / name
    assert [path.stat().st_mode & 0o777 for path in (file, file.parent)] == [0o600, 0o700]


def test_pages_carry_a_content_policy_that_no_template_breaks(client):
    policy = client.get("/admin/login/")["Content-Security-Policy"]
    assert "script-src 'self' 'unsafe-eval';" in policy
    assert "no-store" not in client.get("/static/meterbook/meterbook.css").get("Cache-Control", "")
    inline = re.compile(r"<script(?![^>]*\bsrc=)|\son[a-z]+=[\"']|javascript:")
    assert [path for path in (settings.ROOT / "templates").rglob("*.html") if inline.search(path.read_text())] == []
