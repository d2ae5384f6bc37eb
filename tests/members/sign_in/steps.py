"""What a person does on the sign-in pages."""

from base64 import b32decode

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.test import Client
from django_otp.oath import totp

from members.sign_in.operations import Phone, turn_on_two_step

PASSWORD = "a sample pass phrase"
KEY = b"12345678901234567890"  # The key of RFC 6238's examples.
CODE_PAGE = "/admin/login/code/"


def person(name="clerk", **flags):
    return User.objects.create_user(name, password=PASSWORD, is_staff=True, **flags)


def with_phone(user):
    """Gives the recovery codes."""
    return turn_on_two_step(user=user, phone=Phone(KEY.hex(), -1), session_key=None)


def code_now(key=KEY, *, steps_ahead=0):
    return f"{totp(key, drift=steps_ahead):06}"


def key_on(page):
    return b32decode(page.context["key"].replace(" ", ""))


def give_password(client, name="clerk", password=PASSWORD, *, to="/admin/", **extra):
    return client.post(f"/admin/login/?next={to}", {"username": name, "password": password}, **extra)


def at_code_step(name="clerk", **options):
    client = Client()
    assert give_password(client, name, **options).url == CODE_PAGE
    return client


def is_in(client):
    return SESSION_KEY in client.session
