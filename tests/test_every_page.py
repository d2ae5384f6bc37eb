"""Every admin view, opened under every role and signed out."""

import re
from contextlib import nullcontext
from unittest.mock import patch

import pytest
from django.contrib import admin
from django.contrib.auth.models import Group, User
from django.db import connection, transaction
from django.template.response import SimpleTemplateResponse
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from members.accounts.models import Account
from members.desk import registry
from members.desk.probes import account_probe, home_probe
from tariffs.common.pages import PERMISSIONS
from tariffs.common.remembering import remembering
from tariffs.common.roles import Role, permissions_of
from tariffs.queries import today
from tests.books import install_book
from tests.support.pages import ALSO_NEEDS, POST_NEEDS, Made
from tests.support.staff import signed_in

pytestmark = pytest.mark.django_db

MODELS = {model._meta.label_lower: model for model in admin.site._registry}
SIGNED_OUT = Client()
ADMINISTRATORS_ONLY = (User, Group)
WRITES = re.compile(r'\b(INSERT INTO|DELETE FROM) "|\bUPDATE "\w+" SET')


@pytest.fixture(scope="module")
def office(django_db_setup, django_db_blocker):
    """The objects and sign-ins, made once for the module in a transaction that is never committed."""
    with django_db_blocker.unblock(), transaction.atomic():
        install_book("thumb")
        yield Made(), {role: signed_in(role) for role in Role}
        transaction.set_rollback(True)


def status(client, method, url, *, reads_only=False, drawn=False):
    """The status after any redirects. Whatever the request did is undone. Drawing a page takes half its time."""
    drawing = nullcontext() if drawn else patch.object(SimpleTemplateResponse, "rendered_content", "")
    with drawing, transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = getattr(client, method)(url, follow=True)
        transaction.set_rollback(True)
    writes = [query["sql"] for query in queries if WRITES.search(query["sql"])]
    assert not (reads_only and writes), f"{url} wrote for a user who may only read"
    return response.status_code


def assert_needs_sign_in(url):
    for response in (SIGNED_OUT.get(url), SIGNED_OUT.post(url)):
        assert response.status_code == 302
        assert response.url.startswith(reverse("admin:login"))


@pytest.mark.parametrize("name", sorted(PERMISSIONS))
def test_a_page_opens_for_exactly_the_roles_with_its_permission(office, name):
    made, clients = office
    pattern = next(url.pattern for url in admin.site.extra_urls() if url.name == name)
    url = reverse(f"admin:{name}", kwargs={key: made.argument(name, key, str(pattern)) for key in pattern.converters})
    needed = {PERMISSIONS[name], ALSO_NEEDS.get(name, PERMISSIONS[name])}
    assert needed <= permissions_of(Role.SUPERVISOR), f"Declare {needed} with roles.grant."
    assert_needs_sign_in(url)
    lowest = next(role for role in Role if needed <= permissions_of(role))
    for role, client in clients.items():
        held, reads_only = permissions_of(role), role is Role.AUDITOR
        got = (
            status(client, "get", url, reads_only=reads_only, drawn=role is lowest),
            status(client, "post", url, reads_only=reads_only, drawn=role is Role.SUPERVISOR),
        )
        if not needed <= held:
            assert got in ((403, 403), *([(405, 403)] if PERMISSIONS[name] in held else [])), role
        elif POST_NEEDS.get(name, PERMISSIONS[name]) not in held:
            assert got == (200, 403), role
        else:
            # A download takes no POST. A button's address takes no GET, and its operation may refuse.
            assert got in ((200, 200), (200, 405), (405, 200), (405, 409)), role


@pytest.mark.parametrize("label", sorted(MODELS))
def test_a_list_and_its_forms_open_for_exactly_the_roles_with_their_permissions(office, label):
    model = MODELS[label]
    app, name = label.split(".")
    row = model._default_manager.first()
    listing, adding = reverse(f"admin:{app}_{name}_changelist"), reverse(f"admin:{app}_{name}_add")
    assert_needs_sign_in(listing)
    assert (f"{app}.view_{name}" in permissions_of(Role.SUPERVISOR)) != (model in ADMINISTRATORS_ONLY), (
        f"Declare {app}.view_{name} with roles.grant."
    )
    for role, client in office[1].items():
        may = {verb for verb in ("view", "add", "change", "delete") if f"{app}.{verb}_{name}" in permissions_of(role)}
        expected = 200 if may & {"view", "change"} else 403
        assert (
            status(client, "get", listing, drawn=role is Role.SUPERVISOR) == status(client, "post", listing) == expected
        ), role
        assert status(client, "get", adding) in ((200, 403) if "add" in may else (403,)), role
        if row:
            assert status(client, "get", f"{listing}{row.pk}/change/", reads_only=role is Role.AUDITOR) == expected, (
                role
            )
            assert "delete" in may or status(client, "post", f"{listing}{row.pk}/delete/") == 403, role
            assert "change" in may or status(client, "post", f"{listing}{row.pk}/change/", reads_only=True) in (
                expected,
                403,
            )


def test_the_home_page_opens_for_every_role_and_links_only_to_what_it_may_open(office):
    assert_needs_sign_in("/admin/")
    for role, client in office[1].items():
        home = client.get("/admin/")
        assert home.status_code == 200
        links = {item["link"] for group in home.context["sidebar_navigation"] for item in group["items"]}
        assert len(links) > 1
        assert [link for link in links if status(client, "get", link) == 403] == [], role


def test_probes_answer_as_their_own_queries_would_and_hide_nothing(office):
    for pattern in admin.site.extra_urls():
        for key in pattern.pattern.converters:
            office[0].argument(pattern.name, key, str(pattern.pattern))
    slots = {name: slot for name, slot in vars(registry).items() if isinstance(slot, registry.Slot)}
    asked = [
        ("home", home_probe, today()),
        *(("account", account_probe, each, today()) for each in Account.objects.all()),
    ]
    for place, probes, *arguments in asked:
        with remembering():
            assert probes.answers(*arguments) == {probe: probe.rows(*arguments).exists() for probe in probes.asked}
            sources = [source for name, slot in slots.items() if name.startswith(place) for source in slot._sources]
            skipped = [source.items for source in sources if source.when and not source.when(*arguments)]
            assert skipped
            assert [items for items in skipped if list(items(*arguments))] == []


def test_a_route_without_an_object_fails(office):
    with pytest.raises(AssertionError, match="needs nothing_id"):
        office[0].argument("account", "nothing_id")
