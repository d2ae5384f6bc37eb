import pytest
from django.contrib.auth.models import Group, User

from config.roles import install_roles
from tests.members.sign_in.steps import PASSWORD, give_password

pytestmark = [pytest.mark.django_db, pytest.mark.slow]


def test_a_user_is_added_with_a_role_in_one_step(admin_client, client):
    install_roles()
    entries = {"username": "clerk", "groups": [Group.objects.get(name="Cashier").pk]}
    for password in ("", "short"):
        page = admin_client.post("/admin/auth/user/add/", entries | {"password1": password, "password2": password})
        assert page.context["errors"]
    admin_client.post("/admin/auth/user/add/", entries | {"password1": PASSWORD, "password2": PASSWORD})
    assert give_password(client).url == "/admin/"
    user = User.objects.get(username="clerk")
    assert (user.has_perm("members.view_account"), user.is_superuser) == (True, False)
    assert admin_client.post(f"/admin/auth/user/{user.pk}/delete/").status_code == 403

    admin_client.post(f"/admin/auth/user/{user.pk}/change/", entries)  # With Active off.
    assert client.get("/admin/").status_code == 302


def test_administrators_cannot_shut_themselves_out(admin_client, admin_user):
    admin_client.post(f"/admin/auth/user/{admin_user.pk}/change/", {"username": "renamed"})
    admin_user.refresh_from_db()
    assert (admin_user.username, admin_user.is_active, admin_user.is_superuser) == ("renamed", True, True)


def test_a_role_is_offered_the_permissions_that_count_and_keeps_them_when_saved(admin_client):
    install_roles()
    supervisor = Group.objects.get(name="Supervisor")
    url, held = f"/admin/auth/group/{supervisor.pk}/change/", set(supervisor.permissions.values_list("pk", flat=True))
    page = admin_client.get(url).text
    assert "Can add waiver" in page
    assert "Can delete log entry" not in page
    assert admin_client.post(url, {"name": "Manager", "permissions": list(held)}).status_code == 302
    assert set(Group.objects.get(name="Manager").permissions.values_list("pk", flat=True)) == held
